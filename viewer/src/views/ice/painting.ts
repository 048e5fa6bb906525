import type { Project } from "../../data/project";
import { channels, formatted, isDark } from "../../drawing/colours";
import { fitted, wrapped } from "../../drawing/lettering";
import { INK, type Painter } from "../../drawing/painter";
import type { Cell } from "./cells";

const [LINE, SHORTEST_TITLE] = [12.5, 40];
/** From here a cell without a title bar is worth covering with its title. */
const LARGE_AREA = 2200;
/** As in "V.05.01 Money". */
const NOTATION = /^\w{1,3}(\.\d+)+ (?=\S)/;

export function drawCells(painter: Painter, project: Project, cells: Cell[], fills: string[]) {
  cells.forEach(({ box }, at) => {
    const width = Math.min(Math.min(box[2], box[3]) / 50 + 0.1, 0.8);
    painter.rect(box, { fill: fills[at], stroke: "#59636e", width });
  });
  cells.forEach((cell, at) => drawTitle(painter, project, cell, fills[at]));
}

/** In the cell's title bar, or all over a cell without children, or else on top of those. */
function drawTitle(painter: Painter, project: Project, cell: Cell, fill: string): void {
  const { concept, parent, header, isDivided, rest } = cell;
  const [left, top, width, height] = cell.box;
  const covers = isDivided && !header;
  if (Math.min(width, height) < LINE + 3 || Math.max(width, height) < SHORTEST_TITLE) return;
  if ((parent && !parent.header) || (covers && parent?.parent && width * height < LARGE_AREA))
    return;
  const isTurned = width < SHORTEST_TITLE;
  const room = (isTurned ? height : width) - 7;
  const most = covers || isTurned ? 1 : Math.floor(((header || height) - 3) / LINE);
  const bold = isDivided && !parent?.parent;
  const size = bold ? 11.5 : 10.5;
  const linesOf = (text: string) => {
    const measured = bold ? 1.08 * size : size;
    const lines = wrapped(text, measured, room);
    if (lines.length <= most) return lines;
    return [...lines.slice(0, most - 1), fitted(lines.slice(most - 1).join(" "), measured, room)];
  };
  const label = rest ? `${formatted(rest)} more concepts` : project.label(concept);
  let lines = linesOf(label);
  if (lines.some((line) => line.endsWith("…"))) lines = linesOf(label.replace(NOTATION, ""));
  const ink = isDark(channels(fill)) ? "#fff" : INK;
  const style = { size, bold, fill: ink, halo: covers ? fill : undefined };
  if (isTurned)
    painter.text(lines[0], left + 8, top + 4, { ...style, align: "end", angle: -Math.PI / 2 });
  else lines.forEach((text, at) => painter.text(text, left + 4, top + 9 + LINE * at, style));
}
