// The treemap plugin's weights, tiled for whatever top, size and zoom are shown.

import { treemapSliceDice, treemapSquarify, type HierarchyRectangularNode } from "d3-hierarchy";
import type { Project } from "../../data/project";
import type { Box } from "../../drawing/painter";

export interface Cell {
  concept: number;
  parent: Cell | null;
  box: Box;
  /** The height of its title bar; 0 if it has none. */
  header: number;
  isDivided: boolean;
  /** If not 0, the cell stands for this many of the concept's children, too small to show. */
  rest: number;
}

const [HEADER, BORDER, SMALLEST_SIDE, SMALLEST_AREA] = [17, 2, 14, 9];
const squarify = treemapSquarify.ratio(1);
const orders = new WeakMap<number[], number[]>();

/** The largest first. */
export function childrenOf(project: Project, concept: number): number[] {
  const children = project.children.get(concept) ?? [];
  const { weights } = project.data.steps.treemap!.arrays;
  if (!orders.has(children))
    orders.set(
      children,
      [...children].sort((a, b) => weights[b] - weights[a]),
    );
  return orders.get(children)!;
}

/** A narrow cell needs two lines for its title, and must spare them. */
function headerOf(across: number, down: number): number {
  if (across < 3 * HEADER || down < 2.5 * HEADER) return 0;
  return across < 7 * HEADER && down > 4.5 * HEADER ? 1.7 * HEADER : HEADER;
}

/** Parents come before their children. Cells outside the stage are left out. */
export function tile(
  project: Project,
  top: number,
  whole: Box,
  width: number,
  height: number,
): Cell[] {
  const { arrays, params } = project.data.steps.treemap!;
  const tiling = params.tiling === "slice-and-dice" ? treemapSliceDice : squarify;
  const cells: Cell[] = [];
  const visit = (concept: number, parent: Cell | null, box: Box, depth: number, rest: number) => {
    const [left, upper, across, down] = box;
    if (left > width || upper > height || left + across < 0 || upper + down < 0) return;
    const children = rest ? [] : childrenOf(project, concept);
    const isDivided = children.length > 0 && Math.min(across, down) > SMALLEST_SIDE;
    const header = isDivided ? headerOf(across, down) : 0;
    const cell = { concept, parent, box, header, isDivided, rest };
    cells.push(cell);
    if (!isDivided) return;
    const value = children.reduce((sum, child) => sum + arrays.weights[child], 0);
    const tooSmall = children.findIndex(
      (child) => (arrays.weights[child] / value) * across * down < SMALLEST_AREA,
    );
    const shown = tooSmall < 0 ? children : children.slice(0, tooSmall);
    const nodes = shown.map((child) => ({
      value: arrays.weights[child],
      x0: 0,
      y0: 0,
      x1: 0,
      y1: 0,
    }));
    if (tooSmall >= 0)
      nodes.push({
        value: value - nodes.reduce((sum, node) => sum + node.value, 0),
        x0: 0,
        y0: 0,
        x1: 0,
        y1: 0,
      });
    const node = { children: nodes, value, depth } as unknown as HierarchyRectangularNode<unknown>;
    tiling(
      node,
      left + BORDER,
      upper + (header || BORDER),
      left + across - BORDER,
      upper + down - BORDER,
    );
    nodes.forEach(({ x0, y0, x1, y1 }, at) =>
      visit(
        shown[at] ?? concept,
        cell,
        [x0, y0, x1 - x0, y1 - y0],
        depth + 1,
        at < shown.length ? 0 : children.length - at,
      ),
    );
  };
  visit(top, null, whole, 0, 0);
  return cells;
}

export function cellAt(cells: Cell[], [x, y]: number[]): Cell | undefined {
  return cells.findLast(
    ({ box: [left, top, width, height] }) =>
      x >= left && x < left + width && y >= top && y < top + height,
  );
}
