import { useMemo, useState } from "preact/hooks";
import type { Project } from "../data/project";
import { search } from "../data/search";
import { formatted } from "../drawing/colours";

const PAGE = 40;
const SEARCHED = 500;

interface Props {
  project: Project;
  /** URIs. */
  picked: string[];
  toggle(uri: string): void;
}

export function branchesUnder(project: Project, concept: number): number[] {
  return (project.children.get(concept) ?? []).filter((child) => project.children.has(child));
}

/** The concepts that have narrower ones, as a tree to tick. */
export function BranchPicker(props: Props) {
  const { project } = props;
  const [query, setQuery] = useState("");
  // The largest first: "Labour" means the class, more often than a small concept of that name.
  const found = useMemo(
    () =>
      search(project, query, SEARCHED)
        .filter(({ concept }) => project.children.has(concept))
        .map(({ concept }) => [concept, project.below(concept).size])
        .sort((a, b) => b[1] - a[1])
        .map(([concept]) => concept),
    [project, query],
  );
  return (
    <div class="branch-picker" role="group" aria-label="Tree of branches">
      <input
        type="text"
        aria-label="Find a branch"
        placeholder="Find a branch"
        value={query}
        onInput={(event) => setQuery(event.currentTarget.value)}
      />
      {query.trim() ? (
        <Level key={query} {...props} concepts={found} namesParent />
      ) : (
        <Children {...props} parent={project.data.root} />
      )}
      {query.trim() && !found.length && <p class="muted">No branch has such a label.</p>}
    </div>
  );
}

function Children({ parent, ...props }: Props & { parent: number }) {
  const { project } = props;
  const concepts = useMemo(() => {
    const { compare } = new Intl.Collator(undefined, { numeric: true });
    return branchesUnder(project, parent).sort((a, b) =>
      compare(project.label(a), project.label(b)),
    );
  }, [project, parent]);
  return <Level {...props} concepts={concepts} />;
}

function Level({
  concepts,
  namesParent,
  ...props
}: Props & { concepts: number[]; namesParent?: boolean }) {
  const { project, picked, toggle } = props;
  const { uris, treeParents } = project.data;
  const [most, setMost] = useState(PAGE);
  const [open, setOpen] = useState<Record<number, boolean>>({});
  return (
    <ul>
      {concepts.slice(0, most).map((concept) => (
        <li key={concept}>
          <div class="branch-row">
            {branchesUnder(project, concept).length ? (
              <button
                class="quiet"
                aria-expanded={!!open[concept]}
                aria-label={`Open ${project.label(concept)}`}
                onClick={() => setOpen({ ...open, [concept]: !open[concept] })}
              >
                {open[concept] ? "▾" : "▸"}
              </button>
            ) : (
              <span />
            )}
            <label class="toggle">
              <input
                type="checkbox"
                checked={picked.includes(uris[concept])}
                onChange={() => toggle(uris[concept])}
              />
              <span dir="auto">
                {project.label(concept)}
                <span class="muted" title="Concepts in the branch">
                  {" "}
                  ({formatted(project.below(concept).size)})
                </span>
                {namesParent && treeParents[concept] in uris && (
                  <span class="muted"> in {project.label(treeParents[concept])}</span>
                )}
              </span>
            </label>
          </div>
          {open[concept] && <Children {...props} parent={concept} />}
        </li>
      ))}
      {concepts.length > most && (
        <li>
          <button class="quiet" onClick={() => setMost(4 * most)}>
            {formatted(concepts.length - most)} more…
          </button>
        </li>
      )}
    </ul>
  );
}
