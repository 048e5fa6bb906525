import { ownNames, type Cut } from "../data/clusters";
import { clusterColour } from "../drawing/clusterColours";
import { formatted } from "../drawing/colours";
import { Swatch } from "../parts/controls";
import { job, runPlugin } from "../server/jobs";
import { hasServer } from "../state";
import { ConceptList } from "./ConceptList";
import { DocumentPages } from "./DocumentPages";
import { Panel, Part } from "./Panel";

/** An empty name brings back the usual one. */
function rename(cut: Cut, number: number, name: string): void {
  const { project } = cut;
  const step = project.data.steps.clusters;
  if (!hasServer || !step)
    return void (ownNames().value = { ...cut.given, [cut.key(number)]: name });
  // The plugin knows a cluster by any of its concepts, named by URI or label.
  const { uris, labels } = project.whole;
  const members = new Set(cut.concepts(number).flatMap((each) => [uris[each], labels[each]]));
  const others = Object.entries(step.params.names ?? {}).filter(([key]) => !members.has(key));
  // Not under the most used concept: that may go with everything, and be hidden or change sides.
  const telling = cut.namers(number).find((each) => cut.of(each) === number);
  const anchor = telling === undefined ? cut.leader(number) : uris[telling];
  void runPlugin("clusters", {
    ...step.params,
    ...(!cut.isStored && { count: cut.count }),
    names: Object.fromEntries(name ? [...others, [anchor, name]] : others),
  });
}

export function ClusterPanel({ cut, number }: { cut: Cut; number: number }) {
  const { project } = cut;
  const concepts = cut.concepts(number);
  const onSubmit = (event: SubmitEvent) => {
    event.preventDefault();
    const name = String(new FormData(event.target as HTMLFormElement).get("name")).trim();
    if (!job.value) rename(cut, number, name);
  };
  return (
    <Panel
      kind="Cluster details"
      title={[<Swatch colour={clusterColour(project, number)} />, " ", cut.name(number)]}
    >
      <form class="rename" onSubmit={onSubmit} key={cut.key(number)}>
        <input
          type="text"
          name="name"
          aria-label="Your name for the cluster"
          placeholder="Your name for it"
          maxLength={120}
          defaultValue={cut.givenName(number)}
        />
        <button aria-disabled={!!job.value}>Rename</button>
      </form>
      {cut.givenName(number) && <p class="muted">Without your name: {cut.usualName(number)}</p>}
      {hasServer && !cut.isStored && (
        <p class="muted">Renaming also saves the slider's {cut.count} clusters.</p>
      )}
      {!hasServer && cut.given[cut.key(number)] && (
        <p class="muted">The name lasts until this page is closed.</p>
      )}
      <Part title={`Concepts: ${formatted(concepts.length)}`}>
        <ConceptList
          what="members"
          concepts={concepts}
          figure={(at) => formatted(project.data.importance[concepts[at]])}
        />
      </Part>
      <DocumentPages project={project} concepts={concepts} />
    </Panel>
  );
}
