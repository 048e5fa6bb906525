import { Ramp, type Legend } from "./colours";
import { fitted, wrapped } from "./lettering";
import { CanvasPainter, MUTED, type Painter } from "./painter";
import { SvgPainter } from "./svgPainter";

export type PictureFormat = "svg" | "png";

const LEGEND_WIDTH = 240;

export function download(file: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(file),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function savePicture(
  name: string,
  format: PictureFormat,
  width: number,
  height: number,
  draw: (painter: Painter) => void,
  legend?: Legend,
): void {
  const whole = width + (legend ? LEGEND_WIDTH : 0);
  const drawnLegend = (painter: Painter) => (legend ? drawLegend(painter, legend, width + 16) : 0);
  const tall = Math.max(height, drawnLegend(new SvgPainter(whole, height)));
  const canvas = document.createElement("canvas");
  const painter =
    format === "svg" ? new SvgPainter(whole, tall) : new CanvasPainter(canvas, whole, tall, 2);
  painter.rect([0, 0, whole, tall], { fill: "#fff" });
  painter.clipped([0, 0, width, height], () => draw(painter));
  drawnLegend(painter);
  if (painter instanceof SvgPainter) download(painter.file(), `${name}.svg`);
  else canvas.toBlob((file) => file && download(file, `${name}.png`));
}

/** For the views that are text: a heading and its paragraphs, as a picture. */
export function saveText(
  name: string,
  format: PictureFormat,
  heading: string,
  paragraphs: string[],
): void {
  const blocks = paragraphs.map((paragraph) => wrapped(paragraph, 14, 840));
  const height = 80 + blocks.reduce((sum, lines) => sum + 20 * lines.length + 10, 0);
  savePicture(name, format, 900, height, (painter) => {
    painter.text(fitted(heading, 20, 800), 30, 36, { size: 20, bold: true });
    let y = 56;
    for (const lines of blocks) {
      for (const line of lines) painter.text(line, 30, (y += 20), { size: 14 });
      y += 10;
    }
  });
}

/** Returns the height that it needs. */
function drawLegend(
  painter: Painter,
  { title, entries, scale, note }: Legend,
  left: number,
): number {
  const room = LEGEND_WIDTH - 32;
  let y = 8;
  for (const line of wrapped(title, 13, room))
    painter.text(line, left, (y += 16), { size: 12, bold: true });
  if (scale) {
    const ramp = new Ramp(scale.colours);
    for (let x = 0; x < room; x += 2)
      painter.rect([left + x, y + 16, 2.5, 10], { fill: ramp.css(x / room) });
    painter.text(scale.ticks[0], left, (y += 38), { size: 11, fill: MUTED });
    painter.text(scale.ticks.at(-1)!, left + room, y, { size: 11, fill: MUTED, align: "end" });
  }
  for (const [colour, text] of entries ?? []) {
    painter.dot(left + 5, (y += 6) + 15, 5, colour, 1);
    for (const line of wrapped(text, 11, room - 16))
      painter.text(line, left + 16, (y += 15), { size: 11 });
  }
  y += 12;
  for (const line of note ? wrapped(note, 11, room) : [])
    painter.text(line, left, (y += 15), { size: 11, fill: MUTED });
  return y + 16;
}
