import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useCallback, useEffect, useMemo } from "preact/hooks";
import type { Project } from "../../data/project";
import { category, formatted, Ramp, type Legend } from "../../drawing/colours";
import { Stage, type Focus, type Frame } from "../../drawing/Stage";
import { keptSignal } from "../../kept";
import { Choice, LegendBox, Slider, Toggle } from "../../parts/controls";
import { ConceptLinks } from "../../parts/links";
import { runPlugin } from "../../server/jobs";
import { hasServer, safeColours, select, selected } from "../../state";
import { matrixBox, matrixScene } from "./scene";
import { shadingOf, sheetsOf, type Sheet } from "./sheets";
import { clustersOf, nodesOf, type Node } from "./tree";

const READABLE_ROWS = 60;
const OVERVIEW_NOTE =
  "Well-used concepts that form groups. Those that go with everything are left out.";
const KINDS: Record<string, [colour: number, meaning: string]> = {
  strong: [3, "a full block"],
  bimodal: [4, "two blocks that a few join"],
  weak: [1, "a chain"],
};

export function MatrixView({ project }: { project: Project }) {
  const sheets = useMemo(() => sheetsOf(project), [project.data.steps.matrix]);
  const rows = keptSignal("matrix rows", "0", sheets.length);
  const options = sheets.map(({ isOverview, concepts }, at): [string, string] => [
    String(at),
    `${isOverview ? "Overview of" : "All"} ${formatted(concepts.length)}`,
  ]);
  // A concept chosen elsewhere may be in the whole matrix only.
  useEffect(() => {
    const holds = (sheet: Sheet) => sheet.concepts.includes(selected.value);
    if (!holds(sheets[+rows.value]) && sheets.some(holds)) rows.value = String(sheets.length - 1);
  }, [selected.value]);
  const choice = sheets.length > 1 && <Choice label="Rows" value={rows} options={options} />;
  return <Matrix project={project} sheet={sheets[+rows.value]} choice={choice} />;
}

interface Props {
  project: Project;
  sheet: Sheet;
  choice: ComponentChildren;
}

