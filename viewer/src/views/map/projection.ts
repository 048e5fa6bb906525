import { useMemo } from "preact/hooks";
import type { Project } from "../../data/project";
import { fitted, Occupancy, textWidth } from "../../drawing/lettering";
import { INK, type Painter, type TextStyle } from "../../drawing/painter";
import type { Focus, Frame, Point } from "../../drawing/Stage";
import { selected } from "../../state";

const MARGIN = 36;
const MOST_LABELS = 220;
const LABEL_TRIES = 1500;

function span(values: number[]): Point {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The map in one frame: where each row is on the screen, and which are in sight. */
export class Projection {
  readonly visible: number[];
  private readonly scale: number;
  private readonly origin: Point;
  private readonly unit: number;
  /** The font size of each row that has a label. */
  private readonly labelled = new Map<number, number>();

  constructor(
    readonly project: Project,
    readonly frame: Frame,
  ) {
    const [[left, right], [bottom, top]] = [span(project.xs), span(project.ys)];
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

  /** In order of use, each where it touches no earlier one. */
  drawLabels(painter: Painter, styleAt: (point: Point) => Partial<TextStyle>, gap = 6): void {
    const { project, frame, visible } = this;
    const taken = new Occupancy(frame.width, frame.height);
    const largest = project.weight(visible[0]) || 1;
    this.labelled.clear();
    for (const row of visible.slice(0, LABEL_TRIES)) {
      if (taken.isTaken(...this.at(row))) continue;
      const size = Math.round(11 + 5 * (project.weight(row) / largest) ** 0.7);
      const [x, y] = this.labelAt(row, size);
      const text = fitted(project.label(project.data.mapped[row]), size, 17 * size);
      if (!taken.claim(x, y, textWidth(text, size) + gap, 1.3 * size + gap / 3)) continue;
      painter.text(text, x, y, { size, align: "middle", ...styleAt([x, y]) });
      if (this.labelled.set(row, size).size === MOST_LABELS) return;
    }
  }

  /** Above a dot that the label would hide. */
  private labelAt(row: number, size: number): Point {
    const [[x, y], radius] = [this.at(row), this.radius(row)];
    return [x, radius < 0.55 * size ? y - radius - 0.55 * size : y];
  }

  /** A ring round the concept and, if `isNamed`, a name plate: over its label, or else above it. */
  mark(painter: Painter, row: number, isNamed: boolean): void {
    const [[x, y], radius] = [this.at(row), Math.max(this.radius(row) + 4, 11)];
    const size = this.labelled.get(row);
    if (!isNamed || !size) {
      painter.path((context) => context.arc(x, y, radius, 0, 2 * Math.PI), {
        stroke: INK,
        width: 2,
      });
    }
    if (!isNamed) return;
    const style = { size: size ?? 12, fill: "#fff", align: "middle" } as const;
    const text = fitted(this.project.label(this.project.data.mapped[row]), style.size, 280);
    const width = textWidth(text, style.size) + 12;
    const centre = Math.min(Math.max(x, width / 2), this.frame.width - width / 2);
    const middle = size ? this.labelAt(row, size)[1] : y - radius - 15;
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
