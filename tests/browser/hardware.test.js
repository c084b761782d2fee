// The Hardware panel, against the mock providers.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { after, before } from "node:test";
import { choose, downloaded, editor, example, objectiveIs, open, pageTest, phase, press, serve, settled, site, tab, view } from "./site.js";

const TOKEN = "secret-of-the-user";
const MODEL = "binary a, b, c\ninteger k in [0, 2]\nmaximize 5 * a + 3 * b + c + k - 7 * a * b\nrequire c + k <= 2";
let mock, url;

before(async () => {
  mock = spawn(String(execFileSync("scripts/venv.sh", ["peers"])).trim(), ["-W", "ignore", "tests/mocks/server.py"]);
  url = String(await once(mock.stdout, "data")).trim();
});
after(() => mock.kill());

const control = async (changes = {}) => (await fetch(`${url}/control`, { method: "POST", body: JSON.stringify(changes) })).json();
const stored = (page) => page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }, location.href]));

async function signIn(page, provider, token, endpoint) {
  await press(page, "Hardware");
  await settled(page);
  await page.getByLabel("Provider").selectOption(provider);
  await page.getByLabel(/token$/i).fill(token);
  if (endpoint) await page.getByLabel("Endpoint").fill(endpoint);
}

async function submit(page, solver) {
  await page.getByLabel("Remote solver").selectOption(solver);
  await press(page, "Preview");
  await page.getByRole("button", { name: `Submit to ${solver}` }).dblclick();
}

const answered = (page, solver) => page.getByText(`reads on ${solver}.`).waitFor();

pageTest("the simulated QPU needs no account, and shows its chains", async (page) => {
  await press(page, "Hardware");
  await page.getByLabel("Schedule").selectOption("With a pause");
  await page.getByRole("button", { name: "Schedule point 2" }).press("ArrowUp");
  await submit(page, "simulated-zephyr");
  await answered(page, "simulated-zephyr");
  await page.getByText("This is a simulation").waitFor();
  await view(page, "Quantum", "Job");
  await page.locator(".picture .chain").first().waitFor({ state: "attached" });
});

pageTest("a preview that takes long shows how it stands, and obeys Stop", async (page) => {
  await open(page, { "dense.anl": "spin s[range(280)]\nminimize sum(s[i] * s[j] for i in s for j in range(i) if random(i, j) < 0.2)" });
  await phase(page, "solved");
  await press(page, "Hardware");
  await press(page, "Preview");
  await page.getByText(/Fitting the chains onto the chip, with \d+ overlaps left/).waitFor({ timeout: 90_000 });
  await press(page, "Stop");
  await page.getByRole("progressbar").waitFor({ state: "detached" });
  assert.ok(await page.getByRole("button", { name: "Stop" }).isDisabled());
});

pageTest("a job goes directly to D-Wave once, and a reload in its middle loses nothing", async (page) => {
  const { jobs } = await control({ cors: true, holds: true });
  await open(page, { "model.anl": MODEL });
  await signIn(page, "dwave", TOKEN, `${url}/sapi/v2`);
  await press(page, "Check the account");
  assert.ok(!(await page.getByText("The check passed").textContent()).includes(TOKEN));
  await press(page, "Connect");
  await press(page, "Show the solver's properties");
  await page.getByRole("row", { name: "h_range -4.0 to 4.0" }).waitFor();
  await page.getByRole("img", { name: "The working graph" }).waitFor();
  await page.getByText("11 of 448 qubits missing").waitFor();
  await page.getByText("3 couplers missing").waitFor();
  await press(page, "Preview");
  await page.getByText("ms of QPU time").waitFor();
  assert.ok(!(await page.getByRole("group", { name: "What will be sent" }).textContent()).includes(TOKEN));
  assert.equal((await control()).jobs, jobs);
  await submit(page, "Pegasus");
  await page.getByText("The job is pending").waitFor();
  await example(page, "Colouring a ring");
  assert.ok(!(await stored(page)).includes(TOKEN));

  await page.reload();
  await control({ holds: false });
  await signIn(page, "dwave", TOKEN);
  await page.getByRole("button", { name: "Resume job" }).click();
  await answered(page, "Pegasus");
  await objectiveIs(page, 7);
  assert.match(await editor(page).textContent(), /require c \+ k/);
  assert.equal((await control()).jobs, jobs + 1);
  await tab(page, "Compare");
  await page.getByRole("group", { name: "Runs" }).getByText("Pegasus").waitFor();

  await page.getByLabel("Remember the token").check();
  const project = await downloaded(page, () => choose(page, "Download", "The project, with its data and runs"));
  assert.ok((await stored(page)).includes(TOKEN) && !/secret|127\.0/.test(project));
});

