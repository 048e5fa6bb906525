import type { Payload } from "./payload";

export const primaryTag = (tag: string) => tag.split("-")[0];

/** The languages of the preferred labels, the best covered first. */
export function languagesOf({ texts }: Payload): string[] {
  const byTag = new Map<string, number>();
  texts.languages.forEach((tag, row) => {
    if (tag && texts.kinds[row] === "pref") byTag.set(tag, (byTag.get(tag) ?? 0) + 1);
  });
  return [...new Set([...byTag].sort((a, b) => b[1] - a[1]).map(([tag]) => primaryTag(tag)))];
}

/** As its own speakers write it. */
export function languageName(tag: string): string {
  try {
    return new Intl.DisplayNames([tag, "en"], { type: "language" }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}

/** A concept without a preferred label in that language, or a variant of it, keeps its own. */
export function translated(data: Payload, language: string): Payload {
  if (!language) return data;
  const { concepts, kinds, languages, texts } = data.texts;
  const labels = [...data.labels];
  for (const fits of [
    (tag: string) => tag.startsWith(`${language}-`),
    (tag: string) => tag === language,
  ]) {
    for (let row = concepts.length - 1; row >= 0; row--)
      if (kinds[row] === "pref" && fits(languages[row])) labels[concepts[row]] = texts[row];
  }
  const names = data.branches.concepts.map((concept) => labels[concept]);
  return { ...data, labels, branches: { ...data.branches, names } };
}
