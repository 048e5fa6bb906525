import type { ComponentChildren } from "preact";
import { findingsOf } from "../data/findings";
import { textsOf, type Project } from "../data/project";
import { formatted } from "../drawing/colours";
import { addressOf, select } from "../state";
import { mapScope } from "../views/map/scope";
import { ConceptLink, ConceptLinks, Documents, OutsideLink } from "./links";

const KINDS: Record<string, string> = {
  pref: "Preferred",
  alt: "Alternative",
  hidden: "Hidden",
  notation: "Notation",
  definition: "Definition",
  scope: "Scope note",
};

function Part({
  title,
  size,
  children,
}: {
  title: string;
  size: number;
  children: ComponentChildren;
}) {
  return size ? (
    <section aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  ) : null;
}

export function ConceptPanel({ project, concept }: { project: Project; concept: number }) {
  const { data } = project;
  const uri = data.uris[concept];
  const texts = [...textsOf(data.texts, concept), ...textsOf(data.notes, concept)];
  const [parents, children] = [
    project.parents.get(concept) ?? [],
    project.children.get(concept) ?? [],
  ];
  const [related, partners] = [project.related(concept), project.partners(concept).slice(0, 12)];
  const findings = findingsOf(project).filter((finding) => finding.uris.includes(uri));
  const views = [
    ["map", "Map", project.rows[concept] >= 0],
    ["density", "Density", project.rows[concept] >= 0],
    ["bundles", "Bundles", data.steps["edge-bundles"]?.arrays.ring_concepts.includes(concept)],
    ["ice-map", "ICE-Map", data.steps.treemap && data.treeParents[concept] >= 0],
    ["matrix", "Matrix", data.steps.matrix?.arrays.concepts.includes(concept)],
  ] as const;
  return (
    <aside class="panel" aria-label="Concept" key={uri}>
      <div class="spread">
        <h2 dir="auto">{project.label(concept)}</h2>
        <button class="quiet" aria-label="Close" onClick={() => select(-1)}>
          ✕
        </button>
      </div>
      <p class="uri">
        {data.deprecated.includes(concept) && <span class="tag warning">deprecated</span>}{" "}
        <OutsideLink href={uri} text={uri} />
      </p>
      <p class="chips">
        {views.map(
          ([view, name, isThere]) =>
            isThere && (
              <a href={addressOf({ view })} aria-label={`Show in ${name}`}>
                {name}
              </a>
            ),
        )}
      </p>
      {project.rows[concept] < 0 && data.mapped.length > 0 && (
        <p class="muted">It is not on the map. {mapScope(project)}</p>
      )}
      <Part title="Labels" size={texts.length}>
        <dl>
          {Object.entries(KINDS).map(([kind, name]) => {
            const found = texts.filter((text) => text.kind === kind);
            const listed = found.map(({ text, language }) => (
              <div dir="auto">
                {text} <span class="muted">{language}</span>
              </div>
            ));
            return found.length > 0 && [<dt>{name}</dt>, <dd>{listed}</dd>];
          })}
        </dl>
      </Part>
      <Part title="Place in the hierarchy" size={parents.length + children.length + related.length}>
        {parents.slice(0, 8).map((parent) => (
          <p>
            <ConceptLinks
              concepts={project.lineage(parent).filter((above) => above < data.uris.length)}
              between=" › "
            />
          </p>
        ))}
        {children.length > 0 && (
          <p>
            <span class="muted">Narrower: </span>
            <ConceptLinks concepts={children} most={25} />
          </p>
        )}
        {related.length > 0 && (
          <p>
            <span class="muted">Related: </span>
            <ConceptLinks concepts={related} most={25} />
          </p>
        )}
      </Part>
      <Part title="Used together with" size={partners.length}>
        {partners.map((partner) => (
          <div class="spread">
            <ConceptLink concept={partner.concept} />
            <span class="muted">{formatted(partner.count)}</span>
          </div>
        ))}
      </Part>
      {Object.entries(data.documents).map(([set, { uses }]) => (
        <Part title={`Documents in ${set}: ${formatted(uses[concept])}`} size={uses[concept]}>
          <Documents documents={project.documents(set, concept)} />
        </Part>
      ))}
      <Part title="Findings" size={findings.length}>
        {findings.slice(0, 12).map(({ level, kind, text }) => (
          <p>
            <span class={`tag ${level}`}>{kind}</span> {text}
          </p>
        ))}
      </Part>
    </aside>
  );
}
