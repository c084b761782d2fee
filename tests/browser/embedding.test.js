// The playground in other people's pages.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { editor, objectiveIs, pageTest, phase, press, serve, site } from "./site.js";

/** Opens a folder that `fill` makes, from another origin than the playground's. */
async function visit(page, fill, body) {
  const folder = mkdtempSync(join(tmpdir(), "annealab-"));
  const { origin, stop } = await serve(fill(folder) ?? folder);
  try {
    await page.goto(origin);
    await body();
  } finally {
    stop();
    rmSync(folder, { recursive: true });
  }
}

const inside = (page, number) => page.locator("annealab-playground iframe").nth(number).contentFrame();

pageTest("several embeds on another origin solve when seen, size themselves and tell their results", async (page) => {
  const html = `<!doctype html><meta charset="utf-8"><script src="${site.url}embed.js"></script>
    <script>results = []; addEventListener("result", (event) => results.push(event.detail.objective))</script>
    <button>Host</button>
    <annealab-playground theme="dark" tabs="qubo" readonly>
      integer é in [0, 9]
      maximize é
      require é &lt;= 4
    </annealab-playground>
    <div style="height: 3000px"></div>
    <annealab-playground src="graph.txt" height="400" as="clique"></annealab-playground>`;
  const fill = (folder) => {
    writeFileSync(join(folder, "index.html"), html);
    cpSync("examples/petersen.txt", join(folder, "graph.txt"));
  };
  await visit(page, fill, async () => {
    const [first, second] = [inside(page, 0), inside(page, 1)];
    await objectiveIs(first, 4);
    assert.deepEqual(await first.getByRole("tab").allTextContents(), ["QUBO"]);
    assert.equal(await editor(first).getAttribute("aria-readonly"), "true");
    assert.equal(await first.locator("body").evaluate((body) => getComputedStyle(body).backgroundColor), "rgb(20, 23, 28)");
    assert.deepEqual(await page.evaluate(() => [globalThis.results, document.styleSheets.length]), [[4], 0]);
    await first.locator(".plot").waitFor();
    await page.frames()[1].waitForFunction(() => Math.abs(document.body.offsetHeight - innerHeight) <= 1);

    await page.locator("annealab-playground").last().scrollIntoViewIfNeeded();
    await objectiveIs(second, 2);
    assert.equal(await second.locator("body").evaluate(() => innerHeight), 400);
    await editor(second).fill("3 3\n1 2 1\n2 3 1\n1 3 1");
    await objectiveIs(second, 3);
    assert.equal(await second.locator("body").evaluate(() => localStorage.length), 0);
    await page.goto(await first.getByRole("link", { name: "Open in playground" }).getAttribute("href"));
    await objectiveIs(page, 4);
  });
});

pageTest("the tag and the iframe that Share offers both work", async (page) => {
  await press(page, "Share");
  const [tag, frame] = [await page.getByLabel("Tag for a page").inputValue(), await page.getByLabel("Or an iframe").inputValue()];
  await visit(page, (folder) => writeFileSync(join(folder, "index.html"), frame + tag), async () => {
    await objectiveIs(page.locator("iframe").first().contentFrame(), 0);
    await page.locator("annealab-playground").scrollIntoViewIfNeeded();
    await objectiveIs(inside(page, 0), 0);
  });
});

pageTest("the manual's recipe works in a real MkDocs build", async (page) => {
  const recipe = readFileSync("docs/sharing.md", "utf8").split("### MkDocs")[1].split(/```\w*\n/);
  const fill = (folder) => {
    mkdirSync(join(folder, "docs"));
    const theme = "theme: {name: mkdocs, highlightjs: false}";
    writeFileSync(join(folder, "mkdocs.yml"), `site_name: Test\n${theme}\n${recipe[1].replace("https://example.org/annealab/", site.url)}`);
    writeFileSync(join(folder, "docs/index.md"), recipe[3]);
    execFileSync(String(execFileSync("scripts/venv.sh", ["peers"])).trim(), ["-m", "mkdocs", "build", "--quiet"], { cwd: folder });
    return join(folder, "site");
  };
  await visit(page, fill, () => objectiveIs(inside(page, 0), 6));
});

pageTest("Help is the manual, whose examples are live", async (page, context) => {
  const [manual] = await Promise.all([context.waitForEvent("page"), page.getByRole("link", { name: "Help" }).click()]);
  await phase(inside(manual, 0), "solved");
  await objectiveIs(inside(manual, 0), 22);
});
