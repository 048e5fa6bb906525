import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { Choice } from "../parts/controls";
import { hasServer } from "../state";
import { Evidence, Places } from "./Evidence";
import { Queue, type Verb } from "./queue";
import { chosenRemedy, Remedies, sentence, valueOf } from "./Remedies";
import { keeper, labelOf, reviewAddress } from "./store";
import type { Finding, Kind } from "./types";

const VERBS: [Verb, string, string][] = [
  ["accept", "Accept", "a"],
  ["reject", "Reject", "r"],
  ["later", "Later", "l"],
];
const STATES: [string, string][] = [
  ["open", "Open"],
  ["later", "Put off"],
  ["accepted", "Accepted"],
  ["rejected", "Rejected"],
  ["done", "Done"],
  ["", "All"],
];
const MARKS = { open: "", accepted: "✓", done: "✓", rejected: "✕", later: "…" };

export function Deciding({
  project,
  kind,
  about,
}: {
  project: Project;
  kind: Kind;
  about?: string;
}) {
  const state = useSignal(kind.counts.open && !about ? "open" : "");
  const words = useSignal("");
  const queue = useMemo(
    () =>
      new Queue(
        keeper.value!,
        { kind: kind.name, state: state.value, q: words.value, concept: about },
        (finding, choices) => sentence(project, chosenRemedy(finding, choices)!, choices),
      ),
    [keeper.value, state.value, words.value, about],
  );
  const card = useRef<HTMLDivElement>(null);
  useKeys(queue, card);
  useEffect(() => card.current?.focus(), []);
  const [findings, at] = [queue.findings.value ?? [], queue.at.value];
  useEffect(() => {
    const row = document.querySelector<HTMLElement>(".queue [aria-current]");
    if (row) row.closest("ul")!.scrollTop = row.offsetTop - 3 * row.offsetHeight;
  }, [at]);
  const { open, later, accepted, rejected } = kind.counts;
  const decideAll = (verb: Verb, what: string, count: number) =>
    confirm(`${what} all ${formatted(count)} findings of “${kind.title}”? Undo takes this back.`) &&
    queue.decideAll(verb, kind.title);
  const isCapped =
    !hasServer &&
    state.value === "open" &&
    !words.value &&
    !about &&
    queue.findings.value &&
    queue.total.value < open;

  return (
    <div class="deciding">
      <aside class="queue" aria-label="Findings of this kind">
        <div class="filters">
          <Choice label="Show" value={state} options={STATES} />
          <label class="field">
            With the words
            <input
              type="text"
              value={words.value}
              onChange={(event) => (words.value = event.currentTarget.value)}
            />
          </label>
        </div>
        <ul>
          {findings.map((each, number) => (
            <li
              key={each.key}
              class={each.state}
              aria-current={number === at || undefined}
              onClick={() => queue.pick(number)}
            >
              <span class="mark" title={each.state}>
                {MARKS[each.state]}
              </span>
              <span dir="auto">{headline(project, each)}</span>
            </li>
          ))}
          {findings.length < queue.total.value && (
            <li class="muted" onClick={() => queue.pick(findings.length)}>
              <span class="mark" />
              and {formatted(queue.total.value - findings.length)} more
            </li>
          )}
        </ul>
        <div class="buttons">
          {open + later > 0 && (
            <button onClick={() => decideAll("accept", "Accept", open + later)}>Accept all</button>
          )}
          {open + later > 0 && (
            <button onClick={() => decideAll("reject", "Reject", open + later)}>Reject all</button>
          )}
          {accepted + rejected > 0 && (
            <button onClick={() => decideAll("open", "Reopen", accepted + rejected + later)}>
              Reopen all
            </button>
          )}
        </div>
      </aside>
      <div class="page decision" ref={card} tabIndex={-1} role="region" aria-label="Finding">
        <div class="spread">
          <h2>{kind.title}</h2>
          <span class="muted">
            {queue.current && `${formatted(at + 1)} of ${formatted(queue.total.value)}`}
          </span>
        </div>
        <p class="muted">
          {kind.why} {kind.habit}{" "}
          {about && (
            <>
              Only those on “{labelOf(project, about)}”:{" "}
              <a href={reviewAddress({ kind: kind.name })}>show all</a>.
            </>
          )}
          {isCapped &&
            `This report holds the first ${formatted(queue.total.value)} of ${formatted(open)}; the project has them all.`}
        </p>
        {queue.current ? (
          <Card
            key={queue.current.key}
            project={project}
            queue={queue}
            finding={queue.current}
            note={kind.note}
          />
        ) : (
          queue.findings.value && (
            <div class="card">
              <p>
                {findings.length
                  ? "That was the last one."
                  : "No finding fits. Widen the choice on the left."}
              </p>
              <div class="buttons">
                <a href={reviewAddress({})}>All kinds</a>
                <button onClick={() => queue.undo()}>Undo</button>
              </div>
              <Message queue={queue} />
            </div>
          )
        )}
      </div>
    </div>
  );
}

