// The two matrices that the plugin stores, and how the cells of each are shaded.

import type { MatrixArrays } from "../../data/payload";
import type { Project } from "../../data/project";
import { formatted, type Legend } from "../../drawing/colours";

const COUNTS = ["#c9d9ec", "#4b86c2", "#0b2451"];

export interface Sheet extends MatrixArrays {
  isOverview: boolean;
  maxDistance: number;
}

/** The overview, where there is one, comes first. */
export function sheetsOf(project: Project): Sheet[] {
  const { arrays, result } = project.data.steps.matrix!;
  const whole = { ...arrays, isOverview: false, maxDistance: result.max_distance };
  if (!result.overview) return [whole];
  const overview = {
    concepts: arrays.overview_concepts,
    merges: arrays.overview_merges,
    kinds: arrays.overview_kinds,
    cells: arrays.overview_cells,
    isOverview: true,
    maxDistance: result.overview.max_distance,
  };
  return [overview, whole];
}

export interface Shading {
  title: string;
  scale: NonNullable<Legend["scale"]>;
  /** The count from which nearly no cell is larger. */
  most: number;
  /** From 0 to 1 on the scale. */
  shade(value: number, row: number, column: number): number;
}

export function shadingOf(project: Project, sheet: Sheet, isSafe: boolean): Shading {
  const { steps, palette } = project.data;
  const { cells, concepts } = sheet;
  const values = Float64Array.from(cells.filter((_, at) => at % 3 === 2)).sort();
  const least = values[0];
  const most = Math.max(values[Math.floor(0.995 * values.length)], 2 * least);
  if (steps.matrix!.result.table) {
    const scale = {
      colours: palette.agreement[+isSafe],
      ticks: ["0", `${formatted(most)} or more`],
    };
    return { title: "Equal answers", scale, most, shade: (value) => value / most };
  }
  if (!sheet.isOverview)
    return {
      title: steps.cooccurrence ? "Shared documents" : "Weight",
      scale: { colours: COUNTS, ticks: [formatted(least), `${formatted(most)} or more`] },
      most,
      shade: (value) => Math.log(value / least) / Math.log(most / least),
    };
  const [own, closest] = [concepts.map(() => 0), concepts.map(() => 0)];
  for (let at = 0; at < cells.length; at += 3)
    if (cells[at] === cells[at + 1]) own[cells[at]] = cells[at + 2];
  const cosine = (value: number, row: number, column: number) =>
    value / Math.sqrt(own[row] * own[column]);
  for (let at = 0; at < cells.length; at += 3) {
    const [row, column, value] = cells.slice(at, at + 3);
    if (row !== column) closest[row] = Math.max(closest[row], cosine(value, row, column));
  }
  const full = Math.max(closest.sort((a, b) => a - b)[Math.floor(0.85 * closest.length)], 0.01);
  return {
    title: "Overlap of two concepts",
    scale: { colours: ["#ffffff", ...COUNTS], ticks: ["0", `${Math.round(100 * full)}% or more`] },
    most,
    shade: (value, row, column) => cosine(value, row, column) / full,
  };
}
