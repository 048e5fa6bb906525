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
    list = project.data.findings.flatMap(({ name, level, findings }) =>
      findings.map((found, rank) => ({
        level,
        kind: name,
        text: found.reason,
        uris: found.concepts,
        rank,
        suggestion: found.score === null ? undefined : found,
      })),
    );
    list.sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level) || a.rank - b.rank);
    lists.set(project, list);
  }
  return list;
}
