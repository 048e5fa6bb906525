import { useEffect, useState } from "preact/hooks";
import { formatted } from "../drawing/colours";
import { forgetProject } from "../kept";
import { addressOf } from "../state";
import { getJson, projectPath, reporting, request } from "./api";
import { Upload } from "./Upload";

interface Entry {
  name: string;
  title?: string;
  concepts?: number;
  error?: string;
}

export function Home() {
  const [entries, setEntries] = useState<Entry[]>([]);
  const refresh = async () =>
    setEntries((await getJson<{ projects: Entry[] }>("projects")).projects);
  useEffect(() => void reporting(refresh), []);
  const remove = (name: string) =>
    confirm(
      `Delete the project "${name}" with its results and decisions? This cannot be undone.`,
    ) &&
    reporting(() =>
      request(projectPath(name), { method: "DELETE" })
        .then(() => forgetProject(name))
        .then(refresh),
    );
  return (
    <div class="page home">
      <h1>See how your thesaurus is used</h1>
      <p class="muted">
        Bring a thesaurus, the documents indexed with it, or both. You get maps, checks and advice.
      </p>
      <Upload />
      {entries.length > 0 && <h2>Projects</h2>}
      <ul class="findings">
        {entries.map(({ name, title, concepts, error }) => (
          <li class="spread" key={name}>
            <span>
              <a href={addressOf({ project: name })}>
                <strong>{name}</strong>
              </a>{" "}
              <span class="muted">{error ?? `${title}; ${formatted(concepts!)} concepts`}</span>
            </span>
            <button aria-label={`Delete ${name}`} onClick={() => remove(name)}>
              Delete
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}
