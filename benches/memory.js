// The page's memory over a thousand rounds of editing and solving, after a hundred to warm up.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { executablePath } from "../tests/browser/browsers.js";

const server = spawn("target/release/annealab", ["serve", "--port", "0"]);
const origin = String(await once(server.stdout, "data")).match(/http:\S+/)[0];
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage();
await page.goto(origin);
const [tools, whole] = [await page.context().newCDPSession(page), await browser.newBrowserCDPSession()];

async function megabytes() {
  await tools.send("HeapProfiler.collectGarbage");
  const { processInfo } = await whole.send("SystemInfo.getProcessInfo");
  const resident = (id) => Number(readFileSync(`/proc/${id}/status`, "utf8").match(/RssAnon:\s+(\d+)/)[1]) / 1024;
  const tab = Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => resident(id)));
  return `${(await tools.send("Memory.getDOMCounters")).nodes} | ${((await tools.send("Runtime.getHeapUsage")).usedSize / 2 ** 20).toFixed(1)} MB | ${Math.round(tab)} MB`;
}

console.log("\n| After round | Nodes | Script heap | The tab, with its workers |\n|---|--:|--:|--:|");
for (let round = 1; round <= 1100; round++) {
  // Pasted, because the browser itself keeps the nodes of the last thousand typed edits for undoing.
  await page.getByLabel("Problem text").press("Control+a");
  await page.getByLabel("Problem text").evaluate((editor, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, `binary x[range(12)]\nmaximize ${round} * sum(x)\nrequire sum(x) <= 1`);
  await page.keyboard.press("Control+Enter");
  await page.locator(`[data-phase=solved] [data-value="${round}"]`).waitFor();
  if (round % 250 === 100) console.log(`| ${round} | ${await megabytes()} |`);
}
await browser.close();
server.kill();
