import type { Project } from "../../data/project";
import { GREY } from "../../drawing/colours";
import { halvesOf, traceSpline } from "../../drawing/curves";
import { fitted, wrapped } from "../../drawing/lettering";
import { INK, line, type Painter, type Style } from "../../drawing/painter";
import type { Frame, Point, Scene } from "../../drawing/Stage";
import { select, selected } from "../../state";

const LABEL_ROOM = 105;

export interface RingPicture {
  parts: { name: string; colour: string; angle: number }[];
  /** One for each concept of the ring. */
  colours: string[];
  /** The links to draw. */
  edges: number[];
}

export function ringScene(project: Project, picture: RingPicture, frame: Frame): Scene {
  const { arrays } = project.data.steps["edge-bundles"]!;
  const { ring_concepts: concepts, ring_angles: angles, ring_related: isRelated } = arrays;
  const { ring_parts: partOf = [], ring_bundles: bundles = [] } = arrays;
  const [{ parts, colours, edges }, { width, height, k, x, y }] = [picture, frame];
  const side = Math.min(width, height);
  const radius = k * Math.max(side / 2 - LABEL_ROOM, 0.33 * side);
  const centre = [x + (k * width) / 2, y + (k * height) / 2];
  const toScreen = (across: number, up: number): Point => [
    centre[0] + radius * across,
    centre[1] - radius * up,
  ];
  const onRing = (angle: number, beyond = 0) =>
    toScreen(Math.cos(angle) * (1 + beyond / radius), Math.sin(angle) * (1 + beyond / radius));
  const size = Math.min((0.95 * 2 * Math.PI * radius) / (concepts.length + 3 * parts.length), 13);
  const endsOf = (edge: number) => arrays.ring_pairs.slice(2 * edge, 2 * edge + 2);
  const [isMixed, hasBundles] = [isRelated.includes(0), bundles.some((bundle) => bundle >= 0)];
  const isStray = (edge: number) =>
    hasBundles && bundles[edge] < 0 && partOf[endsOf(edge)[0]] !== partOf[endsOf(edge)[1]];

  const curve = (painter: Painter, edge: number, style: Style) =>
    painter.path(
      (context) => traceSpline(context, arrays.ring_control_points[edge], toScreen),
      style,
    );
  const isBlack = (edge: number) => isRelated[edge] && isMixed;

  function spoke(painter: Painter, text: string, angle: number, fill?: string): void {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const room = (k * Math.min(width / Math.abs(cos), height / Math.abs(sin))) / 2 - radius - 12;
    const [first, ...rest] = fill ? wrapped(text, 1.1 * size, room) : [fitted(text, size, room)];
    const lines = rest.length ? [first, fitted(rest.join(" "), 1.1 * size, room)] : [first];
    lines.forEach((line, at) => {
      const down = ((at - (lines.length - 1) / 2) * size * Math.sign(cos || 1)) / radius;
      painter.text(line, ...onRing(angle - down, 8), {
        ...{ size, fill, bold: !!fill },
        angle: -angle + (cos < 0 ? Math.PI : 0),
        align: cos < 0 ? "end" : "start",
      });
    });
  }

  function name(painter: Painter, place: number): void {
    painter.dot(...onRing(angles[place]), Math.min(size / 2.6, 4), colours[place], 1);
    spoke(painter, project.label(concepts[place]), angles[place]);
  }

  const head = (painter: Painter, part: number) =>
    spoke(painter, parts[part].name, parts[part].angle, parts[part].colour);

  /** A concept's place; the headings of the parts follow the last. */
  function placeAt([across, down]: Point): number {
    const [dx, dy] = [across - centre[0], centre[1] - down];
    const closeness = [...angles, ...parts.map(({ angle }) => angle)].map((angle) =>
      Math.cos(angle - Math.atan2(dy, dx)),
    );
    const beyond = Math.hypot(dx, dy) - radius;
    return beyond > -20 && beyond < LABEL_ROOM * 1.5
      ? closeness.indexOf(Math.max(...closeness))
      : -1;
  }

  return {
    draw(painter) {
      for (const edge of edges.filter(isStray))
        curve(painter, edge, { stroke: isBlack(edge) ? INK : GREY, alpha: 0.3 });
      for (const edge of edges.filter((edge) => !isStray(edge)))
        halvesOf(arrays.ring_control_points[edge], toScreen).forEach((half, end) =>
          line(painter, half, {
            stroke: isBlack(edge) ? INK : colours[endsOf(edge)[end]],
            alpha: edges.length < 600 ? 0.55 : 0.22,
          }),
        );
      concepts.forEach((_, place) => name(painter, place));
      parts.forEach((_, part) => head(painter, part));
    },
    highlight(painter, pointer) {
      const hovered = pointer ? placeAt(pointer) : -1;
      const place = hovered >= 0 ? hovered : concepts.indexOf(selected.value);
      if (place < 0) return null;
      const part = place - concepts.length;
      const isLit = (end: number) => (part < 0 ? end === place : partOf[end] === part);
      const own = edges.filter((edge) => endsOf(edge).some(isLit));
      painter.rect([0, 0, width, height], { fill: "#fff", alpha: 0.78 });
      for (const edge of own) {
        const far = endsOf(edge).find((end) => !isLit(end)) ?? endsOf(edge)[0];
        const stroke = isBlack(edge) ? INK : colours[far];
        curve(painter, edge, { stroke, width: part < 0 ? 2 : 1 });
      }
      const named = new Set([...[...concepts.keys()].filter(isLit), ...own.flatMap(endsOf)]);
      for (const other of named) name(painter, other);
      for (const other of new Set([...named].map((end) => partOf[end])))
        if (other in parts) head(painter, other);
      const subject = part < 0 ? project.label(concepts[place]) : parts[part].name;
      return hovered >= 0 && `${subject}: ${own.length} links`;
    },
    click: (point) => select(concepts[placeAt(point)] ?? -1),
  };
}
