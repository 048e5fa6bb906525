import type { Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { hasServer } from "../state";
import { Propose } from "./Propose";
import { openCounts, reviewAddress, useListing } from "./store";

const MOST_SHOWN = 12;
const MOST_COUNTED = 10_000;

/** The part of a concept's panel that belongs to the review. */
export function ConceptFindings({ project, concept }: { project: Project; concept: number }) {
  const uri = project.data.uris[concept];
  const listing = useListing({ concept: uri, limit: hasServer ? MOST_SHOWN : MOST_COUNTED });
  if (!project.data.summary.files.some(({ role }) => role === "thesaurus")) return null;
  const { findings = [], kinds = [], total = 0 } = listing ?? {};
  const held = findings.filter(({ state }) => state === "open").length;
  const leftOut = hasServer || !listing ? 0 : (openCounts()[concept] ?? 0) - held;
  return (
    <section aria-label="Findings">
      <h3>Findings</h3>
      {findings.slice(0, MOST_SHOWN).map(({ kind, state, reason }) => {
        const { level, title } = kinds.find(({ name }) => name === kind)!;
        return (
          <p>
            <a
              class={`tag ${state === "open" ? level : state}`}
              href={reviewAddress({ kind, about: uri })}
            >
              {state === "open" ? title : `${state}: ${title}`}
            </a>{" "}
            {reason}
          </p>
        );
      })}
      {total > MOST_SHOWN && <p class="muted">and {formatted(total - MOST_SHOWN)} more</p>}
      {leftOut > 0 && (
        <p class="muted">
          The project has {formatted(leftOut)} more on this concept, which this report leaves out to
          stay small.
        </p>
      )}
      {listing && !total && leftOut <= 0 && <p class="muted">None.</p>}
      <Propose key={uri} project={project} concept={concept} />
    </section>
  );
}
