import { useRef, useState } from "preact/hooks";
import { isEmpty, NO_FILTER, storedFilter } from "../data/filter";
import type { Project } from "../data/project";
import { changeFilter, currentFilter, serverFilters } from "../server/filtering";
import { BranchPicker, branchesUnder } from "./BranchPicker";
import { filterWords, labelOf } from "./words";

export function toggleIn(project: Project, list: "branches" | "hidden", uri: string): void {
  const uris = currentFilter(project)[list];
  changeFilter(project, {
    [list]: uris.includes(uri) ? uris.filter((other) => other !== uri) : [...uris, uri],
  });
}

function Reset({ project }: { project: Project }) {
  const isIdle = isEmpty(currentFilter(project));
  return (
    <button
      class="quiet link"
      aria-label="Reset the filter"
      aria-disabled={isIdle}
      onClick={() => isIdle || changeFilter(project, NO_FILTER)}
    >
      Reset
    </button>
  );
}

/** Beside the map: years, branches and hidden concepts. */
export function FilterControls({ project }: { project: Project }) {
  const filter = currentFilter(project);
  const [isPicking, setPicking] = useState(false);
  const heading = useRef<HTMLHeadingElement>(null);
  const gone = [
    ...filter.hidden,
    ...(serverFilters(project) ? [] : storedFilter(project.whole).hidden),
  ];
  const offered = (project.data.steps.cooccurrence?.result.general ?? [])
    .map(({ uri }) => uri)
    .filter((uri) => !gone.includes(uri));
  // The button that was pressed goes, so the focus needs another place.
  const keepFocus = () => heading.current!.focus({ preventScroll: true });
  const chips = (list: "branches" | "hidden", title: string, undo: string) =>
    filter[list].length > 0 && (
      <p class="chips">
        <span class="muted">{title}</span>
        {filter[list].map((uri) => (
          <button
            key={uri}
            aria-label={`${undo} ${labelOf(project, uri)}`}
            onClick={() => (toggleIn(project, list, uri), keepFocus())}
          >
            {labelOf(project, uri)} ✕
          </button>
        ))}
      </p>
    );
  return (
    <section class="filter" aria-label="Map filter">
      <div class="spread">
        <h3 ref={heading} tabIndex={-1}>
          Filter
        </h3>
        <Reset project={project} />
      </div>
      <MappedSet project={project} />
      <Years project={project} />
      {branchesUnder(project, project.data.root).length > 0 && (
        <details onToggle={(event) => setPicking(event.currentTarget.open)}>
          <summary>Pick branches</summary>
          {isPicking && (
            <BranchPicker
              project={project}
              picked={filter.branches}
              toggle={(uri) => toggleIn(project, "branches", uri)}
            />
          )}
        </details>
      )}
      {chips("branches", "Only", "Drop the branch")}
      {chips("hidden", "Hidden", "Show")}
      {project.whole.steps.cooccurrence?.result.min_occurrences === 1 && (
        <p class="notice">Single documents shape this map. Read it with care.</p>
      )}
      {offered.length > 0 ? (
        <div>
          <button
            onClick={() => (
              changeFilter(project, { hidden: [...filter.hidden, ...offered] }),
              keepFocus()
            )}
          >
            Hide {offered.length} that {offered.length > 1 ? "go" : "goes"} with everything
          </button>
          <p class="muted offered">{offered.map((uri) => labelOf(project, uri)).join("; ")}</p>
        </div>
      ) : (
        !filter.hidden.length && <p class="muted">To hide a concept, click it, and then “Hide”.</p>
      )}
    </section>
  );
}

const mappedSet = (project: Project) =>
  currentFilter(project).set ?? project.whole.steps.cooccurrence?.result.set ?? "";

function MappedSet({ project }: { project: Project }) {
  const { documents, summary } = project.whole;
  const sets = Object.keys(documents).filter((name) => summary.sets[name].annotations);
  if (!serverFilters(project) || sets.length < 2) return null;
  const choose = (set: string) =>
    changeFilter(project, documents[set].years.length ? { set } : { set, years: NO_FILTER.years });
  return (
    <div class="years">
      Documents
      <select
        aria-label="Documents to map"
        value={mappedSet(project)}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        {sets.map((name) => (
          <option value={name}>{name}</option>
        ))}
      </select>
    </div>
  );
}

function Years({ project }: { project: Project }) {
  const counted = project.whole.documents[mappedSet(project)];
  if (!counted?.years.length) return null;
  if (!serverFilters(project) && !counted.holdings)
    return <p class="muted">The corpus is too large to choose years here. The server can.</p>;
  const { years } = currentFilter(project);
  const all = [...new Set([...counted.years, ...years.filter(Boolean)])].sort((a, b) => a - b);
  const choice = (end: 0 | 1, label: string, open: string) => (
    <select
      aria-label={label}
      value={years[end]}
      onChange={(event) => {
        const [year, other] = [+event.currentTarget.value, years[1 - end]];
        const isCrossed = year && other && (end ? year < other : year > other);
        const kept = isCrossed ? year : other;
        changeFilter(project, { years: end ? [kept, year] : [year, kept] });
      }}
    >
      <option value={0}>{open}</option>
      {all.map((year) => (
        <option value={year}>{year}</option>
      ))}
    </select>
  );
  return (
    <div class="years">
      Years {choice(0, "First year", "first")} to {choice(1, "Last year", "last")}
    </div>
  );
}

/** Above the views that lack the controls, so that no filter is forgotten. */
export function FilterReminder({ project, view }: { project: Project; view: string }) {
  const filter = currentFilter(project);
  if (isEmpty(filter)) return null;
  const limit = serverFilters(project)
    ? (view === "findings" && "The findings rest on all documents.") ||
      (view === "ice-map" &&
        filter.branches.length + filter.hidden.length > 0 &&
        "The ICE-Map still measures against the whole thesaurus.")
    : view !== "density" &&
      (["concepts", "trends", "agreement"].includes(view)
        ? filter.years.some(Boolean) &&
          "Trends, over-use and comparisons stay as the report was made."
        : "This view stays as it was made.");
  return (
    <div class="reminder" role="note" aria-label="Filter in force">
      <span>
        Filter: {filterWords(project, filter).join(", ")}. {limit}
      </span>
      <Reset project={project} />
    </div>
  );
}
