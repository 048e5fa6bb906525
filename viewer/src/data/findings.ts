import type { Suggestion } from "./payload";
import type { Project } from "./project";

/** A check's finding or a suggestion, in one form. */
export interface Finding {
  level: string;
  kind: string;
  text: string;
  uris: string[];
  /** Its place within its kind, from 0. */
  rank: number;
  suggestion?: Suggestion;
}

export const LEVELS = ["error", "advice", "warning", "info"];
const lists = new WeakMap<Project, Finding[]>();

/** Errors first; within a level, the best of each kind before the second best of any. */
export function findingsOf(project: Project): Finding[] {
  let list = lists.get(project);
  if (!list) {
    const { quality, advice } = project.data.steps;
    list = Object.entries(quality?.result.checks ?? {}).flatMap(([kind, check]) =>
      check.findings.map((found, rank) => ({
        level: check.severity,
        kind,
        text: found.message,
        uris: found.concepts,
        rank,
      })),
    );
    for (const suggestion of advice?.result.suggestions ?? []) {
      const rank = Number(suggestion.id.split("-").pop()) - 1;
      list.push({
        level: "advice",
        kind: suggestion.kind,
        text: suggestion.reason,
        uris: suggestion.concepts,
        rank,
        suggestion,
      });
    }
    list.sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level) || a.rank - b.rank);
    lists.set(project, list);
  }
  return list;
}
