import { useMemo, useState } from "preact/hooks";
import type { Project } from "../data/project";
import { search } from "../data/search";
import { select } from "../state";

export function Search({ project }: { project: Project }) {
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const matches = useMemo(() => search(project, query, 12), [project, query]);
  const choose = (concept: number) => (select(concept), setQuery(""));
  const onKeyDown = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && matches.length) setActive((active + step + matches.length) % matches.length);
    else if (event.key === "Enter" && matches[active]) choose(matches[active].concept);
    else if (event.key === "Escape") setQuery("");
    else return;
    event.preventDefault();
  };
  return (
    <div class="search">
      <input
        type="text"
        role="combobox"
        aria-label="Search concepts"
        aria-expanded={query !== ""}
        aria-controls="matches"
        aria-activedescendant={matches.length ? `match-${active}` : undefined}
        placeholder="Search any label, in any language"
        value={query}
        onInput={(event) => (setQuery(event.currentTarget.value), setActive(0))}
        onKeyDown={onKeyDown}
        onBlur={() => setQuery("")}
      />
      {query.trim() && (
        <ul id="matches" role="listbox" onMouseDown={(event) => event.preventDefault()}>
          {matches.map(({ concept, text }, at) => (
            <li
              id={`match-${at}`}
              role="option"
              aria-selected={at === active}
              onClick={() => choose(concept)}
            >
              {project.label(concept)}{" "}
              {text !== project.label(concept) && <span class="muted">{text}</span>}
            </li>
          ))}
          {!matches.length && <li class="muted">No label holds these letters. Try fewer.</li>}
        </ul>
      )}
    </div>
  );
}
