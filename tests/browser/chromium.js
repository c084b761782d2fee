// Finds the browser for the tests. Run directly, it prints the path, or fails if there is none.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const folders = process.env.PATH.split(delimiter);

export const executablePath = [
  process.env.CHROMIUM ?? "",
  ...["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name))),
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  chromium.executablePath(),
].find(existsSync);

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  if (!executablePath) process.exit(1);
  console.log(executablePath);
}
