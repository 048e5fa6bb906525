// The density plugin's estimate, binned, so that a zoom or a slider can repeat it at once.

import type { Point } from "../../drawing/Stage";

interface Kernel {
  at(t: number): number;
  /** Where it has become negligible. */
  reach: number;
  /** n times the fifth power of the normal-scale factor. */
  scale: number;
}

const ROOT_PI = Math.sqrt(Math.PI);

export const KERNELS: Record<string, Kernel> = {
  laplace: { at: (t) => Math.exp(-t), reach: 7, scale: ROOT_PI / 6 },
  gaussian: { at: (t) => Math.exp((-t * t) / 2), reach: 4, scale: 4 / 3 },
  epanechnikov: { at: (t) => 1 - t * t, reach: 1, scale: 40 * ROOT_PI },
  triangular: { at: (t) => 1 - t, reach: 1, scale: 64 * ROOT_PI },
};

export function normalScale(points: Point[], kernel: Kernel): Point {
  return [0, 1].map((axis) => {
    const mean = points.reduce((sum, point) => sum + point[axis], 0) / points.length;
    const variance =
      points.reduce((sum, point) => sum + (point[axis] - mean) ** 2, 0) / (points.length - 1);
    return (kernel.scale / points.length) ** 0.2 * Math.sqrt(variance);
  }) as Point;
}

/** Proportional to the density, row by row. Points and bandwidths are in cells. */
export function densityGrid(
  points: Point[],
  masses: number[],
  kernel: Kernel,
  bandwidths: Point,
  columns: number,
  rows: number,
): Float32Array {
  const [across, down] = bandwidths.map((width) => {
    const length = Math.min(Math.floor(kernel.reach * width), Math.max(columns, rows));
    return Float32Array.from({ length: length + 1 }, (_, offset) =>
      offset ? kernel.at(offset / width) : 1,
    );
  });
  const bins = new Float32Array(columns * rows);
  points.forEach(
    ([x, y], at) =>
      (bins[Math.min(Math.floor(y), rows - 1) * columns + Math.min(Math.floor(x), columns - 1)] +=
        masses[at]),
  );
  return spread(spread(bins, across, columns, rows), down, rows, columns);
}

/** Smooths each row, and transposes, so that the second pass does the columns. */
function spread(
  values: Float32Array,
  weights: Float32Array,
  columns: number,
  rows: number,
): Float32Array {
  const result = new Float32Array(values.length);
  const sums = new Float32Array(columns);
  for (let row = 0; row < rows; row++) {
    sums.fill(0);
    for (let column = 0; column < columns; column++) {
      const value = values[row * columns + column];
      if (!value) continue;
      const end = Math.min(column + weights.length, columns);
      for (let to = Math.max(column - weights.length + 1, 0); to < end; to++)
        sums[to] += value * weights[Math.abs(to - column)];
    }
    sums.forEach((sum, column) => (result[column * rows + row] = sum));
  }
  return result;
}
