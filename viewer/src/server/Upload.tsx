import { useState } from "preact/hooks";
import "../styles/upload.css";
import { FileCard } from "./FileCard";
import { job, startJob } from "./jobs";
import { MoreOptions, OptionField } from "./MoreOptions";
import { inFormWords, namesColumn, OPTIONS, ROLE_TITLES, type Role, type Values } from "./options";
import { formOf, usePreview, type FilePreview, type Files } from "./preview";

const HINTS: Record<Role, string> = {
  thesaurus: "Drop SKOS, OWL or a spreadsheet here, or click to choose.",
  corpus: "Drop a spreadsheet, or an export of a catalogue or database here, or click to choose.",
  network: "Or a ready-made network, from Gephi, VOSviewer or Pajek.",
};
const LOOKS: Record<Role, string> = {
  thesaurus: "seems to be a thesaurus",
  corpus: "seems to hold documents",
  network: "seems to be a network",
};
const NO_FILES: Files = { thesaurus: [], corpus: [], network: [], context: [] };

function DropZone({ role, files, set }: { role: Role; files: File[]; set(files: File[]): void }) {
  // The input covers the zone, so the browser itself takes what is dropped on it.
  return (
    <label class={`drop ${role} ${files.length ? "filled" : ""}`}>
      <strong>{ROLE_TITLES[role]}</strong>
      <span class="muted">{files.map((file) => file.name).join(", ") || HINTS[role]}</span>
      <input
        type="file"
        name={role}
        multiple
        title=""
        onChange={({ currentTarget: input }) => {
          if (input.files?.length) set([...input.files]);
          input.value = ""; // so that a file can be chosen again once it is mended
        }}
      />
    </label>
  );
}

function nameAfter(file?: File): string {
  const words = file?.name.split(".")[0].replace(/[^\p{L}\p{N}]+/gu, " ");
  return words?.slice(0, 60).trim() || "project";
}

/** For a new project or, given `addsTo`, a further corpus. */
export function Upload({ addsTo, sets = [] }: { addsTo?: string; sets?: string[] }) {
  const roles: Role[] = addsTo ? ["corpus"] : ["thesaurus", "corpus", "network"];
  const [files, setFiles] = useState(NO_FILES);
  const [values, setValues] = useState<Values>({});
  const path = addsTo?.replace(/corpora$/, "preview") ?? "preview";
  const { answer, error, isBusy } = usePreview(path, files, values);
  const chosen = roles.flatMap((role) => files[role]); // in the order of the previews
  const previews = answer?.files ?? [];

  /** What was said of the files before does not hold for the new ones. */
  const change = (changed: Partial<Files>) => {
    const stale = OPTIONS.filter(
      (option) => option.role! in changed && (namesColumn(option) || /_format$/.test(option.name)),
    );
    setValues({ ...values, ...Object.fromEntries(stale.map(({ name }) => [name, []])) });
    setFiles({ ...files, ...changed });
  };
  const isMisplaced = ({ role, likely_role }: FilePreview) =>
    !!likely_role && likely_role !== role && !values[`${role}_format`]?.length;
  const misplaced = previews.filter(isMisplaced);
  const isSwap = misplaced.some((one) => misplaced.some(({ role }) => role === one.likely_role));
  const move = () => {
    const placeOf = (file: FilePreview) => (isMisplaced(file) ? file.likely_role : file.role);
    const placed = (role: Role) => chosen.filter((_, at) => placeOf(previews[at]) === role);
    change(Object.fromEntries(roles.map((role) => [role, placed(role)])));
  };

  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const typed = new FormData(event.target as HTMLFormElement).get("name");
    const name = String(typed || nameAfter(chosen[0]));
    const isJoined = sets.some((set) => set.split(":")[0] === name);
    if (
      isJoined &&
      !confirm(
        `Join these documents to the corpus “${name}” for good? To keep them apart, choose another name.`,
      )
    )
      return;
    const outcome = `Added the corpus “${name}”.${sets.length && !isJoined ? " To map it, run cooccurrence with it as the set; the ICE-Map can compare it at once." : ""}`;
    const body = formOf(files, { ...values, name: [name] });
    void startJob(addsTo ?? "projects", { body }, addsTo ? outcome : "");
  };

  const state = { values, setValues };
  return (
    <form class="upload" onSubmit={submit}>
      <div class="drops">
        {roles.map((role) => (
          <DropZone role={role} files={files[role]} set={(given) => change({ [role]: given })} />
        ))}
      </div>
      <div class="previews" aria-busy={isBusy}>
        {isBusy && !answer && <p class="muted">Reading the first rows…</p>}
        {error && <p class="notice faulty">{inFormWords(error, true)}</p>}
        {misplaced.length > 0 && (
          <div class="notice misplaced spread">
            <span>
              {misplaced.map((file) => `${file.file} ${LOOKS[file.likely_role!]}`).join(", and ")}.
            </span>
            {!addsTo && (
              <button type="button" class="primary" onClick={move}>
                {isSwap ? "Swap them" : `Move to “${ROLE_TITLES[misplaced[0].likely_role!]}”`}
              </button>
            )}
          </div>
        )}
        {previews.map((file, at) => (
          <FileCard
            key={file.role + file.file}
            file={isMisplaced(file) ? { ...file, error: null, warnings: [] } : file}
            remove={() => change({ [file.role]: files[file.role].filter((f) => f !== chosen[at]) })}
            {...state}
          />
        ))}
      </div>
      {files.corpus.length > 0 && (
        <OptionField option={OPTIONS.find(({ name }) => name === "match")!} {...state} />
      )}
      {chosen.length > 0 && (
        <MoreOptions
          files={files}
          choices={answer?.choices}
          setContext={(context) => setFiles({ ...files, context })}
          {...state}
        />
      )}
      <div class="buttons">
        <input
          type="text"
          name="name"
          aria-label={addsTo ? "Corpus name" : "Project name"}
          placeholder={addsTo ? "Corpus name" : "Project name"}
          required={!!addsTo}
        />
        <button class="primary" disabled={!!job.value || !chosen.length}>
          {addsTo ? "Add corpus" : "Analyse"}
        </button>
      </div>
    </form>
  );
}
