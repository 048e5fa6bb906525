import { useCallback, useMemo } from "preact/hooks";
import type { Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { traceSpline } from "../drawing/curves";
import { fitted } from "../drawing/lettering";
import { INK, type Painter, type Style } from "../drawing/painter";
import { Stage, type Frame, type Point, type Scene } from "../drawing/Stage";
import { keptSignal } from "../kept";
import { LegendBox, Toggle } from "../parts/controls";
import { safeColours, select, selected } from "../state";
import { clustersAt, colouringBy, storedClusterCount } from "./map/colouring";

const LABEL_ROOM = 105;

export function BundlesView({ project }: { project: Project }) {
  const { arrays, result } = project.data.steps["edge-bundles"]!;
  const {
    ring_concepts: concepts,
    ring_angles: angles,
    ring_pairs: pairs,
    ring_related: isRelated,
  } = arrays;
  const [showsUse, showsRelated] = [keptSignal("use", true), keptSignal("related", true)];
  const { colours, legend } = useMemo(
    () =>
      colouringBy(
        project,
        result.hierarchy === "thesaurus" ? "branch" : "cluster",
        clustersAt(project, storedClusterCount(project)),
      ),
    [project, safeColours.value],
  );
  const relatedCount = isRelated.filter(Boolean).length;

  const scene = useCallback(
    ({ width, height, k, x, y }: Frame): Scene => {
      const radius =
        k * Math.max(Math.min(width, height) / 2 - LABEL_ROOM, 0.35 * Math.min(width, height));
      const centre = [x + (k * width) / 2, y + (k * height) / 2];
      const toScreen = (across: number, up: number): Point => [
        centre[0] + radius * across,
        centre[1] - radius * up,
      ];
      const onRing = (place: number, beyond = 0) =>
        toScreen(
          Math.cos(angles[place]) * (1 + beyond / radius),
          Math.sin(angles[place]) * (1 + beyond / radius),
        );
      const size = Math.min((0.9 * 2 * Math.PI * radius) / concepts.length, 13);
      const edges = [...isRelated.keys()].filter(
        (edge) => (isRelated[edge] ? showsRelated : showsUse).value,
      );
      const colourOf = (place: number) => colours[project.rows[concepts[place]]];
      const curve = (painter: Painter, edge: number, style: Style) =>
        painter.path(
          (context) => traceSpline(context, arrays.ring_control_points[edge], toScreen),
          style,
        );
      const name = (painter: Painter, place: number) => {
        const [cos, sin] = [Math.cos(angles[place]), Math.sin(angles[place])];
        const room =
          (k * Math.min(width / Math.abs(cos), height / Math.abs(sin))) / 2 - radius - 10;
        const angle = -angles[place] + (cos < 0 ? Math.PI : 0);
        painter.dot(...onRing(place), Math.min(size / 2.6, 4), colourOf(place), 1);
        painter.text(fitted(project.label(concepts[place]), size, room), ...onRing(place, 8), {
          size,
          angle,
          align: cos < 0 ? "end" : "start",
        });
      };
      const placeAt = ([across, down]: Point) => {
        const [dx, dy] = [across - centre[0], centre[1] - down];
        const closeness = angles.map((angle) => Math.cos(angle - Math.atan2(dy, dx)));
        const beyond = Math.hypot(dx, dy) - radius;
        return beyond > -20 && beyond < LABEL_ROOM * 1.5
          ? closeness.indexOf(Math.max(...closeness))
          : -1;
      };
      return {
        draw(painter) {
          for (const edge of edges) {
            const isSetOff = isRelated[edge] && relatedCount < isRelated.length;
            curve(painter, edge, {
              stroke: isSetOff ? INK : colourOf(pairs[2 * edge + (edge % 2)]),
              alpha: isSetOff || edges.length < 300 ? 0.55 : 0.22,
            });
          }
          concepts.forEach((_, place) => name(painter, place));
        },
        highlight(painter, pointer) {
          const hovered = pointer ? placeAt(pointer) : -1;
          const place = hovered >= 0 ? hovered : concepts.indexOf(selected.value);
          if (place < 0) return null;
          const own = edges.filter(
            (edge) => pairs[2 * edge] === place || pairs[2 * edge + 1] === place,
          );
          const others = own.map((edge) => pairs[2 * edge] + pairs[2 * edge + 1] - place);
          painter.rect([0, 0, width, height], { fill: "#fff", alpha: 0.78 });
          own.forEach((edge, at) =>
            curve(painter, edge, {
              stroke: isRelated[edge] ? INK : colourOf(others[at]),
              width: 2,
            }),
          );
          for (const other of new Set([place, ...others])) name(painter, other);
          return hovered >= 0 && `${project.label(concepts[place])}: ${own.length} links`;
        },
        click: (point) => select(concepts[placeAt(point)] ?? -1),
      };
    },
    [colours, showsUse.value, showsRelated.value],
  );

  return (
    <>
      <aside class="controls">
        <section>
          <h3>Links</h3>
          <Toggle
            label={`Used together (${formatted(isRelated.length - relatedCount)})`}
            value={showsUse}
            disabled={relatedCount === isRelated.length}
          />
          <Toggle
            label={`Related in the thesaurus (${formatted(relatedCount)})`}
            value={showsRelated}
            disabled={!relatedCount}
          />
        </section>
        <LegendBox legend={legend} />
        <p class="muted">
          The {concepts.length} leading concepts, in the order of the {result.hierarchy}. Point at
          one to light its links, and zoom in to read.
          {relatedCount > 0 &&
            relatedCount < isRelated.length &&
            " Black curves are the thesaurus's related links."}
        </p>
      </aside>
      <Stage
        name="bundles"
        basis={concepts.slice(0, 3)}
        description="Concepts round a ring, with their links bundled."
        scene={scene}
        legend={legend}
      />
    </>
  );
}
