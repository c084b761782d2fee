#!/usr/bin/env node
// Answers `solve FILE --json …` as the command does, but with the npm package, so that the league's
// runner can measure it. It knows only the flags that the runner uses.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { solve } from "../target/npm/index.js";

const names = ["time", "threads", "seed", "data", "as", "format", "vartype"];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { json: { type: "boolean" }, ...Object.fromEntries(names.map((name) => [name, { type: "string" }])) },
});
const [dataName, dataFile] = values.data?.split("=") ?? [];
const report = await solve(readFileSync(positionals[1]), {
  time: Number(values.time),
  workers: Number(values.threads),
  seed: Number(values.seed),
  as: values.as,
  format: values.format,
  vartype: values.vartype,
  data: dataFile && { [dataName]: readFileSync(dataFile, "utf8") },
});
console.log(JSON.stringify({ status: report.status, objective: report.objective }));
