// The tabs that study a problem: Explain, Watch and Compare.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import axe from "axe-core";
import { randomGraph } from "./graphs.js";
import { editor, example, objectiveIs, open, pageTest, phase, press, set, settled, site, tab, unfold } from "./site.js";

const KNAPSACK = `param weight = [5, 3, 2, 1, 4]
param value = [10, 7, 3, 2, 9]
binary pack[range(5)]
maximize sum(value[i] * pack[i] for i in range(5))
require load: sum(weight[i] * pack[i] for i in range(5)) <= 9`;

/** Three vertices that are each joined to three others. The best cut has all nine edges. */
const CUT = `let edges = [(u, v) for u in range(3) for v in range(3, 6)]
binary side[range(6)]
maximize sum((side[u] - side[v])^2 for u, v in edges)
show graph(side, edges)`;

const button = (page, name) => page.getByRole("button", { name, exact: true });
const rows = (page, name) => page.getByRole("group", { name, exact: true }).locator("tbody tr");
const cells = (page, name) => rows(page, name).evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));

async function solve(page, text, objective) {
  await editor(page).fill(text);
  await objectiveIs(page, objective);
}

/** Checks the open tab against every rule of axe, wide and light, and then on a phone and dark. */
async function assertAccessible(page) {
  await page.evaluate(axe.source);
  await settled(page);
  for (const [colorScheme, width] of [["dark", 375], ["light", 1280]]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const { violations } = await page.evaluate(() => globalThis.axe.run("[role=tabpanel]", { resultTypes: ["violations"] }));
    assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
    assert.equal(await page.getByRole("tabpanel").evaluate((panel) => panel.scrollWidth - panel.clientWidth), 0);
  }
}

pageTest("Explain ties lines to cells, shows a weight failing, and splits the energy of any state", async (page) => {
  await solve(page, KNAPSACK, 19);
  await tab(page, "Explain");
  const lowest = page.getByTestId("lowest");
  await lowest.getByText("The lowest state is feasible, with the objective 19.").waitFor();
  const card = page.getByRole("listitem").filter({ hasText: "require load" });
  await card.locator("math").getByText("slack").first().waitFor();
  assert.match(await card.textContent(), /4 slack bits.*w = 9.*Any weight above 7 is enough/s);
  await page.getByText("All 512 states, by energy", { exact: true }).waitFor();
  await settled(page);

  // The objective is in the five items' cells, and the rule in all 45 of the nine bits.
  const readout = page.getByTestId("cell");
  for (const [line, count] of [["maximize", 5], ["require", 45]]) {
    await page.locator(".cm-line", { hasText: line }).hover();
    await readout.getByText(`has a part in ${count} of the cells`).waitFor();
    assert.equal((await page.locator(".qubo-matrix .lit").getAttribute("d")).split("M").length - 1, count);
  }
  // The first item's own cell is −10 + 9·5², and its coupling with the second is 9·2·5·3.
  await page.locator(".qubo-matrix text", { hasText: /^215$/ }).hover();
  await readout.getByText("pack[0]: 215").waitFor();
  assert.match(await readout.textContent(), /−10 from objective \(line 4\); 225 from load \(line 5\)/);
  assert.equal(await page.locator(".cm-line.lit").count(), 3);
  await page.locator(".qubo-matrix").press("ArrowRight");
  await readout.getByText("pack[0] × pack[1]: 270").waitFor();

  // Adding the fourth item to a full pack gains 2, and is 1 over the limit.
  const weight = page.getByRole("slider", { name: "Weight of load" });
  await weight.fill("1.5");
  await lowest.getByText("is infeasible: it breaks load. Its energy is −19.5").waitFor();
  await weight.fill("2.5");
  await lowest.getByText("is feasible").waitFor();

  const split = page.getByTestId("split").locator(".sum");
  await split.getByText("−19", { exact: true }).first().waitFor();
  for (const [item, isPacked] of [true, false, false, true, true].entries()) {
    const bit = button(page, `pack[${item}]`);
    if ((await bit.getAttribute("aria-pressed")) !== String(isPacked)) await bit.click();
  }
  await split.getByText("−18.5").waitFor();
  assert.equal(await split.textContent(), "−21 objective, negated + 2.5 load = −18.5 energy");
  await press(page, "Reset the weight of load");
  await split.getByText("−12").waitFor();
  await assertAccessible(page);
});

