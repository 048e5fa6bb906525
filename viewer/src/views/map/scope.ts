import { storedFilter } from "../../data/filter";
import type { Project } from "../../data/project";
import { formatted } from "../../drawing/colours";
import { filterWords } from "../../filter/words";
import { ownFilter } from "../../state";

/** Which concepts the map holds, in words. */
export function mapScope(project: Project): string {
  const { steps, summary } = project.data;
  const own = filterWords(project, ownFilter.value);
  const counted = steps.cooccurrence;
  if (!counted) {
    const whole = summary.cooccurrences ? "the network" : "the thesaurus's hierarchy";
    return `The map shows ${[whole, ...own].join(", ")}.`;
  }
  const { set, min_occurrences: least } = counted.result;
  const most = counted.params.max_concepts;
  const rule = [
    `The map holds concepts with ${least} or more documents in “${set}”`,
    ...filterWords(project, storedFilter(project.whole)),
    ...(most ? [`among the ${formatted(Number(most))} most used`] : []),
    ...own,
  ];
  const limit = own.length ? " A report keeps their places and clusters." : "";
  return `${rule.join(", ")}.${limit}`;
}
