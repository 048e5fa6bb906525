// What all views share. The address holds the project, the view, the language and the selection.

import { computed, signal } from "@preact/signals";
import { filtered, NO_FILTER } from "./data/filter";
import { translated } from "./data/language";
import type { Payload } from "./data/payload";
import { Project } from "./data/project";

/** A concept, its link `with` another, or the `cluster` that holds a concept. All are URIs. */
const SELECTION = ["concept", "with", "cluster"] as const;

type Place = Partial<Record<"project" | "view" | "language" | (typeof SELECTION)[number], string>>;

function fromAddress(): Place {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** Browsers may refuse storage to a page that is opened from disk. */
function remembered(key: string, value?: string): string | null {
  try {
    if (value) localStorage.setItem(key, value);
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

export const place = signal(fromAddress());
/** The project as it was sent. */
export const payload = signal<Payload | null>(null);
/** Of the labels; "" is the project's own. */
export const language = computed(() => place.value.language ?? "");
/** The filter that the page applies by itself, where no server can. */
export const ownFilter = signal(NO_FILTER);
export const project = computed(() => {
  const whole = payload.value;
  return whole && new Project(translated(filtered(whole, ownFilter.value), language.value), whole);
});
export const safeColours = signal(remembered("safe colours") === "true");
export const [selected, partner, clusterHolder] = SELECTION.map((key) =>
  computed(() => project.value?.byUri.get(place.value[key] ?? "") ?? -1),
);
/** False in a report, which holds its project and has no server. */
export const hasServer = !document.getElementById("project");

safeColours.subscribe((value) => remembered("safe colours", String(value)));
addEventListener("hashchange", () => (place.value = fromAddress()));

export function addressOf(changes: Place): string {
  const kept = { ...place.value };
  if (SELECTION.some((key) => key in changes)) for (const key of SELECTION) delete kept[key];
  const entries = Object.entries({ ...kept, ...changes }).filter(([, value]) => value);
  return `#${new URLSearchParams(entries)}`;
}

export function go(changes: Place): void {
  location.hash = addressOf(changes);
  place.value = fromAddress();
}

export function select(concept: number): void {
  go({ concept: project.value?.data.uris[concept] });
}
