import type { Project } from "./project";

export interface Match {
  concept: number;
  text: string;
}

export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
}

const indexes = new WeakMap<Project, { concepts: number[]; texts: string[]; folded: string[] }>();

function indexOf(project: Project) {
  let index = indexes.get(project);
  if (!index) {
    const { labels, texts, notes } = project.data;
    const notations = [...notes.kinds.keys()].filter((row) => notes.kinds[row] === "notation");
    const all = labels.concat(
      texts.texts,
      notations.map((row) => notes.texts[row]),
    );
    const concepts = [...labels.keys()].concat(
      texts.concepts,
      notations.map((row) => notes.concepts[row]),
    );
    indexes.set(project, (index = { concepts, texts: all, folded: all.map(fold) }));
  }
  return index;
}

/** By any label in any language: whole labels first, then beginnings, then by use. */
export function search(project: Project, query: string, most: number): Match[] {
  const wanted = fold(query.trim());
  if (!wanted) return [];
  const byUri = project.byUri.get(query.trim());
  if (byUri !== undefined) return [{ concept: byUri, text: project.label(byUri) }];
  const words = wanted.split(/\s+/);
  const { concepts, texts, folded } = indexOf(project);
  const best = new Map<number, Match & { rank: number }>();
  folded.forEach((label, row) => {
    const at = label.indexOf(wanted);
    const hasWords = at < 0 && words.length > 1 && words.every((word) => label.includes(word));
    const rank = at < 0 ? +hasWords / 2 : at > 0 ? 1 : label === wanted ? 3 : 2;
    const concept = concepts[row];
    if (rank > (best.get(concept)?.rank ?? 0))
      best.set(concept, { concept, text: texts[row], rank });
  });
  const { importance } = project.data;
  return [...best.values()]
    .sort((a, b) => b.rank - a.rank || importance[b.concept] - importance[a.concept])
    .slice(0, most);
}
