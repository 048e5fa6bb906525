import { FONT } from "./painter";

const ruler = document.createElement("canvas").getContext("2d")!;
ruler.font = `100px ${FONT}`;
const widths = new Map<string, number>();

export function textWidth(text: string, size: number): number {
  let width = widths.get(text);
  if (width === undefined) widths.set(text, (width = ruler.measureText(text).width / 100));
  return width * size;
}

/** The text, or as much as fits before an ellipsis. */
export function fitted(text: string, size: number, room: number): string {
  if (textWidth(text, size) <= room) return text;
  const letters = [...text].slice(0, Math.ceil((text.length * room) / textWidth(text, size)));
  while (letters.length && textWidth(letters.join("") + "…", size) > room) letters.pop();
  return letters.length ? letters.join("").trimEnd() + "…" : "";
}

export function wrapped(text: string, size: number, room: number): string[] {
  const lines = [""];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`.trim();
    if (lines.at(-1) && textWidth(longer, size) > room) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines.map((line) => fitted(line, size, room));
}

const CELL = 4;

/** The parts of a picture that labels have taken. */
export class Occupancy {
  private readonly columns: number;
  private readonly taken: Uint8Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.columns = Math.ceil(width / CELL) + 1;
    this.taken = new Uint8Array(this.columns * (Math.ceil(height / CELL) + 1));
  }

  isTaken(x: number, y: number): boolean {
    return this.taken[Math.floor(y / CELL) * this.columns + Math.floor(x / CELL)] === 1;
  }

  /** Takes the box round this centre, if it is free and within the picture. */
  claim(x: number, y: number, width: number, height: number): boolean {
    const edges = [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
    if (edges[0] < 0 || edges[1] < 0 || edges[2] > this.width || edges[3] > this.height)
      return false;
    const [left, top, right, bottom] = edges.map((edge) => Math.floor(edge / CELL));
    for (let row = top; row <= bottom; row++) {
      if (
        this.taken.subarray(row * this.columns + left, row * this.columns + right + 1).includes(1)
      )
        return false;
    }
    for (let row = top; row <= bottom; row++)
      this.taken.fill(1, row * this.columns + left, row * this.columns + right + 1);
    return true;
  }
}
