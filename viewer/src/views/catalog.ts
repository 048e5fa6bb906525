import type { Payload } from "../data/payload";

interface ViewEntry {
  title: string;
  purpose?: string;
  /** What to do, if the project has nothing for this view. */
  lack?(data: Payload): string | false;
}

const needsMap = (data: Payload) =>
  !data.mapped.length &&
  "It needs a map. Add a corpus, or a thesaurus with broader links, and analyse the project.";

export const VIEWS: Record<string, ViewEntry> = {
  overview: { title: "Overview" },
  map: {
    title: "Map",
    purpose: "Which concepts are used together, and which themes they form.",
    lack: needsMap,
  },
  density: {
    title: "Density",
    purpose: "Where the main themes lie, and the finer ones within them.",
    lack: needsMap,
  },
  bundles: {
    title: "Bundles",
    purpose: "Which parts of the thesaurus are linked by use.",
    lack: ({ steps }) =>
      !steps["edge-bundles"] &&
      "It needs documents or related links. Add a corpus, and run edge-bundles.",
  },
  "ice-map": {
    title: "ICE-Map",
    purpose: "Which branches are used more, or less, than their size suggests.",
    lack: ({ steps }) =>
      !steps.treemap && "It needs a thesaurus with broader links. Load one, and run treemap.",
  },
  matrix: {
    title: "Matrix",
    purpose: "Which small groups of concepts really belong together.",
    lack: ({ steps }) =>
      !steps.matrix && "It needs documents or a network. Add a corpus, and run matrix.",
  },
  findings: {
    title: "Findings",
    purpose: "What to mend or change in the thesaurus, with the evidence.",
    lack: ({ steps }) =>
      !steps.quality &&
      !steps.advice &&
      "It needs a thesaurus. Load one, and run quality and advice.",
  },
};
