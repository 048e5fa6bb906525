// Clusters are numbered by size, which a filter changes. A topic keeps its colour all the same.

import type { Payload } from "../data/payload";
import type { Project } from "../data/project";
import { place } from "../state";
import { category } from "./colours";

/** More than any cut has. */
const NUMBERS = 1000;
/** By project: each concept's cluster on the first map that this page showed. */
const firstSeen = new Map<string | undefined, Map<string, number>>();
const orders = new WeakMap<Payload, number[]>();

export function clusterColour(project: Project, number: number): string {
  if (!orders.has(project.whole)) orders.set(project.whole, orderOf(project.whole));
  return category(project, orders.get(project.whole)![number] ?? number);
}

/** The colour of each cluster: the pairs of old and new that share most concepts go first. */
function orderOf({ mapped, uris, properties }: Payload): number[] {
  const now = new Map(mapped.map((at, row) => [uris[at], Number(properties.cluster?.[row] ?? 0)]));
  const name = place.peek().project;
  if (properties.cluster && !firstSeen.has(name)) firstSeen.set(name, now);
  const shared = new Map<number, number>();
  for (const [uri, number] of now) {
    const old = firstSeen.get(name)?.get(uri);
    const pair = number * (NUMBERS + 1) + (old ?? 0);
    if (number && old) shared.set(pair, (shared.get(pair) ?? 0) + 1);
  }
  const order = [0];
  const free = new Set(Array.from({ length: NUMBERS }, (_, at) => at + 1));
  for (const [pair] of [...shared].sort((a, b) => b[1] - a[1])) {
    const [number, old] = [Math.floor(pair / (NUMBERS + 1)), pair % (NUMBERS + 1)];
    if (!order[number] && free.delete(old)) order[number] = old;
  }
  const left = free.values();
  for (let number = 1; number <= NUMBERS; number++) order[number] ||= left.next().value!;
  return order;
}
