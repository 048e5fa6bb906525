import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Project } from "../data/project";
import { Choice } from "../parts/controls";
import { Corpora } from "../review/NextRelease";
import { reviewAddress } from "../review/store";
import { place } from "../state";
import { getJson, projectPath, reporting, saveFromServer } from "./api";
import { runPlugin } from "./jobs";
import { SchemaForm, type Schema } from "./SchemaForm";
import { Upload } from "./Upload";

interface Catalog {
  plugins: { name: string; summary: string; params: Schema }[];
  views: { name: string }[];
  formats: { name: string; extension: string; summary: string }[];
}

const NEEDED_STEPS: Record<string, string> = { findings: "quality", advice: "advice" };

export function Tools({ project }: { project: Project }) {
  const name = place.value.project!;
  const [catalog, setCatalog] = useState<Catalog>({ plugins: [], views: [], formats: [] });
  const [pending, setPending] = useState("");
  const [chosen, view] = [useSignal("cooccurrence"), useSignal("map")];
  useEffect(() => void reporting(async () => setCatalog(await getJson("plugins"))), []);
  const sets = Object.keys(project.data.summary.sets);
  const plugin = catalog.plugins.find((entry) => entry.name === chosen.value);
  // A filter changes them too, and the form must not send the earlier ones back.
  const stored = JSON.stringify(project.data.steps[chosen.value]?.params);
  const form = useMemo(
    () =>
      plugin && (
        <SchemaForm
          key={plugin.name + stored}
          schema={plugin.params}
          choices={{
            set: sets,
            reference: sets,
            analysis: [...sets, "intrinsic"],
            base: [...sets, "intrinsic"],
          }}
          values={project.data.steps[plugin.name]?.params ?? {}}
          submit={(values) => runPlugin(plugin.name, values)}
        />
      ),
    [plugin, sets.join(), stored],
  );
  const isOffered = ({ name: format }: { name: string }) =>
    format !== "patch" && (!NEEDED_STEPS[format] || NEEDED_STEPS[format] in project.data.steps);
  const save = async (path: string, file: string) => {
    setPending(path);
    await saveFromServer(path, file);
    setPending("");
  };
  return (
    <div class="page">
      <h2>Run an analysis</h2>
      <div class="card">
        <div class="plugin-choice">
          <Choice
            label="Plugin"
            value={chosen}
            options={catalog.plugins.map((entry): [string, string] => [
              entry.name,
              `${entry.name}: ${entry.summary}`,
            ])}
          />
        </div>
        {chosen.value in project.data.summary.results && (
          <p class="notice">Now: {project.data.summary.results[chosen.value] || "done."}</p>
        )}
        {form}
      </div>
      <h2>Download</h2>
      <div class="cards">
        {catalog.formats.filter(isOffered).map(({ name: format, extension, summary }) => (
          <button
            class="card"
            disabled={!!pending}
            onClick={() => save(`/export${extension}`, name + extension)}
          >
            <h3>{format}</h3>
            {pending === `/export${extension}` ? "Preparing…" : summary}
          </button>
        ))}
      </div>
      <p class="muted">
        For the corrected thesaurus, see{" "}
        <a href={reviewAddress({ part: "hand-over" })}>Hand over</a>.
      </p>
      <h2>Pictures for print</h2>
      <div class="buttons">
        <Choice label="Picture" value={view} options={catalog.views.map((entry) => entry.name)} />
        {["pdf", "svg", "png"].map((ending) => (
          <button
            disabled={!!pending}
            onClick={() =>
              save(`/views/${view.value}.${ending}`, `${name}-${view.value}.${ending}`)
            }
          >
            {ending.toUpperCase()}
          </button>
        ))}
      </div>
      <h2>Add a corpus</h2>
      <Upload
        key={project.data.summary.files.length}
        addsTo={projectPath(name, "/corpora")}
        sets={sets}
      />
      <Corpora project={project} />
    </div>
  );
}
