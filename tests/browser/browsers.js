// Finds the browsers for the tests. Run with a name, it fails if that one is missing.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const inPath = (...names) => names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));

export const executablePath = [
  process.env.CHROMIUM ?? "",
  ...inPath("chromium", "chromium-browser", "google-chrome"),
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  chromium.executablePath(),
].find(existsSync);

export const firefox = inPath("firefox-esr", "firefox").find(existsSync);

if (process.argv[1] === fileURLToPath(import.meta.url) && !{ chromium: executablePath, firefox }[process.argv[2]]) process.exit(1);
