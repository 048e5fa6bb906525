// Asking the server how it would read some files, and correcting it.

import { useEffect, useRef, useState } from "preact/hooks";
import { getJson } from "./api";
import { columnOptions, skipping, type Option, type Role, type Values } from "./options";

export type Files = Record<Role | "context", File[]>;

export interface FilePreview {
  file: string;
  role: Role;
  likely_role: Role | null;
  is_whole: boolean;
  format: string;
  counts: Record<string, number>;
  columns: string[];
  uses: Record<string, string[]>;
  rows: string[][];
  warnings: string[];
  error: string | null;
}

interface Answer {
  files: FilePreview[];
  choices: Values;
}

/** Rather more than the server reads, so that it knows that the file goes on. */
const BYTES_SENT = 7 * 2 ** 20;

export function formOf(files: Files, values: Values): FormData {
  const body = new FormData();
  for (const [name, given] of Object.entries({ ...files, ...values }))
    for (const value of given) body.append(name, value);
  return body;
}

/** A zip file or workbook can only be read whole. */
async function beginning(file: File): Promise<File> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isArchive = [0x504b, 0xd0cf].includes(first * 256 + second);
  return isArchive ? file : new File([file.slice(0, BYTES_SENT)], file.name);
}

/** One request at a time; of those that wait, only the last is sent. */
export function usePreview(path: string, files: Files, values: Values) {
  const [shown, setShown] = useState<{
    of: Files;
    with: Values;
    answer?: Answer;
    error?: string;
  }>();
  const queue = useRef(Promise.resolve());
  const hasFiles = !!(files.thesaurus.length + files.corpus.length + files.network.length);
  useEffect(() => {
    let isWanted = hasFiles;
    queue.current = queue.current.then(async () => {
      if (!isWanted) return;
      const outcome = await ask(path, files, values).then(
        (answer) => ({ answer }),
        (error: Error) => ({ error: error.message }),
      );
      if (isWanted) setShown({ of: files, with: values, ...outcome });
    });
    return () => void (isWanted = false);
  }, [files, values]);
  const current = shown?.of === files ? shown : undefined;
  return { ...current, isBusy: hasFiles && current?.with !== values };
}

async function ask(path: string, files: Files, values: Values): Promise<Answer> {
  const cut = { ...files };
  for (const role of ["thesaurus", "corpus", "network"] as const)
    cut[role] = await Promise.all(files[role].map(beginning));
  return getJson<Answer>(path, { method: "POST", body: formOf(cut, values) });
}

/** The option that names the column of a use, such as concept_column for "concepts". */
export function optionFor(role: Role, use: string): Option | undefined {
  const names = use === "altLabel" ? ["synonym"] : [use, use.replace(/s$/, "")];
  return columnOptions(role).find(({ name }) => names.includes(name.replace(/_column$/, "")));
}

/** A column's name or, where that does not tell it apart, its number. */
export function columnName({ columns }: FilePreview, at: number): string {
  const isOwn = columns[at] && columns.filter((name) => name === columns[at]).length === 1;
  return isOwn ? columns[at] : String(at + 1);
}

/** The values with this column taken for `chosen` alone, or without that for nothing. */
export function corrected(values: Values, file: FilePreview, at: number, chosen?: Option): Values {
  const [column, skip] = [columnName(file, at), skipping(file.role)];
  const changed = { ...values };
  for (const { name } of [...columnOptions(file.role), { name: skip }])
    changed[name] = (values[name] ?? []).filter((other) => other !== column);
  if (chosen) {
    // Naming columns ends the guessing, so those that were guessed for this use are named too.
    const guessed = Object.entries(file.uses)
      .filter(([use]) => optionFor(file.role, use) === chosen)
      .flatMap(([, names]) => names);
    const stays = (other: number) =>
      chosen.kind === "array" &&
      (changed[skip].includes(columnName(file, other))
        ? changed[chosen.name].includes(columnName(file, other))
        : guessed.includes(file.columns[other]));
    changed[chosen.name] = file.columns.flatMap((_, other) =>
      other === at || stays(other) ? [columnName(file, other)] : [],
    );
  }
  changed[skip].push(column);
  return changed;
}
