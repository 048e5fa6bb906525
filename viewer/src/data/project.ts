import type { Payload, Texts } from "./payload";

export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** The payload, with the look-ups that the views share. */
export class Project {
  readonly byUri = new Map<string, number>();
  readonly children = new Map<number, number[]>();
  readonly parents = new Map<number, number[]>();
  /** Each concept's row among the mapped ones, or -1. */
  readonly rows: Int32Array;
  readonly xs: number[];
  readonly ys: number[];
  /** The rows of the map, the most used first. */
  readonly byUse: number[];
  /** Of the whole map, so that a report's filter moves nothing: left, right, bottom and top. */
  readonly extent: number[];

  /** `data` has the language and the page's own filter applied; `whole` is as it was sent. */
  constructor(
    readonly data: Payload,
    readonly whole: Payload,
  ) {
    data.uris.forEach((uri, concept) => this.byUri.set(uri, concept));
    for (let at = 0; at < data.broader.length; at += 2) {
      append(this.children, data.broader[at + 1], data.broader[at]);
      if (data.broader[at + 1] < data.uris.length)
        append(this.parents, data.broader[at], data.broader[at + 1]);
    }
    this.rows = new Int32Array(data.uris.length + 1).fill(-1);
    data.mapped.forEach((concept, row) => (this.rows[concept] = row));
    this.xs = (data.properties.x ?? []) as number[];
    this.ys = (data.properties.y ?? []) as number[];
    this.extent = [whole.properties.x, whole.properties.y].flatMap((values) =>
      [Math.min, Math.max].map((pick) =>
        ((values?.length ? values : [0]) as number[]).reduce((a, b) => pick(a, b)),
      ),
    );
    this.byUse = [...data.mapped.keys()].sort((a, b) => this.weight(b) - this.weight(a));
  }

  label(concept: number): string {
    return this.data.labels[concept] ?? "All concepts";
  }

  weight(row: number): number {
    return this.data.importance[this.data.mapped[row]];
  }

  /** From the root down to the concept itself. */
  lineage(concept: number): number[] {
    const line = [];
    for (let at = concept; at >= 0; at = this.data.treeParents[at]) line.unshift(at);
    return line;
  }

  /** The concept and all that is below it. */
  below(concept: number): Set<number> {
    const found = new Set([concept]);
    for (const each of found) for (const child of this.children.get(each) ?? []) found.add(child);
    return found;
  }

  related(concept: number): number[] {
    return otherEnds(this.data.related, concept).map(([other]) => other);
  }

  partners(concept: number): { concept: number; count: number }[] {
    const { pairs, counts } = this.data.edges;
    const found = otherEnds(pairs, concept).map(([other, edge]) => ({
      concept: other,
      count: counts[edge],
    }));
    return found.sort((a, b) => b.count - a.count);
  }
}

export function textsOf(
  table: Texts,
  concept: number,
): { kind: string; language: string; text: string }[] {
  const found = [];
  for (let row = table.concepts.indexOf(concept); table.concepts[row] === concept; row++) {
    found.push({ kind: table.kinds[row], language: table.languages[row], text: table.texts[row] });
  }
  return found;
}

function otherEnds(pairs: number[], concept: number): [other: number, edge: number][] {
  const found: [number, number][] = [];
  for (let at = pairs.indexOf(concept); at >= 0; at = pairs.indexOf(concept, at + 1)) {
    found.push([pairs[at ^ 1], at >> 1]);
  }
  return found;
}
