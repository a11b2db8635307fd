// Prints, as JSON, what Gephi Lite's parser finds in a GEXF file.
const text = require("fs").readFileSync(process.argv[2], "utf8");
const graph = require("graphology-gexf").parse(require("graphology"), text);
console.log(JSON.stringify(graph.export()));
