import type { Project } from "../../data/project";
import { formatted } from "../../drawing/colours";

/** Which concepts the map holds, in words. */
export function mapScope({ data }: Project): string {
  const counted = data.steps.cooccurrence;
  if (!counted) {
    const isNetwork = data.summary.cooccurrences > 0;
    return `The map shows ${isNetwork ? "the network" : "the thesaurus's hierarchy"}.`;
  }
  const { branches, years, max_concepts: most } = counted.params;
  const limits = [
    (branches as string[]).length && `under ${(branches as string[]).join(" or ")}`,
    years && `in the years ${Array.isArray(years) ? years.join("–") : years}`,
    most && `among the ${formatted(Number(most))} most used`,
  ].filter(Boolean);
  const { set, min_occurrences: least } = counted.result;
  const rule = `The map holds concepts with ${least} or more documents in “${set}”`;
  return `${[rule, ...limits].join(", ")}.`;
}
