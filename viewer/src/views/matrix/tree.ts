// The matrix plugin's tree, cut wherever the sliders are.

import type { MatrixArrays } from "../../data/payload";

export const KINDS = ["weak", "strong", "bimodal"];

export interface Node {
  start: number;
  size: number;
  /** The greatest merge height at or below it, since heights need not rise. */
  reach: number;
  kind: string;
  children: Node[];
}

/** The leaves in their order, then the merges; the root is last. */
export function nodesOf({ concepts, merges, kinds }: MatrixArrays): Node[] {
  const nodes: Node[] = concepts.map((_, start) => ({
    start,
    size: 1,
    reach: 0,
    kind: "",
    children: [],
  }));
  kinds.forEach((kind, at) => {
    const [a, b] = [nodes[merges[4 * at]], nodes[merges[4 * at + 1]]];
    nodes.push({
      start: Math.min(a.start, b.start),
      size: a.size + b.size,
      reach: Math.max(merges[4 * at + 2], a.reach, b.reach),
      kind: KINDS[kind],
      children: [a, b],
    });
  });
  return nodes;
}

/** The largest subtrees within the distance that have enough leaves, from left to right. */
export function clustersOf(nodes: Node[], maxDistance: number, minSize: number): Node[] {
  const [found, waiting]: Node[][] = [[], nodes.slice(-1)];
  for (const node of waiting) {
    if (node.size < minSize) continue;
    if (node.reach <= maxDistance) found.push(node);
    else waiting.push(...node.children);
  }
  return found.sort((a, b) => a.start - b.start);
}
