import { append, type Project } from "../../data/project";
import { category, formatted, GREY, Ramp, type Legend } from "../../drawing/colours";

export interface Colouring {
  /** One for each row of the map. */
  colours: string[];
  legend: Legend;
}

const MOST_ENTRIES = 30;
const NAMES: Record<string, string> = {
  cluster: "Cluster",
  branch: "Branch",
  year: "Mean year",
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

export function colourOptions({ data }: Project): [string, string][] {
  const filled = Object.keys(data.properties).filter(
    (name) => !"xy".includes(name) && data.properties[name].some((value) => value !== null),
  );
  const names = new Set([...filled.filter((name) => name === "cluster"), "branch", ...filled]);
  return [...names].map((name) => [name, NAMES[name] ?? name]);
}

export function storedClusterCount({ data }: Project): number {
  return data.steps.clusters?.result.clusters.length ?? 0;
}

/** Each row's cluster, from 1, with the tree cut into `count`. */
export function clustersAt(project: Project, count: number): number[] {
  const { steps, properties, mapped } = project.data;
  const cut = steps.clusters?.arrays.cuts[count - 1];
  if (!cut || count === storedClusterCount(project))
    return mapped.map((_, row) => Number(properties.cluster?.[row] ?? 0));
  const clusters = mapped.map(() => 0);
  steps.clusters!.arrays.concepts.forEach(
    (concept, at) => (clusters[project.rows[concept]] = cut[at]),
  );
  return clusters;
}

/** The rows of each cluster, the most used first. */
export function membersOf(project: Project, clusters: number[]): Map<number, number[]> {
  const members = new Map<number, number[]>();
  for (const row of project.byUse) if (clusters[row] > 0) append(members, clusters[row], row);
  return new Map([...members].sort(([a], [b]) => a - b));
}

export function clusterName(project: Project, rows: number[], most = 3): string {
  return rows
    .slice(0, most)
    .map((row) => project.label(project.data.mapped[row]))
    .join("; ");
}

export function colouringBy(project: Project, by: string, clusters: number[]): Colouring {
  const { data } = project;
  const grouped = (numbers: number[], names: [number, string][]): Colouring => {
    const entries = names
      .slice(0, MOST_ENTRIES)
      .map(([number, name]): [string, string] => [category(project, number), name]);
    if (names.length && numbers.includes(0)) entries.push([GREY, "Other"]);
    return {
      colours: numbers.map((number) => category(project, names.length ? number : 2)),
      legend: { title: NAMES[by] ?? by, entries },
    };
  };
  if (by === "cluster")
    return grouped(
      clusters,
      [...membersOf(project, clusters)].map(([number, rows]) => [
        number,
        clusterName(project, rows),
      ]),
    );
  const values = data.properties[by];
  if (by === "branch" || !values) {
    return grouped(
      data.mapped.map((concept) => data.branches.numbers[concept]),
      data.branches.names.map((name, at) => [at + 1, name]),
    );
  }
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
          : clusterName(
              project,
              project.byUse.filter((row) => values[row] === value),
              2,
            ),
      ]),
    );
  }
  const sorted = Float64Array.from(known as number[]).sort();
  let [low, high] = [0.02, 0.98].map((share) => sorted[Math.floor(share * sorted.length)]);
  const isSigned = by.endsWith("difference");
  if (isSigned) [low, high] = [-Math.max(-low, high), Math.max(-low, high)];
  const ramp = new Ramp(isSigned ? data.palette.diverging : data.palette.heat[1]);
  const ticks = [low, high].map((end) => (by === "year" ? end.toFixed(1) : formatted(end)));
  return {
    colours: values.map((value) =>
      value === null ? GREY : ramp.css((Number(value) - low) / (high - low)),
    ),
    legend: { title: NAMES[by] ?? by, scale: { colours: ramp.colours, ticks } },
  };
}
