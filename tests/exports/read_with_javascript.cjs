// Prints the labels and the number of edges that graphology or Cytoscape.js finds in a file.
const load = require("module").createRequire(require("path").join(__dirname, "../../viewer/"));
const file = process.argv[2];
const text = require("fs").readFileSync(file, "utf8");

if (file.endsWith(".cyjs")) {
  const graph = load("cytoscape")({ ...JSON.parse(text), headless: true, styleEnabled: true });
  const nodes = graph.nodes().map((node) => ({ label: node.style("label"), ...node.position() }));
  console.log(JSON.stringify({ nodes, edges: graph.edges().length }));
  graph.destroy();
} else {
  const graph = load(`graphology-${file.split(".").pop()}`).parse(load("graphology"), text);
  console.log(JSON.stringify({ nodes: graph.mapNodes((_, values) => values), edges: graph.size }));
}
