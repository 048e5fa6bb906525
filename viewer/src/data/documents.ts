import { eachDocument } from "./filter";
import type { DocumentRef, DocumentSet } from "./payload";

/** The documents that hold `least` or more of the concepts. */
export interface DocumentQuery {
  set: string;
  concepts: number[];
  least: number;
}

export interface FoundDocuments {
  /** Unknown in the report of a very large corpus. */
  total: number | null;
  items: DocumentRef[];
}

/** Those that a report names, in the server's order: by concepts held, then the newest first. */
export function documentsInReport(
  { uses, holdings, samples }: DocumentSet,
  { concepts, least }: DocumentQuery,
): FoundDocuments {
  const { each, named, rows, items } = samples!;
  const wanted = new Set(concepts);
  const hits = new Map<number, number>();
  if (holdings) {
    eachDocument(holdings, (held, _, row) => {
      const count = held.reduce((sum, concept) => sum + +wanted.has(concept), 0);
      if (count >= least) hits.set(row, count);
    });
  } else {
    for (let concept = 0, at = 0; concept < uses.length; concept++)
      for (const end = at + Math.min(uses[concept], each); at < end; at++)
        if (wanted.has(concept)) hits.set(rows[named[at]], (hits.get(rows[named[at]]) ?? 0) + 1);
  }
  const held = (item: number) => hits.get(rows[item]) ?? 0;
  return {
    total: holdings ? hits.size : concepts.length === 1 ? uses[concepts[0]] : null,
    items: [...items.keys()]
      .filter((item) => held(item) >= least)
      .sort((a, b) => held(b) - held(a) || (items[b].year ?? 0) - (items[a].year ?? 0))
      .map((item) => items[item]),
  };
}
