import { textsOf, type Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { ConceptLink, ConceptLinks, Documents } from "../parts/links";
import type { Finding } from "./types";

const MOST_PLACES = 4;
/** Other facts are shown under their own names. */
const FACT_NAMES = new Map([
  ["together", "documents with both"],
  ["expected", "expected by chance"],
  ["uses", "documents"],
  ["label_overlap", "likeness of labels, 0 to 1"],
  ["found", "found by its labels in"],
  ["confirmed", "of those, chosen by people"],
]);

function inWords(value: unknown): string {
  if (Array.isArray(value)) return value.map(inWords).join(Array.isArray(value[0]) ? " | " : "; ");
  if (value && typeof value === "object") {
    if ("label" in value) return String(value.label);
    return Object.entries(value)
      .map(([name, part]) => `${name}: ${inWords(part)}`)
      .join(", ");
  }
  if (typeof value === "boolean") return value ? "yes" : "no";
  // A year takes no comma.
  return typeof value === "number" && !(Number.isInteger(value) && value < 10_000)
    ? formatted(value)
    : String(value);
}

export function Evidence({ finding }: { finding: Finding }) {
  const { documents = [], sentences = [], ...rest } = finding.evidence;
  // Where no document is involved, a row of zeros would only distract.
  const facts = Object.entries(rest).filter(
    ([, value]) => value !== null && !/^[0; ]*$/.test(inWords(value)),
  );
  if (!documents.length && !sentences.length && !facts.length) return null;
  return (
    <section aria-label="Evidence">
      <h3>Evidence</h3>
      {sentences.map((text) => (
        <blockquote dir="auto">{text}</blockquote>
      ))}
      <Documents documents={documents} />
      <dl>
        {facts.map(([name, value]) => [
          <dt>{FACT_NAMES.get(name) ?? name.replaceAll("_", " ")}</dt>,
          <dd>{inWords(value)}</dd>,
        ])}
      </dl>
    </section>
  );
}

/** The way up from `start`, top first: through one of `named` if any way leads there. */
function lineThrough(project: Project, start: number, named: number[]): number[] {
  const ways = new Map([[start, [] as number[]]]);
  for (const [at, below] of ways) {
    if (named.includes(at)) return [...project.lineage(at), ...below];
    for (const parent of project.parents.get(at) ?? [])
      if (!ways.has(parent)) ways.set(parent, [at, ...below]);
  }
  return project.lineage(start);
}

function Place({
  project,
  concept,
  named,
}: {
  project: Project;
  concept: number;
  named: number[];
}) {
  const { data } = project;
  const note = textsOf(data.notes, concept).find(
    ({ kind, language }) =>
      kind !== "notation" && data.summary.language.startsWith(language.slice(0, 2)),
  );
  const uses = Object.values(data.documents)[0]?.uses[concept];
  const parents = project.parents.get(concept) ?? [];
  const hasNamesake = named.some(
    (other) => other !== concept && project.label(other) === project.label(concept),
  );
  const lists = {
    Narrower: project.children.get(concept) ?? [],
    Related: project.related(concept),
  };
  return (
    <div class="place">
      <div class="spread">
        <strong>
          <ConceptLink concept={concept} />
          {hasNamesake && ` [${/([^/#:]*)[/#]*$/.exec(data.uris[concept])?.[1]}]`}
        </strong>
        <span class="muted">
          {data.deprecated.includes(concept) && "deprecated "}
          {uses !== undefined && `${formatted(uses)} ${uses === 1 ? "document" : "documents"}`}
        </span>
      </div>
      {note && (
        <p class="muted note" dir="auto">
          {note.text}
        </p>
      )}
      {parents.slice(0, MOST_PLACES).map((parent) => (
        <p>
          <span class="muted">Under </span>
          <ConceptLinks
            concepts={lineThrough(project, parent, named).filter(
              (above) => above < data.uris.length,
            )}
            between=" › "
          />
        </p>
      ))}
      {!parents.length && <p class="muted">It has no broader concept.</p>}
      {Object.entries(lists).map(
        ([title, concepts]) =>
          concepts.length > 0 && (
            <p>
              <span class="muted">{title}: </span>
              <ConceptLinks concepts={concepts} most={6} />
            </p>
          ),
      )}
    </div>
  );
}

export function Places({ project, uris }: { project: Project; uris: string[] }) {
  const concepts = [...new Set(uris)].flatMap((uri) => project.byUri.get(uri) ?? []);
  if (!concepts.length) return null;
  return (
    <section aria-label="In the thesaurus">
      <h3>In the thesaurus</h3>
      {concepts.slice(0, MOST_PLACES).map((concept) => (
        <Place project={project} concept={concept} named={concepts} />
      ))}
      {concepts.length > MOST_PLACES && (
        <ConceptLinks concepts={concepts.slice(MOST_PLACES)} most={20} />
      )}
    </section>
  );
}
