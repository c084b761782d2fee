// The npm package as a user installs it: from its tarball, in Node and in a Vite app.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pageTest, serve } from "./site.js";

const PROGRAM = `import { compile, convert, solve } from "annealab";
const model = "integer k in [0, 6]\\nmaximize k\\nrequire k != 6";
export const summary = Promise.all([solve(model, { solver: "qaoa" }), compile(model), convert(model, { to: "lp" })]).then(
  ([report, qubo, file]) => [report.objective, qubo.labels[0], new TextDecoder().decode(file.bytes.slice(0, 8))].join(),
);`;

pageTest("the packed package is typed, and works in Node and in a Vite app", async (page) => {
  const folder = mkdtempSync(join(tmpdir(), "annealab-"));
  const run = (command, ...flags) => String(execFileSync(command, flags, { cwd: folder, stdio: "pipe" })).trim();
  const files = {
    "package.json": '{"type": "module"}',
    "main.js": PROGRAM,
    "typed.ts": PROGRAM,
    "index.html": '<script type="module">import { summary } from "./main.js"; summary.then((text) => (document.title = text));</script>',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  run("npm", "install", "--offline", "--no-audit", `./${run("npm", "pack", "--silent", resolve("target/npm"))}`);
  assert.equal(run("node", "-e", 'import("./main.js").then(async ({ summary }) => console.log(await summary))'), "5,k.0,Maximize");
  run(resolve("node_modules/.bin/tsc"), "--noEmit", "--strict", "--target", "es2022", "--module", "nodenext", "typed.ts");
  run(resolve("node_modules/.bin/vite"), "build");
  const { origin, stop } = await serve(join(folder, "dist"));
  try {
    await page.goto(origin);
    await page.waitForFunction(() => document.title === "5,k.0,Maximize");
  } finally {
    stop();
    rmSync(folder, { recursive: true });
  }
});
