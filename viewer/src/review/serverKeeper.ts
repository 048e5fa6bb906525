// Decisions that the server keeps.

import { getJson, projectPath } from "../server/api";
import type { Keeper, PastAction } from "./types";

export function serverKeeper(name: string): Keeper {
  const path = (rest: string) => projectPath(name, rest);
  return {
    list(query) {
      const given = Object.entries(query).filter(([, value]) => value || value === 0);
      return getJson(path(`/review?${new URLSearchParams(given)}`));
    },
    act: (action) =>
      getJson(path("/decisions"), {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(action),
      }),
    history: async () => (await getJson<{ history: PastAction[] }>(path("/decisions"))).history,
    openByConcept: async () => (await getJson<{ open: number[] }>(path("/review/counts"))).open,
  };
}
