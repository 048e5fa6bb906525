import { useSignal, useSignalEffect } from "@preact/signals";
import { useCallback, useMemo } from "preact/hooks";
import { clusterCount, currentCut, storedClusterCount } from "../../data/clusters";
import type { Project } from "../../data/project";
import { formatted } from "../../drawing/colours";
import { INK, line } from "../../drawing/painter";
import { Stage, type Frame, type Scene } from "../../drawing/Stage";
import { FilterControls } from "../../filter/FilterControls";
import { keptSignal } from "../../kept";
import { Choice, LegendBox, Slider, Toggle } from "../../parts/controls";
import { ConceptLinks, SharedDocuments } from "../../parts/links";
import { safeColours, select, selected } from "../../state";
import { colouringBy, colourOptions } from "./colouring";
import {
  bundleAt,
  drawCurves,
  drawDots,
  drawEdges,
  drawLinks,
  drawOvals,
  placeBundles,
  treePath,
} from "./layers";
import { Projection, useSelectionFocus } from "./projection";
import { mapScope } from "./scope";
import { useSpotlight } from "./spotlight";

const DIM_INK = "#b4bbc4";

export function MapView({ project }: { project: Project }) {
  const { data } = project;
  const options = useMemo(() => colourOptions(project), [project]);
  const by = keptSignal("colour by", options[0][0]);
  const shownBy = options.some(([name]) => name === by.value) ? by.value : options[0][0];
  const count = clusterCount(project);
  const [links, ovals, bundles, curves, tree] = ["links", "ovals", "bundles", "curves", "tree"].map(
    (layer) => keptSignal(`layer ${layer}`, layer === "links"),
  );
  const bundle = useSignal("0");
  const picks = useSignal<number[]>([]);
  useSignalEffect(() => {
    if (!tree.value || selected.value < 0) picks.value = [];
    else picks.value = [...picks.peek().slice(-1), selected.value];
  });

  const cut = currentCut(project);
  const { members } = cut;
  const { colours, legend, telling } = useMemo(
    () => colouringBy(cut, shownBy),
    [cut, shownBy, safeColours.value],
  );
  const lit = useSpotlight(cut);
  // The spanning tree has its own use for a selection: the path.
  const spotlight = tree.value ? null : lit;
  const stored = data.steps["cluster-bundles"]?.result.bundles ?? [];
  const canBundle = stored.length > 0 && count.value === storedClusterCount(project);
  const showsBundles = bundles.value && canBundle;
  const opened = showsBundles ? stored[+bundle.value - 1] : undefined;
  const openedEdges = useMemo(
    () =>
      [...data.edges.bundles.keys()].filter((edge) => data.edges.bundles[edge] === opened?.bundle),
    [project, opened],
  );
  const path = useMemo(
    () => (picks.value.length === 2 ? treePath(project, picks.value[0], picks.value[1]) : []),
    [project, picks.value],
  );
  const bundleName = (ends: number[]) => ends.map((number) => cut.name(number, 1)).join(" – ");

  const scene = useCallback(
    (frame: Frame): Scene => {
      const map = new Projection(project, frame);
      const placed = showsBundles ? placeBundles(map, members) : [];
      return {
        draw(painter) {
          if (ovals.value) drawOvals(painter, map, members);
          if (links.value && !tree.value && !curves.value && !opened && !spotlight)
            drawLinks(painter, map, colours);
          if (curves.value) drawCurves(painter, map, colours);
          if (tree.value) drawEdges(painter, map, colours, data.edges.tree, 1.1, 0.65);
          drawEdges(painter, map, colours, openedEdges.slice(0, 500), 0.9, 0.45);
          drawDots(painter, map, colours, spotlight);
          for (const { ends, width, bundle } of placed)
            line(painter, ends, {
              stroke: "#46505c",
              width,
              alpha: bundle === opened?.bundle ? 0.85 : 0.4,
            });
          line(
            painter,
            path.map((concept) => map.at(project.rows[concept])),
            { stroke: INK, width: 3 },
          );
          map.drawLabels(
            painter,
            (_, isDim) =>
              isDim ? { fill: DIM_INK } : { halo: spotlight ? "#ffffffe0" : "#ffffffb0" },
            spotlight,
            spotlight ? { gap: 30 } : { first: telling },
          );
          if (!data.mapped.length)
            painter.text("The filter leaves no concept. Widen it, or reset it.", 24, 32, {
              size: 14,
            });
        },
        highlight(painter, pointer) {
          const chosen = project.rows[selected.value] ?? -1;
          if (chosen >= 0) map.mark(painter, chosen, true);
          const over = pointer && bundleAt(placed, pointer);
          if (over)
            return `${bundleName(over.clusters)}: ${formatted(over.edges)} links. Click to list them.`;
          const row = pointer ? map.rowAt(pointer) : -1;
          if (row < 0) return null;
          map.mark(painter, row, false);
          return `${project.label(data.mapped[row])} (${formatted(project.weight(row))})`;
        },
        click(point) {
          const over = bundleAt(placed, point);
          if (over) bundle.value = String(over.bundle);
          else select(data.mapped[map.rowAt(point)] ?? -1);
        },
      };
    },
    [
      colours,
      spotlight,
      links.value,
      ovals.value,
      showsBundles,
      curves.value,
      tree.value,
      opened,
      path,
    ],
  );

  return (
    <>
      <aside class="controls">
        <FilterControls project={project} />
        <Choice label="Colour by" value={by} options={options} />
        {data.steps.clusters && (
          <Slider
            label="Clusters"
            value={count}
            min={1}
            max={Math.max(data.steps.clusters.arrays.cuts.length, count.value)}
          />
        )}
        <LegendBox legend={legend} />
        <section>
          <h3>Layers</h3>
          <Toggle label="Strongest links" value={links} />
          <Toggle label="Cluster ovals" value={ovals} disabled={!members.size} />
          <Toggle label="Cluster bundles" value={bundles} disabled={!canBundle} />
          <Toggle
            label="Hierarchical bundles"
            value={curves}
            disabled={!data.edges.curves.length}
          />
          <Toggle label="Spanning tree" value={tree} disabled={!data.edges.tree.length} />
          {stored.length > 0 && !canBundle && (
            <p class="muted">Cluster bundles exist for {storedClusterCount(project)} clusters.</p>
          )}
        </section>
        {showsBundles && (
          <section aria-label="Links in the bundle">
            <Choice
              label="Open a bundle"
              value={bundle}
              options={[
                ["0", "None"],
                ...stored.map((item): [string, string] => [
                  String(item.bundle),
                  bundleName(item.clusters),
                ]),
              ]}
            />
            {opened && (
              <p class="muted">
                {formatted(opened.edges)} links, of mean strength {formatted(opened.strength)}. The
                strongest:
              </p>
            )}
            {openedEdges.slice(0, 30).map((edge) => (
              <p class="spread">
                <span>
                  <ConceptLinks
                    concepts={data.edges.pairs.slice(2 * edge, 2 * edge + 2)}
                    between=" – "
                  />
                </span>
                <span class="muted figure">
                  <SharedDocuments
                    ends={data.edges.pairs.slice(2 * edge, 2 * edge + 2)}
                    count={data.edges.counts[edge]}
                  />
                </span>
              </p>
            ))}
          </section>
        )}
        {tree.value && (
          <section aria-label="Path">
            <h3>Path</h3>
            {path.length > 0 ? (
              <ConceptLinks concepts={path} between=" → " most={200} />
            ) : (
              <p class="muted">
                {picks.value.length === 2
                  ? "The tree does not join these two."
                  : "Pick two concepts, one after the other."}
              </p>
            )}
          </section>
        )}
        <p class="muted">{mapScope(project)}</p>
      </aside>
      <Stage
        name="map"
        basis={null}
        description={`Map of ${formatted(data.mapped.length)} concepts.`}
        scene={scene}
        legend={{ ...legend, note: mapScope(project) }}
        focus={useSelectionFocus(project)}
      />
    </>
  );
}