function Matrix({ project, sheet, choice }: Props) {
  const { params, notes } = project.data.steps.matrix!;
  const { concepts, isOverview } = sheet;
  const basis = [concepts.length, sheet.merges.slice(-8)];
  const box = (width: number, height: number) => matrixBox(width, height, concepts.length);
  const maxDistance = keptSignal("largest distance", sheet.maxDistance, isOverview);
  const minSize = keptSignal("smallest cluster", Number(params.min_size));
  const minSupport = keptSignal("least support", Number(params.min_support));
  const names = keptSignal("block names", params.names as Record<string, string>);
  const showsNames = keptSignal("shows names", true);
  const chosen = keptSignal("current cluster", -1, basis);
  const zoomed = useSignal<Focus | null>(null);
  const nodes = useMemo(() => nodesOf(sheet), [sheet]);
  const current: Node | undefined = nodes[chosen.value];
  const membersOf = (node: Node) => concepts.slice(node.start, node.start + node.size);
  const clusters = useMemo(() => {
    const { importance, uris } = project.data;
    return clustersOf(nodes, maxDistance.value, minSize.value).map((node) => {
      const [leader] = membersOf(node).sort((a, b) => importance[b] - importance[a] || a - b);
      return {
        node,
        key: uris[leader],
        name: names.value[uris[leader]] || project.label(leader),
        colour: category(project, KINDS[node.kind][0]),
      };
    });
  }, [project, nodes, maxDistance.value, minSize.value, names.value, safeColours.value]);
  const index = clusters.findIndex(({ node }) => node === current);
  const cluster = clusters[index];

  const { title, scale, most, shade } = useMemo(
    () => shadingOf(project, sheet, safeColours.value),
    [sheet, safeColours.value],
  );
  const ramp = useMemo(() => new Ramp(scale.colours), [scale]);
  const legend: Legend = {
    title,
    scale,
    entries: Object.entries(KINDS).map(([kind, [number, meaning]]) => [
      category(project, number),
      `${kind}: ${meaning}`,
    ]),
  };

  const focusOn = (place: number, k?: number): Focus => ({
    k,
    at(width, height) {
      const [left, top, side] = box(width, height);
      return [left + (side * place) / concepts.length, top + (side * place) / concepts.length];
    },
  });
  useMemo(() => {
    const row = concepts.indexOf(selected.value);
    zoomed.value = row >= 0 ? focusOn(row + 0.5) : null;
  }, [selected.value, isOverview]);
  const step = (by: number) => {
    const { node } = clusters.at(index < 0 ? Math.min(by, 0) : (index + by) % clusters.length)!;
    chosen.value = nodes.indexOf(node);
    zoomed.value = focusOn(
      node.start + node.size / 2,
      Math.max(concepts.length / Math.max(1.6 * node.size, READABLE_ROWS), 1),
    );
  };

  const scene = useCallback(
    (frame: Frame) =>
      matrixScene(
        project,
        {
          ...{ sheet, nodes, clusters, ramp, shade, current, showsNames: showsNames.value },
          ...{ maxDistance: maxDistance.value, minSupport: minSupport.value },
          choose(row, column) {
            const holds = ({ start, size }: Node, place: number) =>
              place >= start && place < start + size;
            const found = clusters.find(({ node }) => holds(node, row) && holds(node, column));
            chosen.value = found ? nodes.indexOf(found.node) : -1;
            if (!found) select(concepts[row]);
          },
        },
        frame,
      ),
    [clusters, ramp, current, showsNames.value, minSupport.value],
  );
  const save = () =>
    runPlugin(
      "matrix",
      {
        ...params,
        // Left alone, it stays automatic.
        ...(maxDistance.value !== sheet.maxDistance && {
          [isOverview ? "overview_distance" : "max_distance"]: maxDistance.value,
        }),
        min_size: minSize.value,
        min_support: minSupport.value,
        names: names.value,
      },
      "Saved.",
    );

  return (
    <>
      <aside class="controls">
        {choice}
        <Slider label="Largest distance" value={maxDistance} min={0} max={1} step={0.005} />
        <Slider label="Smallest cluster" value={minSize} min={2} max={30} />
        <Slider label="Least support" value={minSupport} min={0} max={Math.ceil(most)} />
        <Toggle label="Cluster names" value={showsNames} />
        <section aria-label="Cluster">
          <h3>
            {cluster ? `Cluster ${index + 1} of ${clusters.length}` : `${clusters.length} clusters`}
          </h3>
          <div class="buttons">
            <button disabled={!clusters.length} onClick={() => step(-1)}>
              Previous
            </button>
            <button disabled={!clusters.length} onClick={() => step(1)}>
              Next
            </button>
          </div>
          {cluster ? (
            <>
              <input
                type="text"
                aria-label="Cluster name"
                value={names.value[cluster.key] ?? cluster.name}
                onInput={(event) =>
                  (names.value = { ...names.value, [cluster.key]: event.currentTarget.value })
                }
              />
              <p class="muted">
                {cluster.node.size} concepts; {cluster.node.kind}
              </p>
              <p class="members">
                <ConceptLinks concepts={membersOf(cluster.node)} most={200} />
              </p>
            </>
          ) : (
            <p class="muted">
              {clusters.length
                ? "Click a cluster to list it."
                : "Raise the distance, or lower the size."}
            </p>
          )}
          {hasServer ? (
            <button onClick={save}>Save names and sliders</button>
          ) : (
            cluster && (
              <p class="muted">Names last until you close this page; saved pictures show them.</p>
            )
          )}
        </section>
        <LegendBox legend={legend} />
        {(isOverview ? [OVERVIEW_NOTE] : notes).map((note) => (
          <p class="muted">{note}</p>
        ))}
      </aside>
      <Stage
        key={isOverview}
        name="matrix"
        basis={basis}
        description="The ordered matrix beside its tree."
        scene={scene}
        legend={legend}
        focus={zoomed.value}
        bounds={box}
      />
    </>
  );
}
