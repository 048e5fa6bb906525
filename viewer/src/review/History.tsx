import { useState } from "preact/hooks";
import { reporting } from "../server/api";
import { undo, useAnswer } from "./store";

const PAGE = 100;

export function History() {
  const actions = useAnswer((from) => from.history());
  const [most, setMost] = useState(PAGE);
  if (!actions?.length) return <p class="muted">{actions && "Nothing is decided yet."}</p>;
  return (
    <>
      <ul class="history" aria-label="History">
        {actions.slice(0, most).map(({ id, time, by, what, note, undone }) => (
          <li class={undone ? "undone" : ""}>
            <span class="muted">
              {new Date(time).toLocaleString(undefined, {
                dateStyle: "medium",
                timeStyle: "short",
              })}{" "}
              {by}
            </span>
            <div dir="auto">
              <span class="what">{what}</span>
              {note && <div class="muted">{note}</div>}
            </div>
            {undone ? (
              <span class="muted">undone</span>
            ) : (
              id && <button onClick={() => reporting(() => undo(id))}>Undo</button>
            )}
          </li>
        ))}
      </ul>
      {actions.length > most && <button onClick={() => setMost(3 * most)}>Show more</button>}
    </>
  );
}
