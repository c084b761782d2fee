import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { compile, convert, RefusalError, solve } from "../../target/npm/index.js";
import { command } from "./build.js";
import { cut, randomGraph } from "./graphs.js";

const graph = randomGraph(200, 900);
const answer = ({ objective, assignment, samples }) => ({ objective, assignment, samples });

test("any number of workers gives the samples of the native command", async () => {
  for (const input of [graph, readFileSync("examples/spin-glass.coo", "utf8")]) {
    for (const solver of ["anneal", "tempering", "tabu", "bifurcation", "descent", "search"]) {
      const flags = `solve - --json --reads 70 --sweeps 50 --seed 3 --solver ${solver}`.split(" ");
      const native = JSON.parse(execFileSync(command, flags, { input, stdio: "pipe" }));
      const calls = [1, 3].map((workers) => solve(input, { solver, reads: 70, sweeps: 50, seed: 3, workers }));
      for (const report of await Promise.all(calls)) assert.deepEqual(answer(report), answer(native), solver);
    }
  }
});

test("a large input is read once, and its arrays give the other workers the command's samples", async () => {
  const large = randomGraph(3000, 100_000);
  // Cubic terms have no arrays, so every worker has to read this one.
  const cubic = `binary x[range(9)]\nminimize sum((i - 3) * x[i] * x[i + 1] * x[i + 2] for i in range(7))\n${"# padding\n".repeat(110_000)}`;
  for (const input of [large, cubic]) {
    assert.ok(input.length > 2 ** 20);
    const native = JSON.parse(execFileSync(command, "solve - --json --reads 200 --sweeps 5 --seed 3".split(" "), { input, stdio: "pipe" }));
    const report = await solve(input, { reads: 200, sweeps: 5, seed: 3, workers: 3 });
    assert.deepEqual([answer(report), report.reading, report.warnings], [answer(native), native.reading, native.warnings]);
  }
  await assert.rejects(solve(`${large}\n1 x 1`, { workers: 2 }), RefusalError);
  await assert.rejects(solve(large, { workers: 2, signal: AbortSignal.abort() }), { name: "AbortError" });
});

test("gzipped bytes are solved, and the objective is the assignment's cut", async () => {
  const report = await solve(gzipSync(graph), { time: 0.1 });
  assert.equal(report.objective, cut(graph, report.assignment));
});

test("a model takes parameters and data, and nesting up to the limit", async () => {
  const model = `param n = 0\nminimize ${"abs(".repeat(190)}n + data("d").k${")".repeat(190)}`;
  assert.equal((await solve(model, { set: { n: 2 }, data: { d: { k: 5 } }, reads: 1 })).objective, 7);
});

test("a timed run is repeated from its steps", async () => {
  const first = await solve(graph, { time: 0.15, workers: 2 });
  assert.deepEqual(answer(await solve(graph, { seed: first.seed, steps: first.steps })), answer(first));
});

test("a timed run whose workers shared points is repeated from its steps, here and by the command", async () => {
  const text = `let n = 40
let flow = [[round(9 * random(i, j, "flow")) for j in range(n)] for i in range(n)]
let distance = [[round(9 * random(i, j, "distance")) for j in range(n)] for i in range(n)]
permutation site of range(n)
minimize sum(flow[i][j] * distance[site[i]][site[j]] for i in range(n) for j in range(n) if i != j)
require site[0] + site[1] + site[2] <= 50`;
  const hasShared = (report) => report.steps?.some(({ imports }) => imports.length > 0);
  // On a busy machine, a short run may end before any point is passed on.
  let first;
  for (const time of [1, 3, 9]) {
    first = await solve(text, { time, workers: 2 });
    if (hasShared(first)) break;
  }
  assert.ok(hasShared(first));

  const options = { seed: first.seed, steps: first.steps };
  assert.deepEqual(answer(await solve(text, options)), answer(first));
  const input = JSON.stringify({ format: "annealab-project", version: 1, source: { text }, options });
  const native = JSON.parse(execFileSync(command, ["solve", "-", "--json"], { input, stdio: "pipe" }));
  assert.deepEqual(answer(native), answer(first));
});

