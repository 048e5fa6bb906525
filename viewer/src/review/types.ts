// What graphsvc/review/review.py sends, and what the page asks of a server or of a report.

import type { DocumentRef } from "../data/payload";

export type State = "open" | "accepted" | "rejected" | "later" | "done";
export type Choices = Record<string, string>;

export interface Kind {
  name: string;
  title: string;
  why: string;
  level: string;
  note: string;
  habit: string;
  muted: boolean;
  counts: Record<State, number>;
}

export interface Slot {
  name: string;
  type: "concept" | "text";
  options: { value: string; label: string }[];
}

/** A sentence, with a slot for each choice. */
export type Remedy = (string | Slot)[];

export interface Finding {
  key: string;
  kind: string;
  concepts: string[];
  labels: string[];
  reason: string;
  evidence: Record<string, unknown> & { documents?: DocumentRef[]; sentences?: string[] };
  state: State;
  note: string;
  by: string;
  objections?: string[];
  change: string;
  remedies: Remedy[];
  choices: Choices;
  conflict: string | null;
  reported: boolean;
  new: boolean;
}

export interface Release {
  from: string[];
  to: string[];
  changes: { title: string; count: number; examples: string[] }[];
  sets: { set: string; before: number; after: number }[];
  findings: { kind: string; title: string; new: number; gone: number; examples_gone: string[] }[];
}

export interface PastAction {
  id: string;
  time: string;
  by: string;
  what: string;
  note: string;
  undone: boolean;
}

export interface Listing {
  kinds: Kind[];
  findings: Finding[];
  total: number;
  release: Release | null;
}

export interface Query {
  key?: string;
  kind?: string;
  state?: string;
  concept?: string;
  q?: string;
  offset?: number;
  limit: number;
}

export interface Action {
  action: "accept" | "reject" | "later" | "open" | "mute" | "unmute" | "propose" | "undo";
  targets: string[];
  choose?: Choices;
  note?: string;
  by?: string;
  expected?: State;
}

export interface Outcome {
  /** Of the action, to undo it; null if nothing changed. */
  id: string | null;
  decided?: { key: string; state: State; change: string }[];
  refused?: { key: string; reason: string; line?: number }[];
  disagreements?: { key: string; reason: string; line: number }[];
  unchanged?: number;
  undone?: string;
  keys?: string[];
}

export interface Keeper {
  list(query: Query): Promise<Listing>;
  /** `words` say what it does, for a keeper that cannot work that out. */
  act(action: Action, words: string): Promise<Outcome>;
  history(): Promise<PastAction[]>;
  openByConcept(): Promise<number[]>;
}

export interface ReportedReview {
  kinds: Kind[];
  findings: Finding[];
  open: number[];
  history: PastAction[];
  release: Release | null;
}
