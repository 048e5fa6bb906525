import { useState } from "preact/hooks";
import { job, startJob } from "./jobs";
import { OPTIONS, PROJECT_OPTIONS } from "./options";

function DropZone({ name, title, hint }: { name: string; title: string; hint: string }) {
  const [files, setFiles] = useState<string[]>([]);
  // The input covers the zone, so the browser itself takes what is dropped on it.
  return (
    <label class={`drop ${files.length ? "filled" : ""}`}>
      <strong>{title}</strong>
      <span class="muted">{files.join(", ") || hint}</span>
      <input
        type="file"
        name={name}
        multiple
        onChange={(event) =>
          setFiles([...(event.currentTarget.files ?? [])].map((file) => file.name))
        }
      />
    </label>
  );
}

/** For a new project or, given `addsTo`, a further corpus. */
export function Upload({ addsTo, sets = [] }: { addsTo?: string; sets?: string[] }) {
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const body = new FormData(event.target as HTMLFormElement);
    const first = [...body.values()].find((value) => value instanceof File && value.name) as
      File | undefined;
    if (!body.get("name") && !addsTo)
      body.set(
        "name",
        first?.name
          .split(".")[0]
          .replace(/[^\p{L}\p{N}]+/gu, " ")
          .slice(0, 60)
          .trim() || "project",
      );
    const name = String(body.get("name"));
    const isJoined = sets.some((set) => set.split(":")[0] === name);
    if (
      isJoined &&
      !confirm(
        `Join these documents to the corpus “${name}” for good? To keep them apart, choose another name.`,
      )
    )
      return;
    const outcome = `Added the corpus “${name}”.${sets.length && !isJoined ? " To map it, run cooccurrence with it as the set; the ICE-Map can compare it at once." : ""}`;
    void startJob(addsTo ?? "projects", { body }, addsTo ? outcome : "");
  };
  return (
    <form class="upload" onSubmit={submit}>
      <div class="drops">
        {!addsTo && (
          <DropZone
            name="thesaurus"
            title="Thesaurus"
            hint="Drop SKOS, OWL or a spreadsheet here, or click to choose."
          />
        )}
        <DropZone
          name="corpus"
          title="Documents"
          hint="Drop CSV, Excel, JSON, RIS, BibTeX or a database export here, or click to choose."
        />
      </div>
      <label class="toggle">
        <input type="checkbox" name="match" value="true" />
        Also find the labels in titles and abstracts
      </label>
      <details>
        <summary>More options</summary>
        <div class="form-grid">
          {Object.entries({ ...OPTIONS, ...(!addsTo && PROJECT_OPTIONS) }).map(([name, label]) => (
            <label class="field">
              {label}
              <input type="text" name={name} />
            </label>
          ))}
          {!addsTo && (
            <label class="field">
              A ready-made network
              <input type="file" name="network" />
            </label>
          )}
          <label class="field">
            A JSON-LD context
            <input type="file" name="context" />
          </label>
        </div>
      </details>
      <div class="buttons">
        <input
          type="text"
          name="name"
          aria-label={addsTo ? "Corpus name" : "Project name"}
          placeholder={addsTo ? "Corpus name" : "Project name"}
          required={!!addsTo}
        />
        <button class="primary" disabled={!!job.value}>
          {addsTo ? "Add corpus" : "Analyse"}
        </button>
      </div>
    </form>
  );
}
