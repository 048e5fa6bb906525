import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { ConceptLink } from "../parts/links";
import { Pager } from "../parts/Pager";

const PAGE = 12;

/** Concepts, each with a figure, a page at a time. */
export function ConceptList({
  what,
  concepts,
  figure,
}: {
  what: string;
  concepts: number[];
  figure(at: number): ComponentChildren;
}) {
  const [asked, setStart] = useState(0);
  const start = asked < concepts.length ? asked : 0;
  return (
    <>
      <Pager what={what} start={start} size={PAGE} total={concepts.length} moveTo={setStart} />
      <ul>
        {concepts.slice(start, start + PAGE).map((concept, at) => (
          <li class="spread">
            <ConceptLink concept={concept} />
            <span class="muted figure">{figure(start + at)}</span>
          </li>
        ))}
      </ul>
    </>
  );
}
