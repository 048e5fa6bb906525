// Two indexings of the same documents, such as an automatic indexer's and people's.

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { admittedBy } from "../data/filter";
import type { Agreement, AgreementResult, DocumentRef } from "../data/payload";
import type { Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { keptSignal } from "../kept";
import { Choice } from "../parts/controls";
import { ConceptLink, Documents } from "../parts/links";
import { Table, type Column } from "../parts/Table";
import { job, runPlugin } from "../server/jobs";
import { hasServer, ownFilter } from "../state";

const percent = (share: number | null) => (share === null ? "–" : `${Math.round(100 * share)}%`);

const inWords = (set: string) =>
  set.endsWith(":matched") ? "the labels found in the text" : `the concepts given in “${set}”`;

export function AgreementView({ project }: { project: Project }) {
  const { result } = project.data.steps.agreement!;
  return (
    <div class="page sheet">
      <div class="spread wrapping">
        <h1>
          “{result.set}” beside “{result.reference}”
        </h1>
        {hasServer && <SetChoice sets={Object.keys(project.data.documents)} result={result} />}
      </div>
      <Comparison project={project} />
    </div>
  );
}

function SetChoice({ sets, result }: { sets: string[]; result: AgreementResult }) {
  const [set, reference] = [useSignal(result.set), useSignal(result.reference)];
  const compare = () => runPlugin("agreement", { set: set.value, reference: reference.value });
  return (
    <div class="buttons">
      <Choice label="Judge" value={set} options={sets} />
      <Choice label="Against" value={reference} options={sets} />
      <button aria-disabled={!!job.value} onClick={() => job.value || compare()}>
        Compare
      </button>
    </div>
  );
}

function Comparison({ project }: { project: Project }) {
  const { result, notes } = project.data.steps.agreement!;
  const { set, reference } = result;
  const level = keptSignal("agreement of", "concepts");
  const listed = level.value === "concepts" ? result.concepts : result.branches;
  const columns = useMemo(() => columnsOf(project, listed), [project, listed]);
  const rows = useMemo(() => {
    const flags = admittedBy(project, ownFilter.value);
    return [...listed.keys()].filter((row) => flags[project.byUri.get(listed[row].uri)!]);
  }, [project, listed]);
  return (
    <>
      <div class="figures">
        <div>
          <strong>{percent(result.precision)} precision</strong>
          of {inWords(set)} are among {inWords(reference)}
        </div>
        <div>
          <strong>{percent(result.recall)} recall</strong>
          of {inWords(reference)} are among {inWords(set)}
        </div>
        <div>
          <strong>{formatted(result.documents)}</strong> documents in both; these figures are of all
          concepts
        </div>
      </div>
      {notes.length > 0 && <p class="muted">{notes.join(" ")}</p>}
      <Table
        key={level.value}
        name={`compared ${level.value}`}
        columns={columns}
        rows={rows}
        uri={(row) => listed[row].uri}
      >
        <select
          aria-label="Compare by"
          value={level.value}
          onChange={(event) => (level.value = event.currentTarget.value)}
        >
          <option value="concepts">Concepts</option>
          <option value="branches">Branches</option>
        </select>
        <span class="muted">The worst first, until you sort by a column.</span>
      </Table>
    </>
  );
}

function columnsOf(project: Project, listed: Agreement[]): Column[] {
  const conceptOf = (row: number) => project.byUri.get(listed[row].uri)!;
  const share = (title: string, key: "precision" | "recall"): Column => ({
    title,
    value: (row) => listed[row][key],
    cell: (_, value) => [
      percent(value),
      <span class="bar">
        <span style={{ left: 0, width: `${100 * value}%` }} />
      </span>,
    ],
  });
  const examples = (title: string, documents: DocumentRef[]) =>
    documents.length > 0 && [<strong>{title}</strong>, <Documents documents={documents} />];
  return [
    {
      title: "Concept",
      text: (row) => project.label(conceptOf(row)),
      cell: (row) => <ConceptLink concept={conceptOf(row)} />,
    },
    share("Precision", "precision"),
    share("Recall", "recall"),
    { title: "Agreed", hint: "Documents where both give it.", value: (row) => listed[row].agreed },
    { title: "Extra", hint: "Only the judged one gives it.", value: (row) => listed[row].extra },
    { title: "Missed", hint: "The judged one lacks it.", value: (row) => listed[row].missed },
    {
      title: "Examples",
      text: (row) =>
        (["extra", "missed"] as const)
          .flatMap((fault) => listed[row][`${fault}_examples`].map(({ id }) => `${fault} in ${id}`))
          .join("; "),
      cell: (row) =>
        listed[row].extra_examples.length + listed[row].missed_examples.length > 0 && (
          <details>
            <summary>Documents</summary>
            {examples("Extra in", listed[row].extra_examples)}
            {examples("Missed in", listed[row].missed_examples)}
          </details>
        ),
    },
  ];
}
