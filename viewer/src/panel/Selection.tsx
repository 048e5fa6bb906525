import { currentCut } from "../data/clusters";
import type { Project } from "../data/project";
import { ConceptLinks } from "../parts/links";
import { clusterHolder, partner, selected } from "../state";
import { ClusterPanel } from "./ClusterPanel";
import { ConceptPanel } from "./ConceptPanel";
import { DocumentPages } from "./DocumentPages";
import { Panel } from "./Panel";

/** The panel of whatever is selected: a cluster, a link or a concept. */
export function Selection({ project }: { project: Project }) {
  const [concept, other, holder] = [selected.value, partner.value, clusterHolder.value];
  if (holder >= 0) {
    const cut = currentCut(project);
    return cut.of(holder) ? <ClusterPanel key={holder} cut={cut} number={cut.of(holder)} /> : null;
  }
  if (concept < 0) return null;
  if (other < 0) return <ConceptPanel key={concept} project={project} concept={concept} />;
  return (
    <Panel key={`${concept} ${other}`} kind="Link" title="Used together">
      <p>
        <ConceptLinks concepts={[concept, other]} between=" and " />
      </p>
      <DocumentPages project={project} concepts={[concept, other]} least={2} />
    </Panel>
  );
}
