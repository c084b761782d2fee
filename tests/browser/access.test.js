// The page for people who use a screen reader, only the keyboard, or a phone.

import assert from "node:assert/strict";
import axe from "axe-core";
import { example, objectiveIs, pageTest, press, settled, shownText, site } from "./site.js";

/** Waits for the page to settle, and checks it against every rule of axe and the window's width. */
async function assertAccessible(page, what) {
  await settled(page);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"] }));
  assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), [], what);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize().width, what);
}

pageTest("axe finds no fault in any tab, menu or dialog, in either theme, and nothing overflows a phone", async (page) => {
  await page.evaluate(axe.source);
  await example(page, "Let the compiler write the penalty");
  await objectiveIs(page, 8);
  await page.getByText("Settings", { exact: true }).click();
  for (const [colorScheme, width, buttons] of [["light", 1280, ["Your work", "Method: Auto", "Hardware"]], ["dark", 375, ["Examples", "More", "Copy", "Share"]]]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      await assertAccessible(page, await tab.textContent());
    }
    await page.getByRole("tab").first().click();
    for (const button of buttons) {
      await press(page, button);
      await assertAccessible(page, button);
      await page.keyboard.press("Escape");
    }
  }
  await page.goto(`${site.url}docs/solving.html`);
  await page.evaluate(axe.source);
  await assertAccessible(page, "the manual");
});

pageTest("the keyboard alone edits, solves, resizes, changes tabs and works a menu", async (page) => {
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 60; presses++) {
      await page.keyboard.press("Tab");
      if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
    }
    assert.fail(`Tab never reaches ${selector}`);
  };
  await tabTo(".cm-content");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.type("spin s\nmaximize 4 * s");
  await page.keyboard.press("ControlOrMeta+Enter");
  await objectiveIs(page, 4);
  assert.equal(await shownText(page), "spin s\nmaximize 4 * s");
  await tabTo("[role=separator]");
  await page.keyboard.press("ArrowRight");
  await page.locator('[aria-valuenow="48"]').waitFor();
  await tabTo("[role=tab]");
  await page.keyboard.press("ArrowRight");
  await page.getByRole("tabpanel", { name: "Explain" }).waitFor();

  await page.getByRole("button", { name: "Method: Auto" }).press("Enter");
  await page.locator("[role=menuitemradio]:focus").waitFor();
  for (const key of ["ArrowUp", "ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await page.locator("button:focus", { hasText: "Method: Annealing" }).waitFor();
  assert.equal(await page.getByRole("menu").count(), 0);
});
