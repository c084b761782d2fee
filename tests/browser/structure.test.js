// The page tells what structure it found in a problem, and draws it.

import assert from "node:assert/strict";
import { objective, objectiveIs, open, pageTest, phase, press, set } from "./site.js";

const range = (count) => [...Array(count).keys()];
const pairs = (items) => items.flatMap((first, place) => items.slice(place + 1).map((second) => [first, second]));
const picture = (page, title) => page.getByRole("img", { name: title });

/** The corners of a 30×10 rectangle and four points on its sides, so the shortest tour is 80 long. */
const CITIES = [[0, 0], [20, 10], [30, 0], [10, 0], [0, 10], [30, 10], [20, 0], [10, 10]];
const PENALTY = 87;

/** The tour as a bare QUBO, whose bits are in no useful order. */
function tourQubo() {
  const count = CITIES.length;
  const bit = (step, city) => (37 * (count * (step % count) + city)) % count ** 2;
  const entries = range(count ** 2).map((each) => [each, each, -2 * PENALTY]);
  for (const line of range(count)) {
    for (const [a, b] of pairs(range(count))) {
      const distance = Math.round(Math.hypot(CITIES[a][0] - CITIES[b][0], CITIES[a][1] - CITIES[b][1]));
      entries.push([bit(line, a), bit(line, b), 2 * PENALTY], [bit(a, line), bit(b, line), 2 * PENALTY]);
      entries.push([bit(line, a), bit(line + 1, b), distance], [bit(line, b), bit(line + 1, a), distance]);
    }
  }
  return `# vartype=BINARY\n${entries.map(([u, v, bias]) => `${Math.min(u, v)} ${Math.max(u, v)} ${bias}`).join("\n")}`;
}

async function solveFile(page, files) {
  await open(page, files);
  await set(page, "Seconds", "1");
  await press(page, "Solve");
  await phase(page, "solved");
}

/** The numbers of each shape in a path. */
async function shapesOf(path) {
  const commands = await path.getAttribute("d");
  return commands.split("M").slice(1).map((shape) => shape.match(/-?[\d.]+/g).map(Number));
}

pageTest("a bare QUBO's permutation is told, drawn as its grid, and drawn as a tour", async (page) => {
  await solveFile(page, { "tour.coo": tourQubo() });
  await objectiveIs(page, 80 - 2 * CITIES.length * PENALTY);
  assert.match(await page.getByTestId("structure").textContent(), /^It holds an 8×8 permutation, with penalty 87; a tour of 8 cities\.$/);
  assert.match(await page.getByTestId("method").textContent(), /^Found by \w+/);

  const setCells = await shapesOf(picture(page, "permutation").locator("path.c0"));
  assert.equal(setCells.length, 8);
  assert.equal(new Set(setCells.map(([x]) => x)).size, 8);
  assert.equal(new Set(setCells.map(([, y]) => y)).size, 8);

  // The shortest tour has eight equal legs, so it has them on a true map too.
  const legs = await shapesOf(picture(page, "the tour").locator("path.route"));
  const lengths = legs.map(([x1, y1, x2, y2]) => Math.hypot(x2 - x1, y2 - y1));
  assert.equal(lengths.length, 8);
  assert.ok(Math.max(...lengths) < 1.15 * Math.min(...lengths), String(lengths));
});

pageTest("a schedule in big-M rows is drawn as a Gantt chart", async (page) => {
  const lengths = [3, 5, 2, 4];
  const rows = pairs(range(4)).flatMap(([a, b]) => [`s${a} - s${b} + 50 y${a}${b} <= ${50 - lengths[a]}`, `s${b} - s${a} - 50 y${a}${b} <= ${-lengths[b]}`]);
  rows.push(...range(4).map((task) => `last - s${task} >= ${lengths[task]}`));
  const bits = pairs(range(4)).map(([a, b]) => `y${a}${b}`);
  const bounds = ["last", "s0", "s1", "s2", "s3"].map((time) => `0 <= ${time} <= 30`);
  const file = ["Minimize", "obj: last", "Subject To", ...rows, "Bounds", ...bounds, "Binaries", ...bits, "End"];
  await solveFile(page, { "shop.lp": file.join("\n") });
  // The times are continuous, so the MILP solver may leave rounding in them.
  assert.equal((await objective(page)).toFixed(4), "14.0000");
  assert.match(await page.getByTestId("structure").textContent(), /a schedule of 4 tasks on 1 machine/);
  const chart = picture(page, "the schedule");
  await chart.waitFor();
  assert.deepEqual((await chart.locator("text.on").allTextContents()).sort(), ["s0", "s1", "s2", "s3"]);
});

pageTest("a colouring is drawn as its graph, and its names stay text", async (page) => {
  const model = `param lands = ["<b>", "&lt;", "c", "d", "e"]
discrete colour[lands] in ["red", "green", "<i>x</i>"]
require colour[lands[k]] != colour[lands[(k + 1) % 5]] for k in range(5)`;
  await solveFile(page, { "ring.anl": model });
  assert.match(await page.getByTestId("structure").textContent(), /a colouring of 5 vertices and 5 edges/);
  const graph = picture(page, "the colouring");
  assert.equal((await shapesOf(graph.locator("path.edge:not(.same)"))).length, 5);
  assert.deepEqual(await graph.locator("text").allTextContents(), ["<b>", "&lt;", "c", "d", "e"]);
  assert.match(await page.locator(".legend").textContent(), /<i>x<\/i>/);
});
