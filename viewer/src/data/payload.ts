// What graphsvc/viewer/payload.py sends. Concepts are numbers; pairs are flat: a, b, a, b, …

import type { ReportedReview } from "../review/types";

export interface Named {
  uri: string;
  label: string;
}

export interface DocumentRef {
  id: string;
  title: string | null;
  year: number | null;
  link: string | null;
}

export interface Texts {
  concepts: number[];
  kinds: string[];
  languages: string[];
  texts: string[];
}

export interface Summary {
  title: string;
  language: string;
  concepts: number;
  deprecated: number;
  broader: number;
  related: number;
  mapped: number;
  cooccurrences: number;
  sets: Record<string, { kind: string; documents: number; annotations: number; concepts: number }>;
  files: {
    file: string;
    role: string;
    format: string;
    columns: Record<string, string[]>;
    counts: Record<string, number>;
  }[];
  results: Record<string, string>;
  warnings: string[];
}

export interface Step<Result = unknown, Arrays = unknown> {
  params: Record<string, unknown>;
  notes: string[];
  result: Result;
  arrays: Arrays;
}

export interface ClusterBundle {
  bundle: number;
  clusters: [number, number];
  strength: number;
  edges: number;
}

export interface Ring {
  ring_concepts: number[];
  ring_angles: number[];
  ring_pairs: number[];
  ring_related: number[];
  ring_control_points: number[][];
  /** Each concept's part, and each link's place in `together` or -1. Older steps lack them. */
  ring_parts?: number[];
  ring_bundles?: number[];
}

export interface RingResult {
  hierarchy: string;
  /** A branch, a cluster, or else the rest; `angle` is where its heading stands. */
  parts?: { uri?: string; cluster?: number; angle: number }[];
  together?: { parts: [number, number]; times: number }[];
}

export interface MatrixArrays {
  concepts: number[];
  /** Rows of left, right, height and size; a leaf is named by its place. */
  merges: number[];
  kinds: number[];
  /** Rows of row, column and value, on and above the diagonal. */
  cells: number[];
}

export interface Trend extends Named {
  trend: number;
  documents: number;
  counts: number[];
}

export interface TrendsResult extends Record<
  "rising" | "falling" | "branches_rising" | "branches_falling",
  Trend[]
> {
  set: string;
  /** The first year of each period, which is `period` years long and has so many `documents`. */
  years: number[];
  period: number;
  documents: number[];
}

/** In how many documents both sets give a concept, only the judged one does, or only the other. */
export interface Agreement extends Named, Record<"agreed" | "extra" | "missed", number> {
  precision: number | null;
  recall: number | null;
  extra_examples: DocumentRef[];
  missed_examples: DocumentRef[];
}

export interface AgreementResult extends Pick<Agreement, "precision" | "recall"> {
  set: string;
  reference: string;
  documents: number;
  concepts: Agreement[];
  branches: Agreement[];
}

/** Each document's year and number of concepts, and those concepts, ascending, end to end. */
export interface Holdings {
  years: number[];
  sizes: number[];
  concepts: number[];
}

export interface DocumentSet {
  uses: number[];
  /** Those that the filter can choose from. */
  years: number[];
  /** Only in a report. `named` lists up to `each` of the `items` for one concept after another. */
  samples?: { each: number; named: number[]; rows: number[]; items: DocumentRef[] };
  /** Only in a report, and only if the set is small enough. */
  holdings?: Holdings;
}

export interface Steps {
  cooccurrence?: Step<{
    set: string;
    min_occurrences: number;
    branches?: Named[];
    excluded?: Named[];
    general?: Named[];
  }>;
  clusters?: Step<
    { clusters: { name?: string | null; named_by?: Named[] }[] },
    { concepts: number[]; cuts: number[][]; named_by?: number[][]; same_as?: number[] }
  >;
  trends?: Step<TrendsResult, { concepts: number[]; counts: number[][] }>;
  agreement?: Step<AgreementResult>;
  "cluster-bundles"?: Step<{ bundles: ClusterBundle[] }>;
  "edge-bundles"?: Step<RingResult, Ring>;
  density?: Step;
  ic?: Step<{ analysis: string; base: string; sides: string[] }, { totals: number[][] }>;
  treemap?: Step<unknown, { weights: number[] }>;
  matrix?: Step<
    { table: boolean; max_distance: number; overview?: { max_distance: number } | null },
    MatrixArrays & { [Name in keyof MatrixArrays as `overview_${Name}`]: number[] }
  >;
}

export interface Payload {
  summary: Summary;
  /** Pairs hold the usual colours, then the colour-blind-safe ones. */
  palette: { categories: string[][]; heat: string[][]; agreement: string[][]; diverging: string[] };
  uris: string[];
  labels: string[];
  deprecated: number[];
  texts: Texts;
  notes: Texts;
  importance: number[];
  /** One past the last concept, if the root is artificial. */
  root: number;
  broader: number[];
  treeParents: number[];
  related: number[];
  branches: { numbers: number[]; names: string[]; concepts: number[] };
  mapped: number[];
  /** One value for each of `mapped`. */
  properties: Record<string, (number | string | null)[]>;
  /** One value for each concept. */
  columns: Partial<Record<"ic_difference" | "trend", (number | null)[]>>;
  edges: {
    pairs: number[];
    counts: number[];
    tree: number[];
    bundles: number[];
    curves: { ends: [number, number]; points: number[] }[];
  };
  documents: Record<string, DocumentSet>;
  findingKinds: string[];
  /** Only in a report. */
  review: ReportedReview | null;
  steps: Steps & Record<string, Step | undefined>;
}

export async function unpack(gzipped: Blob): Promise<Payload> {
  return new Response(gzipped.stream().pipeThrough(new DecompressionStream("gzip"))).json();
}
