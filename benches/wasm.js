// Usage: wasm.js READS SWEEPS SEED... < GRAPH
// Prints one report for each seed, with `seconds` measured around the whole call.

import { readFileSync } from "node:fs";
import { solve } from "../target/npm/index.js";

const [reads, sweeps, ...seeds] = process.argv.slice(2).map(Number);
const graph = readFileSync(0, "utf8");
for (const seed of seeds) {
  const start = performance.now();
  const { samples } = await solve(graph, { solver: "anneal", reads, sweeps, seed, workers: 1 });
  console.log(JSON.stringify({ samples, seconds: (performance.now() - start) / 1000 }));
}
