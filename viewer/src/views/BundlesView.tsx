import { useCallback, useMemo } from "preact/hooks";
import { clustersAt, storedClusterCount } from "../data/clusters";
import type { Project } from "../data/project";
import { clusterColour } from "../drawing/clusterColours";
import { category, formatted, type Legend } from "../drawing/colours";
import { Stage, type Frame } from "../drawing/Stage";
import { keptSignal } from "../kept";
import { LegendBox, Toggle } from "../parts/controls";
import { safeColours } from "../state";
import { colouringBy } from "./map/colouring";
import { ringScene } from "./ring/scene";

const LISTED = 9;

export function BundlesView({ project }: { project: Project }) {
  const { arrays, result } = project.data.steps["edge-bundles"]!;
  const { ring_concepts: concepts, ring_related: isRelated } = arrays;
  const [showsUse, showsRelated] = [keptSignal("use", true), keptSignal("related", true)];
  const by = result.hierarchy === "thesaurus" ? "branch" : "cluster";
  const cut = clustersAt(project, storedClusterCount(project));
  const { parts, colours, legend } = useMemo(() => {
    if (!result.parts) {
      // As an older release stored it.
      const { colours, legend } = colouringBy(cut, by);
      return { parts: [], colours: concepts.map((each) => colours[project.rows[each]]), legend };
    }
    const parts = result.parts.map(({ uri, cluster, angle }, at) => ({
      name: uri ? project.label(project.byUri.get(uri)!) : cluster ? cut.name(cluster) : "Other",
      colour: cluster
        ? clusterColour(project, cluster)
        : category(project, cluster ?? (uri ? at + 1 : 0)),
      angle,
    }));
    const legend: Legend = {
      title: "Go together most",
      entries: result
        .together!.slice(0, LISTED)
        .map(({ parts: [a, b], times }) => [
          parts[a].colour,
          `${parts[a].name} + ${parts[b].name}: ${times.toFixed(1)} times chance`,
        ]),
    };
    return { parts, colours: arrays.ring_parts!.map((part) => parts[part].colour), legend };
  }, [project, cut, safeColours.value]);
  const relatedCount = isRelated.filter(Boolean).length;

  const scene = useCallback(
    (frame: Frame) => {
      const edges = [...isRelated.keys()].filter(
        (edge) => (isRelated[edge] ? showsRelated : showsUse).value,
      );
      return ringScene(project, { parts, colours, edges }, frame);
    },
    [colours, showsUse.value, showsRelated.value],
  );
  const shownLegend = legend.entries?.length ? legend : undefined;

  return (
    <>
      <aside class="controls">
        <section>
          <h3>Links</h3>
          <Toggle
            label={`Used together (${formatted(isRelated.length - relatedCount)})`}
            value={showsUse}
            disabled={relatedCount === isRelated.length}
          />
          <Toggle
            label={`Related in the thesaurus (${formatted(relatedCount)})`}
            value={showsRelated}
            disabled={!relatedCount}
          />
        </section>
        {shownLegend && <LegendBox legend={shownLegend} />}
        <p class="muted">
          {concepts.length} leading concepts, by {by}. Point at a concept or a heading to light its
          links, and zoom in to read.
          {relatedCount > 0 &&
            relatedCount < isRelated.length &&
            " Black curves are the thesaurus's related links."}
        </p>
      </aside>
      <Stage
        name="bundles"
        basis={concepts.slice(0, 3)}
        description="Concepts round a ring, with their links bundled."
        scene={scene}
        legend={shownLegend}
      />
    </>
  );
}
