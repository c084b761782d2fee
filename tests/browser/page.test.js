import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { executablePath } from "./chromium.js";
import { cut, randomGraph } from "./graphs.js";

let server, browser, origin;

// Serving the whole checkout puts the site under the sub-path /dist/.
before(async () => {
  server = spawn("target/release/annealab", ["serve", "--site", ".", "--port", "0"]);
  origin = String(await once(server.stdout, "data")).match(/http:\S+/)[0];
  browser = await chromium.launch({ executablePath });
});

after(async () => {
  server.kill();
  await browser.close();
});

const phase = (page, name) => page.locator(`[data-phase=${name}]`).waitFor();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const editor = (page) => page.getByLabel("Problem text");
const objective = async (page) => Number(await page.getByTestId("objective").getAttribute("data-value"));

/** A test that starts on the solved first page, and fails on any error or outside request. */
function pageTest(name, body) {
  test(name, async () => {
    const page = await browser.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith(origin) || faults.push(request.url()));
    await page.goto(`${origin}dist/`);
    await phase(page, "solved");
    await body(page);
    assert.deepEqual(faults, []);
    await page.close();
  });
}

async function open(page, name, content) {
  await page.getByLabel("Open file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  await phase(page, "idle");
}

async function set(page, label, value) {
  await page.getByText("Settings").click();
  await page.getByLabel(label, { exact: true }).fill(value);
}

async function shownAssignment(page) {
  const sides = {};
  const next = page.getByRole("button", { name: "Next", disabled: false });
  for (;;) {
    const cells = await page.getByTestId("assignment").locator("dt, dd").allTextContents();
    for (let cell = 0; cell < cells.length; cell += 2) sides[cells[cell]] = Number(cells[cell + 1]);
    if ((await next.count()) === 0) return sides;
    await next.click();
  }
}

pageTest("the first visit shows a solved example with both plots", async (page) => {
  assert.equal(await objective(page), cut(await editor(page).inputValue(), await shownAssignment(page)));
  assert.equal(await page.locator("figure svg").count(), 2);
});

pageTest("the displayed cut of an opened graph is that of the displayed assignment", async (page) => {
  const graph = randomGraph(2300, 9000);
  await open(page, "graph.txt.gz", gzipSync(graph));
  await set(page, "Seconds", "0.5");
  await press(page, "Solve");
  await phase(page, "solved");
  assert.equal(await objective(page), cut(graph, await shownAssignment(page)));
});

pageTest("Stop keeps the best so far", async (page) => {
  const graph = randomGraph(900, 4000);
  await open(page, "graph.txt", graph);
  await set(page, "Seconds", "1000");
  await press(page, "Solve");
  const live = await objective(page);
  await page.locator("figure svg").waitFor();
  await press(page, "Stop");
  await phase(page, "solved");
  assert.ok((await objective(page)) >= live);
  assert.equal(await objective(page), cut(graph, await shownAssignment(page)));
});

pageTest("a malformed problem gives its line, stays in the editor and stays text", async (page) => {
  const text = "3 2\n1 2 1\n2 3 <b>1</b>\n";
  await editor(page).fill(text);
  await page.getByText("Out of date").waitFor();
  await press(page, "Solve");
  assert.match(await page.getByRole("alert").textContent(), /line 3.*expected a finite number, found `<b>1<\/b>`/);
  assert.equal(await editor(page).inputValue(), text);
  assert.equal(await page.getByTestId("objective").count(), 0);
});

pageTest("choosing an example solves it, and what was typed can be brought back", async (page) => {
  await editor(page).fill("my draft");
  await page.getByLabel("Examples").selectOption({ label: "Max-cut: the Petersen graph" });
  await page.getByText("10 vertices").waitFor();
  assert.equal(await objective(page), 12);
  await press(page, "Back to the previous problem");
  await phase(page, "idle");
  assert.equal(await editor(page).inputValue(), "my draft");
});

pageTest("a typed model is answered in its own names, which stay text", async (page) => {
  await editor(page).fill('binary x[["<b>", "c"]]\nmaximize 2 * x["<b>"] + x["c"]\nrequire sum(x) <= 1');
  await press(page, "Solve");
  await page.getByText("2 variables").waitFor();
  assert.deepEqual(await shownAssignment(page), { "x[<b>]": 1, "x[c]": 0 });
});

pageTest("a model with no feasible point shows no objective, and names what is broken", async (page) => {
  await editor(page).fill("binary a, b\nrequire three: a + b == 3");
  await press(page, "Solve");
  assert.match(await page.getByRole("alert").textContent(), /No feasible point.*three/);
  assert.equal(await page.getByTestId("objective").count(), 0);
});

pageTest("a dropped file is opened", async (page) => {
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "q.csv"));
    return transfer;
  }, readFileSync("examples/partition.csv", "utf8"));
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await phase(page, "idle");
  await press(page, "Solve");
  await phase(page, "solved");
  assert.equal(await objective(page), -1156);
});

pageTest("the npm package solves in a browser", async (page) => {
  const report = await page.evaluate(async (url) => {
    const { solve } = await import(url);
    return solve("3 3\n1 2 1\n2 3 1\n1 3 1", { reads: 20 });
  }, `${origin}target/npm/index.js`);
  assert.deepEqual(report.samples, [{ objective: 2, feasible: true, count: 20 }]);
});
