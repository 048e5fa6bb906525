import type { Cut } from "../../data/clusters";
import type { Project } from "../../data/project";
import { FALLING, RISING, STEADY, trendWords } from "../../data/trends";
import { clusterColour } from "../../drawing/clusterColours";
import { category, formatted, GREY, Ramp, type Legend } from "../../drawing/colours";

export interface Colouring {
  /** One for each row of the map. */
  colours: string[];
  legend: Legend;
  /** The rows that the colour singles out, which are labelled first. */
  telling?: number[];
}

const MOST_ENTRIES = 60;
const TOO_RARE = "#d9dde2";
const NAMES: Record<string, string> = {
  cluster: "Cluster",
  branch: "Branch",
  year: "Mean year",
  trend: "Trend",
  precision: "Precision of the indexer",
  recall: "Recall of the indexer",
  occurrences: "Documents",
  density: "Density",
  ic_analysis: "Information content by use",
  ic_base: "Information content expected",
  ic_difference: "Used more or less than expected",
  mst_degree: "Links in the spanning tree",
  matrix_order: "Place in the matrix",
  matrix_cluster: "Cluster in the matrix",
  strength: "Strength",
  pagerank: "PageRank",
  betweenness: "Betweenness",
};

export function colourOptions({ whole: data }: Project): [string, string][] {
  const filled = Object.keys(data.properties).filter(
    (name) => !"xy".includes(name) && data.properties[name].some((value) => value !== null),
  );
  const names = new Set([...filled.filter((name) => name === "cluster"), "branch", ...filled]);
  return [...names].map((name) => [name, NAMES[name] ?? name]);
}

function byTrend(project: Project, values: (number | null)[]): Colouring {
  const sizes = Float64Array.from(values.filter(Boolean) as number[], Math.abs).sort();
  const end = sizes[Math.floor(0.9 * sizes.length)] ?? 1;
  const ramp = new Ramp([FALLING, STEADY, RISING]);
  // The weakest real trend must still stand out from none.
  const share = (trend: number) => 0.5 + Math.sign(trend) * (0.15 + (0.35 * Math.abs(trend)) / end);
  return {
    telling: project.byUse.filter((row) => values[row]),
    colours: values.map((trend) => (trend === null ? TOO_RARE : ramp.css(share(trend)))),
    legend: {
      title: `Trend in the share of “${project.data.steps.trends?.result.set ?? "the documents"}”`,
      ...(sizes.length && {
        scale: { colours: ramp.colours, ticks: [trendWords(-end), trendWords(end)] },
      }),
      entries: [
        [STEADY, "No clear trend"],
        [TOO_RARE, "Too rare to tell"],
      ],
    },
  };
}

export function colouringBy(cut: Cut, by: string): Colouring {
  const { project } = cut;
  const { data } = project;
  const colour = by === "cluster" ? clusterColour : category;
  type Group = [number: number, name: string, cluster?: string];
  const grouped = (numbers: number[], groups: Group[]): Colouring => {
    const present = new Set(numbers);
    const names = groups.filter(([number]) => present.has(number));
    const entries: Legend["entries"] = names
      .slice(0, MOST_ENTRIES)
      .map(([number, name, cluster]) => [colour(project, number), name, cluster]);
    if (names.length && present.has(0)) entries.push([GREY, "Other"]);
    return {
      colours: numbers.map((number) => colour(project, names.length ? number : 2)),
      legend: { title: NAMES[by] ?? by, entries },
    };
  };
  if (by === "cluster")
    return grouped(
      cut.numbers,
      [...cut.members.keys()].map((number) => [number, cut.name(number), cut.leader(number)]),
    );
  const values = data.properties[by];
  if (by === "branch" || !values) {
    return grouped(
      data.mapped.map((concept) => data.branches.numbers[concept]),
      data.branches.names.map((name, at) => [at + 1, name]),
    );
  }
  if (by === "trend") return byTrend(project, values as (number | null)[]);
  const known = values.filter((value) => value !== null);
  if (typeof known[0] === "string" || by.endsWith("cluster")) {
    const numbers = new Map(
      [...new Set(known)].sort((a, b) => (a < b ? -1 : 1)).map((value, at) => [value, at + 1]),
    );
    return grouped(
      values.map((value) => numbers.get(value!) ?? 0),
      [...numbers].map(([value, number]) => [
        number,
        typeof value === "string"
          ? value
          : project.byUse
              .filter((row) => values[row] === value)
              .slice(0, 2)
              .map((row) => project.label(data.mapped[row]))
              .join("; "),
      ]),
    );
  }
  const sorted = Float64Array.from(known as number[]).sort();
  let [low, high] = [0.02, 0.98].map((share) => sorted[Math.floor(share * sorted.length)] ?? 0);
  const isShare = by === "precision" || by === "recall";
  if (isShare) [low, high] = [0, 1];
  const isSigned = by.endsWith("difference");
  if (isSigned) [low, high] = [-Math.max(-low, high), Math.max(-low, high)];
  const ramp = new Ramp(isSigned ? data.palette.diverging : data.palette.heat[1]);
  const ticks = [low, high].map((end) =>
    by === "year" ? end.toFixed(1) : isShare ? `${100 * end}%` : formatted(end),
  );
  if (sorted[0] < low) ticks[0] = `≤ ${ticks[0]}`;
  if (sorted.at(-1)! > high) ticks[1] = `≥ ${ticks[1]}`;
  return {
    colours: values.map((value) =>
      value === null ? GREY : ramp.css((Number(value) - low) / (high - low)),
    ),
    legend: { title: NAMES[by] ?? by, scale: { colours: ramp.colours, ticks } },
  };
}
