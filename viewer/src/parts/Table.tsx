// A sortable table. Rows are numbers, and only one page of them is ever in the document.

import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { formatted } from "../drawing/colours";
import { download } from "../drawing/saving";
import { keptSignal } from "../kept";
import { language } from "../state";
import { Pager } from "./Pager";

const PAGE = 100;

/** It has a `text` or a `value`. Rows where that is empty or null come last, either way round. */
export interface Column {
  title: string;
  hint?: string;
  text?(row: number): string;
  value?(row: number): number | null;
  cell?(row: number, value: number): ComponentChildren;
}

export interface Order {
  by: string;
  isDescending: boolean;
}

function collator(): Intl.Collator {
  try {
    return new Intl.Collator(language.value || undefined);
  } catch {
    return new Intl.Collator();
  }
}

const keyOf = ({ text, value }: Column, row: number) => (text ? text(row) || null : value!(row));

function sorted(rows: number[], column: Column, isDescending: boolean): number[] {
  const keys = rows.map((row) => keyOf(column, row));
  const [sign, { compare }] = [isDescending ? -1 : 1, collator()];
  const known = [...rows.keys()].filter((at) => keys[at] !== null);
  known.sort(
    column.text
      ? (a, b) => sign * compare(keys[a] as string, keys[b] as string)
      : (a, b) => sign * ((keys[a] as number) - (keys[b] as number)),
  );
  return known.map((at) => rows[at]).concat(rows.filter((_, at) => keys[at] === null));
}

function asCsv(columns: Column[], rows: number[]): Blob {
  // A spreadsheet would run a text that starts like a formula.
  const field = (key: string | number | null) =>
    typeof key === "string"
      ? `"${key.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`
      : (key ?? "");
  const lines = rows.map((row) => columns.map((column) => field(keyOf(column, row))).join());
  const header = columns.map(({ title }) => field(title)).join();
  return new Blob(["\uFEFF", [header, ...lines, ""].join("\r\n")], { type: "text/csv" });
}

export function Table({
  name,
  columns,
  rows,
  usual,
  uri,
  current,
  children,
}: {
  /** Of what it lists, in the plural. */
  name: string;
  columns: Column[];
  rows: number[];
  /** Without it, the rows start in the order given. */
  usual?: Order;
  uri(row: number): string;
  current?: number;
  /** Controls to put above it. */
  children?: ComponentChildren;
}) {
  const order = keptSignal<Order | undefined>(`${name} order`, usual);
  const { by, isDescending = false } = order.value ?? {};
  const first = keptSignal(`${name} page`, 0, [by, isDescending, rows.length]);
  const column = columns.find(({ title }) => title === by);
  const ordered = useMemo(
    () => (column ? sorted(rows, column, isDescending) : rows),
    [rows, column, isDescending],
  );
  const sortBy = ({ title, text }: Column) => {
    order.value = { by: title, isDescending: title === by ? !isDescending : !text };
    first.value = 0;
  };
  const save = () =>
    download(asCsv([...columns, { title: "URI", text: uri }], ordered), `${name}.csv`);
  return (
    <>
      <div class="buttons table-tools">
        {children}
        <span class="spacer" />
        <Pager
          what={name}
          start={first.value}
          size={PAGE}
          total={rows.length}
          moveTo={(start) => (first.value = start)}
        />
        <button onClick={save}>Save CSV</button>
      </div>
      <div class="table" key={first.value}>
        <table aria-label={name}>
          <thead>
            <tr>
              {columns.map((each) => (
                <th
                  class={each.text ? "" : "number"}
                  aria-sort={each === column ? (isDescending ? "descending" : "ascending") : "none"}
                >
                  <button class="quiet" title={each.hint} onClick={() => sortBy(each)}>
                    {each.title}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {ordered.slice(first.value, first.value + PAGE).map((row) => (
              <tr key={row} aria-current={row === current}>
                {columns.map((each) => {
                  const key = keyOf(each, row);
                  const plain = typeof key === "number" ? formatted(key) : key;
                  return (
                    <td class={each.text ? "" : "number"}>
                      {key !== null && (each.cell?.(row, Number(key)) ?? plain)}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
        {!rows.length && <p class="empty">Nothing fits.</p>}
      </div>
    </>
  );
}
