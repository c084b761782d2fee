// HiGHS in the page and in the npm package.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { solve } from "../../target/npm/index.js";
import { command } from "./build.js";
import { objective, open, pageTest, phase, press, serve, set, site } from "./site.js";

/** Lot sizing with set-up costs, whose weak relaxation only cutting planes mend in time. */
const lotSizing = `let demand[p in range(8), t in range(12)] = randint(20, 99, p, t)
binary runs[range(8), range(12)]
real made[range(8), range(12)], stock[range(8), range(12)] in [0, 1200]
minimize sum((150 + 20 * p) * runs[p, t] + stock[p, t] for p in range(8) for t in range(12))
require made[p, 0] - stock[p, 0] == demand[p, 0] for p in range(8)
require stock[p, t - 1] + made[p, t] - stock[p, t] == demand[p, t] for p in range(8) for t in range(1, 12)
require made[p, t] <= 1200 * runs[p, t] for p in range(8) for t in range(12)
require sum(runs[p, t] for p in range(8)) <= 7 for t in range(1, 12)`;

const tooHardToProve = `binary x[range(200)]
maximize sum(randint(500, 999, i) * x[i] for i in range(200))
require sum(randint(1, 999, i, k) * x[i] for i in range(200)) <= 25000 for k in range(30)`;

const MIPLIB_FILE = "../shared/league/files/set1ch.mps.gz";

async function solveInPage(page, files, seconds) {
  await open(page, files);
  await set(page, "Seconds", seconds);
  await press(page, "Solve");
  await phase(page, "solved");
}

const assertProved = (page) => page.getByText(/proved optimal/i).first().waitFor();

test("the package proves a linear model, and its steps repeat the answer but not the proof", async () => {
  for (const workers of [1, 2]) {
    const report = await solve(lotSizing, { time: 60, workers });
    assert.equal(report.status, "optimal");
    const again = await solve(lotSizing, { seed: report.seed, steps: report.steps });
    assert.deepEqual(again.assignment, report.assignment);
    assert.deepEqual([again.status, again.bound], ["feasible", undefined]);
    const native = JSON.parse(execFileSync(command, ["solve", "-", "--json", "--time", "20"], { input: lotSizing, stdio: "pipe" }));
    assert.ok(native.bound <= report.objective + 1e-3 && report.objective <= native.objective + 1e-3);
  }
});

test("a run is stopped while HiGHS is solving, and the next one has HiGHS again", async () => {
  const report = await solve(tooHardToProve, { time: 600, workers: 2, signal: AbortSignal.timeout(3000) });
  assert.equal(report.status, "feasible");
  assert.equal((await solve(lotSizing, { time: 60, workers: 2 })).status, "optimal");
});

if (existsSync(MIPLIB_FILE)) {
  pageTest("the page solves a MIPLIB file to its proof", async (page) => {
    await solveInPage(page, { "set1ch.mps.gz": readFileSync(MIPLIB_FILE) }, "60");
    await assertProved(page);
    assert.ok(Math.abs((await objective(page)) - 54537.75) < 1e-3);
  });
} else {
  test("the page solves a MIPLIB file to its proof", { skip: "needs ../shared" });
}

/** Opens a copy of the site that `change` may damage, and passes on the page and the server. */
async function withCopyOfSite(change, body) {
  const folder = mkdtempSync(join(tmpdir(), "annealab-"));
  cpSync("dist", folder, { recursive: true });
  change(folder);
  const server = await serve(folder);
  const context = await site.browser.newContext();
  try {
    const page = await context.newPage();
    await page.goto(server.origin);
    await phase(page, "solved");
    await body(page, server);
  } finally {
    await context.close();
    server.stop();
    rmSync(folder, { recursive: true });
  }
}

test("HiGHS works offline", () =>
  withCopyOfSite(
    () => undefined,
    async (page, server) => {
      await page.evaluate(() => navigator.serviceWorker.ready);
      server.stop();
      await page.reload();
      await phase(page, "solved");
      await solveInPage(page, { "lots.anl": lotSizing }, "60");
      await assertProved(page);
    },
  ));

test("without HiGHS the run goes on, and says so", () =>
  withCopyOfSite(
    (folder) => rmSync(join(folder, "highs.wasm")),
    async (page) => {
      await solveInPage(page, { "knapsacks.anl": tooHardToProve }, "8");
      await page.getByText("HiGHS could not be loaded").waitFor();
      assert.ok((await objective(page)) > 0);
    },
  ));
