// Usage: site.js FOLDER. Completes what Trunk built there: the scripts, the manual, the content
// security policy and the offline copy's list of files.

import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { Marked } from "marked";

const [outdir] = process.argv.slice(2);
const bundle = (options) => buildSync({ bundle: true, minify: true, outdir, entryNames: "[name]", logLevel: "warning", ...options });
const digest = (content, encoding) => createHash("sha256").update(content).digest(encoding);
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

bundle({ entryPoints: ["www/page/page.ts"], format: "esm", splitting: true });
bundle({ entryPoints: ["www/engine.ts", "www/laboratory.ts"], format: "esm", external: ["./worker.js", "./lab.js"] });
bundle({ entryPoints: [join(outdir, "worker.js")], bundle: false, allowOverwrite: true });
// Yew marks elements and events with properties. Two modules on one page need marks of their own.
const glue = readFileSync(join(outdir, "lab.js"), "utf8");
if (!glue.includes(".__yew_")) throw new Error("Yew's marks have another name now");
writeFileSync(join(outdir, "lab.js"), glue.replaceAll(".__yew_", ".__lab_"));
bundle({ entryPoints: ["www/embed.ts"], format: "iife" });

// Each model in the manual is a live playground.
const markdown = new Marked({
  renderer: {
    code: ({ lang, text }) => lang === "anl" && `<annealab-playground>\n${escaped(text)}\n</annealab-playground>`,
    heading: ({ depth, text }) => `<h${depth} id="${text.toLowerCase().replace(/\W+/g, "-")}">${escaped(text)}</h${depth}>`,
  },
  walkTokens: (token) => token.type === "link" && (token.href = token.href.replace(/^(\w+)\.md/, "$1.html")),
});
const index = readFileSync("README.md", "utf8").matchAll(/^\| \[(.+?)\]\(docs\/(\w+)\.md\)/gm);
const pages = [...index].map(([, title, name]) => ({ title, name }));
mkdirSync(join(outdir, "docs"), { recursive: true });
copyFileSync("www/styles/manual.css", join(outdir, "docs/manual.css"));
copyFileSync("docs/report.schema.json", join(outdir, "docs/report.schema.json"));
for (const { title, name } of pages) {
  const links = pages.map((page) => `<a href="${page.name}.html"${page.name === name ? ' aria-current="page"' : ""}>${page.title}</a>`);
  const html = `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Annealab</title><link rel="icon" href="data:,"><link rel="stylesheet" href="manual.css"><script defer src="../embed.js"></script>
<nav><a href="../"><strong>Annealab</strong></a>${links.join("")}</nav>
<main>${markdown.parse(readFileSync(`docs/${name}.md`, "utf8"))}</main></html>\n`;
  writeFileSync(join(outdir, `docs/${name}.html`), html);
}

// Only the site's own scripts run. CodeMirror needs inline styles, and a link may name any file.
const page = readFileSync(join(outdir, "index.html"), "utf8");
const inline = [...page.matchAll(/<script[^>]*>([^<][^]*?)<\/script>/g)].map(([, code]) => `'sha256-${digest(code, "base64")}'`);
const policy = `default-src 'self'; script-src 'self' 'wasm-unsafe-eval' ${inline.join(" ")}; style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src *; object-src 'none'; base-uri 'none'; form-action 'none'`;
writeFileSync(join(outdir, "index.html"), page.replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${policy}" />\n<title>`));

const files = readdirSync(outdir, { recursive: true }).filter((file) => statSync(join(outdir, file)).isFile() && file !== "offline.js").sort();
const name = digest(Buffer.concat(files.map((file) => readFileSync(join(outdir, file)))), "hex").slice(0, 16);
bundle({ entryPoints: ["www/offline.ts"], format: "iife", define: { RELEASE: JSON.stringify({ name, files: ["./", ...files] }) } });
