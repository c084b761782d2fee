// The download that the first answer needs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { isRelease } from "./build.js";
import { FIRST_ANSWER_KILOBYTES, filesForFirstAnswer, kilobytes } from "./download.js";
import { editor, objectiveIs, open, pageTest, phase, press, site } from "./site.js";

async function firstFiles() {
  const context = await site.browser.newContext({ serviceWorkers: "block" });
  try {
    return await filesForFirstAnswer(await context.newPage(), site.url);
  } finally {
    await context.close();
  }
}

test("the first answer needs the engine, but neither the laboratory nor the typesetter", async () => {
  const files = await firstFiles();
  assert.ok(files.includes("worker_bg.wasm"));
  assert.deepEqual(files.filter((file) => /^(lab_bg|laboratory|highs|temml)/.test(file)), []);
});

test("the first answer is within its download budget", { skip: !isRelease && "only a release build is small" }, async () => {
  const size = kilobytes(await firstFiles());
  assert.ok(size <= FIRST_ANSWER_KILOBYTES, `${size} kB`);
});

const blockLaboratory = (context) => context.route("**/lab_bg.wasm", (route) => route.abort());

pageTest("models and their links need no laboratory, even after a file has failed to load it", async (page, context) => {
  await editor(page).fill("2 1\n1 2 4");
  await page.getByTestId("reading").locator(".mistake").waitFor();
  await editor(page).fill("integer k in [0, 6]\nmaximize k");
  await objectiveIs(page, 6);
  await press(page, "Share");
  await page.waitForURL(/#/);
  const other = await context.newPage();
  await other.goto(page.url());
  await objectiveIs(other, 6);

  await context.unrouteAll();
  await editor(page).fill("2 1\n1 2 4");
  await objectiveIs(page, 4);
}, async (context) => {
  // A service worker's requests would not be blocked.
  await context.addInitScript(() => delete Navigator.prototype.serviceWorker);
  await blockLaboratory(context);
});

const model = "integer é in [0, 7]\nmaximize é";
const FILES_FOR_LABORATORY = {
  "gzipped.anl": gzipSync(model),
  "windows.anl": Buffer.from(model, "latin1"),
  "utf16.anl": Buffer.from(model, "utf16le"),
  "like-a-model.lp": "maximize x\nsubject to\n c: x <= 7\nend",
};
for (const [name, content] of Object.entries(FILES_FOR_LABORATORY)) {
  pageTest(`${name} is passed on to the laboratory's module`, async (page) => {
    await open(page, { [name]: content });
    await press(page, "Solve");
    await phase(page, "solved");
    await objectiveIs(page, 7);
  });
}
