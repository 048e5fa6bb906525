import { useMemo } from "preact/hooks";
import type { Project } from "../../data/project";
import { fitted, Occupancy, textWidth } from "../../drawing/lettering";
import { INK, line, type Painter, type TextStyle } from "../../drawing/painter";
import type { Focus, Frame, Point } from "../../drawing/Stage";
import { selected } from "../../state";
import type { Spotlight } from "./spotlight";

const MARGIN = 36;
/** The least gap between labels, in pixels. */
const CLOSE = 6;
const MOST_LABELS = 220;
const LABEL_TRIES = 1500;
/** So many of a spotlight's concepts get a label even where it must move aside. */
const MOST_PLACED = 30;
/** Square pixels for each such label; with less, their leaders cannot be told apart. */
const ROOM_TO_PLACE = 12_000;

const within = (value: number, centre: number, reach: number) =>
  Math.min(Math.max(value, centre - reach), centre + reach);

/** The map in one frame: where each row is on the screen, and which are in sight. */
export class Projection {
  readonly visible: number[];
  private readonly scale: number;
  private readonly origin: Point;
  private readonly unit: number;
  private readonly labelled = new Map<number, { size: number; at: Point }>();

  constructor(
    readonly project: Project,
    readonly frame: Frame,
  ) {
    const [left, right, bottom, top] = project.extent;
    const { width, height, k, x, y } = frame;
    const fit = Math.min(
      (width - 2 * MARGIN) / (right - left || 1),
      (height - 2 * MARGIN) / (top - bottom || 1),
    );
    this.scale = fit * k;
    this.origin = [
      x + k * (width / 2 - (fit * (left + right)) / 2),
      y + k * (height / 2 + (fit * (top + bottom)) / 2),
    ];
    const total = project.byUse.reduce((sum, row) => sum + project.weight(row), 0);
    const largest = project.weight(project.byUse[0]);
    this.unit =
      Math.min(24 / Math.sqrt(largest || 1), Math.sqrt((0.025 * width * height) / (total || 1))) *
      Math.min(k, 16) ** 0.35;
    this.visible = project.byUse.filter((row) => {
      const [across, down] = this.at(row);
      return across >= 0 && across <= width && down >= 0 && down <= height;
    });
  }

  toScreen = (x: number, y: number): Point => [
    this.origin[0] + this.scale * x,
    this.origin[1] - this.scale * y,
  ];

  at(row: number): Point {
    return this.toScreen(this.project.xs[row], this.project.ys[row]);
  }

  radius(row: number): number {
    return Math.max(
      this.unit * Math.sqrt(this.project.weight(row)),
      this.visible.length > 5000 ? 1 : 2,
    );
  }

  /** The row under a point, or -1. The more used wins where several are. */
  rowAt([x, y]: Point): number {
    let [best, least] = [-1, 8];
    for (const row of this.visible) {
      const [across, down] = this.at(row);
      const gap = Math.hypot(across - x, down - y) - 0.6 * this.radius(row);
      if (gap < least) [best, least] = [row, gap];
    }
    return best;
  }

