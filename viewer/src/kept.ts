// Settings and unfinished work, which outlive the view that shows them.

import { signal, type Signal } from "@preact/signals";
import { place } from "./state";

const kept = new Map<string, Signal<unknown>>();

/** It starts afresh when `initial` or `basis` changes, as after a new analysis. */
export function keptSignal<Value>(name: string, initial: Value, basis?: unknown): Signal<Value> {
  const key = JSON.stringify([place.peek().project, name, initial, basis]);
  if (!kept.has(key)) kept.set(key, signal(initial));
  return kept.get(key) as Signal<Value>;
}

export function forgetProject(name: string): void {
  for (const key of kept.keys()) if (JSON.parse(key)[0] === name) kept.delete(key);
}
