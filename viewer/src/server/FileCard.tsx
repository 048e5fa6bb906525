// The first rows of a file, with a menu above each column that says what it is taken for.

import { useMemo, useState } from "preact/hooks";
import { formatted } from "../drawing/colours";
import { columnOptions, inFormWords, menuTitle, ROLE_TITLES, type Values } from "./options";
import { corrected, optionFor, type FilePreview } from "./preview";

interface Props {
  file: FilePreview;
  values: Values;
  setValues(values: Values): void;
}

function usesOf(file: FilePreview, at: number): string[] {
  const uses = Object.keys(file.uses).filter((use) => file.uses[use].includes(file.columns[at]));
  return uses.includes("title") ? uses.filter((use) => use !== "text") : uses; // a title is text
}

function useTitle(file: FilePreview, use: string): string {
  const option = optionFor(file.role, use);
  if (option) return menuTitle(option);
  const words = use.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return use === "doi" ? "DOI" : words[0].toUpperCase() + words.slice(1);
}

function ColumnMenu({ file, at, values, setValues }: Props & { at: number }) {
  const [options, uses] = [columnOptions(file.role), usesOf(file, at)];
  const taken = uses.map((use) => useTitle(file, use)).join(", ");
  const rest = file.uses.items ? "Answers" : "Not used";
  const titles = [...new Set([taken || rest, ...options.map(menuTitle), "Not used"])];
  // The choice stands until the server has said what comes of it.
  const [pending, setPending] = useState<{ file: FilePreview; title: string }>();
  return (
    <select
      aria-label={`Use of ${file.columns[at] || at + 1}`}
      class={uses.length ? "used" : ""}
      value={pending?.file === file ? pending.title : titles[0]}
      onChange={({ currentTarget: { value: title } }) => {
        setPending({ file, title });
        const chosen = options.find((option) => menuTitle(option) === title);
        setValues(corrected(values, file, at, chosen));
      }}
    >
      {titles.map((title) => (
        <option key={title}>{title}</option>
      ))}
    </select>
  );
}

function FirstRows(props: Props) {
  const { file } = props;
  // The columns in use come first, since an export has dozens. A correction moves none.
  const order = useMemo(() => {
    const isUnused = (at: number) => +!usesOf(file, at).length;
    return [...file.columns.keys()].sort((a, b) => isUnused(a) - isUnused(b));
  }, [file.columns.join("\t")]);
  const classOf = (at: number) => (usesOf(file, at).length || file.uses.items ? "" : "muted");
  return (
    <div class="first-rows" tabIndex={0} role="group" aria-label={`First rows of ${file.file}`}>
      <table>
        <thead>
          <tr>
            {order.map((at) => (
              <th key={at} scope="col">
                <ColumnMenu {...props} at={at} />
                <div title={file.columns[at]}>{file.columns[at] || at + 1}</div>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {file.rows.map((row) => (
            <tr>
              {order.map((at) => (
                <td class={classOf(at)}>
                  <div title={row[at]}>{row[at]}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function FileCard({ remove, ...props }: Props & { remove(): void }) {
  const { file } = props;
  const counts = Object.entries(file.counts).map(
    ([what, count]) => `${formatted(count)} ${count === 1 ? what.replace(/s\b/, "") : what}`,
  );
  const facts = [file.format, counts.join(", ")].filter(Boolean).join("; ");
  return (
    <section class="file-card" aria-label={file.file}>
      <div class="spread">
        <span>
          <span class="tag">{ROLE_TITLES[file.role]}</span> <strong>{file.file}</strong>{" "}
          <span class="muted">
            {facts || (file.error ? "" : "it is checked when it is loaded")}
          </span>
        </span>
        <button type="button" aria-label={`Remove ${file.file}`} onClick={remove}>
          Remove
        </button>
      </div>
      {file.error && <p class="notice faulty">{inFormWords(file.error, true)}</p>}
      {file.rows.length > 0 && (
        <>
          <p class="muted">
            Its first rows, in {formatted(file.columns.length)} columns. If one is taken for the
            wrong thing, correct it in its menu.
          </p>
          <FirstRows {...props} />
        </>
      )}
      {file.warnings.map((warning) => (
        <p class="notice">{inFormWords(warning[0].toUpperCase() + warning.slice(1), true)}</p>
      ))}
    </section>
  );
}
