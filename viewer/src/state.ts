// What all views share. The address holds the project, the view and the selection.

import { computed, signal } from "@preact/signals";
import type { Project } from "./data/project";

type Place = Partial<Record<"project" | "view" | "concept", string>>;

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
export const project = signal<Project | null>(null);
export const safeColours = signal(remembered("safe colours") === "true");
export const selected = computed(() => project.value?.byUri.get(place.value.concept ?? "") ?? -1);
/** False in a report, which holds its project and has no server. */
export const hasServer = !document.getElementById("project");

safeColours.subscribe((value) => remembered("safe colours", String(value)));
addEventListener("hashchange", () => (place.value = fromAddress()));

export function addressOf(changes: Place): string {
  const entries = Object.entries({ ...place.value, ...changes }).filter(([, value]) => value);
  return `#${new URLSearchParams(entries)}`;
}

export function go(changes: Place): void {
  location.hash = addressOf(changes);
  place.value = fromAddress();
}

export function select(concept: number): void {
  go({ concept: project.value?.data.uris[concept] });
}