function headline(project: Project, { evidence, concepts, labels, reason }: Finding): string {
  const term = evidence.term ?? evidence.keyword;
  const named = concepts.map((uri, at) =>
    project.byUri.has(uri) ? labelOf(project, uri) : (labels[at] ?? uri),
  );
  return typeof term === "string" ? term : named.slice(0, 3).join(" · ") || reason;
}

function Message({ queue }: { queue: Queue }) {
  const { text, isRefusal } = queue.message.value;
  return (
    <p
      class={isRefusal ? "outcome refused" : "outcome muted"}
      role={isRefusal ? "alert" : "status"}
    >
      {text}
    </p>
  );
}

function Card({
  project,
  queue,
  finding,
  note,
}: {
  project: Project;
  queue: Queue;
  finding: Finding;
  note: string;
}) {
  const choices = queue.choices.value;
  const picked = (chosenRemedy(finding, choices) ?? []).flatMap((part) =>
    typeof part !== "string" && part.type === "concept" ? valueOf(part, choices) : [],
  );
  const isDecided = finding.state !== "open";
  return (
    <>
      <div class="card">
        <p class="reason" dir="auto">
          {isDecided && (
            <span class={`tag ${finding.state}`}>
              {finding.state}
              {finding.by && ` by ${finding.by}`}
            </span>
          )}{" "}
          {finding.new && <span class="tag advice">new in this release</span>} {finding.reason}
        </p>
        {finding.objections?.map((words) => (
          <p class="notice" dir="auto">
            In a colleague's sheet: {words}
          </p>
        ))}
        {finding.conflict && (
          <p class="outcome refused">
            This release does not allow the edit, as {finding.conflict}. Choose anew, or reopen it.
          </p>
        )}
        {finding.state === "done" ? (
          <p>{finding.change}</p>
        ) : finding.remedies.length ? (
          <Remedies
            project={project}
            finding={finding}
            choices={choices}
            setChoices={(chosen) => (queue.choices.value = chosen)}
          />
        ) : (
          finding.reported && (
            <p class="muted">
              No edit is evident. Accepting puts it on the committee's list; a concept's panel takes
              an edit of your own.
            </p>
          )
        )}
        <input
          type="text"
          class="note"
          dir="auto"
          aria-label="Note"
          placeholder="A note for the committee, or for later (M)"
          value={queue.note.value}
          onInput={(event) => (queue.note.value = event.currentTarget.value)}
        />
        <div class="buttons">
          {VERBS.map(([verb, title, key]) => (
            <button
              class={verb === "accept" ? "primary" : ""}
              aria-keyshortcuts={key}
              onClick={() => queue.decide(verb)}
            >
              {title} <kbd aria-hidden>{key}</kbd>
            </button>
          ))}
          {isDecided && (
            <button aria-keyshortcuts="o" onClick={() => queue.decide("open")}>
              Reopen <kbd aria-hidden>o</kbd>
            </button>
          )}
          <span class="spacer" />
          <button aria-keyshortcuts="p" onClick={() => queue.move(-1)}>
            Previous <kbd aria-hidden>p</kbd>
          </button>
          <button aria-keyshortcuts="n" onClick={() => queue.move(1)}>
            Next <kbd aria-hidden>n</kbd>
          </button>
          <button aria-keyshortcuts="u" onClick={() => queue.undo()}>
            Undo <kbd aria-hidden>u</kbd>
          </button>
        </div>
        <Message queue={queue} />
      </div>
      <div class="halves">
        <Places
          project={project}
          uris={[...finding.concepts.slice(0, 2), ...picked, ...finding.concepts]}
        />
        <Evidence finding={finding} />
      </div>
      {note && <p class="notice">{note}</p>}
    </>
  );
}

/** In a field, letters are text; Enter or Escape there gives the keys back. */
function useKeys(queue: Queue, card: { current: HTMLElement | null }): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      const target = event.target as HTMLElement;
      if (event.ctrlKey || event.metaKey || event.altKey || target.closest(".panel, header"))
        return;
      if (target.matches("input[type=text], textarea, select")) {
        const leaves =
          event.key === "Escape" || (event.key === "Enter" && !target.matches("select"));
        if (leaves) card.current?.focus();
        if (event.key === "Escape") event.preventDefault();
        return;
      }
      const key = event.key.toLowerCase();
      const verb = key === "o" ? "open" : VERBS.find((each) => each[2] === key)?.[0];
      const step = { n: 1, j: 1, p: -1, k: -1 }[key];
      const field = { m: ".note", c: ".chosen :is(select, input[type=text])" }[key];
      if (verb && !event.repeat) queue.decide(verb);
      else if (step) queue.move(step);
      else if (key === "u" && !event.repeat) queue.undo();
      else if (/^[1-9]$/.test(key))
        card.current?.querySelectorAll<HTMLElement>("[name=remedy]")[+key - 1]?.click();
      else if (field) card.current?.querySelector<HTMLElement>(field)?.focus();
      else return;
      event.preventDefault();
    };
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  }, [queue]);
}
