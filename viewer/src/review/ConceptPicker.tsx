import { useId, useMemo, useState } from "preact/hooks";
import type { Project } from "../data/project";
import { search } from "../data/search";

const MOST_MATCHES = 8;

export function ConceptPicker({
  project,
  label,
  pick,
  focused,
}: {
  project: Project;
  label: string;
  pick(uri: string): void;
  focused?: boolean;
}) {
  const [[query, setQuery], [active, setActive], id] = [useState(""), useState(0), useId()];
  const matches = useMemo(() => {
    const retired = new Set(project.data.deprecated);
    const found = search(project, query, 3 * MOST_MATCHES);
    return found.filter(({ concept }) => !retired.has(concept)).slice(0, MOST_MATCHES);
  }, [project, query]);
  const choose = (concept: number) => (pick(project.data.uris[concept]), setQuery(""));
  const onKeyDown = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && matches.length) setActive((active + step + matches.length) % matches.length);
    else if (event.key === "Enter" && matches[active]) choose(matches[active].concept);
    else if (event.key !== "Enter") return;
    event.preventDefault();
  };
  return (
    <span class="picker">
      <input
        type="text"
        role="combobox"
        aria-label={label}
        aria-expanded={query !== ""}
        aria-controls={id}
        aria-activedescendant={matches.length ? `${id}-${active}` : undefined}
        placeholder="Type a label"
        value={query}
        ref={(input) => void (focused && !query && input?.focus())}
        onInput={(event) => (setQuery(event.currentTarget.value), setActive(0))}
        onKeyDown={onKeyDown}
      />
      {query.trim() && (
        <ul id={id} role="listbox" onMouseDown={(event) => event.preventDefault()}>
          {matches.map(({ concept }, at) => (
            <li
              id={`${id}-${at}`}
              role="option"
              aria-selected={at === active}
              onClick={() => choose(concept)}
            >
              {project.label(concept)}{" "}
              <span class="muted">
                {project.parents
                  .get(concept)
                  ?.slice(0, 1)
                  .map((parent) => `under ${project.label(parent)}`)}
              </span>
            </li>
          ))}
          {!matches.length && <li class="muted">No label holds these letters.</li>}
        </ul>
      )}
    </span>
  );
}
