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
