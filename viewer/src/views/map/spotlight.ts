// What a selection lights on the map. The rest is dimmed.

import { useMemo } from "preact/hooks";
import type { Cut } from "../../data/clusters";
import { clusterHolder, partner, selected } from "../../state";

export interface Spotlight {
  /** The selected concept's row; -1 for a cluster. */
  centre: number;
  /** Rows, in the order in which they are labelled. */
  rows: number[];
}

export function useSpotlight(cut: Cut): Spotlight | null {
  const { project } = cut;
  const [concept, other, holder] = [selected.value, partner.value, clusterHolder.value];
  return useMemo(() => {
    const members = cut.members.get(cut.of(holder));
    if (members) return { centre: -1, rows: members };
    const centre = project.rows[concept] ?? -1;
    if (centre < 0) return null;
    const neighbours = project.data.summary.cooccurrences
      ? project.partners(concept).map((found) => found.concept)
      : [project.parents, project.children].flatMap((links) => links.get(concept) ?? []);
    const rows = (other < 0 ? neighbours : [other]).map((each) => project.rows[each]);
    return { centre, rows: [centre, ...rows.filter((row) => row >= 0)] };
  }, [cut, concept, other, holder]);
}
