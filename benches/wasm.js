// Usage: wasm.js OPTIONS SEED... < PROBLEM
// Prints one report for each seed, with `seconds` measured around the whole call.

import { readFileSync } from "node:fs";
import { solve } from "../target/npm/index.js";

const [options, ...seeds] = process.argv.slice(2).map((argument) => JSON.parse(argument));
const problem = readFileSync(0, "utf8");
for (const seed of seeds) {
  const start = performance.now();
  const { objective, samples } = await solve(problem, { ...options, seed, workers: 1 });
  console.log(JSON.stringify({ objective, samples, seconds: (performance.now() - start) / 1000 }));
}
