// Decisions in a mailed report. The browser keeps them until they are saved as a sheet.

import type { Payload } from "../data/payload";
import { fold } from "../data/search";
import type { Action, Finding, Keeper, Kind, Outcome, Query, State } from "./types";

const STATES = { accept: "accepted", reject: "rejected", later: "later", open: "open" } as const;
const NO_COUNTS = { open: 0, accepted: 0, rejected: 0, later: 0, done: 0 };
const PROPOSALS: Kind = {
  name: "proposal",
  title: "Your own proposals",
  why: "Edits that you asked for.",
  level: "advice",
  note: "",
  habit: "",
  muted: false,
  counts: NO_COUNTS,
};

interface Entry {
  id: string;
  time: string;
  by: string;
  what: string;
  note: string;
  undone: boolean;
  /** By key: what changed. The words and the kind stand even in a report without the finding. */
  changes: Record<string, Partial<Finding>>;
  muted: Record<string, boolean>;
}

export class ReportKeeper implements Keeper {
  /** False where the browser refuses to store anything for a file. */
  isLasting = true;
  private entries: Entry[] = [];
  private readonly place: string;

  constructor(private readonly data: Payload) {
    this.place = `decisions ${JSON.stringify([data.summary.title, data.uris[0]])}`;
    this.load();
  }

  async list({ key, kind, state, concept, q, offset = 0, limit }: Query) {
    const { findings, kinds } = this.standing();
    const quiet = new Set(
      kinds.filter((each) => each.muted && !kind && !key).map((each) => each.name),
    );
    const fitting = findings.filter(
      (each) =>
        (!key || each.key === key) &&
        (!kind || each.kind === kind) &&
        (!state || each.state === state) &&
        (!concept || each.concepts.includes(concept)) &&
        (!q || fold(each.reason).includes(fold(q))) &&
        !(quiet.has(each.kind) && each.state === "open"),
    );
    const page = fitting.slice(offset, offset + limit);
    return { kinds, findings: page, total: fitting.length, release: this.data.review!.release };
  }

  async act(action: Action, words: string): Promise<Outcome> {
    const { findings } = this.standing();
    if (action.action === "undo") return this.undo(action.targets[0]);
    const { by = "", note, choose: choices = {}, targets } = action;
    const id = Math.random().toString(16).slice(2, 14);
    const time = new Date().toISOString();
    const entry: Entry = {
      id,
      time,
      by,
      what: words,
      note: note ?? "",
      undone: false,
      changes: {},
      muted: {},
    };
    if (action.action === "mute" || action.action === "unmute") {
      for (const kind of targets) entry.muted[kind] = action.action === "mute";
    } else if (action.action === "propose") {
      entry.changes[`proposal:${id}`] = {
        ...{ kind: PROPOSALS.name, state: "accepted", reason: words, change: words, by, note },
        concepts: Object.values(choices).filter((value) => this.data.uris.includes(value)),
        choices: { action: targets[0], ...choices },
      };
    } else {
      const state = STATES[action.action];
      const wanted = state === "open" ? ["accepted", "rejected", "later"] : ["open", "later"];
      for (const each of findings) {
        const isNamed = targets.includes(each.key);
        if (!isNamed && !(targets.includes(each.kind) && wanted.includes(each.state))) continue;
        const isOwn = "action" in each.choices;
        entry.changes[each.key] = {
          ...{ kind: each.kind, reason: each.reason, concepts: each.concepts, labels: each.labels },
          ...{ state, by, note: note ?? each.note, choices: isOwn ? each.choices : choices },
          change: isNamed && state === "accepted" && each.remedies.length ? words : each.change,
        };
      }
      const changed = Object.values(entry.changes);
      if (!changed.length) return { id: null, decided: [] };
      const verb = {
        open: "Reopened",
        later: "Put off",
        accepted: "Accepted",
        rejected: "Rejected",
      }[state];
      entry.what =
        changed.length > 1 ? `${verb} ${changed.length} findings: ${words}` : `${verb}: ${words}`;
    }
    this.entries.push(entry);
    this.save();
    const decided = Object.entries(entry.changes).map(([key, { state, change }]) => ({
      key,
      state: state!,
      change: change!,
    }));
    return { id, decided };
  }

  async history() {
    this.load();
    return [
      ...[...this.entries].reverse(),
      ...this.data.review!.history.map((past) => ({ ...past, id: "" })),
    ];
  }

  async openByConcept() {
    const counts = [...this.data.review!.open];
    const numbers = new Map(this.data.uris.map((uri, concept) => [uri, concept]));
    const tally = (findings: Finding[], kinds: Kind[], step: number) => {
      const muted = new Set(kinds.filter((kind) => kind.muted).map((kind) => kind.name));
      for (const { state, kind, concepts } of findings)
        if (state === "open" && !muted.has(kind))
          for (const uri of concepts) if (numbers.has(uri)) counts[numbers.get(uri)!] += step;
    };
    const { findings, kinds } = this.standing();
    tally(this.data.review!.findings, this.data.review!.kinds, -1);
    tally(findings, kinds, 1);
    return counts;
  }

  /** The findings on which this browser holds a decision. */
  decided(): Finding[] {
    const { findings, own } = this.standing();
    return findings.filter((each) => own.has(each.key) && (each.state !== "open" || each.note));
  }

  private standing() {
    this.load();
    const reported = this.data.review!;
    const findings = new Map(reported.findings.map((each) => [each.key, each]));
    const kinds = new Map(
      reported.kinds.map((kind) => [kind.name, { ...kind, counts: { ...kind.counts } }]),
    );
    const own = new Set<string>();
    const count = (name: string, state: State, step: number) => {
      if (!kinds.has(name))
        kinds.set(name, {
          ...PROPOSALS,
          ...(name !== PROPOSALS.name && { name, title: name, why: "" }),
          counts: { ...NO_COUNTS },
        });
      kinds.get(name)!.counts[state] += step;
    };
    for (const { changes, muted } of this.entries.filter((entry) => !entry.undone)) {
      for (const [name, isMuted] of Object.entries(muted))
        if (kinds.has(name)) kinds.get(name)!.muted = isMuted;
      for (const [key, change] of Object.entries(changes)) {
        const before = findings.get(key);
        if (before?.state === "done") continue;
        if (before) count(before.kind, before.state, -1);
        const now = {
          ...(before ?? { key, labels: [], evidence: {}, remedies: [], reported: false }),
          ...change,
        } as Finding;
        findings.set(key, { ...now, note: now.note ?? "" });
        count(now.kind, now.state, 1);
        own.add(key);
      }
    }
    const lines = [...kinds.values()].sort((a, b) => +a.muted - +b.muted);
    return { findings: [...findings.values()], kinds: lines, own };
  }

  private undo(id?: string): Outcome {
    const entry = this.entries.filter((each) => !each.undone && (!id || each.id === id)).at(-1);
    if (!entry) throw new Error("There is nothing to undo.");
    entry.undone = true;
    this.save();
    return { id: entry.id, undone: entry.what, keys: Object.keys(entry.changes) };
  }

  /** Each time, since another tab may have decided meanwhile. */
  private load(): void {
    try {
      if (this.isLasting) this.entries = JSON.parse(localStorage.getItem(this.place) ?? "[]");
    } catch {
      this.isLasting = false;
    }
  }

  private save(): void {
    try {
      localStorage.setItem(this.place, JSON.stringify(this.entries));
    } catch {
      this.isLasting = false;
    }
  }
}
