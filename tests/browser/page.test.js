// Editing, solving and looking at the answer.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { cut, randomGraph } from "./graphs.js";
import { choose, downloaded, editor, example, objective, objectiveIs, open, pageTest, phase, press, set, shownText, shownValues, tab, unfold, view } from "./site.js";

const rows = async (page, label) => {
  const table = page.getByRole("group", { name: label, exact: true });
  await table.locator("tbody tr").first().waitFor();
  return table.locator("tbody tr").evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
};

const MATHS = "The whole model as mathematics";
const TABLES = "Every weight and every bit";

pageTest("the first visit shows two teams by name, with every constraint kept", async (page) => {
  await page.locator(".groups").waitFor();
  const teams = await page.locator(".groups ul").allInnerTexts();
  assert.deepEqual(teams.map((team) => team.split(/\s+/).join()).sort(), ["Ada,Cleo,Eli", "Bo,Dev,Fay"]);
  await view(page, "Answer", "Constraints");
  assert.deepEqual((await rows(page, "Constraints")).map((row) => row[2]), Array(8).fill("kept"));
  await unfold(page, MATHS);
  await page.locator("math").getByText("one_keeper[Blues]").waitFor();
});

pageTest("every example is in the gallery, says what to try, and is solved", async (page) => {
  for (const file of readdirSync("examples").filter((file) => !file.endsWith(".rs"))) {
    const text = readFileSync(`examples/${file}`, "utf8");
    assert.match(text, /^# Try: /m, file);
    await example(page, text.split("\n")[0].slice(2));
    await phase(page, "solved");
    assert.ok(Number.isFinite(await objective(page)), file);
    await tab(page, "Answer");
    await page.getByTestId("assignment").waitFor();
  }
});

pageTest("the displayed cut of an opened graph is that of the displayed assignment", async (page) => {
  const graph = randomGraph(2300, 9000);
  await open(page, { "graph.txt.gz": gzipSync(graph) });
  await set(page, "Seconds", "0.5");
  await press(page, "Solve");
  await phase(page, "solved");
  assert.equal(await objective(page), cut(graph, await shownValues(page)));
  await tab(page, "Watch");
  assert.equal(await page.locator(".plot svg").count(), 2);
});

pageTest("Stop keeps the best so far", async (page) => {
  const graph = randomGraph(900, 4000);
  await open(page, { "graph.txt": graph });
  await set(page, "Seconds", "1000");
  await press(page, "Solve");
  const live = await objective(page);
  await press(page, "Stop");
  await phase(page, "solved");
  assert.ok((await objective(page)) >= live);
  assert.equal(await objective(page), cut(graph, await shownValues(page)));
});

pageTest("mistakes are marked in the editor as text, and the text stays", async (page) => {
  const text = 'binary pick\nminimize pik\nrequire "<b>1</b>"';
  await editor(page).fill(text);
  await page.getByTestId("reading").getByText("did you mean “pick”").waitFor();
  assert.deepEqual(await page.locator(".cm-lintRange-error").allTextContents(), ["pik", '"<b>1</b>"']);
  await page.getByText("Stale").waitFor();
  await press(page, "Solve");
  assert.match(await page.getByRole("alert").textContent(), /line 3[^]*<b>1<\/b>/);
  assert.equal(await shownText(page), text);
  assert.equal(await page.getByTestId("objective").count(), 0);
});

pageTest("a small model is completed, highlighted and solved as it is typed or dragged", async (page) => {
  await editor(page).fill("param most = 3 in [0, 9]\ninteger apples in [0, most]\nmaximize ");
  await editor(page).pressSequentially("app");
  await page.getByRole("option", { name: "apples" }).click();
  await objectiveIs(page, 3);
  assert.equal(await page.locator(".tok-keyword").first().textContent(), "param");
  await page.getByLabel("most slider").fill("8");
  await objectiveIs(page, 8);
});

pageTest("an edit during a run is solved, whether the run began by itself or by Solve", async (page) => {
  const small = (most) => `integer k in [0, ${most}]\nmaximize k`;
  const graph = randomGraph(900, 4000);
  await open(page, { "graph.txt": graph });
  await editor(page).fill(small(6));
  await objectiveIs(page, 6);

  await open(page, { "graph.txt": graph });
  await phase(page, "solved");
  await press(page, "Solve");
  await editor(page).fill(small(7));
  await objectiveIs(page, 7);
});

pageTest("markup in names stays text in tables, pictures, plots and mathematics", async (page) => {
  const name = "<img src=x onerror=alert(1)>";
  await editor(page).fill(`binary x[["${name}", "c"]]\nmaximize 2 * x["${name}"] + x["c"]\nrequire sum(x) <= 1\nshow graph(x, [])`);
  await objectiveIs(page, 2);
  await page.locator(".picture").getByText(name).waitFor();
  assert.deepEqual(await shownValues(page), { [name]: 1, c: 0 });
  await unfold(page, TABLES);
  assert.equal((await rows(page, "Bits"))[0][2], `variable x[${name}]`);
  await page.locator(".qubo-matrix").press("ArrowRight");
  await page.getByTestId("cell").getByText(`x[${name}]: −2`).waitFor();
  await unfold(page, MATHS);
  await page.locator(".maths math").first().waitFor();
  assert.equal(await page.locator("img[onerror]").count(), 0);
});

pageTest("mathematics takes any name as text, and stays inside its pane", async (page) => {
  const names = String.raw`["a_b^c", "{$%&#~}", "\\href{x}{y}", "数 é", "<b>", "a--b, c"]`;
  await editor(page).fill(`binary a_rather_long_name[${names}]\nmaximize sum(a_rather_long_name)\nrequire sum(a_rather_long_name) <= 2`);
  await objectiveIs(page, 2);
  const values = await shownValues(page);
  await unfold(page, MATHS);
  await page.locator(".maths math").first().waitFor();
  const text = (await page.locator(".maths").textContent()).replaceAll("\u00a0", " ");
  for (const name of Object.keys(values)) assert.ok(text.includes(name), name);
  for (const width of [1280, 375]) {
    await page.setViewportSize({ width, height: 800 });
    assert.equal(await page.locator(".maths").evaluate((pane) => pane.scrollWidth - pane.clientWidth), 0);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  }
  assert.equal(await page.locator(".maths [href], .maths b").count(), 0);
});

pageTest("a wrong setting is marked, and refused by its name", async (page) => {
  await set(page, "Seconds", "soon");
  assert.equal(await page.getByLabel("Seconds").getAttribute("aria-invalid"), "true");
  await press(page, "Solve");
  await page.getByRole("alert").getByText('the setting “Seconds” must be a number, not "soon"').waitFor();
});

pageTest("the Explain tab gives each constraint's weight and each bit's origin", async (page) => {
  await example(page, "A knapsack");
  await objectiveIs(page, 19);
  await unfold(page, TABLES);
  assert.deepEqual(await rows(page, "Penalties"), [["load", "9", "4"]]);
  assert.equal((await rows(page, "Bits")).at(-1)[2], "slack of load");
  assert.match(String(await downloaded(page, () => press(page, "Download QUBO matrix as SVG"))), /^<svg/);
  assert.equal((await downloaded(page, () => press(page, "Download QUBO matrix as PNG"))).toString("latin1", 1, 4), "PNG");
});

pageTest("an infeasible model shows no objective, and names the conflict", async (page) => {
  await editor(page).fill("binary a, b\nrequire spare: a <= b\nrequire three: a + b == 3");
  await page.getByText("These cannot all hold:").waitFor();
  assert.deepEqual(await page.getByRole("alert").getByRole("listitem").allTextContents(), ["three"]);
  assert.equal(await page.getByTestId("objective").count(), 0);
});

pageTest("picking a sample redraws the picture, and feasible samples come first", async (page) => {
  await choose(page, "Method", "Steepest descent");
  await set(page, "Reads", "200");
  await press(page, "Solve");
  await phase(page, "solved");
  await view(page, "Answer", "Samples");
  const feasible = (await rows(page, "Samples")).map((row) => row[2]);
  assert.deepEqual(feasible, feasible.toSorted().reverse());
  const before = await page.locator(".groups").innerText();
  await press(page, "Show sample 3");
  await page.waitForFunction((text) => document.querySelector(".groups").innerText !== text, before);
});

pageTest("a file says how it was read, and one click reads it another way", async (page) => {
  await open(page, { ring: "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n" });
  await page.getByText("Read as max-cut graph, 5 vertices").waitFor();
  assert.match(await page.getByTestId("preview").innerText(), /^The objective has 10 terms and an offset of 0: 2 x\[1\] \+ /);
  const readings = page.getByRole("group", { name: "Take as" });
  await readings.getByRole("button", { name: "colouring" }).click();
  await objectiveIs(page, 3);
  assert.equal(await readings.getByRole("button", { pressed: true }).innerText(), "colouring");
  assert.match(String(await downloaded(page, () => choose(page, "Download", "CPLEX LP"))), /^Minimize/);
  await page.getByText("one bit for each case").waitFor();
  assert.match(String(await downloaded(page, () => choose(page, "Download", "CSV of all samples"))), /^objective,feasible,count,1,2,3,4,5\n3,true/);
});

pageTest("a model gets its data from a file opened with it, a dropped one, or pasted cells", async (page) => {
  await open(page, { "pack.anl": readFileSync("tests/fixtures/pack.anl"), "items.csv": readFileSync("tests/fixtures/items.csv") });
  await objectiveIs(page, 7);
  await page.getByLabel("Data for items.csv").fill("name\tvalue\nlamp\t2,5");
  await objectiveIs(page, 2.5);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["name,value\nrope,4"], "items.csv"));
    return transfer;
  });
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await objectiveIs(page, 4);
});

