import { contours } from "d3-contour";
import { useCallback, useMemo } from "preact/hooks";
import { currentCut } from "../../data/clusters";
import type { Project } from "../../data/project";
import { clusterColour } from "../../drawing/clusterColours";
import { channels, formatted, isDark, Ramp, type Legend } from "../../drawing/colours";
import { INK, line, MUTED, type Painter } from "../../drawing/painter";
import { Stage, type Frame, type Point, type Scene } from "../../drawing/Stage";
import { keptSignal } from "../../kept";
import { Choice, LegendBox, Slider, Toggle } from "../../parts/controls";
import { safeColours, select, selected } from "../../state";
import { colouringBy } from "../map/colouring";
import { Projection, useSelectionFocus } from "../map/projection";
import { useSpotlight } from "../map/spotlight";
import { densityGrid, KERNELS, normalScale } from "./estimate";

const CELL = 4; // pixels
const MOST_CLUSTERS = 20;

interface Layer {
  colour: string;
  grid: Float32Array;
}

export function DensityView({ project }: { project: Project }) {
  const { data } = project;
  const stored = data.steps.density?.params ?? {};
  const kernel = keptSignal("kernel", String(stored.kernel ?? "laplace"));
  const bandwidth = keptSignal("bandwidth", Number(stored.bandwidth ?? 1));
  const weighted = keptSignal("weighted", !!stored.weighted);
  const filled = keptSignal("filled", true);
  const outlined = keptSignal("outlined", false);
  const byCluster = keptSignal("by cluster", false);
  const cut = currentCut(project);
  const [clusters, spotlight] = [cut.numbers, useSpotlight(cut)];
  const ramp = useMemo(() => new Ramp(data.palette.heat[+safeColours.value]), [safeColours.value]);
  const marks = useMemo(
    () => colouringBy(cut, byCluster.value ? "cluster" : "branch"),
    [cut, byCluster.value, ramp],
  );
  const isHeat = filled.value && !byCluster.value;
  const legend: Legend = isHeat
    ? { title: "Density", scale: { colours: ramp.colours, ticks: ["none", "highest in sight"] } }
    : marks.legend;

  const scene = useCallback(
    (frame: Frame): Scene => {
      const map = new Projection(project, frame);
      const [columns, rows] = [Math.ceil(frame.width / CELL), Math.ceil(frame.height / CELL)];
      const inCells = (row: number) => map.at(row).map((place) => place / CELL) as Point;
      const layers = (): Layer[] => {
        const widths = normalScale(map.visible.map(inCells), KERNELS[kernel.value]).map((width) =>
          Math.max(width * bandwidth.value, 1),
        ) as Point;
        const numbers = byCluster.value
          ? [...new Set(clusters)].filter((number) => number <= MOST_CLUSTERS)
          : [0];
        return numbers.map((number) => {
          const shown = map.visible.filter((row) => !byCluster.value || clusters[row] === number);
          const masses = shown.map((row) => (weighted.value ? project.weight(row) : 1));
          const grid = densityGrid(
            shown.map(inCells),
            masses,
            KERNELS[kernel.value],
            widths,
            columns,
            rows,
          );
          return { colour: byCluster.value ? clusterColour(project, number) : MUTED, grid };
        });
      };
      return {
        draw(painter) {
          if (map.visible.length < 2)
            return painter.text("Too few concepts are in sight. Zoom out.", 24, 32, { size: 14 });
          const found = layers();
          const total = found[0].grid.map((_, cell) =>
            found.reduce((sum, { grid }) => sum + grid[cell], 0),
          );
          const most = total.reduce((a, b) => Math.max(a, b));
          if (filled.value)
            painter.image(pixelsOf(found, total, most, isHeat ? ramp : null, columns), [
              0,
              0,
              columns * CELL,
              rows * CELL,
            ]);
          if (outlined.value)
            for (const layer of found) drawContours(painter, layer, most, columns);
          if (!filled.value)
            for (const row of map.visible)
              painter.dot(
                ...map.at(row),
                Math.max(map.radius(row) / 2, 1.5),
                marks.colours[row],
                0.75,
              );
          const inkAt = ([x, y]: Point) =>
            isDark(ramp.rgb(total[Math.floor(y / CELL) * columns + Math.floor(x / CELL)] / most))
              ? "#ffffff"
              : INK;
          map.drawLabels(
            painter,
            (point, isDim) => ({
              fill: (isHeat ? inkAt(point) : INK) + (isDim ? "50" : ""),
              halo: isHeat || isDim ? undefined : "#ffffff90",
            }),
            spotlight,
            { gap: 22 },
          );
          painter.text(
            `Estimated from the ${formatted(map.visible.length)} concepts in sight`,
            10,
            frame.height - 12,
            { size: 11, fill: isHeat ? "#fff" : MUTED },
          );
        },
        highlight(painter, pointer) {
          if (project.rows[selected.value] >= 0)
            map.mark(painter, project.rows[selected.value], true);
          const row = pointer ? map.rowAt(pointer) : -1;
          return row >= 0 && project.label(data.mapped[row]);
        },
        click: (point) => select(data.mapped[map.rowAt(point)] ?? -1),
      };
    },
    [kernel.value, bandwidth.value, weighted.value, filled.value, outlined.value, marks, spotlight],
  );

  return (
    <>
      <aside class="controls">
        <Choice
          label="Kernel"
          value={kernel}
          options={Object.keys(KERNELS).map((name) => [
            name,
            name[0].toUpperCase() + name.slice(1),
          ])}
        />
        <Slider label="Bandwidth" value={bandwidth} min={0.2} max={3} step={0.05} />
        <section>
          <h3>Show</h3>
          <Toggle label="Colour" value={filled} />
          <Toggle label="Contours" value={outlined} />
          <Toggle label="By cluster" value={byCluster} disabled={!data.steps.clusters} />
          <Toggle label="Weight by use" value={weighted} />
        </section>
        <LegendBox legend={legend} />
        <p class="muted">
          Zoom in, and the density is estimated again from the concepts in sight, so finer peaks
          appear.
        </p>
      </aside>
      <Stage
        name="density"
        description="Density of the concepts."
        scene={scene}
        legend={legend}
        basis={project.xs.slice(0, 3)}
        focus={useSelectionFocus(project)}
      />
    </>
  );
}

