import type { DocumentRef } from "../data/payload";
import { formatted } from "../drawing/colours";
import { addressOf, project } from "../state";

export function ConceptLink({ concept }: { concept: number }) {
  const shown = project.value!;
  return (
    <a href={addressOf({ concept: shown.data.uris[concept] })} dir="auto">
      {shown.label(concept)}
    </a>
  );
}

/** How many documents two concepts share, as a link to those documents. */
export function SharedDocuments({ ends, count }: { ends: number[]; count: number }) {
  const shown = project.value!;
  if (!shown.data.steps.cooccurrence) return <>{formatted(count)}</>;
  const [concept, other] = ends.map((end) => shown.data.uris[end]);
  const names = ends.map((end) => shown.label(end)).join(" and ");
  return (
    <a href={addressOf({ concept, with: other })} title={`Documents with ${names}`}>
      {formatted(count)} {count === 1 ? "document" : "documents"}
    </a>
  );
}

export function ConceptLinks({
  concepts,
  between = " · ",
  most = 60,
}: {
  concepts: number[];
  between?: string;
  most?: number;
}) {
  return (
    <>
      {concepts
        .slice(0, most)
        .map((concept, at) => [at > 0 && between, <ConceptLink concept={concept} />])}
      {concepts.length > most && ` and ${(concepts.length - most).toLocaleString("en")} more`}
    </>
  );
}

/** Only web addresses become links; "javascript:" and the like stay text. */
export function OutsideLink({ href, text }: { href: string | null; text: string }) {
  if (!href || !/^https?:\/\//i.test(href))
    return <span dir="auto">{href && href !== text ? `${text} (${href})` : text}</span>;
  return (
    <a href={href} target="_blank" rel="noopener noreferrer" dir="auto">
      {text}
    </a>
  );
}

export function Documents({ documents }: { documents: DocumentRef[] }) {
  return (
    <ul class="documents">
      {documents.map(({ id, title, year, link }) => (
        <li>
          <OutsideLink href={link} text={title ?? `Document ${id}`} />{" "}
          {year && <span class="muted">{year}</span>}
        </li>
      ))}
    </ul>
  );
}
