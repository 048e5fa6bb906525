import { isEmpty, storedFilter } from "../data/filter";
import type { Payload } from "../data/payload";
import { hasServer } from "../state";

interface ViewEntry {
  title: string;
  purpose?: string;
  /** For a thesaurus without documents. */
  purposeAlone?: string;
  /** What to do, if the project has nothing for this view. */
  lack?(data: Payload): string | false;
  /** Most projects have no use for it, and only the others show its tab. */
  isRare?: boolean;
}

const ADD_CORPUS = hasServer
  ? "Add a corpus under “Run and download”"
  : "Analyse it again with a corpus";
const NO_THESAURUS = "It needs a thesaurus. Make a project with one, and with these documents.";

const hasThesaurus = ({ summary }: Payload) =>
  summary.files.some(({ role }) => role === "thesaurus");
const notRun = (plugin: string) =>
  hasServer
    ? `It is not worked out yet. Choose “${plugin}” under “Run and download”, and run it.`
    : `This report was made without it. Run “${plugin}” on the project, and make a new report.`;
const notRunOrFiltered = (data: Payload, plugin: string) =>
  hasServer && !isEmpty(storedFilter(data))
    ? "The filter may leave too little for it. Widen the filter, or reset it."
    : notRun(plugin);
const needsUse = (data: Payload, plugin: string) =>
  data.summary.cooccurrences
    ? notRunOrFiltered(data, plugin)
    : `It needs concepts that are used together. ${ADD_CORPUS}.`;

export const VIEWS: Record<string, ViewEntry> = {
  overview: { title: "Overview" },
  map: {
    title: "Map",
    purpose: "Which concepts are used together, and which themes they form.",
    purposeAlone: "The whole hierarchy, from its top in the middle outwards.",
    lack: (data) => !data.mapped.length && needsUse(data, "vos"),
  },
  density: {
    title: "Density",
    purpose: "Where the main themes lie, and the finer ones within them.",
    lack: (data) => !(data.mapped.length && data.summary.cooccurrences) && needsUse(data, "vos"),
  },
  bundles: {
    title: "Bundles",
    purpose: "Which parts of the thesaurus are linked by use.",
    purposeAlone: "Which parts of the thesaurus its related links join.",
    lack: (data) => !data.steps["edge-bundles"] && needsUse(data, "edge-bundles"),
  },
  "ice-map": {
    title: "ICE-Map",
    purpose: "Which branches are used more, or less, than their size suggests.",
    purposeAlone: "How large each branch is, and what it holds.",
    lack: (data) =>
      !data.steps.treemap &&
      (!hasThesaurus(data)
        ? NO_THESAURUS
        : data.summary.broader
          ? notRun("treemap")
          : "It needs a hierarchy, and this thesaurus has no broader links."),
  },
  matrix: {
    title: "Matrix",
    purpose: "Which small groups of concepts really belong together.",
    lack: (data) => !data.steps.matrix && needsUse(data, "matrix"),
  },
  concepts: {
    title: "Concepts",
    purpose: "Every concept in one table, to sort by use, trend, cluster or findings.",
    purposeAlone: "Every concept in one table, with its open findings.",
  },
  trends: {
    title: "Trends",
    purpose: "Which concepts and branches gain or lose share of the documents.",
    lack: (data) =>
      !data.steps.trends &&
      (Object.values(data.documents).some(({ years }) => years.length > 1)
        ? notRunOrFiltered(data, "trends")
        : `It needs documents from two years or more. ${ADD_CORPUS} that has years.`),
  },
  agreement: {
    title: "Comparison",
    purpose: "Where two indexings of the same documents differ, such as a machine's and people's.",
    isRare: true,
    lack: ({ steps }) =>
      !steps.agreement &&
      `It needs two indexings of the same documents, such as people's and Annif's. ${ADD_CORPUS}.`,
  },
  findings: {
    title: "Findings",
    purpose: "What to mend or change in the thesaurus, with the evidence.",
    lack: (data) =>
      !data.findingKinds.length && (hasThesaurus(data) ? notRun("quality") : NO_THESAURUS),
  },
};

export const isOffered = (view: string, data: Payload) =>
  !(VIEWS[view]?.isRare && VIEWS[view].lack?.(data));