function pixelsOf(
  layers: Layer[],
  total: Float32Array,
  most: number,
  ramp: Ramp | null,
  columns: number,
): ImageData {
  const pixels = new ImageData(columns, total.length / columns);
  const tints = layers.map(({ colour }) => channels(colour));
  total.forEach((density, cell) => {
    if (ramp) return pixels.data.set([...ramp.rgb(density / most), 255], 4 * cell);
    const weights = layers.map(({ grid }) => grid[cell] ** 2);
    const whole = weights.reduce((a, b) => a + b);
    const mixed = [0, 1, 2].map(
      (channel) =>
        weights.reduce((sum, weight, at) => sum + weight * tints[at][channel], 0) / whole,
    );
    pixels.data.set([...mixed, 215 * (density / most) ** 0.6], 4 * cell);
  });
  return pixels;
}

function drawContours(
  painter: Painter,
  { colour, grid }: Layer,
  most: number,
  columns: number,
): void {
  const levels = Array.from({ length: 9 }, (_, level) => (most * (level + 1)) / 10);
  for (const { coordinates } of contours()
    .size([columns, grid.length / columns])
    .thresholds(levels)(Array.from(grid))) {
    for (const ring of coordinates.flat())
      line(
        painter,
        ring.map(([x, y]) => [x * CELL, y * CELL]),
        { stroke: colour, width: 0.8, alpha: 0.75 },
      );
  }
}
