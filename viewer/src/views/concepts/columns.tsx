import type { ComponentChildren } from "preact";
import type { Cut } from "../../data/clusters";
import { FALLING, RISING, trendColour, trendWords } from "../../data/trends";
import { clusterColour } from "../../drawing/clusterColours";
import { formatted } from "../../drawing/colours";
import { Swatch } from "../../parts/controls";
import { ConceptLink } from "../../parts/links";
import type { Column } from "../../parts/Table";
import { addressOf } from "../../state";

/** A bar from the middle, for a value from -1 to 1. */
function Balance({ share }: { share: number }): ComponentChildren {
  const width = 50 * Math.min(Math.abs(share), 1);
  const [left, background] = share > 0 ? [50, RISING] : [50 - width, FALLING];
  return (
    <span class="bar">
      <span style={{ left: `${left}%`, width: `${width}%`, background }} />
    </span>
  );
}

/** Those that the project has values for. A row is a concept; `open` counts its findings. */
export function conceptColumns(cut: Cut, open: number[]): Column[] {
  const { project } = cut;
  const { documents, columns, steps, findingKinds } = project.data;
  const { ic_difference: difference, trend } = columns;
  const counted = steps.cooccurrence?.result.set;
  const sets = Object.keys(documents).sort((a, b) => +(b === counted) - +(a === counted));
  const widest = difference?.reduce<number>((most, each) => Math.max(most, Math.abs(each!)), 0);
  const deprecated = new Set(project.data.deprecated);
  const found: (Column | false | undefined)[] = [
    {
      title: "Concept",
      text: (concept) => project.label(concept),
      cell: (concept) => [
        <ConceptLink concept={concept} />,
        deprecated.has(concept) && <span class="muted"> deprecated</span>,
      ],
    },
    ...sets.map((set) => ({
      title: sets.length > 1 ? `Documents in ${set}` : "Documents",
      value: (concept: number) => documents[set].uses[concept],
    })),
    difference && {
      title: "Over- or under-use",
      hint: "As in the ICE-Map: above 0, the concept and those below it are used more than expected.",
      // Less information content is more use.
      value: (concept) => (difference[concept] === null ? null : -difference[concept]),
      cell: (_, value) => [
        `${value >= 0.005 ? "+" : value <= -0.005 ? "−" : ""}${Math.abs(value).toFixed(2)}`,
        <Balance share={value / (widest || 1)} />,
      ],
    },
    trend && {
      title: "Trend",
      hint: "The yearly change of its share of the documents. Empty where it is too rare to tell.",
      value: (concept) => trend[concept],
      cell: (_, value) => <span style={{ color: trendColour(value) }}>{trendWords(value)}</span>,
    },
    cut.members.size > 0 && clusterColumn(cut),
    findingKinds.length > 0 && {
      title: "Open findings",
      value: (concept) => open[concept] ?? 0,
      cell: (_, value) => (value ? formatted(value) : ""),
    },
  ];
  return found.filter((column) => !!column);
}

function clusterColumn(cut: Cut): Column {
  const names = new Map([...cut.members.keys()].map((number) => [number, cut.name(number)]));
  const text = (concept: number) => names.get(cut.of(concept)) ?? "";
  return {
    title: "Cluster",
    text,
    cell: (concept) => (
      <a
        class="cluster"
        href={addressOf({ cluster: cut.leader(cut.of(concept)) })}
        title={text(concept)}
      >
        <Swatch colour={clusterColour(cut.project, cut.of(concept))} /> {text(concept)}
      </a>
    ),
  };
}
