import { useSignal } from "@preact/signals";
import { useState } from "preact/hooks";
import type { Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { Choice } from "../parts/controls";
import { getJson, projectPath, reporting, saveFromServer } from "../server/api";
import { place } from "../state";
import type { ReportKeeper } from "./reportKeeper";
import { saveSheet } from "./sheet";
import { keeper, reviewAddress, useListing, version } from "./store";
import type { Outcome } from "./types";

const SYNTAXES: [string, string][] = [
  ["ttl", "Turtle"],
  ["rdf", "RDF/XML"],
  ["jsonld", "JSON-LD"],
  ["nt", "N-Triples"],
  ["trig", "TriG"],
  ["nq", "N-Quads"],
];
const MOST_CHECKED = 2000;

export function HandOver({ project }: { project: Project }) {
  const name = place.value.project!;
  const read = project.data.summary.files.find(({ role }) => role === "thesaurus")?.format ?? "";
  const syntax = useSignal(SYNTAXES.find(([, title]) => read.startsWith(title))?.[0] ?? "ttl");
  const sheet = useSignal("xlsx");
  const [pending, setPending] = useState("");
  const accepted = useListing({ state: "accepted", limit: MOST_CHECKED });
  const blocked = accepted?.findings.filter(({ conflict }) => conflict) ?? [];
  const files = [
    [
      "corrected",
      syntax.value,
      "Corrected thesaurus",
      "Your file with the accepted edits made, and all else as it was.",
    ],
    ["update", "ru", "SPARQL update", "The same edits for VocBench or a triple store."],
    [
      "decisions",
      sheet.value,
      "Decisions for the committee",
      "Every decision with its reason and note, in labels.",
    ],
    [
      "reindex",
      sheet.value,
      "Documents to index again",
      "Which concept each loses, and which it may gain.",
    ],
  ];
  const save = async (format: string, ending: string) => {
    setPending(format);
    await saveFromServer(`/export.${ending}?format=${format}`, `${name}-${format}.${ending}`);
    setPending("");
  };
  return (
    <>
      <p>
        {accepted && `Accepted, and not yet in the thesaurus: ${formatted(accepted.total)}. `}
        The thesaurus that you loaded is never changed here. Once your editor has the changes, load
        its <a href={reviewAddress({ part: "release" })}>next release</a>.
      </p>
      {blocked.map(({ kind, change, conflict }) => (
        <p class="notice failed">
          <a href={reviewAddress({ kind })}>{change}</a> is left out, as {conflict}.
        </p>
      ))}
      <div class="buttons forms">
        <Choice label="Thesaurus as" value={syntax} options={SYNTAXES} />
        <Choice
          label="Sheets as"
          value={sheet}
          options={[
            ["xlsx", "Excel"],
            ["csv", "CSV"],
          ]}
        />
      </div>
      <div class="cards">
        {files.map(([format, ending, title, purpose]) => (
          <button
            class="card"
            aria-disabled={!!pending}
            onClick={() => pending || save(format, ending)}
          >
            <h3>{title}</h3>
            {pending === format ? "Preparing…" : purpose}
          </button>
        ))}
      </div>
      <Import />
    </>
  );
}

function Import() {
  const [outcome, setOutcome] = useState<Outcome>();
  const send = (input: HTMLInputElement) =>
    reporting(async () => {
      const body = new FormData();
      body.set("sheet", input.files![0]);
      input.value = "";
      setOutcome(
        await getJson(projectPath(place.value.project!, "/decisions/import"), {
          method: "POST",
          body,
        }),
      );
      version.value++;
    });
  const { decided = [], disagreements = [], refused = [], unchanged = 0 } = outcome ?? {};
  return (
    <>
      <h2>Decisions from colleagues</h2>
      <p class="muted">
        Mail them the report. They decide in it, and send back its sheet.{" "}
        <button onClick={() => saveFromServer("/export.html", `${place.value.project}.html`)}>
          Download the report
        </button>
      </p>
      <label class="field">
        Sheet of decisions
        <input type="file" onChange={(event) => send(event.currentTarget)} />
      </label>
      {outcome && (
        <div role="status">
          <p class="notice">
            Imported {decided.length}; already so {unchanged}; refused {refused.length};
            disagreements, left as you had them, {disagreements.length}.
            {disagreements.length > 0 &&
              " They stay with their findings, and in the committee's sheet."}
          </p>
          {[...disagreements, ...refused].map(({ line, reason }) => (
            <p>
              <span class="muted">Row {line}:</span> {reason}
            </p>
          ))}
        </div>
      )}
    </>
  );
}

/** In a report, the decisions leave the browser as a sheet. */
export function SheetNotice() {
  const from = keeper.value as ReportKeeper;
  const decided = (version.value, from.decided());
  return (
    <>
      <span class={from.isLasting ? "muted" : "refused"}>
        {from.isLasting
          ? "Decisions stay in this browser until you send the sheet."
          : "This browser keeps nothing: save the sheet before you close the page."}
      </span>
      <button
        class={decided.length ? "primary" : ""}
        disabled={!decided.length}
        onClick={() => saveSheet(decided)}
      >
        Save sheet ({decided.length})
      </button>
    </>
  );
}
