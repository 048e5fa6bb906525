// The clusters at the slider's place, and their names.

import { keptSignal } from "../kept";
import { ownFilter } from "../state";
import { append, type Project } from "./project";

const UNNAMED_LEADERS = 3;

export function storedClusterCount({ data }: Project): number {
  return data.steps.clusters?.result.clusters.length ?? 0;
}

export const clusterCount = (project: Project) =>
  keptSignal("clusters", storedClusterCount(project));

/** The names given in a report, by `Cut.key`. The server stores its own. */
export const ownNames = () => keptSignal<Record<string, string>>("cluster names", {});

/** The cluster tree, cut into `count`. Clusters are numbered from 1. */
export class Cut {
  readonly isStored: boolean;
  /** Each row's cluster, or 0. */
  readonly numbers: number[];
  /** The rows of each cluster, the most used first. */
  readonly members: Map<number, number[]>;

  constructor(
    readonly project: Project,
    readonly count: number,
    readonly given: Record<string, string>,
  ) {
    const { steps, properties, mapped } = project.data;
    const cut = steps.clusters?.arrays.cuts[count - 1];
    this.isStored = !cut || count === storedClusterCount(project);
    this.numbers = mapped.map((_, row) => Number(properties.cluster?.[row] ?? 0));
    if (!this.isStored)
      steps.clusters!.arrays.concepts.forEach((concept, at) => {
        if (project.rows[concept] >= 0) this.numbers[project.rows[concept]] = cut![at];
      });
    const members = new Map<number, number[]>();
    for (const row of project.byUse)
      if (this.numbers[row] > 0) append(members, this.numbers[row], row);
    this.members = new Map([...members].sort(([a], [b]) => a - b));
  }

  of(concept: number): number {
    return this.numbers[this.project.rows[concept]] ?? 0;
  }

  concepts(number: number): number[] {
    return (this.members.get(number) ?? []).map((row) => this.project.data.mapped[row]);
  }

  /**
   * An address or a user's name knows a cluster by this concept, since numbers change with the cut.
   * It is a typical one: the most used, such as "Theory", soon changes sides or is hidden.
   */
  leader(number: number): string {
    const { uris, mapped } = this.project.data;
    const typical = this.namers(number)?.find((concept) => this.of(concept) === number);
    return uris[typical ?? mapped[this.members.get(number)![0]]];
  }

  key(number: number): string {
    return `${number} of ${this.count}`;
  }

  /** The user's name for it, if any. */
  givenName(number: number): string {
    const step = this.project.data.steps.clusters;
    const stored = this.isStored ? number : (step?.arrays.same_as?.[this.row(number)] ?? 0);
    const storedKey = `${stored} of ${storedClusterCount(this.project)}`;
    return (
      this.given[this.key(number)] ??
      this.given[storedKey] ??
      step?.result.clusters[stored - 1]?.name ??
      ""
    );
  }

  name(number: number, most?: number): string {
    return this.givenName(number) || this.usualName(number, most);
  }

  usualName(number: number, most?: number): string {
    return this.namers(number)
      .slice(0, most)
      .map((concept) => this.project.label(concept))
      .join("; ");
  }

  /** The concepts of its usual name; the first may be a branch outside it. */
  namers(number: number): number[] {
    const { project } = this;
    // A report cannot name its clusters again, but it can leave out what the user has hidden.
    const { hidden } = ownFilter.value;
    const shown = this.storedNamers(number)?.filter(
      (concept) => !hidden.includes(project.data.uris[concept]),
    );
    return shown?.length ? shown : this.concepts(number).slice(0, UNNAMED_LEADERS);
  }

  private storedNamers(number: number): number[] | undefined {
    const { data, byUri } = this.project;
    const step = data.steps.clusters;
    return this.isStored
      ? step?.result.clusters[number - 1]?.named_by?.map(({ uri }) => byUri.get(uri)!)
      : step?.arrays.named_by?.[this.row(number)];
  }

  /** In the step's arrays, which list the clusters of one cut after another. */
  private row(number: number): number {
    return (this.count * (this.count - 1)) / 2 + number - 1;
  }
}

let latest: Cut | undefined;

export function clustersAt(project: Project, count: number): Cut {
  const given = ownNames().value;
  if (latest?.project !== project || latest.count !== count || latest.given !== given)
    latest = new Cut(project, count, given);
  return latest;
}

export const currentCut = (project: Project) => clustersAt(project, clusterCount(project).value);
