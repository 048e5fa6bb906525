import { pathRound } from "d3-path";
import {
  asCanvas,
  FONT,
  INK,
  type Box,
  type Painter,
  type PathContext,
  type Style,
  type TextStyle,
} from "./painter";

type Attributes = Record<string, string | number | undefined>;

function element(name: string, attributes: Attributes, parent?: Element): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined)
      made.setAttribute(key, String(typeof value === "number" ? +value.toFixed(2) : value));
  }
  parent?.append(made);
  return made;
}

function styled({ fill, stroke, width, alpha }: Style): Attributes {
  return { fill: fill ?? "none", stroke, "stroke-width": width, opacity: alpha };
}

function placed([x, y, width, height]: Box): Attributes {
  return { x, y, width, height };
}

export class SvgPainter implements Painter {
  private readonly root: SVGElement;
  private parent: SVGElement;

  constructor(width: number, height: number) {
    const attributes = {
      "font-family": FONT,
      "stroke-linejoin": "round",
      "stroke-linecap": "round",
    };
    this.root = this.parent = element("svg", {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      ...attributes,
    });
  }

  dot(cx: number, cy: number, r: number, fill: string, opacity: number): void {
    element("circle", { cx, cy, r, fill, opacity }, this.parent);
  }

  rect(box: Box, style: Style): void {
    element("rect", { ...placed(box), ...styled(style) }, this.parent);
  }

  path(trace: (context: PathContext) => void, style: Style): void {
    const path = pathRound(2);
    trace(path as unknown as PathContext);
    element("path", { d: path.toString(), ...styled(style) }, this.parent);
  }

  text(text: string, x: number, y: number, style: TextStyle): void {
    const attributes = {
      "font-size": style.size,
      "font-weight": style.bold ? 600 : undefined,
      "text-anchor": style.align,
      "dominant-baseline": "central",
      transform: style.angle ? `rotate(${(style.angle * 180) / Math.PI} ${x} ${y})` : undefined,
      ...(style.halo && { stroke: style.halo, "stroke-width": 3, "paint-order": "stroke" }),
    };
    const made = element("text", { x, y, fill: style.fill ?? INK, ...attributes }, this.parent);
    made.textContent = text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, " ");
  }

  image(pixels: ImageData, box: Box): void {
    element(
      "image",
      { ...placed(box), href: asCanvas(pixels).toDataURL(), preserveAspectRatio: "none" },
      this.parent,
    );
  }

  clipped(box: Box, draw: () => void): void {
    const outer = this.parent;
    this.parent = element("svg", { ...placed(box), viewBox: box.join(" ") }, outer);
    draw();
    this.parent = outer;
  }

  file(): Blob {
    return new Blob([new XMLSerializer().serializeToString(this.root)], { type: "image/svg+xml" });
  }
}
