// The findings that the user goes through. Decided ones keep their place, so that none jumps.

import { signal } from "@preact/signals";
import { chosenRemedy } from "./Remedies";
import { act, undo } from "./store";
import type { Action, Choices, Finding, Keeper, Outcome, Query, State } from "./types";

const PAGE = 50;

export type Verb = "accept" | "reject" | "later" | "open";
const VERB_OF: Record<State, Verb> = {
  open: "open",
  accepted: "accept",
  done: "accept",
  rejected: "reject",
  later: "later",
};

export class Queue {
  readonly findings = signal<Finding[] | null>(null);
  readonly total = signal(0);
  readonly at = signal(0);
  /** What the user has chosen and written for the current finding. */
  readonly choices = signal<Choices>({});
  readonly note = signal("");
  readonly message = signal<{ text: string; isRefusal?: boolean }>({ text: "" });
  private pending: Promise<unknown> = Promise.resolve();
  private failures = 0;

  constructor(
    private readonly keeper: Keeper,
    private readonly query: Omit<Query, "limit">,
    private readonly inWords: (finding: Finding, choices: Choices) => string,
  ) {
    this.inTurn(() => this.load());
  }

  get current(): Finding | undefined {
    return this.findings.value?.[this.at.value];
  }

  move(step: number): void {
    this.inTurn(() => this.keepNote().then(() => this.show(this.at.value + step)));
  }

  pick(at: number): void {
    this.inTurn(() => this.keepNote().then(() => this.show(at)));
  }

  /** A note is saved with a decision, and also when the user leaves without making one. */
  private async keepNote(): Promise<void> {
    const [finding, note] = [this.current, this.note.value];
    if (!finding || finding.note === note) return;
    const { key, state, choices, change, reason } = finding;
    const action = VERB_OF[state];
    const isAccepted = action === "accept";
    await act(
      { action, targets: [key], choose: isAccepted ? choices : {}, note, expected: state },
      (isAccepted && change) || reason,
    );
    this.findings.value = this.findings.value!.map((each) =>
      each === finding ? { ...finding, note } : each,
    );
  }

  decide(verb: Verb): void {
    this.inTurn(async () => {
      const finding = this.current;
      if (!finding) return;
      const hasEdit = verb === "accept" && chosenRemedy(finding, this.choices.value);
      const choose = hasEdit ? this.choices.value : {};
      const words = hasEdit ? this.inWords(finding, choose) : finding.reason;
      const action: Action = {
        action: verb,
        targets: [finding.key],
        choose,
        note: this.note.value,
      };
      const [{ state, change }] = (await act({ ...action, expected: finding.state }, words))
        .decided!;
      const decided = {
        ...finding,
        state,
        change: change || finding.change,
        choices: choose,
        note: this.note.value,
        conflict: null,
      };
      this.findings.value = this.findings.value!.map((each) => (each === finding ? decided : each));
      if (verb !== "open") await this.show(this.at.value + 1);
      const past = { accept: "Accepted", reject: "Rejected", later: "Put off", open: "Reopened" }[
        verb
      ];
      this.message.value = {
        text: `${past}: ${hasEdit ? change : finding.labels.join(", ") || finding.reason}`,
      };
    });
  }

  decideAll(verb: Verb, title: string): void {
    this.inTurn(async () => {
      const { decided = [], refused = [] } = await act(
        { action: verb, targets: [this.query.kind!] },
        title,
      );
      await this.load();
      const left = refused.length
        ? ` ${refused.length} stay as they were. ${refused[0].reason}`
        : "";
      this.message.value = {
        text: `Saved ${decided.length.toLocaleString("en")}.${left}`,
        isRefusal: !!left,
      };
    });
  }

  undo(): void {
    this.inTurn(async () => {
      const { undone, keys = [] }: Outcome = await undo();
      const at = this.findings.value!.findIndex(({ key }) => key === keys[0]);
      if (keys.length === 1 && at >= 0) await this.refresh(at).then(() => this.show(at));
      else await this.load();
      this.message.value = { text: `Undone. ${undone}` };
    });
  }

  /** Quick keys wait for each other. After a refusal, those already pressed are dropped. */
  private inTurn(work: () => Promise<unknown>): void {
    const failures = this.failures;
    this.pending = this.pending
      .then(() => failures === this.failures && work())
      .catch(async (error: Error) => {
        this.failures++;
        this.message.value = { text: error.message, isRefusal: true };
        await this.refresh(this.at.value).catch(() => {});
      });
  }

  private async load(): Promise<void> {
    const { findings, total } = await this.keeper.list({ ...this.query, limit: PAGE });
    [this.findings.value, this.total.value] = [findings, total];
    await this.show(0);
  }

  private async refresh(at: number): Promise<void> {
    const known = this.findings.value![at];
    const [now] = (await this.keeper.list({ key: known.key, limit: 1 })).findings;
    if (now)
      this.findings.value = this.findings.value!.map((each) => (each === known ? now : each));
  }

  private async show(at: number): Promise<void> {
    const known = this.findings.value ?? [];
    if (at >= known.length && known.length < this.total.value) {
      const { state } = this.query;
      const offset = known.filter((each) => !state || each.state === state).length;
      const { findings } = await this.keeper.list({ ...this.query, offset, limit: PAGE });
      const keys = new Set(known.map(({ key }) => key));
      this.findings.value = [...known, ...findings.filter(({ key }) => !keys.has(key))];
      if (this.findings.value.length === known.length) this.total.value = known.length;
    }
    this.at.value = Math.max(Math.min(at, this.findings.value!.length), 0);
    this.choices.value = this.current?.choices ?? {};
    this.note.value = this.current?.note ?? "";
    this.message.value = { text: "" };
  }
}
