// Views draw through a Painter, so that the screen, a PNG and an SVG show the same.

export const FONT = 'system-ui, -apple-system, "Segoe UI", "Noto Sans", sans-serif';
export const INK = "#1d2530";
export const MUTED = "#5c6773";

export type Box = [left: number, top: number, width: number, height: number];
export type PathContext = CanvasRenderingContext2D;

export interface Style {
  fill?: string;
  stroke?: string;
  width?: number;
  alpha?: number;
}

export interface TextStyle {
  size: number;
  fill?: string;
  align?: "start" | "middle" | "end";
  bold?: boolean;
  halo?: string;
  /** In radians, clockwise. */
  angle?: number;
}

export interface Painter {
  dot(x: number, y: number, radius: number, fill: string, alpha: number): void;
  rect(box: Box, style: Style): void;
  path(trace: (context: PathContext) => void, style: Style): void;
  text(text: string, x: number, y: number, style: TextStyle): void;
  image(pixels: ImageData, box: Box): void;
  clipped(box: Box, draw: () => void): void;
}

export function asCanvas(pixels: ImageData): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement("canvas"), {
    width: pixels.width,
    height: pixels.height,
  });
  canvas.getContext("2d")!.putImageData(pixels, 0, 0);
  return canvas;
}

export function line(painter: Painter, points: [number, number][], style: Style): void {
  painter.path(
    (context) =>
      points.forEach((point, at) => (at ? context.lineTo(...point) : context.moveTo(...point))),
    style,
  );
}

export class CanvasPainter implements Painter {
  private readonly context: CanvasRenderingContext2D;
  private fill = "";

  /** Clears the canvas, and sizes it for `ratio` device pixels to each of ours. */
  constructor(canvas: HTMLCanvasElement, width: number, height: number, ratio: number) {
    canvas.width = Math.round(width * ratio);
    canvas.height = Math.round(height * ratio);
    this.context = canvas.getContext("2d")!;
    this.context.scale(ratio, ratio);
    this.context.lineJoin = this.context.lineCap = "round";
    this.context.textBaseline = "middle";
  }

  dot(x: number, y: number, radius: number, fill: string, alpha: number): void {
    const context = this.prepared(fill, alpha);
    if (radius < 1.6) return context.fillRect(x - radius, y - radius, 1.8 * radius, 1.8 * radius);
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
  }

  rect(box: Box, style: Style): void {
    const context = this.prepared(style.fill, style.alpha, style.stroke, style.width);
    if (style.fill) context.fillRect(...box);
    if (style.stroke) context.strokeRect(...box);
  }

  path(trace: (context: PathContext) => void, style: Style): void {
    const context = this.prepared(style.fill, style.alpha, style.stroke, style.width);
    context.beginPath();
    trace(context);
    if (style.fill) context.fill();
    if (style.stroke) context.stroke();
  }

  text(text: string, x: number, y: number, style: TextStyle): void {
    const context = this.prepared(style.fill ?? INK, 1, style.halo, 3);
    context.save();
    context.font = `${style.bold ? 600 : 400} ${style.size}px ${FONT}`;
    context.textAlign =
      style.align === "middle" ? "center" : style.align === "end" ? "right" : "left";
    context.translate(x, y);
    context.rotate(style.angle ?? 0);
    if (style.halo) context.strokeText(text, 0, 0);
    context.fillText(text, 0, 0);
    context.restore();
  }

  image(pixels: ImageData, box: Box): void {
    this.prepared().drawImage(asCanvas(pixels), ...box);
  }

  clipped(box: Box, draw: () => void): void {
    this.context.save();
    this.context.beginPath();
    this.context.rect(...box);
    this.context.clip();
    draw();
    this.context.restore();
    this.fill = "";
  }

  private prepared(fill?: string, alpha = 1, stroke?: string, width = 1): CanvasRenderingContext2D {
    if (fill && fill !== this.fill) this.context.fillStyle = this.fill = fill;
    if (stroke) Object.assign(this.context, { strokeStyle: stroke, lineWidth: width });
    this.context.globalAlpha = alpha;
    return this.context;
  }
}
