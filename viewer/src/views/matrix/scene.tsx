import type { Project } from "../../data/project";
import { formatted, type Ramp } from "../../drawing/colours";
import { fitted, Occupancy, textWidth } from "../../drawing/lettering";
import { INK, line, MUTED, type Box, type Painter } from "../../drawing/painter";
import type { Frame, Point, Scene } from "../../drawing/Stage";
import { selected } from "../../state";
import { brackets, CUT_DEPTH } from "./dendrogram";
import type { Shading, Sheet } from "./sheets";
import type { Node } from "./tree";

// In pixels.
const [TREE_WIDTH, LABEL_WIDTH, LABEL_HEIGHT, MARGIN] = [130, 190, 100, 12];
const [NARROWEST_BRANCH, SMALLEST_LETTERS, NAMED_COLUMN, LARGEST_PITCH] = [5, 7, 10, 60];

export interface MatrixPicture {
  sheet: Sheet;
  nodes: Node[];
  clusters: { node: Node; colour: string; name: string }[];
  current?: Node;
  maxDistance: number;
  minSupport: number;
  showsNames: boolean;
  ramp: Ramp;
  shade: Shading["shade"];
  choose(row: number, column: number): void;
}

/** The columns are named only where every row can be read all the same. */
export function matrixBox(width: number, height: number, rows: number): Box {
  const [labels, tree] = [Math.min(LABEL_WIDTH, 0.3 * width), treeWidthIn(width)];
  const across = Math.min(width - labels - tree - MARGIN, LARGEST_PITCH * rows);
  const namesColumns = Math.min(across, height - LABEL_HEIGHT - MARGIN) >= NAMED_COLUMN * rows;
  const top = namesColumns ? LABEL_HEIGHT : MARGIN;
  const side = Math.floor(Math.max(Math.min(across, height - top - MARGIN), 50));
  return [Math.round((width - side + labels - tree - MARGIN) / 2), top, side, side];
}

const treeWidthIn = (width: number) => Math.min(TREE_WIDTH, 0.14 * width);

export function matrixScene(project: Project, picture: MatrixPicture, frame: Frame): Scene {
  const { result } = project.data.steps.matrix!;
  const { concepts, cells } = picture.sheet;
  const box = matrixBox(frame.width, frame.height, concepts.length);
  const treeWidth = treeWidthIn(frame.width);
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
    const largest = new Float32Array(side * side).fill(-1);
    const paint = (row: number, column: number, count: number) => {
      const value = Math.max(picture.shade(count, row, column), 0);
      const [x, y] = [Math.floor(xOf(column) - left), Math.floor(yOf(row) - top)];
      const right = Math.min(Math.max(Math.floor(xOf(column + 1) - left), x + 1), side);
      const bottom = Math.min(Math.max(Math.floor(yOf(row + 1) - top), y + 1), side);
      for (let down = Math.max(y, 0); down < bottom; down++) {
        for (let at = down * side + Math.max(x, 0); at < down * side + right; at++)
          largest[at] = Math.max(largest[at], value);
      }
    };
    for (let at = 0; at < cells.length; at += 3) {
      if (cells[at + 2] < picture.minSupport && cells[at] !== cells[at + 1]) continue;
      paint(cells[at], cells[at + 1], cells[at + 2]);
      paint(cells[at + 1], cells[at], cells[at + 2]);
    }
    const image = new ImageData(side, side);
    largest.forEach((value, at) => {
      if (value < 0 && !result.table) return;
      image.data.set(picture.ramp.rgb(value), 4 * at);
      image.data[4 * at + 3] = 255;
    });
    return image;
  }

  function drawTree(painter: Painter): void {
    const [first, last] = [top, top + side].map((y) => Math.round((y - yOf(0)) / pitch));
    const across = (depth: number) => left + side + 3 + depth * (treeWidth - 6);
    const fewest = Math.ceil(NARROWEST_BRANCH / pitch);
    for (const { points, row } of brackets(
      picture.nodes,
      first,
      last,
      fewest,
      picture.maxDistance,
    )) {
      const block = picture.clusters.find(
        ({ node }) => row >= node.start && row < node.start + node.size,
      );
      const onScreen = points.map(([depth, place]): Point => [across(depth), yOf(place)]);
      line(painter, onScreen, { stroke: block?.colour ?? MUTED, width: 1.1 });
    }
    const cut = [top, top + side].map((y): Point => [across(CUT_DEPTH), y]);
    line(painter, cut, { stroke: INK, width: 0.6, alpha: 0.5 });
  }

  /** Every row where there is room, or else the most used. */
  function drawLabels(painter: Painter): void {
    const namesAll = pitch >= SMALLEST_LETTERS;
    const size = namesAll ? Math.min(pitch, 12) : 11;
    const free = concepts.map(() => true);
    const reach = namesAll ? 0 : Math.floor(14 / pitch);
    const { importance } = project.data;
    for (const row of [...concepts.keys()].sort(
      (a, b) => importance[concepts[b]] - importance[concepts[a]],
    )) {
      const [x, y, label] = [xOf(row + 0.5), yOf(row + 0.5), project.label(concepts[row])];
      if (top > MARGIN && x > left && x < left + side)
        painter.text(fitted(label, size - 1, top), x, top - 5, {
          ...{ size: size - 1, fill: MUTED },
          angle: -Math.PI / 3,
        });
      if (!free[row] || y < top || y > top + side) continue;
      free.fill(false, Math.max(row - reach, 0), row + reach + 1);
      const text = fitted(label, size, left - 16) + (namesAll ? "" : " –");
      painter.text(text, left - 4, y, { size, align: "end" });
    }
  }

  function drawClusters(painter: Painter): void {
    const taken = new Occupancy(left + side, top + side + MARGIN);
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
      const middle = (Math.max(y, top) + Math.min(y + extent, top + side)) / 2;
      if (y < top + side && y + extent > top && taken.claim(centre, middle, width, 14))
        painter.text(text, centre, middle, { size: 11, bold: true, align: "middle", halo: "#fff" });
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
      painter.clipped([left + side, top, treeWidth, side], () => drawTree(painter));
      painter.clipped(box, () => drawClusters(painter));
      drawLabels(painter);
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
