import type { Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { saveText } from "../drawing/saving";
import { SaveButtons } from "../parts/controls";
import { useListing } from "../review/store";
import { Triage } from "../review/Triage";
import { early } from "../server/api";
import { inPageWords } from "../server/wording";
import { addressOf, hasServer } from "../state";
import { VIEWS } from "./catalog";

export function Overview({ project }: { project: Project }) {
  const { summary, steps } = project.data;
  const live = summary.concepts - summary.deprecated;
  const figures = Object.entries({
    concepts: summary.concepts,
    deprecated: summary.deprecated,
    "broader links": summary.broader,
    "related links": summary.related,
    "on the map": summary.mapped,
    "co-occurrences": summary.cooccurrences,
  }).filter(([, count]) => count);
  const coverage = Object.entries(summary.sets).map(([name, set]) => ({
    name,
    share: Math.min(set.concepts / live, 1),
    words: `${formatted(set.documents)} ${steps.matrix?.result.table ? "answers" : "documents"} use ${formatted(set.concepts)} of ${formatted(live)} concepts, ${formatted(set.annotations)} times in all.`,
  }));
  const files = summary.files.map(({ file, role, format, counts, columns }) => ({
    file,
    words: `${role}, ${format}; ${Object.entries(counts)
      .map(([what, count]) => `${formatted(count)} ${what}`)
      .join(", ")}`,
    columns: Object.entries(columns)
      .map(([use, names]) => `${use} from “${names.join("”, “")}”`)
      .join("; "),
  }));
  const top =
    useListing({ limit: 0 })
      ?.kinds.filter((kind) => kind.counts.open && !kind.muted)
      .slice(0, 6) ?? [];
  const notes = [
    ...summary.warnings,
    ...Object.values(steps).flatMap((step) => step?.notes ?? []),
  ].map((note) => (hasServer ? inPageWords(note) : note));
  const fruitless = Object.keys(summary.sets).filter((name) => !summary.sets[name].annotations);
  const asText = [
    figures.map(([what, count]) => `${formatted(count)} ${what}`).join(", "),
    ...files.map(({ file, words }) => `${file}: ${words}`),
    ...coverage.map(({ name, words }) => `${name}: ${words}`),
    ...top.map(({ title, counts }) => `${title}: ${formatted(counts.open)} open`),
  ];

  return (
    <div class="page overview">
      <div class="spread">
        <h1>{summary.title}</h1>
        <div class="buttons">
          <SaveButtons save={(format) => saveText("overview", format, summary.title, asText)} />
        </div>
      </div>
      {fruitless.map((name) => (
        <p class="notice failed" role="alert">
          No concept was found in the documents of “{name}”, so nothing here shows their use. “Worth
          knowing” below gives the likely cause.
        </p>
      ))}
      <div class="figures">
        {figures.map(([what, count]) => (
          <div>
            <strong>{formatted(count)}</strong> {what}
          </div>
        ))}
      </div>
      <div class="cards">
        {Object.entries(VIEWS).map(
          ([view, { title, purpose, purposeAlone, lack }]) =>
            purpose && (
              <a class={lack?.(project.data) ? "card muted" : "card"} href={addressOf({ view })}>
                <h3>{title}</h3>
                {lack?.(project.data)
                  ? (early.value && "Still being worked out…") || lack(project.data)
                  : (!summary.cooccurrences && purposeAlone) || purpose}
              </a>
            ),
        )}
      </div>
      <div class="halves">
        <div>
          <h2>What was loaded</h2>
          {files.map(({ file, words, columns }) => (
            <p>
              <strong>{file}</strong>: {words}{" "}
              {columns && <span class="muted">(read {columns})</span>}
            </p>
          ))}
          {coverage.length > 0 && <h2>Coverage</h2>}
          {coverage.map(({ name, share, words }) => (
            <p>
              <strong>{name}</strong>: {words}
              <meter value={share} aria-label={`Share of concepts used in ${name}`} />
            </p>
          ))}
          {notes.length > 0 && <h2>Worth knowing</h2>}
          {notes.map((note) => (
            <p class="notice">{note}</p>
          ))}
        </div>
        {top.length > 0 && (
          <div>
            <h2>Top findings</h2>
            <Triage kinds={top} isBrief />
          </div>
        )}
      </div>
    </div>
  );
}
