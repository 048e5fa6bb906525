import { useEffect, useRef, useState } from "preact/hooks";
import type { Project } from "../../data/project";
import { Swatch } from "../../parts/controls";
import { select, selected } from "../../state";
import { childrenOf } from "./cells";

const PAGE = 60;

interface Props {
  project: Project;
  concept: number;
  /** The concepts that lead to the treemap's top and to the selection. */
  revealed: Set<number>;
  colourOf(concept: number): string;
  zoomTo(concept: number): void;
}

export function TreeView(props: Props) {
  const [most, setMost] = useState(PAGE);
  const children = childrenOf(props.project, props.concept);
  const shown = children.filter((child, at) => at < most || props.revealed.has(child));
  return (
    <ul>
      {shown.map((child) => (
        <Branch key={child} {...props} concept={child} />
      ))}
      {shown.length < children.length && (
        <li>
          <button class="quiet" onClick={() => setMost(most * 4)}>
            {(children.length - shown.length).toLocaleString("en")} more…
          </button>
        </li>
      )}
    </ul>
  );
}

function Branch(props: Props) {
  const { project, concept, revealed, colourOf, zoomTo } = props;
  const [isOpen, setOpen] = useState(false);
  const row = useRef<HTMLDivElement>(null);
  const [label, hasChildren, isSelected] = [
    project.label(concept),
    project.children.has(concept),
    concept === selected.value,
  ];
  useEffect(() => {
    if (revealed.has(concept)) setOpen(true);
    if (!isSelected) return;
    // Only the tree scrolls, so that the controls above it stay in sight.
    const tree = row.current!.closest(".tree")!;
    const offset = row.current!.getBoundingClientRect().top - tree.getBoundingClientRect().top;
    if (offset < 0 || offset > tree.clientHeight - 24)
      tree.scrollTop += offset - tree.clientHeight / 3;
  }, [revealed]);
  return (
    <li>
      <div ref={row} class="tree-row" aria-current={isSelected}>
        <button
          class="quiet twisty"
          disabled={!hasChildren}
          aria-expanded={isOpen}
          aria-label={`Open ${label}`}
          onClick={() => setOpen(!isOpen)}
        >
          {hasChildren && (isOpen ? "▾" : "▸")}
        </button>
        <Swatch colour={colourOf(concept)} />
        <button
          class="quiet name"
          title={label}
          onClick={() => select(concept)}
          onDblClick={() => zoomTo(concept)}
        >
          {label}
        </button>
      </div>
      {isOpen && hasChildren && <TreeView {...props} />}
    </li>
  );
}
