import { currentCut } from "../data/clusters";
import { textsOf, type Project } from "../data/project";
import { countsOverTime, trendWords } from "../data/trends";
import { clusterColour } from "../drawing/clusterColours";
import { formatted } from "../drawing/colours";
import { toggleIn } from "../filter/FilterControls";
import { Swatch } from "../parts/controls";
import { ConceptLinks, OutsideLink, SharedDocuments } from "../parts/links";
import { TimeLine } from "../parts/TimeLine";
import { ConceptFindings } from "../review/ConceptFindings";
import { currentFilter } from "../server/filtering";
import { addressOf } from "../state";
import { mapScope } from "../views/map/scope";
import { ConceptList } from "./ConceptList";
import { DocumentPages } from "./DocumentPages";
import { Panel, Part } from "./Panel";

const KINDS: Record<string, string> = {
  pref: "Preferred",
  alt: "Alternative",
  hidden: "Hidden",
  notation: "Notation",
  definition: "Definition",
  scope: "Scope note",
};

function FilterButtons({ project, concept }: { project: Project; concept: number }) {
  const uri = project.data.uris[concept];
  const { hidden, branches } = currentFilter(project);
  if (!project.whole.mapped.length) return null;
  return (
    <p class="buttons">
      {(project.rows[concept] >= 0 || hidden.includes(uri)) && (
        <button onClick={() => toggleIn(project, "hidden", uri)}>
          {hidden.includes(uri) ? "Show again" : "Hide"}
        </button>
      )}
      {project.children.has(concept) && (
        <button onClick={() => toggleIn(project, "branches", uri)}>
          {branches.includes(uri)
            ? "Drop this branch"
            : branches.length
              ? "Add this branch"
              : "Map only this branch"}
        </button>
      )}
    </p>
  );
}

function OverTime({ project, concept }: { project: Project; concept: number }) {
  const [trends, counts] = [project.data.steps.trends?.result, countsOverTime(project, concept)];
  const trend = project.data.columns.trend?.[concept] ?? 0;
  return trends && counts ? (
    <Part title={`Over time: ${trendWords(trend)}`}>
      <p class="muted">Its share of the documents in “{trends.set}”.</p>
      <TimeLine trends={trends} counts={counts} trend={trend} />
    </Part>
  ) : null;
}

function Compared({ project, uri }: { project: Project; uri: string }) {
  const result = project.data.steps.agreement?.result;
  const row = result?.concepts.find((each) => each.uri === uri);
  return result && row ? (
    <Part title="Comparison">
      <p>
        Documents where both give it: {formatted(row.agreed)}. Only “{result.set}”:{" "}
        {formatted(row.extra)}. Only “{result.reference}”: {formatted(row.missed)}.
      </p>
    </Part>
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
  const [related, partners] = [project.related(concept), project.partners(concept)];
  const cut = currentCut(project);
  const cluster = cut.of(concept);
  const views = [
    ["map", "Map", project.rows[concept] >= 0],
    ["density", "Density", project.rows[concept] >= 0],
    ["bundles", "Bundles", data.steps["edge-bundles"]?.arrays.ring_concepts.includes(concept)],
    ["ice-map", "ICE-Map", data.steps.treemap && data.treeParents[concept] >= 0],
    ["matrix", "Matrix", data.steps.matrix?.arrays.concepts.includes(concept)],
  ] as const;
  return (
    <Panel kind="Concept" title={project.label(concept)}>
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
      <FilterButtons project={project} concept={concept} />
      {cluster > 0 && (
        <p>
          <span class="muted">Cluster: </span>
          <Swatch colour={clusterColour(project, cluster)} />{" "}
          <a href={addressOf({ cluster: cut.leader(cluster) })}>{cut.name(cluster)}</a>
        </p>
      )}
      {project.rows[concept] < 0 && data.mapped.length > 0 && (
        <p class="muted">It is not on the map. {mapScope(project)}</p>
      )}
      <OverTime project={project} concept={concept} />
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
        <ConceptList
          what="partners"
          concepts={partners.map((partner) => partner.concept)}
          figure={(at) => (
            <SharedDocuments ends={[concept, partners[at].concept]} count={partners[at].count} />
          )}
        />
      </Part>
      <Compared project={project} uri={uri} />
      <DocumentPages project={project} concepts={[concept]} />
      <ConceptFindings project={project} concept={concept} />
    </Panel>
  );
}
