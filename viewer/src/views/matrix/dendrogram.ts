// The tree beside the matrix. Distances crowd, so its forks are spaced by level.

import type { Node } from "./tree";

/** Of the tree's depth. */
export const CUT_DEPTH = 0.45;

interface Fork {
  stem: number;
  isAboveCut: boolean;
  /** How many forks deep it is, on its side of the cut. */
  level: number;
  children: Fork[];
}

/**
 * Lines of [depth from 0 to 1, row]. A subtree with fewer than `fewest` of the rows from `first` to
 * `last` is left out; its sister runs past it.
 */
export function brackets(nodes: Node[], first: number, last: number, fewest: number, cut: number) {
  const [drawn, forks] = [new Map<Node, Fork | undefined>(), [] as Fork[]];
  for (const node of nodes) {
    const [start, stop] = [Math.max(node.start, first), Math.min(node.start + node.size, last)];
    const [one, other] = node.children.map((child) => drawn.get(child));
    const isAboveCut = node.reach > cut;
    if (one && other) {
      const levels = [one, other].map((each) => each.level * +(each.isAboveCut === isAboveCut));
      const [stem, level] = [(one.stem + other.stem) / 2, 1 + Math.max(...levels)];
      forks.push({ stem, isAboveCut, level, children: [one, other] });
      drawn.set(node, forks.at(-1));
    } else if (stop - start >= fewest) {
      const twig = { stem: (start + stop) / 2, isAboveCut: false, level: 0, children: [] };
      drawn.set(node, one ?? other ?? twig);
    }
  }
  const [below, above] = [false, true].map((side) =>
    Math.max(0, ...forks.map((fork) => fork.level * +(fork.isAboveCut === side))),
  );
  const depth = ({ isAboveCut, level }: Fork) =>
    isAboveCut ? CUT_DEPTH + ((1 - CUT_DEPTH) * level) / above : (CUT_DEPTH * level) / (below + 1);
  return forks.map((fork) => {
    const [a, b] = fork.children;
    const points = [
      [depth(a), a.stem],
      [depth(fork), a.stem],
      [depth(fork), b.stem],
      [depth(b), b.stem],
    ];
    return { points, row: fork.isAboveCut ? -1 : fork.stem };
  });
}
