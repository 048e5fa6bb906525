import { useEffect, useMemo, useState } from "preact/hooks";
import { documentsInReport, type DocumentQuery, type FoundDocuments } from "../data/documents";
import type { Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { Documents } from "../parts/links";
import { Pager } from "../parts/Pager";
import { getJson, projectPath } from "../server/api";
import { hasServer, place } from "../state";
import { Part } from "./Panel";

const PAGE = 8;

/** For each annotation set, the documents that hold `least` or more of the concepts. */
export function DocumentPages({
  project,
  concepts,
  least = 1,
}: {
  project: Project;
  concepts: number[];
  least?: number;
}) {
  return (
    <>
      {Object.entries(project.data.documents).map(
        ([set, { uses }]) =>
          concepts.filter((concept) => uses[concept]).length >= least && (
            <OfSet key={set} project={project} query={{ set, concepts, least }} />
          ),
      )}
    </>
  );
}

function OfSet({ project, query }: { project: Project; query: DocumentQuery }) {
  const { documents, uris } = project.data;
  const subject = [documents, query.concepts.join()];
  const [start, setStart] = useState(0);
  const [served, setServed] = useState<FoundDocuments | null>(null);
  const [error, setError] = useState("");
  const own = useMemo(
    () => (hasServer ? null : documentsInReport(documents[query.set], query)),
    subject,
  );
  useEffect(() => setStart(0), subject);
  useEffect(() => {
    if (!hasServer) return;
    let isWanted = true;
    const concepts = query.concepts.map((concept) => uris[concept]);
    getJson<FoundDocuments>(projectPath(place.value.project!, "/documents"), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ ...query, concepts, offset: start, limit: PAGE }),
    }).then(
      (found) => isWanted && (setServed(found), setError("")),
      (cause) => isWanted && setError(cause.message),
    );
    return () => void (isWanted = false);
  }, [...subject, start]);

  const total = (own ?? served)?.total ?? null;
  const listed = own ? own.items.length : (total ?? 0);
  const title = `Documents in ${query.set}${total === null ? "" : `: ${formatted(total)}`}`;
  return (
    <Part title={title} size={total ?? 1}>
      {error && <p class="notice failed">{error}</p>}
      {query.concepts.length > query.least && (
        <p class="muted">Those with most of these concepts come first.</p>
      )}
      <Pager what="documents" start={start} size={PAGE} total={listed} moveTo={setStart} />
      <Documents documents={own?.items.slice(start, start + PAGE) ?? served?.items ?? []} />
      {own && listed !== total && (
        <p class="muted">This report names {formatted(listed)} of them. The server lists all.</p>
      )}
    </Part>
  );
}