pageTest("long formulas wrap inside their brackets", async (page) => {
  await solve(page, "integer load[range(12)] in [1, 9]\nminimize max(sum((i + 7) * load[i] for i in range(12)), 3)\nrequire sum(load) <= 30", 150);
  await unfold(page, "The whole model as mathematics");
  await page.locator(".maths math").first().waitFor();
  await assertAccessible(page);
  await page.setViewportSize({ width: 375, height: 800 });
  const clipped = await page.locator("math > mrow").evaluateAll((terms) => terms.filter((term) => term.scrollWidth > term.clientWidth + 2).length);
  assert.equal(clipped, 0);
});

pageTest("Watch plays a real anneal, follows its slider and takes another schedule", async (page) => {
  await solve(page, CUT, 9);
  await tab(page, "Watch");
  assert.match(await page.getByTestId("choice").textContent(), /^Auto chose trying every state\. It suits this problem because/);
  const slider = page.getByRole("slider", { name: "Sweep" });
  await page.waitForFunction((input) => Number(input.value) > 0, await slider.elementHandle());
  await press(page, "Pause");

  const figure = async (name) => parseFloat(await page.getByRole("group", { name }).locator("b").textContent());
  const picture = () => page.locator(".scene .picture").innerHTML();
  await slider.fill("1000");
  await page.getByTestId("moment").getByText("Feasible, objective 9").waitFor();
  assert.equal(await figure("Energy"), -9);
  const cold = await figure("Temperature");
  // Every edge of the best cut joins two colours, so the picture has no dashed one.
  await page.locator(".scene .picture:not(:has(.same[d^=M]))").waitFor();
  const frozen = await picture();
  await slider.fill("0");
  await page.locator(".scene .same[d^=M]").waitFor({ state: "attached" });
  assert.notEqual(await picture(), frozen);
  assert.ok((await figure("Temperature")) > cold);

  // A run that stays hot accepts nearly every flip. With reduced motion it waits to be played.
  await page.emulateMedia({ reducedMotion: "reduce" });
  for (const [label, value] of [["First temperature", "1000"], ["Last temperature", "1000"], ["Length", "50"]]) await page.getByLabel(label).fill(value);
  await press(page, "Run again");
  await page.getByText("of 50", { exact: false }).waitFor();
  await assertAccessible(page);
  assert.equal(await slider.inputValue(), "0");
  await slider.fill("25");
  await page.getByRole("group", { name: "Temperature" }).locator("b").getByText("1,000").waitFor();
  assert.ok((await figure("Flips accepted")) > 80);

  await page.getByLabel("Last temperature").fill("cold");
  await press(page, "Run again");
  await page.getByText("a temperature must be a number above zero").waitFor();
  assert.equal(await slider.inputValue(), "25");
});

pageTest("a long solve shows its best answer so far, and a long recording obeys Stop", async (page) => {
  await open(page, { "graph.txt": randomGraph(400, 2500) });
  await phase(page, "solved");
  await set(page, "Seconds", "60");
  await press(page, "Solve");
  await page.getByRole("group", { name: "The best answer so far" }).locator(".picture").waitFor();
  await press(page, "Stop");
  await phase(page, "solved");
  assert.equal(await page.locator(".picture").count(), 1);

  await tab(page, "Watch");
  await page.getByRole("slider", { name: "Sweep" }).waitFor();
  await page.getByLabel("Length").fill("10000000");
  await press(page, "Run again");
  await page.getByRole("progressbar", { name: "Recording an anneal" }).waitFor();
  await press(page, "Stop");
  await page.getByText("Stopped.").waitFor();
});

