// Which documents and concepts count. The server counts and lays out again; a report can only
// count again, and leaves each concept in its place and cluster.

import type { DocumentSet, Holdings, Payload } from "./payload";
import { append, type Project } from "./project";

export interface Filter {
  /** The first and the last year; 0 leaves that end open. */
  years: [number, number];
  /** URIs. */
  branches: string[];
  hidden: string[];
  /** Another annotation set to map. Only the server can, and a reset leaves it. */
  set?: string;
}

export const NO_FILTER: Filter = { years: [0, 0], branches: [], hidden: [] };

export function isEmpty({ years, branches, hidden }: Filter): boolean {
  return !(years[0] || years[1] || branches.length || hidden.length);
}

/** The filter that the co-occurrences were counted with. */
export function storedFilter({ steps: { cooccurrence }, uris, labels }: Payload): Filter {
  if (!cooccurrence) return NO_FILTER;
  const { params, result } = cooccurrence;
  const [first, last = first] = String(params.years ?? "").split(/-|–|\.\./);
  return {
    years: [+first, +last],
    branches:
      result.branches?.map(({ uri }) => uri) ??
      (params.branches as string[]).map((name) => uris[labels.indexOf(name)] ?? name),
    hidden: result.excluded?.map(({ uri }) => uri) ?? [],
  };
}

/** For each concept, 1 if it lies in the filter's branches and is not hidden. */
function admitted({ uris, broader }: Payload, { branches, hidden }: Filter): Uint8Array {
  const flags = new Uint8Array(uris.length).fill(+!branches.length);
  if (branches.length) {
    const children = new Map<number, number[]>();
    for (let at = 0; at < broader.length; at += 2) append(children, broader[at + 1], broader[at]);
    const below = new Set(branches.map((uri) => uris.indexOf(uri)));
    for (const concept of below) {
      flags[concept] = 1;
      for (const child of children.get(concept) ?? []) below.add(child);
    }
  }
  for (const uri of hidden) flags[uris.indexOf(uri)] = 0;
  return flags;
}

/** The same for the stored filter and the page's own together. */
export function admittedBy({ whole }: Project, own: Filter): Uint8Array {
  const stored = admitted(whole, storedFilter(whole));
  return admitted(whole, own).map((flag, concept) => flag & stored[concept]);
}

export function eachDocument(
  { years, sizes, concepts }: Holdings,
  visit: (held: number[], year: number, row: number) => void,
): void {
  for (let row = 0, start = 0; row < sizes.length; start += sizes[row++])
    visit(concepts.slice(start, start + sizes[row]), years[row], row);
}

export function filtered(whole: Payload, filter: Filter): Payload {
  if (isEmpty(filter)) return whole;
  const data = filter.years.some(Boolean) ? ofYears(whole, filter.years) : whole;
  const flags = admitted(data, filter);
  const least = data.steps.cooccurrence?.result.min_occurrences ?? 0;
  const isKept = (concept: number) => flags[concept] > 0 && data.importance[concept] >= least;
  const rows = [...data.mapped.keys()].filter((row) => isKept(data.mapped[row]));
  const { pairs, counts, tree, bundles, curves } = data.edges;
  const edges = [...counts.keys()].filter(
    (edge) => counts[edge] > 0 && isKept(pairs[2 * edge]) && isKept(pairs[2 * edge + 1]),
  );
  const inTree = new Set(tree);
  return {
    ...data,
    mapped: rows.map((row) => data.mapped[row]),
    properties: Object.fromEntries(
      Object.entries(data.properties).map(([name, all]) => [name, rows.map((row) => all[row])]),
    ),
    edges: {
      pairs: edges.flatMap((edge) => [pairs[2 * edge], pairs[2 * edge + 1]]),
      counts: edges.map((edge) => counts[edge]),
      tree: [...edges.keys()].filter((at) => inTree.has(edges[at])),
      bundles: bundles.length ? edges.map((edge) => bundles[edge]) : [],
      curves: curves.filter(({ ends }) => ends.every(isKept)),
    },
  };
}

function ofYears(data: Payload, [first, last]: Filter["years"]): Payload {
  const size = data.uris.length;
  const within = (set: DocumentSet): DocumentSet => {
    if (!set.holdings || !set.years.length) return set;
    const held: Holdings = { years: [], sizes: [], concepts: [] };
    const uses = new Array<number>(size).fill(0);
    eachDocument(set.holdings, (concepts, year) => {
      const kept = year >= (first || 1) && year <= (last || Infinity) ? concepts : [];
      held.years.push(year);
      held.sizes.push(kept.length);
      for (const concept of kept) {
        held.concepts.push(concept);
        uses[concept]++;
      }
    });
    return { ...set, uses, holdings: held };
  };
  const documents = Object.fromEntries(
    Object.entries(data.documents).map(([name, set]) => [name, within(set)]),
  );
  const { uses, holdings } = documents[data.steps.cooccurrence!.result.set];
  const { pairs } = data.edges;
  const edgeOf = new Map(
    data.edges.counts.map((_, edge) => [pairs[2 * edge] * size + pairs[2 * edge + 1], edge]),
  );
  const [counts, yearSums] = [data.edges.counts.map(() => 0), new Float64Array(size)];
  eachDocument(holdings!, (concepts, year) =>
    concepts.forEach((concept, at) => {
      yearSums[concept] += year;
      for (let before = 0; before < at; before++) {
        const edge = edgeOf.get(concepts[before] * size + concept);
        if (edge !== undefined) counts[edge]++;
      }
    }),
  );
  return {
    ...data,
    documents,
    importance: uses,
    properties: {
      ...data.properties,
      year: data.mapped.map((concept) => yearSums[concept] / uses[concept]),
      occurrences: data.mapped.map((concept) => uses[concept]),
    },
    edges: { ...data.edges, counts },
  };
}