pageTest("runs are kept and replayed, and a sweep is plotted", async (page) => {
  await open(page, { "graph.txt": randomGraph(1500, 6000) });
  await set(page, "Seconds", "0.3");
  for (const solver of ["Tabu search", "Annealing"]) {
    await choose(page, "Method", solver);
    await press(page, "Solve");
    await phase(page, "solved");
  }
  await tab(page, "Compare");
  await press(page, "Replay run 1");
  await page.getByRole("button", { name: "Replay run 3" }).waitFor();
  const [again, , first] = await rows(page, "Runs");
  assert.deepEqual([again[1], again[2], again[4]], ["tabu", first[2], first[4]]);

  await example(page, "A knapsack");
  await objectiveIs(page, 19);
  await page.getByLabel("Sweep", { exact: true }).selectOption("capacity");
  await press(page, "Run the sweep");
  await page.locator(".hint title", { hasText: "31 at 20" }).waitFor({ state: "attached" });
  await page.getByLabel("Sweep", { exact: true }).selectOption("penalty factor");
  await press(page, "Run the sweep");
  await page.locator(".hint title", { hasText: /^100 at 2$/ }).waitFor({ state: "attached" });
});

pageTest("a worker that dies is reported and replaced, and the text stays", async (page) => {
  const text = await shownText(page);
  await page.evaluate(() => (globalThis.doomed = 1));
  await press(page, "Solve");
  assert.match(await page.getByRole("alert").textContent(), /a worker failed/);
  await press(page, "Solve");
  await objectiveIs(page, 0);
  assert.equal(await shownText(page), text);
}, (context) => context.addInitScript(() => {
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (order) {
    if (order.kind !== "start" || !(globalThis.doomed-- > 0)) return post.call(this, order);
    this.terminate();
    setTimeout(() => this.dispatchEvent(new ErrorEvent("error", { message: "out of memory" })));
  };
}));

