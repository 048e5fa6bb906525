import { curveBasis } from "d3-shape";
import type { PathContext } from "./painter";
import type { Point } from "./Stage";

/** The B-spline of control points x, y, x, y, … */
export function traceSpline(
  context: PathContext,
  points: number[],
  toScreen: (x: number, y: number) => Point,
): void {
  const curve = curveBasis(context);
  curve.lineStart();
  for (let at = 0; at < points.length; at += 2)
    curve.point(...toScreen(points[at], points[at + 1]));
  curve.lineEnd();
}

const SAMPLES = 6; // in each piece of a spline

/** The same spline as two lines that meet in its middle, so that each can have its own colour. */
export function halvesOf(points: number[], toScreen: (x: number, y: number) => Point): Point[][] {
  const last = points.length / 2 - 1;
  const control = (at: number, axis: number) => points[2 * Math.min(Math.max(at, 0), last) + axis];
  const samples = Array.from({ length: SAMPLES * (last + 2) + 1 }, (_, sample) => {
    const [piece, t] = [Math.floor(sample / SAMPLES), (sample % SAMPLES) / SAMPLES];
    const basis = (s: number) => 3 * s ** 3 - 6 * s ** 2 + 4;
    const weights = [(1 - t) ** 3, basis(t), basis(1 - t), t ** 3];
    const [x, y] = [0, 1].map((axis) =>
      weights.reduce((sum, weight, at) => sum + (weight * control(piece + at - 2, axis)) / 6, 0),
    );
    return toScreen(x, y);
  });
  const middle = (samples.length - 1) / 2;
  return [samples.slice(0, middle + 1), samples.slice(middle)];
}