pageTest("Compare runs every method, takes in a job, and goes into a link", async (page, context) => {
  await solve(page, CUT, 9);
  await press(page, "Hardware");
  await page.getByLabel("Remote solver").selectOption("simulated-zephyr");
  await press(page, "Preview");
  await press(page, "Submit to simulated-zephyr");
  await page.getByText("reads on simulated-zephyr.").waitFor();
  await page.getByText("optimal, as another run proved").waitFor();
  await press(page, "Close the panel");

  await tab(page, "Compare");
  await press(page, "0.3 s");
  await press(page, "Compare the methods");
  const bar = page.getByRole("progressbar", { name: "Comparing the methods" });
  await bar.waitFor();
  await bar.waitFor({ state: "detached", timeout: 60_000 });
  const table = await cells(page, "Methods");
  const byName = Object.fromEntries(table.map(([name, ...figures]) => [name, figures]));
  assert.deepEqual(Object.keys(byName).slice(0, 3), ["simulated-zephyr", "Auto", "Annealing"]);
  assert.ok(Object.keys(byName).some((name) => name.startsWith("QAOA")));
  assert.deepEqual([byName.Auto[0], byName.Auto[4], byName.Annealing[0], byName.Annealing[4]], ["9", "9 proved", "9", "–"]);
  assert.match(byName.Annealing[2], /^100% of/);
  const legend = page.getByRole("figure").filter({ hasText: "Best value against time" }).locator(".legend span");
  assert.deepEqual(await legend.allTextContents(), Object.keys(byName).filter((name) => /^\d/.test(byName[name][0])));
  await assertAccessible(page);

  await press(page, "Share");
  await page.waitForURL(/#/);
  const other = await context.newPage();
  await other.goto(page.url());
  await tab(other, "Compare");
  await rows(other, "Methods").first().waitFor();
  assert.deepEqual(await cells(other, "Methods"), table.map(([name, ...figures]) => [`${name} from the link`, ...figures]));
  await other.close();

  // A stopped comparison keeps the methods that had their whole turn.
  await page.keyboard.press("Escape");
  await press(page, "10 s");
  await press(page, "Compare the methods");
  await page.waitForFunction(() => document.querySelectorAll(".standings tbody tr").length === 2);
  await press(page, "Stop");
  await button(page, "Compare the methods").and(page.locator(":enabled")).waitFor();
  assert.deepEqual((await cells(page, "Methods")).map(([name]) => name), ["simulated-zephyr", "Auto"]);
  await page.getByText(/^Annealing, .*: left out, since the comparison was stopped\.$/).waitFor();
});

pageTest("a tab refuses a QUBO of many millions of terms, and takes it once the model is smaller", async (page) => {
  await tab(page, "Explain");
  await example(page, "A round of 200 cities");
  await page.getByText("the limit for this tab is 5 million").waitFor();
  await page.getByLabel("n", { exact: true }).fill("6");
  await page.getByTestId("lowest").getByText(/feasible/).waitFor();

  await tab(page, "Compare");
  const settings = (await cells(page, "Runs")).map((row) => row[3]);
  assert.deepEqual([settings[0], settings.at(-1)], ["after an edit, n = 6", "n = 200"]);
});

pageTest("the runs include automatic ones and keep their colours, and a released comparison link opens", async (page) => {
  await solve(page, KNAPSACK, 19);
  await tab(page, "Compare");
  const colourOfRun2 = () => rows(page, "Runs").filter({ has: button(page, "Replay run 2") }).locator("i").getAttribute("class");
  assert.equal((await cells(page, "Runs"))[0][3], "after an edit");
  const colour = await colourOfRun2();
  assert.match(colour, /^c\d/);
  await press(page, "Solve");
  await button(page, "Replay run 3").waitFor();
  assert.equal(await colourOfRun2(), colour);

  await page.goto(`${site.url}#${readFileSync("tests/fixtures/v2-comparison.link", "utf8").trim().split("#")[1]}`);
  await objectiveIs(page, 15);
  await tab(page, "Compare");
  await page.getByText("Nothing has checked them here.").waitFor();
  assert.deepEqual((await cells(page, "Methods")).map((row) => row[1]).slice(0, 3), ["15", "15", "15"]);
});