test("a model is compiled and converted, and several files are one problem", async () => {
  const qubo = await compile("binary a, b\nmaximize 2 * a + b\nrequire one: a + b <= 1");
  assert.deepEqual([qubo.linear, qubo.quadratic, qubo.constraints], [[-2, -1], [[0, 1, 2]], [{ name: "one", weight: 2, bits: 0 }]]);
  const { bytes, warnings } = await convert("2 1\n1 2 4", { to: "npy" });
  assert.match(warnings.join(), /negated/);
  assert.equal((await solve(bytes)).objective, -4);
  const objective = JSON.stringify({ file_type: "objective", num_variables: 1, data: [{ i: 0, j: 0, val: 3 }] });
  const rows = JSON.stringify({ file_type: "constraints", num_constraints: 1, data: [[2, 2]] });
  assert.equal((await solve([objective, rows])).objective, 3);
  await assert.rejects(convert(graph, { to: "xyz" }), RefusalError);
  await assert.rejects(compile(graph, { signal: AbortSignal.abort() }), { name: "AbortError" });
});

test("an abort keeps the best so far", async () => {
  const controller = new AbortController();
  let seen = -Infinity;
  const onProgress = ({ best }) => {
    if (best === null) return;
    seen = best;
    controller.abort();
  };
  const report = await solve(graph, { sweeps: 1e12, signal: controller.signal, onProgress });
  assert.ok(report.objective >= seen);
  assert.equal(report.objective, cut(graph, report.assignment));
});

test("an abort before there is an answer rejects", async () => {
  await assert.rejects(solve(graph, { signal: AbortSignal.abort() }), { name: "AbortError" });
});

test("a target ends an endless run", async () => {
  const report = await solve(readFileSync("examples/petersen.txt"), { reads: 1e12, target: 12 });
  assert.equal(report.objective, 12);
});

test("bad input and options are refused, and the next call works", async () => {
  await assert.rejects(solve("2 1\n1 x 1"), (error) => {
    assert.ok(error instanceof RefusalError);
    assert.deepEqual(error.diagnostics[0].span.start, { line: 2, column: 3 });
    return true;
  });
  for (const options of [{ sweep: 1 }, { time: NaN }, { reads: -1 }, { workers: 0 }, { solver: "x" }, { seed: 1.5 }, { signal: new AbortController() }]) {
    await assert.rejects(solve(graph, options), RefusalError);
  }
  assert.equal((await solve("2 1\n1 2 4", { reads: 1, time: null, set: null })).objective, 4);
  assert.equal((await solve("param w = {}\nbinary x\nmaximize w.a * x", { set: { w: new Map([["a", 3]]) } })).objective, 3);
});

test("a refused option is named", async () => {
  await assert.rejects(solve(graph, { all: "yes" }), { message: /the option `all` must be true or false, not "yes"/ });
  await assert.rejects(solve(graph, { solver: "atoms", shaper: "x" }), { message: /the option `shaper`.*`matched`/ });
  await assert.rejects(compile(graph, { unbalanced: [1] }), { message: /the option `unbalanced` must be two numbers/ });
});

test("warm workers do not keep Node alive", () => {
  const script = `import { solve } from "./target/npm/index.js";
    for (const weight of [4, 5]) console.log(String((await solve("2 1\\n1 2 " + weight)).objective));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], { timeout: 60_000 });
  assert.equal(output.toString(), "4\n5\n");
});

test("the laboratory reads the whole model, and trains to the command's angles", async () => {
  const model = `spin s
integer k in [-1, 2] encoding unary
real r in [0, 1] step 0.5
discrete size in ["small", 2] encoding domain_wall
binary pick[["é", (1, 2)]]
maximize s - k^2 + r + 3 * (k > 0) + (size == 2) + sum(pick)
require own weight 9: k != 1
require r < 1
prefer tidy weight 2.5: pick["é"] == 0
fix pick[(1, 2)] = 1`;
  const annealab = (...flags) => execFileSync(command, flags, { input: model, stdio: "pipe" });
  for (const to of ["lp", "bqm", "latex"]) {
    assert.deepEqual(Buffer.from((await convert(model, { to })).bytes), annealab("convert", "-", "--to", to, "-o", "-"));
  }
  const native = JSON.parse(annealab("solve", "-", "--json", "--solver=qaoa", "--layers=2", "--seed=1"));
  const { samples, details } = await solve(model, { solver: "qaoa", layers: 2, seed: 1 });
  assert.deepEqual([samples, details.qaoa.gammas], [native.samples, native.details.qaoa.gammas]);
});
