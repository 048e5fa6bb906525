import type { Project } from "../../data/project";
import { formatted, type Ramp } from "../../drawing/colours";
import { fitted, Occupancy, textWidth } from "../../drawing/lettering";
import { INK, line, MUTED, type Box, type Painter } from "../../drawing/painter";
import type { Frame, Point, Scene } from "../../drawing/Stage";
import { selected } from "../../state";
import type { Node } from "./tree";

const [TREE_HEIGHT, LABEL_WIDTH, MARGIN] = [90, 170, 12];
const NARROWEST_BRANCH = 5; // pixels

export interface MatrixPicture {
  nodes: Node[];
  clusters: { node: Node; colour: string; name: string }[];
  current?: Node;
  maxDistance: number;
  minSupport: number;
  showsNames: boolean;
  ramp: Ramp;
  shade(value: number): number;
  choose(row: number, column: number): void;
}

export function matrixBox(width: number, height: number): Box {
  const side = Math.max(Math.min(width - LABEL_WIDTH, height - TREE_HEIGHT - MARGIN) - MARGIN, 50);
  return [Math.round((width - side + LABEL_WIDTH - MARGIN) / 2), TREE_HEIGHT + MARGIN, side, side];
}

export function matrixScene(project: Project, picture: MatrixPicture, frame: Frame): Scene {
  const { arrays, result } = project.data.steps.matrix!;
  const { concepts, cells } = arrays;
  const box = matrixBox(frame.width, frame.height);
  const [left, top, side] = box;
  const pitch = (frame.k * side) / concepts.length;
  const xOf = (column: number) => frame.x + frame.k * left + column * pitch;
  const yOf = (row: number) => frame.y + frame.k * top + row * pitch;
  const blockOf = ({ start, size }: Node): Box => [
    xOf(start),
    yOf(start),
    size * pitch,
    size * pitch,
  ];
  const cellAt = ([x, y]: Point) => {
    const inside = x >= left - LABEL_WIDTH && x < left + side && y >= top && y < top + side;
    const row = Math.floor((y - yOf(0)) / pitch);
    return inside && row in concepts
      ? [row, x < left ? row : Math.min(Math.floor((x - xOf(0)) / pitch), concepts.length - 1)]
      : null;
  };

  /** Where cells are smaller than a pixel, each pixel shows its largest. */
  function pixels(): ImageData {
    const largest = new Float32Array(side * side);
    const paint = (row: number, column: number, value: number) => {
      const [x, y] = [Math.floor(xOf(column) - left), Math.floor(yOf(row) - top)];
      const [right, bottom] = [
        Math.min(x + Math.ceil(pitch), side),
        Math.min(y + Math.ceil(pitch), side),
      ];
      for (let down = Math.max(y, 0); down < bottom; down++) {
        for (let at = down * side + Math.max(x, 0); at < down * side + right; at++)
          largest[at] = pitch > 2 ? value : Math.max(largest[at], value);
      }
    };
    for (let at = 0; at < cells.length; at += 3) {
      if (cells[at + 2] < picture.minSupport && cells[at] !== cells[at + 1]) continue;
      paint(cells[at], cells[at + 1], cells[at + 2]);
      paint(cells[at + 1], cells[at], cells[at + 2]);
    }
    const image = new ImageData(side, side);
    largest.forEach((value, at) => {
      if (!value && !result.table) return;
      image.data.set(picture.ramp.rgb(picture.shade(value)), 4 * at);
      image.data[4 * at + 3] = 255;
    });
    return image;
  }

  function drawDendrogram(painter: Painter): void {
    const merges = picture.nodes.slice(concepts.length);
    const isLegible = ({ size }: Node) => size * pitch >= NARROWEST_BRANCH;
    // Where leaves are too narrow to tell apart, the scale starts at the lowest merge drawn.
    const reaches = merges.filter(isLegible).map(({ reach }) => reach);
    const floor = pitch >= 3 ? 0 : 0.9 * Math.min(picture.maxDistance, ...reaches);
    const heightOf = (reach: number) =>
      top -
      3 -
      ((TREE_HEIGHT - 4) * Math.max(reach - floor, 0)) / ((merges.at(-1)?.reach ?? 1) - floor || 1);
    // A branch runs straight past the twigs that are left out.
    const stems = new Map<Node, number>();
    const stemOf = (node: Node) => stems.get(node) ?? xOf(node.place);
    for (const node of merges) {
      const drawn = node.children.filter((child) => pitch >= 3 || isLegible(child));
      if (drawn.length) stems.set(node, (stemOf(drawn[0]) + stemOf(drawn.at(-1)!)) / 2);
      if (xOf(node.start) > left + side || xOf(node.start + node.size) < left) continue;
      const [x, level] = [stemOf(node), heightOf(node.reach)];
      const style = { stroke: INK, width: 0.7 };
      for (const child of drawn)
        line(
          painter,
          [
            [stemOf(child), heightOf(child.reach)],
            [stemOf(child), level],
            [x, level],
          ],
          style,
        );
      if (!drawn.length && isLegible(node))
        line(
          painter,
          [
            [x, level],
            [x, heightOf(0)],
          ],
          style,
        );
    }
    line(
      painter,
      [
        [left, heightOf(picture.maxDistance)],
        [left + side, heightOf(picture.maxDistance)],
      ],
      { stroke: "#d6453d" },
    );
  }

  function drawRowLabels(painter: Painter): void {
    const size = pitch >= 9 ? Math.min(pitch - 1, 12) : 11;
    const free = concepts.map(() => true);
    const reach = pitch >= 9 ? 0 : Math.floor(14 / pitch);
    const { importance } = project.data;
    for (const row of [...concepts.keys()].sort(
      (a, b) => importance[concepts[b]] - importance[concepts[a]],
    )) {
      const y = yOf(row + 0.5);
      if (!free[row] || y < top || y > top + side) continue;
      free.fill(false, Math.max(row - reach, 0), row + reach + 1);
      painter.text(fitted(project.label(concepts[row]), size, LABEL_WIDTH - 16), left - 8, y, {
        size,
        align: "end",
      });
      line(
        painter,
        [
          [left - 5, y],
          [left, y],
        ],
        { stroke: MUTED },
      );
    }
  }

  function drawClusters(painter: Painter): void {
    const taken = new Occupancy(left + side, top + side);
    for (const { node, colour } of picture.clusters) {
      const width = node === picture.current ? 3 : 1.3;
      // A table's cells have the outlines' own colours.
      if (result.table) painter.rect(blockOf(node), { stroke: "#fff", width: width + 4 });
      painter.rect(blockOf(node), {
        stroke: result.table && node === picture.current ? INK : colour,
        width,
      });
    }
    for (const { node, name } of picture.showsNames
      ? picture.clusters.toSorted((a, b) => b.node.size - a.node.size)
      : []) {
      const [[x, y, extent], text] = [blockOf(node), fitted(name, 12, 160)];
      const width = textWidth(text, 12) + 10;
      const centre = x + extent + width < left + side ? x + extent + width / 2 : x - width / 2;
      if (taken.claim(centre, y + 7, width, 16))
        painter.text(text, centre, y + 7, { size: 11, bold: true, align: "middle", halo: "#fff" });
    }
  }

  function crossHair(painter: Painter, row: number, column: number, fill: string): void {
    painter.clipped(box, () => {
      painter.rect([left, yOf(row), side, Math.max(pitch, 1)], {
        fill,
        alpha: pitch > 3 ? 0.18 : 0.6,
      });
      painter.rect([xOf(column), top, Math.max(pitch, 1), side], {
        fill,
        alpha: pitch > 3 ? 0.18 : 0.6,
      });
    });
  }

  return {
    draw(painter) {
      painter.image(pixels(), box);
      painter.rect(box, { stroke: MUTED, width: 0.6 });
      painter.clipped([left, 0, side, top], () => drawDendrogram(painter));
      painter.clipped(box, () => drawClusters(painter));
      drawRowLabels(painter);
    },
    highlight(painter, pointer) {
      const chosen = concepts.indexOf(selected.value);
      if (chosen >= 0) crossHair(painter, chosen, chosen, "#e59a1c");
      const [row, column] = (pointer && cellAt(pointer)) ?? [];
      if (row === undefined) return null;
      crossHair(painter, row, column, INK);
      let value = 0;
      for (let at = 0; at < cells.length; at += 3)
        if (cells[at] === Math.min(row, column) && cells[at + 1] === Math.max(row, column))
          value = cells[at + 2];
      return `${[...new Set([row, column])].map((place) => project.label(concepts[place])).join(" × ")}: ${formatted(value)}`;
    },
    click(point) {
      const cell = cellAt(point);
      if (cell) picture.choose(cell[0], cell[1]);
    },
  };
}
