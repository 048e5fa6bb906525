import type { Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { projectPath } from "../server/api";
import { job, startJob } from "../server/jobs";
import { hasServer, place } from "../state";
import { reviewAddress } from "./store";
import type { Kind, Release } from "./types";

function Examples({
  title,
  count,
  examples,
}: {
  title: string;
  count: number;
  examples: string[];
}) {
  return (
    <details>
      <summary>
        {title}: {formatted(count)}
      </summary>
      <ul class="documents">
        {examples.map((example) => (
          <li dir="auto">{example}</li>
        ))}
        {count > examples.length && (
          <li class="muted">and {formatted(count - examples.length)} more</li>
        )}
      </ul>
    </details>
  );
}

function Changes({ release, kinds }: { release: Release; kinds: Kind[] }) {
  const total = (state: "done" | "accepted") =>
    formatted(kinds.reduce((sum, kind) => sum + kind.counts[state], 0));
  const muted = kinds.filter((kind) => kind.muted).map(({ name }) => name);
  const findings = release.findings.filter(({ kind }) => !muted.includes(kind));
  const isListed = (name: string) => findings.some(({ kind }) => kind === name);
  const sets = release.sets.filter(({ before, after }) => before !== after);
  return (
    <section aria-label="What changed">
      <h2>
        What changed from {release.from.join(", ")} to {release.to.join(", ")}
      </h2>
      <p>
        Of your accepted findings, {total("done")} are done. The other {total("accepted")} are still
        to be made, or come without an edit.
      </p>
      <div class="halves">
        <div>
          <h3>Thesaurus and documents</h3>
          {release.changes.map((change) => (
            <Examples {...change} />
          ))}
          {!release.changes.length && <p>No concept, label or link differs.</p>}
          {sets.map(({ set, before, after }) => (
            <p>
              “{set}” had {formatted(before)} annotations on concepts in use, and now has{" "}
              {formatted(after)}.
            </p>
          ))}
        </div>
        <div>
          <h3>Findings</h3>
          {findings.map(({ kind, title, gone, examples_gone: examples, new: added }) => [
            added > 0 && (
              <div>
                <a href={reviewAddress({ kind })}>{title}</a>: {formatted(added)} new
              </div>
            ),
            gone > 0 && <Examples title={`${title}, gone`} count={gone} examples={examples} />,
          ])}
          {!findings.length && <p>None is new, and none is gone.</p>}
          {kinds.some(({ name, level }) => level === "advice" && isListed(name)) && (
            <p class="muted">
              Advice is learned afresh, so its weaker suggestions come and go with any change.
            </p>
          )}
        </div>
      </div>
    </section>
  );
}

export function NextRelease({ release, kinds }: { release: Release | null; kinds: Kind[] }) {
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const body = new FormData(event.target as HTMLFormElement);
    void startJob(
      projectPath(place.value.project!, "/thesaurus"),
      { body },
      "The new release is loaded.",
    );
  };
  return (
    <>
      {hasServer && (
        <form onSubmit={submit}>
          <p>
            It takes the place of the thesaurus. Your documents are matched again, and every
            decision stays.
          </p>
          <div class="buttons">
            <label class="field">
              The next release
              <input type="file" name="thesaurus" multiple required />
            </label>
            <button class="primary" disabled={!!job.value}>
              Replace the thesaurus
            </button>
          </div>
        </form>
      )}
      {release && <Changes release={release} kinds={kinds} />}
    </>
  );
}

export function Corpora({ project }: { project: Project }) {
  const names = new Set(
    Object.keys(project.data.summary.sets).map((set) => set.replace(/:matched$/, "")),
  );
  const remove = (name: string) =>
    confirm(`Remove the corpus “${name}” from this project? Your decisions stay.`) &&
    startJob(
      projectPath(place.value.project!, `/corpora/${encodeURIComponent(name)}`),
      { method: "DELETE" },
      `Removed the corpus “${name}”.`,
    );
  return (
    <>
      <h2>Replace or remove files</h2>
      <div class="buttons">
        <a class="card" href={reviewAddress({ part: "release" })}>
          Load the thesaurus's next release
        </a>
        {[...names].map((name) => (
          <button class="card" disabled={!!job.value} onClick={() => remove(name)}>
            Remove the corpus “{name}”
          </button>
        ))}
      </div>
    </>
  );
}
