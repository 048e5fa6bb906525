// The server speaks of plugins and parameters. The page speaks of what it shows.

import { inFormWords } from "./options";

const DOING: Record<string, string> = {
  cooccurrence: "Counting which concepts go together",
  vos: "Laying out the map",
  "concept-map": "Laying out the map",
  sfdp: "Laying out the map",
  radial: "Laying out the hierarchy",
  clusters: "Finding the clusters",
  "cluster-bundles": "Bundling the links between clusters",
  "edge-bundles": "Bundling the links",
  density: "Estimating the density",
  mst: "Finding the spanning tree",
  centrality: "Finding the central concepts",
  matrix: "Ordering the matrix",
  ic: "Measuring over- and under-use",
  treemap: "Sizing the ICE-Map",
  trends: "Looking for trends",
  agreement: "Comparing the two indexings",
  quality: "Checking the thesaurus",
  advice: "Working out the advice",
  place: "Looking for a place in the thesaurus",
};

/** A job's message is "plugin: task", "plugin", or a phrase. */
export function progressWords(message: string): string {
  const [, plugin, task = ""] = /^([a-z][a-z0-9-]*)(?:: (.*))?$/s.exec(message) ?? [];
  const phrase = message || "waiting for its turn";
  if (!plugin || ["sending", "saving"].includes(plugin))
    return phrase[0].toUpperCase() + phrase.slice(1);
  const doing = Object.hasOwn(DOING, plugin) ? DOING[plugin] : `Running “${plugin}”`;
  // A task of one word is the inner name of a check or measure.
  return task.includes(" ") ? `${doing}: ${task}` : doing;
}

const SETTING = new RegExp(`(?<=^|[ (])(${Object.keys(DOING).join("|")})\\.([a-z_]+)`, "g");
const FILE_ENDING = /^(csv|tsv|txt|json|jsonl|ttl|rdf|xml|xlsx|net|zip|gz|png|svg|pdf)$/;

/** A message with the page's forms in the place of the command line's flags and settings. */
export function inPageWords(message: string): string {
  let namesSetting = false;
  const worded = message
    .replace(/To report the fault, run again with GRAPHSVC_DEBUG=1.*/, "Please report the fault.")
    .replace(/ or give --plugins-dir/, " on the server")
    .replace(SETTING, (whole, plugin: string, name: string) => {
      if (FILE_ENDING.test(name)) return whole;
      namesSetting = true;
      return `“${name}” of “${plugin}”`;
    });
  return inFormWords(namesSetting ? `${worded} (See “Run and download”.)` : worded);
}
