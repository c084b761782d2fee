// The download that the first answer needs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { isRelease } from "./build.js";
import { FIRST_ANSWER_KILOBYTES, filesForFirstAnswer, kilobytes } from "./download.js";
import { site } from "./site.js";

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
  assert.deepEqual(files.filter((file) => /^(lab|temml).*\.(js|wasm)$/.test(file)), []);
});

test("the first answer is within its download budget", { skip: !isRelease && "only a release build is small" }, async () => {
  const size = kilobytes(await firstFiles());
  assert.ok(size <= FIRST_ANSWER_KILOBYTES, `${size} kB`);
});
