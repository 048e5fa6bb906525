import type { ClusterBundle } from "../../data/payload";
import { append, type Project } from "../../data/project";
import { clusterColour } from "../../drawing/clusterColours";
import { GREY } from "../../drawing/colours";
import { traceSpline } from "../../drawing/curves";
import { line, type Painter } from "../../drawing/painter";
import type { Point } from "../../drawing/Stage";
import type { Projection } from "./projection";
import type { Spotlight } from "./spotlight";

const MOST_LINKS = 600;
const MOST_RAYS = 30;
const OVAL_SHARE = 0.8;

/** In a spotlight the rest is pale, and rays lead from its centre to the strongest partners. */
export function drawDots(
  painter: Painter,
  map: Projection,
  colours: string[],
  spotlight: Spotlight | null,
): void {
  const dot = (row: number, alpha: number) =>
    painter.dot(...map.at(row), map.radius(row), colours[row], alpha);
  if (!spotlight) return map.visible.forEach((row) => dot(row, 0.55));
  const { centre, rows } = spotlight;
  const lit = new Set(rows);
  for (const row of map.visible) if (!lit.has(row)) dot(row, 0.1);
  for (const row of centre < 0 ? [] : rows.slice(1, 1 + MOST_RAYS))
    line(painter, [map.at(centre), map.at(row)], { stroke: colours[centre], alpha: 0.45 });
  for (const row of map.visible) if (lit.has(row)) dot(row, 0.75);
}

export function drawEdges(
  painter: Painter,
  map: Projection,
  colours: string[],
  edges: Iterable<number>,
  width: number,
  alpha: number,
): void {
  const { rows, data } = map.project;
  for (const edge of edges) {
    const ends = [rows[data.edges.pairs[2 * edge]], rows[data.edges.pairs[2 * edge + 1]]];
    if (ends[0] < 0 || ends[1] < 0) continue;
    line(
      painter,
      ends.map((row) => map.at(row)),
      { stroke: colours[ends[0]], width, alpha },
    );
  }
}

/** The strongest links among the concepts in sight or, without a corpus, the hierarchy. */
export function drawLinks(painter: Painter, map: Projection, colours: string[]): void {
  const { rows, data } = map.project;
  const inSight = new Set(map.visible);
  const edges = [];
  for (let edge = 0; edge < data.edges.counts.length && edges.length < MOST_LINKS; edge++) {
    if (
      inSight.has(rows[data.edges.pairs[2 * edge]]) &&
      inSight.has(rows[data.edges.pairs[2 * edge + 1]])
    )
      edges.push(edge);
  }
  drawEdges(painter, map, colours, edges, 0.7, 0.22);
  for (const row of data.edges.counts.length ? [] : map.visible.slice(0, 10 * MOST_LINKS)) {
    const parent = rows[data.treeParents[data.mapped[row]]] ?? -1;
    if (parent >= 0)
      line(painter, [map.at(row), map.at(parent)], {
        stroke: colours[row],
        width: 0.6,
        alpha: 0.25,
      });
  }
}

export function drawCurves(painter: Painter, map: Projection, colours: string[]): void {
  for (const { ends, points } of map.project.data.edges.curves) {
    const stroke = colours[map.project.rows[ends[0]]] ?? GREY;
    painter.path((context) => traceSpline(context, points, map.toScreen), {
      stroke,
      width: 0.8,
      alpha: 0.25,
    });
  }
}

export function centreOf(map: Projection, rows: number[]): Point {
  const mean = (values: number[]) => rows.reduce((sum, row) => sum + values[row], 0) / rows.length;
  return map.toScreen(mean(map.project.xs), mean(map.project.ys));
}

/** As the clusters plugin makes them, but for whatever cut the slider is at. */
export function drawOvals(painter: Painter, map: Projection, members: Map<number, number[]>): void {
  for (const [number, rows] of members) {
    const [x, y] = centreOf(map, rows);
    const offsets = rows.map((row) => map.at(row)).map(([across, down]) => [across - x, down - y]);
    const moment = (a: number, b: number) =>
      offsets.reduce((sum, offset) => sum + offset[a] * offset[b], 0) / rows.length;
    // The covariance's Cholesky factor maps a circle onto the oval.
    const xx = Math.sqrt(moment(0, 0) + 25);
    const yx = moment(0, 1) / xx;
    const yy = Math.sqrt(moment(1, 1) + 25 - yx * yx);
    const reaches = Float64Array.from(offsets, ([across, down]) =>
      Math.hypot(across / xx, (down - (yx * across) / xx) / yy),
    ).sort();
    const reach = Math.max(reaches[Math.floor(OVAL_SHARE * rows.length)], 1);
    const outline = Array.from({ length: 73 }, (_, step): Point => {
      const [cos, sin] = [Math.cos((step * Math.PI) / 36), Math.sin((step * Math.PI) / 36)];
      return [x + reach * xx * cos, y + reach * (yx * cos + yy * sin)];
    });
    const colour = clusterColour(map.project, number);
    line(painter, outline, { fill: colour, alpha: 0.09 });
    line(painter, outline, { stroke: colour, alpha: 0.6 });
  }
}

export interface PlacedBundle extends ClusterBundle {
  ends: Point[];
  width: number;
}

export function placeBundles(map: Projection, members: Map<number, number[]>): PlacedBundle[] {
  const bundles = map.project.data.steps["cluster-bundles"]?.result.bundles ?? [];
  const drawable = bundles.filter(({ clusters }) => clusters.every((end) => members.has(end)));
  return drawable.map((bundle) => ({
    ...bundle,
    ends: bundle.clusters.map((number) => centreOf(map, members.get(number) ?? [])),
    width: 2 + (16 * bundle.strength) / bundles[0].strength,
  }));
}

export function bundleAt(bundles: PlacedBundle[], [x, y]: Point): PlacedBundle | undefined {
  return bundles.find(({ ends: [[ax, ay], [bx, by]], width }) => {
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
    return (
      along > 0 &&
      along < 1 &&
      Math.hypot(ax + along * (bx - ax) - x, ay + along * (by - ay) - y) < width / 2 + 3
    );
  });
}

/** The concepts along the spanning tree from one to another; none if no path joins them. */
export function treePath({ data: { edges } }: Project, start: number, end: number): number[] {
  const neighbours = new Map<number, number[]>();
  for (const edge of edges.tree) {
    append(neighbours, edges.pairs[2 * edge], edges.pairs[2 * edge + 1]);
    append(neighbours, edges.pairs[2 * edge + 1], edges.pairs[2 * edge]);
  }
  const onward = new Map([[end, -1]]);
  for (const [concept] of onward) {
    for (const neighbour of neighbours.get(concept) ?? [])
      if (!onward.has(neighbour)) onward.set(neighbour, concept);
  }
  const path = [];
  for (let at = start; onward.has(at); at = onward.get(at)!) path.push(at);
  return path;
}
