// The page's budgets: what it downloads, and how long it holds the main thread on a large graph and on the examples.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { executablePath } from "../tests/browser/browsers.js";
import { FIRST_ANSWER_KILOBYTES, filesForFirstAnswer, kilobytes } from "../tests/browser/download.js";
import { randomGraph } from "../tests/browser/graphs.js";

const G81 = "../shared/instances/G81.txt.gz";
const SETTLING_MS = 400;

const server = spawn("target/release/annealab", ["serve", "--port", "0"]);
const origin = String(await once(server.stdout, "data")).match(/http:\S+/)[0];
const browser = await chromium.launch({ executablePath });
const context = await browser.newContext({ serviceWorkers: "block" });
const page = await context.newPage();
const needed = kilobytes(await filesForFirstAnswer(page, origin));

await page.evaluate(() => {
  globalThis.longest = 0;
  const note = (list) => list.getEntries().forEach(({ duration }) => (globalThis.longest = Math.max(globalThis.longest, duration)));
  new PerformanceObserver(note).observe({ type: "longtask" });
});

/** The longest task since the last call. The browser reports none under 50 ms. */
async function takeLongestTask() {
  const longest = await page.evaluate(() => globalThis.longest);
  await page.evaluate(() => (globalThis.longest = 0));
  return longest ? `${longest} ms` : "under 50 ms";
}

const buffer = existsSync(G81) ? readFileSync(G81) : gzipSync(randomGraph(20_000, 40_000));
await page.getByLabel("Open file").setInputFiles({ name: "graph.gz", mimeType: "application/gzip", buffer });
await page.getByText("20,000 vertices").waitFor();
await page.locator("[data-phase=solved] .picture").waitFor();
await page.getByTestId("assignment").waitFor();
await page.waitForTimeout(SETTLING_MS);
const longestOnGraph = await takeLongestTask();

const gallery = page.getByRole("button", { name: "Examples" });
const cards = page.locator(".cards button");
await gallery.click();
const examples = await cards.count();
await page.keyboard.press("Escape");
for (let example = 0; example < examples; example++) {
  for (const name of ["Explain", "Watch"]) {
    await page.getByRole("tab", { name }).click();
    await gallery.click();
    await cards.nth(example).click();
    await page.waitForTimeout(SETTLING_MS);
    await page.locator("[data-phase=solved]:not(:has([aria-busy=true]))").waitFor();
    await page.waitForTimeout(SETTLING_MS);
  }
}
const longestOnExamples = await takeLongestTask();
await browser.close();
server.kill();

const all = kilobytes(readdirSync("dist", { recursive: true }).filter((file) => /\.(wasm|js|css|html)$/.test(file)));
console.log(`
| Measure | Figure | Budget |
|---|--:|--:|
| All wasm, JS, CSS and HTML, gzipped | ${all} kB | none |
| What the first answer needs, gzipped | ${needed} kB | ${FIRST_ANSWER_KILOBYTES} kB |
| Longest main-thread task while ${existsSync(G81) ? "G81" : "a graph of 20,000 vertices"} loads and solves | ${longestOnGraph} | 100 ms |
| The same while each example opens under Explain and under Watch | ${longestOnExamples} | 100 ms |`);