pageTest("a provider that blocks browsers is reached through the relay, and a lost job is attached", async (page) => {
  await control({ cors: false });
  const relay = await serve(".", "--endpoint", url, "--origin", site.origin);
  try {
    await open(page, { "model.anl": MODEL });
    await signIn(page, "qci", TOKEN, url);
    await press(page, "Connect");
    await page.getByText("go through its relay").waitFor();
    await page.getByLabel("Go through the relay").check();
    await page.getByLabel("Relay", { exact: true }).fill(relay.origin);
    await press(page, "Connect");
    await control({ faults: [["POST .*/jobs$", "drop"]] });
    await submit(page, "dirac-3");
    const alert = await page.getByRole("alert").filter({ hasText: "not sent again" }).textContent();
    assert.match(alert, /the relay got none: .*disconnected[^]*“Attach”$/);
    await page.getByLabel("The provider's id of job").fill("job-0");
    await page.getByRole("button", { name: "Attach job" }).click();
    await answered(page, "dirac-3");
    await objectiveIs(page, 7);

    // Pasqal's result lies on the storage host, which blocks browsers too.
    await open(page, { "pair.anl": "binary a, b\nmaximize 2 * a + 1.5 * b - 4 * a * b" });
    await page.getByLabel("Provider").selectOption("pasqal");
    await page.getByLabel("Token", { exact: true }).fill(TOKEN);
    await page.getByLabel("Endpoint").fill(url);
    await page.getByLabel("Project id").fill("project-1");
    await page.getByLabel("Go through the relay").check();
    await page.getByLabel("Relay", { exact: true }).fill(relay.origin);
    await press(page, "Connect");
    await submit(page, "EMU_FREE");
    await answered(page, "EMU_FREE");
    await objectiveIs(page, 2);
  } finally {
    relay.stop();
  }
});

pageTest("Azure goes from a connection string to a plotted result, through its storage proxy", async (page) => {
  await control({ cors: true, log: [] });
  await open(page, { "model.anl": MODEL });
  const names = "SubscriptionId=00000000-0000-0000-0000-000000000000;ResourceGroupName=rg;WorkspaceName=ws";
  await signIn(page, "azure", `${names};ApiKey=${TOKEN};QuantumEndpoint=${url}/;`);
  await press(page, "Connect");
  await submit(page, "quantinuum.sim.h2-1e");
  await answered(page, "quantinuum.sim.h2-1e");
  await objectiveIs(page, 7);
  await tab(page, "Watch");
  await page.getByRole("img", { name: "Where the feasible reads ended" }).waitFor();
  assert.ok((await control()).log.every(([, , isStorage]) => !isStorage) && !(await stored(page)).includes("signed20"));
});

pageTest("an account and a job that version 1 stored are opened", async (page) => {
  const [account, job] = ["account", "job"].map((name) => readFileSync(`tests/fixtures/v1.${name}.json`, "utf8"));
  await page.evaluate((entries) => Object.assign(localStorage, entries), { "annealab.account.qci": account, "annealab.job.old": job });
  await press(page, "Hardware");
  await settled(page);
  await page.getByLabel("Provider").selectOption("qci");
  assert.equal(await page.getByLabel("Token", { exact: true }).inputValue(), "kept");
  await page.getByRole("button", { name: "Show job" }).click();
  await objectiveIs(page, 4);
});
