import { formatted } from "../drawing/colours";
import { reporting } from "../server/api";
import { act, reviewAddress } from "./store";
import type { Kind, State } from "./types";

const LEVELS: Record<string, string> = {
  error: "Error",
  advice: "Advice",
  warning: "Warning",
  info: "Info",
};
const DECIDED: [State, string][] = [
  ["accepted", "accepted"],
  ["rejected", "rejected"],
  ["later", "put off"],
  ["done", "done"],
];

/** One line for each kind of finding. */
export function Triage({ kinds, isBrief }: { kinds: Kind[]; isBrief?: boolean }) {
  const toggle = ({ name, title, muted }: Kind) =>
    reporting(() =>
      act(
        { action: muted ? "unmute" : "mute", targets: [name] },
        `${muted ? "Unmuted" : "Muted"} ${title}`,
      ),
    );
  return (
    <ul class="kinds" aria-label="Kinds of finding">
      {kinds.map((kind) => (
        <li key={kind.name} class={kind.muted ? "is-muted" : ""}>
          <span class={`tag ${kind.level}`}>{LEVELS[kind.level]}</span>
          <div>
            <a href={reviewAddress({ kind: kind.name })}>{kind.title}</a>{" "}
            {!kind.muted && !isBrief && <span class="muted">{kind.why}</span>}
            {kind.habit && !kind.muted && <div class="habit">{kind.habit}</div>}
          </div>
          <div class="counts">
            <strong>{formatted(kind.counts.open)}</strong> open
            <div class="muted">
              {DECIDED.filter(([state]) => kind.counts[state])
                .map(([state, word]) => `${formatted(kind.counts[state])} ${word}`)
                .join(", ")}
            </div>
          </div>
          {!isBrief && (
            <button
              aria-label={`${kind.muted ? "Unmute" : "Mute"} ${kind.title}`}
              onClick={() => toggle(kind)}
            >
              {kind.muted ? "Unmute" : "Mute"}
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}
