import type { Project } from "../data/project";
import { keptSignal } from "../kept";
import { failure } from "../server/api";
import { job, runPlugin } from "../server/jobs";
import { goToReview } from "./store";

const LISTS = [
  ["terms", "New terms, one on each line", "place-term"],
  ["retire", "Concepts to retire, one label on each line", "retire"],
];

/** Terms to find a place for, and concepts to find a successor for. */
export function Terms({ project }: { project: Project }) {
  const earlier = project.data.steps.place?.params ?? {};
  const texts = LISTS.map(([name]) =>
    keptSignal(name, ((earlier[name] ?? []) as string[]).join("\n")),
  );
  const lists = texts.map((text) =>
    text.value
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean),
  );
  const submit = async (event: SubmitEvent) => {
    event.preventDefault();
    await runPlugin("place", { ...earlier, terms: lists[0], retire: lists[1] });
    if (!failure.value) goToReview({ kind: LISTS[lists[0].length ? 0 : 1][2] });
  };
  return (
    <form onSubmit={submit}>
      <p>
        graphsvc learns from this thesaurus where each term belongs, and offers the likeliest places
        for you to decide on.
      </p>
      <div class="halves">
        {LISTS.map(([, title], at) => (
          <label class="field">
            {title}
            <textarea
              rows={10}
              dir="auto"
              value={texts[at].value}
              onInput={(event) => (texts[at].value = event.currentTarget.value)}
            />
          </label>
        ))}
      </div>
      <button class="primary" disabled={!!job.value || !lists.flat().length}>
        Find places
      </button>
    </form>
  );
}
