import type { Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { saveText } from "../drawing/saving";
import { SaveButtons } from "../parts/controls";
import { Deciding } from "../review/Deciding";
import { HandOver, SheetNotice } from "../review/HandOver";
import { History } from "../review/History";
import { NextRelease } from "../review/NextRelease";
import { reviewAddress, route, useListing, userName } from "../review/store";
import { Terms } from "../review/Terms";
import { Triage } from "../review/Triage";
import "../styles/review.css";
import { hasServer } from "../state";

export function FindingsView({ project }: { project: Project }) {
  const listing = useListing({ limit: 0 });
  const { kinds = [], release = null } = listing ?? {};
  const parts = {
    "": "All kinds",
    ...(hasServer && { terms: "Place new terms" }),
    history: "History",
    ...(hasServer && { "hand-over": "Hand over" }),
    ...((hasServer || release) && { release: hasServer ? "Next release" : "What changed" }),
  };
  const part = Object.hasOwn(parts, route.value.part ?? "") ? (route.value.part ?? "") : "";
  const kind = kinds.find(({ name }) => name === route.value.kind);
  const lines = kinds.map(({ title, counts }) => `${title}: ${formatted(counts.open)} open`);
  return (
    <div class="review">
      <nav aria-label="Review">
        {Object.entries(parts).map(([name, title]) => (
          <a
            href={reviewAddress({ part: name })}
            aria-current={(name === part && !kind) || undefined}
          >
            {title}
          </a>
        ))}
        <span class="spacer" />
        {!hasServer && <SheetNotice />}
        <input
          type="text"
          size={12}
          aria-label="Your name"
          placeholder="Your name"
          value={userName.value}
          onInput={(event) => (userName.value = event.currentTarget.value)}
        />
      </nav>
      {kind ? (
        <Deciding
          key={kind.name + route.value.about}
          project={project}
          kind={kind}
          about={route.value.about}
        />
      ) : (
        <div class="page">
          {part === "terms" && <Terms project={project} />}
          {part === "history" && <History />}
          {part === "hand-over" && <HandOver project={project} />}
          {part === "release" && <NextRelease release={release} kinds={kinds} />}
          {part === "" && listing && (
            <>
              {kinds.length ? (
                <Triage kinds={kinds} />
              ) : (
                <p>The checks and the advice found nothing.</p>
              )}
              <div class="buttons">
                <SaveButtons save={(format) => saveText("findings", format, "Findings", lines)} />
              </div>
            </>
          )}
        </div>
      )}
    </div>
  );
}
