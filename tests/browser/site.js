// A served site and a browser for the tests of one file, and what the tests do with the page.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { after, before, test } from "node:test";
import { deflateSync } from "node:zlib";
import { chromium } from "playwright-core";
import { executablePath } from "./browsers.js";
import { command } from "./build.js";

/** Serves a folder on loopback, on a port of its own. */
export async function serve(folder, ...flags) {
  const server = spawn(command, ["serve", "--site", folder, "--port", "0", ...flags]);
  const origin = String(await once(server.stdout, "data")).match(/http:\S+/)[0];
  return { origin, stop: () => server.kill() };
}

export const site = {};

// Serving the whole checkout puts the site under the sub-path /dist/.
before(async () => {
  Object.assign(site, await serve("."), { browser: await chromium.launch({ executablePath }) });
  site.url = `${site.origin}dist/`;
});

after(async () => {
  site.stop();
  await site.browser.close();
});

export const phase = (page, name) => page.locator(`[data-phase=${name}]:not(.stale)`).waitFor();
/** Waits until no part of the page is still to come, and so nothing moves any more. */
export const settled = (page) => page.locator("[aria-busy=true]").first().waitFor({ state: "detached" });
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
/** By the keyboard, since the tabs move when a run ends, and a click can then miss. */
export const tab = (page, name) => page.getByRole("tab", { name }).press("Enter");
/** Opens one of the views that a tab chooses among. */
export async function view(page, tabName, name) {
  await tab(page, tabName);
  await settled(page);
  await press(page, name);
}
/** Opens a folded part of the Explain tab. */
export async function unfold(page, part) {
  await tab(page, "Explain");
  await settled(page);
  await page.getByText(part).click();
}
export const editor = (page) => page.getByLabel("Problem text");
export const shownText = (page) => editor(page).evaluate((content) => [...content.querySelectorAll(".cm-line")].map((line) => line.textContent).join("\n"));
export const objective = async (page) => Number(await page.getByTestId("objective").getAttribute("data-value"));
export const objectiveIs = (page, value) => page.locator(`[data-phase=solved] [data-testid=objective][data-value="${value}"]`).waitFor();
export const example = (page, title) => press(page, "Examples").then(() => page.getByRole("dialog").getByText(title, { exact: true }).click());
/** Opens the menu whose button's caption begins so, and chooses an item by its caption. */
export async function choose(page, menu, item) {
  await page.getByRole("button", { name: new RegExp(`^${menu}(:|$)`) }).click();
  await page.getByRole("menu").getByText(item, { exact: true }).first().click();
}

/** The fragment of a link to a problem. */
export const fragmentOf = (text, options) => `v2.${deflateSync(JSON.stringify({ source: { text }, options })).toString("base64url")}`;

/** A test that starts on the solved first page, and fails on any error or request to the outside. */
export function pageTest(name, body, prepare = () => undefined) {
  test(name, async () => {
    const context = await site.browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
    context.setDefaultTimeout(20_000);
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => /^(http:\/\/127\.0\.0\.1:|data:|blob:)/.test(request.url()) || faults.push(request.url()));
    try {
      await prepare(context);
      const page = await context.newPage();
      await page.goto(site.url);
      await phase(page, "solved");
      await editor(page).waitFor();
      await body(page, context);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export async function open(page, files) {
  const chosen = Object.entries(files).map(([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) }));
  await page.getByLabel("Open file").setInputFiles(chosen);
  await page.locator("[data-phase]:not([data-phase=opening])").waitFor();
}

export async function set(page, label, value) {
  const field = page.getByLabel(label, { exact: true });
  if (!(await field.isVisible())) await page.getByText("Settings", { exact: true }).first().click();
  await field.fill(value);
}

export async function shownValues(page) {
  const values = {};
  const table = page.getByTestId("assignment");
  const next = table.getByRole("button", { name: "Next", disabled: false });
  for (;;) {
    await table.waitFor();
    await settled(page);
    const cells = await table.locator("dt, dd").allTextContents();
    for (let cell = 0; cell < cells.length; cell += 2) values[cells[cell]] = Number(cells[cell + 1]);
    if ((await next.count()) === 0) return values;
    await next.click();
  }
}

export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return Buffer.concat(await (await download.createReadStream()).toArray());
}
