// What a newcomer meets: the headline, the gallery and its lessons, opened files, and the Copy menu.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { command } from "./build.js";
import { randomGraph } from "./graphs.js";
import { choose, downloaded, editor, example, fragmentOf, objective, objectiveIs, open, pageTest, press, set, settled, shownText, site } from "./site.js";

const headline = async (page) => (await page.locator(".objective").textContent()).trim();

test("every term that the page explains has an entry in the glossary", () => {
  const glossary = JSON.parse(readFileSync("dist/docs/glossary.json"));
  const sources = readdirSync("src/web/page", { recursive: true }).filter((file) => file.endsWith(".rs"));
  const code = sources.map((file) => readFileSync(`src/web/page/${file}`, "utf8")).join("");
  const [jargon] = /const JARGON[^]*?\n\];/.exec(code);
  const uses = [...code.matchAll(/(?:\bterm\(|\bfield\(OptionName::\w+, )"([^"]+)"/g), ...jargon.matchAll(/, "([^"]+)"/g)];
  assert.ok(uses.length > 15);
  assert.deepEqual(uses.map(([, entry]) => entry).filter((entry) => !glossary[entry]), []);
});

pageTest("the headline names its number, explains its terms, and writes numbers for people", async (page) => {
  await page.getByText("Read as a model with 12 variables").waitFor();
  assert.equal(await headline(page), "imbalance in strength: 0 proved optimal");
  await page.getByText("seed", { exact: true }).hover();
  await page.getByRole("tooltip").getByText("random choices").waitFor();
  await page.getByText("proved optimal").focus();
  await page.getByRole("tooltip").getByText("ruled out every better answer").waitFor();

  await editor(page).fill("binary x\nmaximize 1234567 * x + 1 / 3");
  await objectiveIs(page, 1234567 + 1 / 3);
  assert.equal(await headline(page), "objective: 1,234,567.33 proved optimal");
});

pageTest("the gallery has thumbnails and a search, and its lessons lead from one to the next", async (page) => {
  await press(page, "Examples");
  const cards = page.locator(".cards button");
  assert.equal(await cards.count(), readdirSync("examples").filter((file) => !file.endsWith(".rs")).length);
  await page.waitForFunction(() => [...document.querySelectorAll(".cards use")].every((thumbnail) => thumbnail.getBBox().width > 0));
  await page.keyboard.type("shortest TRIP");
  assert.deepEqual(await cards.allTextContents(), ["A travelling salesmanThe shortest round trip through random cities."]);
  await press(page, "Close");
  await page.locator("button:focus", { hasText: "Examples" }).waitFor();

  await press(page, "Take the first lesson");
  await objectiveIs(page, -4);
  await page.getByLabel("both slider").fill("1");
  await objectiveIs(page, -5);
  await press(page, "Next lesson");
  await page.getByLabel("weight slider").fill("4");
  await objectiveIs(page, -7);
  for (const name of ["Explain", "Watch", "Compare", "Answer"]) {
    await press(page, "Next lesson");
    await page.getByRole("tabpanel", { name }).waitFor();
  }
  await page.getByTestId("lesson").getByText("Lesson 6 of 6").waitFor();
  await page.getByRole("button", { name: "Preview" }).waitFor();
});

pageTest("a slider writes into its param line, and a link's other value is marked", async (page) => {
  const model = (top) => `param top = ${top} in [0, 9]\ninteger k in [0, top]\nmaximize k`;
  await page.goto(`${site.url}#${fragmentOf(model(3), { set: { top: "5" } })}`);
  await objectiveIs(page, 5);
  await page.getByText("This overrides the model's own value").waitFor();
  await page.getByLabel("top slider").fill("8");
  await objectiveIs(page, 8);
  assert.equal(await shownText(page), model(8));
  assert.equal(await page.getByText("This overrides").count(), 0);
  await editor(page).press("ControlOrMeta+Z");
  await objectiveIs(page, 3);
  assert.equal(await page.getByLabel("top slider").inputValue(), "3");
});

pageTest("an opened file is solved at once, and shows its text or its start", async (page) => {
  await open(page, { "ring.gz": gzipSync("p edge 4 4\ne 1 2\ne 2 3\ne 3 4\ne 4 1\n") });
  await objectiveIs(page, 4);
  await page.locator(".objective").getByText("cut:").waitFor();
  assert.match(await shownText(page), /^p edge 4 4\n/);
  await page.getByText("Set “Take as” to clique").waitFor();

  await open(page, { "long.txt": `# The start\n${"# and so on\n".repeat(20_000)}2 1\n1 2 7\n` });
  await objectiveIs(page, 7);
  await page.getByTestId("file").getByText("# The start\n# and so on").waitFor();
});

pageTest("a table that may be the model's data is asked about", async (page) => {
  const model = readFileSync("tests/fixtures/pack.anl", "utf8");
  await open(page, { "pack.anl": model });
  await page.getByRole("alert").getByText(/add it under Data$/).waitFor();
  await page.getByTestId("reading").locator(".mistake").waitFor();
  await open(page, { "items (1).csv": readFileSync("tests/fixtures/items.csv") });
  await press(page, "Data for this model, as items.csv");
  await objectiveIs(page, 7);
  assert.equal(await shownText(page), model);

  await open(page, { "matrix.csv": "-1,2,0\n0,-3,2\n0,0,-1" });
  await press(page, "A new problem, in place of this model");
  await objectiveIs(page, -3);

  const unfinished = "binary x\nmaximize x";
  await editor(page).fill(unfinished);
  await objectiveIs(page, 1);
  await open(page, { "items.csv": readFileSync("tests/fixtures/items.csv") });
  await page.getByRole("dialog").getByText('let rows = data("items.csv")').waitFor();
  await press(page, "Close");
  assert.equal(await shownText(page), unfinished);
});

pageTest("a conflict names each of its rules, and pictures have box lines and keep their legends", async (page) => {
  await example(page, "A week of shifts");
  await set(page, "most_days", "3");
  // The second that a run has after an edit may not do for the proof on a busy machine.
  await press(page, "Solve");
  await page.getByRole("alert").getByRole("listitem").getByText("workload[Ana]").waitFor();
  await page.getByRole("alert").getByRole("listitem").getByText("more of covered").waitFor();

  await example(page, "Sudoku");
  assert.equal((await page.locator(".picture .box").getAttribute("d")).match(/M/g).length, 4);
  await example(page, "Colouring a ring");
  await objectiveIs(page, 1);
  await page.locator(".legend", { hasText: "green" }).waitFor();
  assert.match(String(await downloaded(page, () => press(page, "Download colour as SVG"))), />blue<\/text>.*>green<\/text>/);
  const png = await downloaded(page, () => press(page, "Download colour as PNG"));
  assert.ok(png.readUInt32BE(20) > 3 * Number(await page.locator(".picture").getAttribute("height")));
});

pageTest("on a phone the toolbar is one row, and no picture pushes the tabs down", async (page) => {
  await page.setViewportSize({ width: 375, height: 800 });
  const boxes = await page.locator("header :is(button, label):visible").evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  assert.equal(boxes.length, 6);
  assert.ok(boxes.every(({ top, right }) => Math.abs(top - boxes[0].top) < 2 && right <= 375));
  await press(page, "More");
  await choose(page, "Method", "Exact");
  await page.locator(":popover-open").first().waitFor({ state: "detached" });

  await editor(page).fill("binary x[range(40), range(3)]\nmaximize sum(x)\nshow grid(x), grid(x), grid(x)");
  await objectiveIs(page, 120);
  await page.locator(".picture").first().waitFor();
  assert.ok((await page.getByRole("tablist").boundingBox()).y < 700);
});

pageTest("the copied answer, QUBO and code give the same answer again", async (page) => {
  async function copied(item) {
    await page.evaluate(() => navigator.clipboard.writeText(""));
    await choose(page, "Copy", item);
    await page.waitForFunction(() => navigator.clipboard.readText());
    await page.getByRole("status").getByText("Copied").waitFor();
    return page.evaluate(() => navigator.clipboard.readText());
  }
  const output = (program, flags, input) => String(execFileSync(program, flags, { input, stdio: "pipe" }));
  const inShell = (code) => JSON.parse(output("bash", ["-s"], `annealab() { ${command} "$@" --json; }\n${code}`));
  const awkward = '# `${a}` \\n """ \' END\n';

  for (const options of [{ reads: 3, sweeps: 2, as: "maxcut" }, { time: 0.1 }]) {
    const text = awkward + randomGraph(300, 900);
    // On a fresh page, no earlier answer can be taken for this one.
    await page.goto("about:blank");
    await page.goto(`${site.url}#${fragmentOf(text, options)}`);
    await page.getByText(options.reads ? /of 3 reads/ : /of [\d,]+ read/).waitFor();
    await settled(page);
    const answer = JSON.parse(await copied("The answer, as JSON"));
    assert.equal(answer.objective, await objective(page));
    assert.deepEqual(inShell(await copied("Shell")).assignment, answer.assignment);
    const script = (await copied("JavaScript")).replace('"annealab"', JSON.stringify(resolve("target/npm/index.js")));
    const printing = `${script.replace(/console\.log.*/, "")}console.log(JSON.stringify([problem, report.assignment]))`;
    assert.deepEqual(JSON.parse(output("node", ["--input-type=module"], printing)), [text, answer.assignment]);

    // The package is stood in for by one that prints what it is given.
    const spy = "import json, sys, types\nsys.modules['annealab'] = types.SimpleNamespace(solve=lambda *a, **k: sys.exit(print(json.dumps([*a, k]))))\n";
    const [problem, given] = JSON.parse(output("python3", ["-"], spy + (await copied("Python"))));
    assert.deepEqual([problem, Object.keys(given).sort()], [text, options.reads ? ["as_", "reads", "seed", "sweeps"] : ["seed", "steps"]]);
  }

  await example(page, "A knapsack");
  await objectiveIs(page, 19);
  assert.equal(JSON.parse(output(command, ["solve", "-", "--json"], await copied("The QUBO, as a Python dictionary"))).objective, -19);
});