  /**
   * The spotlight's, those to come `first`, and the rest by use, each where it touches no earlier
   * one. With the least `gap`, a few concepts in sight are all labelled.
   */
  drawLabels(
    painter: Painter,
    styleAt: (point: Point, isDim: boolean) => Partial<TextStyle>,
    spotlight: Spotlight | null,
    { gap = CLOSE, first = [] as number[] } = {},
  ): void {
    const { project, frame, visible } = this;
    const taken = new Occupancy(frame.width, frame.height);
    const largest = project.weight(visible[0]) || 1;
    const inSight = new Set(spotlight || first.length ? visible : []);
    const lit = new Set(spotlight?.rows.filter((row) => inSight.has(row)));
    const favoured = first.filter((row) => inSight.has(row));
    const rows = [...new Set([...lit, ...favoured, ...visible.slice(0, LABEL_TRIES)])];
    const room = (frame.width * frame.height) / ROOM_TO_PLACE;
    const isSparse = gap === CLOSE && visible.length <= room;
    const placed = spotlight ? Math.min(lit.size, MOST_PLACED, room) : isSparse ? room : 0;
    this.labelled.clear();
    for (const [rank, row] of rows.slice(0, LABEL_TRIES).entries()) {
      // A dim label on a lit dot would seem to name it.
      if (rank === lit.size) for (const each of lit) taken.claim(...this.at(each), CLOSE, CLOSE);
      const insists = rank < placed;
      if (!insists && taken.isTaken(...this.at(row))) continue;
      const isCentre = row === spotlight?.centre;
      const size =
        Math.round(11 + 5 * (project.weight(row) / largest) ** 0.7) + +(insists && !!spotlight);
      const text = fitted(
        project.label(project.data.mapped[row]),
        size,
        isCentre ? 280 : 17 * size,
      );
      const width = textWidth(text, size) + (isCentre ? 14 : insists ? CLOSE : gap);
      const height = isCentre ? 22 : 1.3 * size + (insists ? 0 : gap / 3);
      const places = [this.labelAt(row, size), ...(insists ? this.aside(row, width, height) : [])];
      const at = places.find((place) => taken.claim(...place, width, height));
      if (!at) continue;
      const style = styleAt(at, !!spotlight && !lit.has(row));
      if (places.indexOf(at) > 0) {
        const [x, y] = this.at(row);
        const edge: Point = [within(x, at[0], width / 2 - 2), within(y, at[1], size / 2)];
        line(painter, [[x, y], edge], { stroke: style.fill ?? INK, width: 0.6, alpha: 0.7 });
      }
      if (!isCentre) painter.text(text, ...at, { size, align: "middle", ...style });
      if (this.labelled.set(row, { size, at }).size === MOST_LABELS) return;
    }
  }

  /** Places round a dot, the nearest first. */
  private aside(row: number, width: number, height: number): Point[] {
    const [[x, y], radius] = [this.at(row), this.radius(row)];
    return [0, 1, -1, 2, -2, 3, -3, 4, -4].flatMap((step) =>
      [0, 1, -1].map((side): Point => [x + side * (width / 2 + radius), y + step * (height + 4)]),
    );
  }

  /** Above a dot that the label would hide. */
  private labelAt(row: number, size: number): Point {
    const [[x, y], radius] = [this.at(row), this.radius(row)];
    return [x, radius < 0.55 * size ? y - radius - 0.55 * size : y];
  }

  /** A ring round the concept and, if `isNamed`, a name plate: over its label, or else above it. */
  mark(painter: Painter, row: number, isNamed: boolean): void {
    const [[x, y], radius] = [this.at(row), Math.max(this.radius(row) + 4, 11)];
    const label = this.labelled.get(row);
    if (!isNamed || !label) {
      painter.path((context) => context.arc(x, y, radius, 0, 2 * Math.PI), {
        stroke: INK,
        width: 2,
      });
    }
    if (!isNamed) return;
    const style = { size: label?.size ?? 12, fill: "#fff", align: "middle" } as const;
    const text = fitted(this.project.label(this.project.data.mapped[row]), style.size, 280);
    const width = textWidth(text, style.size) + 12;
    const centre = Math.min(Math.max(label?.at[0] ?? x, width / 2), this.frame.width - width / 2);
    const middle = label?.at[1] ?? y - radius - 15;
    painter.rect([centre - width / 2, middle - 10, width, 20], { fill: INK });
    painter.text(text, centre, middle, style);
  }
}

export function useSelectionFocus(project: Project): Focus | null {
  const row = project.rows[selected.value] ?? -1;
  return useMemo(
    () =>
      row < 0
        ? null
        : {
            at: (width, height) =>
              new Projection(project, { width, height, k: 1, x: 0, y: 0 }).at(row),
          },
    [project, row],
  );
}
