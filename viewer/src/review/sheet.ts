// A report's decisions as a sheet for "graphsvc decide import".

import { download } from "../drawing/saving";
import type { Finding } from "./types";

const HEADER = ["decision", "concepts", "change", "reason", "note", "by", "key", "choices"];

/** The apostrophe keeps a spreadsheet from taking a text for a formula. */
function cell(text: string): string {
  return `"${(/^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
}

export function saveSheet(findings: Finding[]): void {
  const rows = findings.map(({ state, labels, change, reason, note, by, key, choices }) => [
    ...[state, labels.join(" | "), change, reason, note, by, key],
    Object.keys(choices).length ? JSON.stringify(choices) : "",
  ]);
  const lines = [HEADER, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`);
  download(new Blob(["\ufeff", ...lines], { type: "text/csv" }), "decisions.csv");
}