pageTest("what was chosen for one problem does not bend the next", async (page) => {
  await example(page, "QUBO matrix: number partitioning");
  await page.getByRole("group", { name: "Direction" }).getByRole("button", { name: "max" }).click();
  await editor(page).fill("param top = 9 in [2, 20]\ninteger k in [1, top]\nminimize -k");
  await objectiveIs(page, -9);
  await set(page, "top", "5");
  await objectiveIs(page, -5);
  await editor(page).fill("param top = 15 in [2, 20]\ninteger k in [1, top]\nminimize -k");
  await objectiveIs(page, -15);
});

pageTest("a replay of an earlier text keeps the runs, and lists the later text", async (page) => {
  for (const top of [5, 8]) {
    await editor(page).fill(`# Up to ${top}\ninteger k in [0, ${top}]\nmaximize k`);
    await objectiveIs(page, top);
    await press(page, "Solve");
    await tab(page, "Compare");
    await page.getByRole("button", { name: `Replay run ${top === 5 ? 3 : 5}` }).waitFor();
  }
  await press(page, "Replay run 3");
  await objectiveIs(page, 5);
  await page.getByRole("button", { name: "Replay run 6" }).waitFor();
  await choose(page, "Your work", "Up to 8");
  await objectiveIs(page, 8);
});
