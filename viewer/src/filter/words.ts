import type { Filter } from "../data/filter";
import type { Project } from "../data/project";

const NAMED = 3;

export function labelOf(project: Project, uri: string): string {
  const concept = project.byUri.get(uri);
  return concept === undefined ? uri : project.label(concept);
}

/** Its parts, each as a phrase that can follow "concepts". */
export function filterWords(project: Project, { years, branches, hidden }: Filter): string[] {
  const some = (uris: string[], between: string) =>
    uris
      .slice(0, NAMED)
      .map((uri) => `“${labelOf(project, uri)}”`)
      .join(between) + (uris.length > NAMED ? ` and ${uris.length - NAMED} more` : "");
  const [first, last] = years;
  const span = first === last ? `in ${first}` : `in ${first}–${last}`;
  return [
    first && last ? span : first ? `from ${first} on` : last ? `up to ${last}` : "",
    branches.length ? `under ${some(branches, " or ")}` : "",
    hidden.length ? `without ${some(hidden, ", ")}` : "",
  ].filter(Boolean);
}
