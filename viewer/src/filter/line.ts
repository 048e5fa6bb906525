import type { Project } from "../data/project";
import { appliedFilter } from "../server/filtering";

/** From the root down to the lowest branch that holds all the filter's branches. */
export function filteredLine(project: Project): number[] {
  const { root } = project.data;
  const [first = [], ...others] = appliedFilter(project).branches.map((uri) =>
    project.lineage(project.byUri.get(uri) ?? root),
  );
  const shared = first.filter(
    (concept) => project.children.has(concept) && others.every((line) => line.includes(concept)),
  );
  return shared[0] === root ? shared : [root];
}
