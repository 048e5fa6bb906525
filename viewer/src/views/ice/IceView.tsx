import { useSignal } from "@preact/signals";
import { useCallback, useEffect, useMemo } from "preact/hooks";
import type { Project } from "../../data/project";
import { category, formatted, Ramp, type Legend } from "../../drawing/colours";
import { INK } from "../../drawing/painter";
import { Stage, type Frame, type Scene } from "../../drawing/Stage";
import { filteredLine } from "../../filter/line";
import { keptSignal } from "../../kept";
import { Choice, LegendBox, Slider, Swatch } from "../../parts/controls";
import { safeColours, select, selected } from "../../state";
import { cellAt, childrenOf, tile } from "./cells";
import { drawCells } from "./painting";
import { TreeView } from "./TreeView";

const TINTS = 12;
const UNUSED = "#cbc9c3";

export function IceView({ project }: { project: Project }) {
  const { root, steps, palette } = project.data;
  const sides = steps.ic?.result.sides ?? [];
  const analysis = keptSignal("analysis", steps.ic?.result.analysis ?? "", sides);
  const base = keptSignal("base", steps.ic?.result.base ?? "", sides);
  const [contrast, balance] = [keptSignal("contrast", 2.5), keptSignal("balance", 0)];
  const trail = keptSignal("trail", filteredLine(project), project.data.uris.length);
  const top = trail.value.at(-1)!;
  const zoomTo = (concept: number) =>
    (trail.value = project.lineage(
      project.children.has(concept) ? concept : project.data.treeParents[concept],
    ));
  const ramp = useMemo(() => new Ramp(palette.diverging), []);
  const totals = [analysis.value, base.value].map(
    (side) => steps.ic?.arrays.totals[sides.indexOf(side)] ?? [],
  );
  const difference = (concept: number) => {
    const [ours, theirs] = totals.map(
      (total) => 1 - Math.log1p(total[concept]) / Math.log1p(total[root]),
    );
    return ours - theirs;
  };
  // Where neither side counts a concept the difference is 0, but not because its use fits.
  const countsUse = analysis.value !== "intrinsic" || base.value !== "intrinsic";
  const isUnused = (concept: number) => countsUse && totals.every((total) => total[concept] === 0);
  const colourOf = useMemo(() => {
    const tints = Array.from({ length: TINTS }, (_, number) =>
      new Ramp(["#fff", category(project, number + 1)]).css(0.35),
    );
    const places = new Map(childrenOf(project, root).map((child, at) => [child, at % TINTS]));
    // A concept with several parents takes the colour of the branch that its cell lies in.
    return (concept: number, branch = project.lineage(concept)[1]) =>
      !steps.ic
        ? (tints[places.get(branch)!] ?? "#eef0f3")
        : isUnused(concept)
          ? UNUSED
          : ramp.css(0.5 + (contrast.value * (difference(concept) - balance.value)) / 2);
  }, [project, analysis.value, base.value, contrast.value, balance.value, safeColours.value]);
  const revealed = useMemo(
    () => new Set([...trail.value, ...project.lineage(selected.value)]),
    [trail.value, selected.value],
  );

  // A concept chosen elsewhere is brought into sight; one clicked here is in sight already.
  const clicked = useSignal(-1);
  useEffect(() => {
    const parent = project.data.treeParents[selected.value] ?? -1;
    if (parent >= 0 && selected.value !== clicked.value) trail.value = project.lineage(parent);
  }, [selected.value]);

  const scene = useCallback(
    ({ width, height, k, x, y }: Frame): Scene => {
      const cells = tile(project, top, [x, y, k * width, k * height], width, height);
      return {
        draw(painter) {
          const fills = cells.map((cell) => {
            let outer = cell;
            while (outer.parent?.parent) outer = outer.parent;
            return colourOf(cell.concept, trail.value[1] ?? outer.concept);
          });
          drawCells(painter, project, cells, fills);
        },
        highlight(painter, pointer) {
          for (const cell of cells)
            if (cell.concept === selected.value && !cell.rest)
              painter.rect(cell.box, { stroke: INK, width: 3 });
          const cell = pointer && cellAt(cells, pointer);
          if (!cell) return null;
          painter.rect(cell.box, { stroke: INK, width: 1.5 });
          if (cell.rest)
            return `${formatted(cell.rest)} concepts under ${project.label(cell.concept)}. Zoom in to see them.`;
          return (
            <>
              <strong>{project.label(cell.concept)}</strong>
              {cell.parent && <div>under {project.label(cell.parent.concept)}</div>}
              {steps.ic &&
                [analysis.value, base.value].map((side, at) => (
                  <div>
                    {side}: {formatted(totals[at][cell.concept])} of {formatted(totals[at][root])}
                  </div>
                ))}
              {steps.ic && <div>difference: {difference(cell.concept).toFixed(3)}</div>}
              {totals[0][cell.concept] === 0 && <div>Never used in {analysis.value}.</div>}
            </>
          );
        },
        click: (point) => select((clicked.value = cellAt(cells, point)?.concept ?? -1)),
        doubleClick(point) {
          const line = [];
          for (let cell = cellAt(cells, point); cell?.parent; cell = cell.parent)
            if (!cell.rest && project.children.has(cell.concept)) line.unshift(cell.concept);
          if (cellAt(cells, point)?.parent) trail.value = [...trail.value, ...line];
          else if (trail.value.length > 1) trail.value = trail.value.slice(0, -1);
        },
      };
    },
    [top, colourOf],
  );
  const legend: Legend = steps.ic
    ? {
        title: `${analysis.value} against ${base.value}`,
        scale: { colours: ramp.colours, ticks: ["used more", "as expected", "used less"] },
        entries: [[UNUSED, "Never used"]],
      }
    : {
        title: "Branch",
        entries: childrenOf(project, root)
          .slice(0, TINTS)
          .map((branch) => [colourOf(branch), project.label(branch)]),
      };

  return (
    <>
      <aside class="controls">
        {steps.ic ? (
          <>
            <Choice label="Analysis" value={analysis} options={sides} />
            <Choice
              label="Base"
              value={base}
              options={sides.map((side) => [
                side,
                side === "intrinsic" ? "intrinsic (the structure)" : side,
              ])}
            />
            <Slider label="Contrast" value={contrast} min={1} max={10} step={0.1} />
            <Slider label="Balance" value={balance} min={-0.5} max={0.5} step={0.01} />
            <LegendBox legend={legend} />
          </>
        ) : (
          <p class="muted">Add a corpus to colour the cells by use.</p>
        )}
        <p class="muted">Double-click a cell to zoom in, and the top title to zoom out.</p>
        <nav class="tree" aria-label="Hierarchy">
          <TreeView
            project={project}
            concept={root}
            revealed={revealed}
            colourOf={colourOf}
            zoomTo={zoomTo}
          />
        </nav>
      </aside>
      <div class="column">
        <nav class="root-line" aria-label="Root line">
          {trail.value.map((concept, at) => (
            <button onClick={() => (trail.value = trail.value.slice(0, at + 1))}>
              <Swatch colour={colourOf(concept)} /> {project.label(concept)}
            </button>
          ))}
        </nav>
        <Stage
          key={top}
          basis={top}
          name="ice-map"
          description="The hierarchy as nested rectangles."
          scene={scene}
          legend={legend}
          bounds={(width, height) => [0, 0, width, height]}
        />
      </div>
    </>
  );
}
