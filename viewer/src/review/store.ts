// The open project's decisions, whoever keeps them, and where in the review the page is.

import { computed, signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import type { Project } from "../data/project";
import { reporting } from "../server/api";
import { addressOf, go, hasServer, payload, place } from "../state";
import { ReportKeeper } from "./reportKeeper";
import { serverKeeper } from "./serverKeeper";
import type { Action, Keeper, Listing, Outcome, Query } from "./types";

const projectName = computed(() => place.value.project);

export const keeper = computed<Keeper | null>(
  () =>
    payload.value &&
    (hasServer ? serverKeeper(projectName.value ?? "") : new ReportKeeper(payload.value)),
);
/** It rises with every action, so that what shows decisions asks again. */
export const version = signal(0);
export const userName = signal(storedName());

function storedName(name?: string): string {
  try {
    if (name !== undefined) localStorage.setItem("name", name);
    return localStorage.getItem("name") ?? "";
  } catch {
    return "";
  }
}
userName.subscribe(storedName);

/** This page's own actions, so that undo never takes back a colleague's. */
const ownActions = computed<string[]>(() => (projectName.value, []));

export async function act(action: Action, words = ""): Promise<Outcome> {
  try {
    const outcome = await keeper.value!.act({ ...action, by: userName.value }, words);
    if (outcome.id && action.action !== "undo") ownActions.value.push(outcome.id);
    return outcome;
  } finally {
    version.value++;
  }
}

export async function undo(id = ownActions.value.at(-1)): Promise<Outcome> {
  if (!id)
    throw new Error("Nothing is left to undo from this visit. History has earlier decisions.");
  const outcome = await act({ action: "undo", targets: [id] });
  if (ownActions.value.includes(id)) ownActions.value.splice(ownActions.value.indexOf(id), 1);
  return outcome;
}

/** An answer of the keeper, asked for again after each action. */
export function useAnswer<Answer>(ask: (from: Keeper) => Promise<Answer>, on: unknown[] = []) {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    let isWanted = true;
    const from = keeper.value;
    if (from) void reporting(() => ask(from).then((given) => isWanted && setAnswer(given)));
    return () => void (isWanted = false);
  }, [keeper.value, version.value, ...on]);
  return answer;
}

export function useListing(query: Query): Listing | undefined {
  return useAnswer((from) => from.list(query), [JSON.stringify(query)]);
}

const counts = signal<number[]>([]);
let counted: unknown[] = [];

/** The open findings on each concept. It is fetched when first read, and after each action. */
export function openCounts(): number[] {
  const now = [keeper.value, version.value];
  if (now.some((part, at) => part !== counted[at])) {
    counted = now;
    void reporting(async () => {
      const answer = await keeper.peek()?.openByConcept();
      if (counted === now) counts.value = answer ?? [];
    });
  }
  return counts.value;
}

export function labelOf(project: Project, uri: string): string {
  const concept = project.byUri.get(uri);
  return concept === undefined ? uri : project.label(concept);
}

/** A `kind` to decide on, perhaps only `about` one concept; or another `part` of the review. */
type Route = Partial<Record<"part" | "kind" | "about", string>>;

export const route = computed(() => place.value as Route);
const whole = (to: Route) => ({ view: "findings", part: "", kind: "", about: "", ...to });
export const reviewAddress = (to: Route) => addressOf(whole(to));
export const goToReview = (to: Route) => go(whole(to));
