import { useMemo } from "preact/hooks";
import { findingsOf, LEVELS, type Finding } from "../data/findings";
import type { Suggestion } from "../data/payload";
import type { Project } from "../data/project";
import { fold } from "../data/search";
import { formatted } from "../drawing/colours";
import { download, saveText } from "../drawing/saving";
import { keptSignal } from "../kept";
import { Choice, SaveButtons } from "../parts/controls";
import { ConceptLinks, Documents } from "../parts/links";

const PAGE = 40;
const SKOS = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n";
const ORDERS: Record<string, (a: Finding, b: Finding) => number> = {
  "Most important": () => 0,
  Kind: (a, b) => a.kind.localeCompare(b.kind),
  Text: (a, b) => a.text.localeCompare(b.text),
};

function statementsOf({ patch }: Suggestion): string {
  return (patch ?? "").replace(/^#.*\n/, "");
}

export function FindingsView({ project }: { project: Project }) {
  const lists = new Map(project.data.findings.map((list) => [list.name, list]));
  const notes = new Set(project.data.findings.map(({ note }) => note).filter(Boolean));
  const all = findingsOf(project);
  const [level, kind, words] = ["level", "kind", "words"].map((name) => keptSignal(name, ""));
  const order = keptSignal("order", "Most important");
  const most = keptSignal("findings shown", PAGE);
  // By their statements, which still mean the same after the advice has been run again.
  const ticks = keptSignal<string[]>("ticks", []);
  const ticked = project.data.findings
    .flatMap((list) => list.findings)
    .filter((suggestion) => ticks.value.includes(statementsOf(suggestion)));
  const ofLevel = useMemo(
    () => all.filter((finding) => !level.value || finding.level === level.value),
    [level.value],
  );
  const kinds = [...new Set(ofLevel.map((finding) => finding.kind))].sort();
  const chosenKind = kinds.includes(kind.value) ? kind.value : "";
  const found = useMemo(
    () =>
      ofLevel
        .filter(
          (finding) =>
            (!chosenKind || finding.kind === chosenKind) &&
            fold(finding.text).includes(fold(words.value)),
        )
        .sort(ORDERS[order.value]),
    [ofLevel, chosenKind, words.value, order.value],
  );
  const shown = found.slice(0, most.value);
  const total = (name: string) => lists.get(name)!.count;
  const tick = (suggestion: Suggestion) =>
    (ticks.value = ticked.includes(suggestion)
      ? ticks.value.filter((other) => other !== statementsOf(suggestion))
      : [...ticks.value, statementsOf(suggestion)]);
  const cutShort = (chosenKind ? [chosenKind] : kinds).filter(
    (name) => total(name) > lists.get(name)!.findings.length,
  );
  const savePatch = () =>
    download(
      new Blob([[SKOS, ...ticked.map(({ patch }) => patch)].join("\n")], {
        type: "text/turtle",
      }),
      "suggestions.patch.ttl",
    );

  return (
    <>
      <aside class="controls">
        <Choice label="Level" value={level} options={[["", "All levels"], ...LEVELS]} />
        <Choice
          label="Kind"
          value={kind}
          options={[
            ["", "All kinds"],
            ...kinds.map((name): [string, string] => [name, `${name} (${formatted(total(name))})`]),
          ]}
        />
        <label class="field">
          Filter
          <input
            type="text"
            value={words.value}
            onInput={(event) => (words.value = event.currentTarget.value)}
          />
        </label>
        <Choice label="Sort by" value={order} options={Object.keys(ORDERS)} />
        <section>
          <h3>Patch</h3>
          <p class="muted">
            Tick suggestions, and import the patch in your SKOS editor. Your thesaurus is not
            changed here.
          </p>
          <button class="primary" disabled={!ticked.length} onClick={savePatch}>
            Download patch ({ticked.length})
          </button>
        </section>
        <div class="buttons">
          <SaveButtons
            save={(format) =>
              saveText(
                "findings",
                format,
                "Findings",
                shown.slice(0, 200).map((finding) => `${finding.kind}: ${finding.text}`),
              )
            }
          />
        </div>
      </aside>
      <div class="page">
        {[...notes].map((note) => (
          <p class="notice">{note}</p>
        ))}
        <p class="muted" role="status">
          {found.length
            ? `${formatted(found.length)} listed`
            : all.length
              ? "Nothing fits these filters. Widen them."
              : "The checks found nothing."}
          {cutShort.length > 0 &&
            `${found.length ? "." : ""} Only the first ${formatted(lists.get(cutShort[0])!.findings.length)} of ${cutShort.join(", ")} are here. The findings export has all.`}
        </p>
        <ul class="findings">
          {shown.map((finding) => (
            <FindingItem
              key={`${finding.kind} ${finding.rank}`}
              project={project}
              finding={finding}
              isTicked={ticked.includes(finding.suggestion!)}
              tick={tick}
            />
          ))}
        </ul>
        {shown.length < found.length && (
          <button onClick={() => (most.value *= 3)}>Show more</button>
        )}
      </div>
    </>
  );
}

export function FindingItem({
  project,
  finding,
  isTicked,
  tick,
}: {
  project: Project;
  finding: Finding;
  isTicked?: boolean;
  tick?(suggestion: Suggestion): void;
}) {
  const { level, kind, text, uris, suggestion } = finding;
  const { documents = [], ...counts } = suggestion?.evidence ?? {};
  return (
    <li>
      <div class="spread">
        <span class={`tag ${level}`}>
          {level}: {kind}
        </span>
        {tick && suggestion?.patch && (
          <label class="toggle">
            <input type="checkbox" checked={isTicked} onChange={() => tick(suggestion)} />
            Add to patch
          </label>
        )}
      </div>
      <p>{text}</p>
      <ConceptLinks concepts={uris.flatMap((uri) => project.byUri.get(uri) ?? [])} most={8} />
      {suggestion && (
        <details>
          <summary>Evidence</summary>
          <dl>
            {Object.entries({ score: suggestion.score, ...counts }).map(([name, value]) => [
              <dt>{name.replaceAll("_", " ")}</dt>,
              <dd>{inWords(value)}</dd>,
            ])}
          </dl>
          <Documents documents={documents} />
        </details>
      )}
    </li>
  );
}

function inWords(value: unknown): string {
  if (Array.isArray(value)) return value.map(inWords).join(Array.isArray(value[0]) ? " | " : "; ");
  if (value && typeof value === "object" && "label" in value) return String(value.label);
  return typeof value === "number" ? formatted(value) : String(value ?? "none");
}
