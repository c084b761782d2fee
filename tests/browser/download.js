// What the page downloads, for the test of its budget and for benches/page.js.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

export const FIRST_ANSWER_KILOBYTES = 1500;

/** The size of some files of dist/ after gzip. */
export function kilobytes(files) {
  const sizes = files.map((file) => gzipSync(readFileSync(`dist/${file}`), { level: 9 }).length);
  return Math.round(sizes.reduce((sum, size) => sum + size, 0) / 1000);
}

/** Opens the site at `url`, and lists what it fetched. The editor is held back, so the answer cannot depend on it. */
export async function filesForFirstAnswer(page, url) {
  const files = new Set();
  page.context().on("request", (request) => files.add(request.url().replace(url, "") || "index.html"));
  await page.route("**/codemirror-*", async (route) => {
    await page.getByTestId("assignment").waitFor();
    await route.continue();
  });
  await page.goto(url);
  await page.getByTestId("assignment").waitFor();
  await page.getByLabel("Problem text").waitFor();
  return [...files].filter((file) => !file.startsWith("codemirror-"));
}
