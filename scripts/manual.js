// Renders the manual from docs/: a page for each row of the README's table, with a sidebar, and the
// JSON files that the manual's search and the playground's explanations of terms load.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Marked } from "marked";

function escaped(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

/** A heading's id, as GitHub makes it, so that one link serves both. */
function idOf(heading) {
  return heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-");
}

/** Renders Markdown so that each model is a live playground, and links lead to the rendered pages. */
const markdown = new Marked({
  renderer: {
    code: ({ lang, text }) => (lang === "anl" ? `<annealab-playground>\n${escaped(text)}\n</annealab-playground>` : `<pre tabindex="0"><code>${escaped(text)}</code></pre>`),
    heading({ depth, text, tokens }) {
      return `<h${depth} id="${idOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
  },
  walkTokens(token) {
    if (token.type === "link") token.href = token.href.replace(/^(\w+)\.md/, "$1.html");
  },
  // A wide table scrolls, and so has to take the focus.
  hooks: { postprocess: (html) => html.replaceAll("<table>", '<table tabindex="0">') },
});

/** Markdown without its marks. */
function plain(text) {
  return text.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1").replace(/```\w*|[`*]|-{3,}:?/g, "").replace(/(?:<br>|[\s|])+/g, " ").trim();
}

/** Each heading of a page, with the paragraphs under it. */
function sectionsOf(source) {
  const sections = [];
  for (const token of markdown.lexer(source)) {
    if (token.type === "heading") sections.push({ heading: plain(token.text), id: idOf(token.text), depth: token.depth, paragraphs: [] });
    else if (token.type !== "space") sections.at(-1).paragraphs.push(plain(token.raw));
  }
  return sections;
}

function readPages() {
  const rows = readFileSync("README.md", "utf8").matchAll(/^\| \[(.+?)\]\(docs\/(\w+)\.md\)/gm);
  return [...rows].map(([, title, name]) => {
    const source = readFileSync(`docs/${name}.md`, "utf8");
    return { title, name, source, sections: sectionsOf(source) };
  });
}

/** A link to every page. The open one lists its own sections too. */
function contents(pages, open) {
  const items = pages.map((page) => {
    if (page !== open) return `<li><a href="${page.name}.html">${page.title}</a>`;
    const sections = page.sections.filter(({ depth }) => depth === 2);
    const links = sections.map(({ id, heading }) => `<li><a href="#${id}">${escaped(heading)}</a>`);
    return `<li><a href="${page.name}.html" aria-current="page">${page.title}</a><ul>${links.join("")}</ul>`;
  });
  return `<ul>${items.join("")}</ul>`;
}

function pageHtml(page, pages) {
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title} · Annealab</title><link rel="icon" href="icon.svg"><link rel="stylesheet" href="manual.css">
<script defer src="../embed.js"></script><script defer src="manual.js"></script>
<header><a href="../"><img src="icon.svg" alt="" width="24" height="24"><strong>Annealab</strong></a>
<div role="search"><input type="search" aria-label="Search the manual" placeholder="Search the manual"><div id="results" aria-live="polite" hidden></div></div></header>
<nav aria-label="Manual"><details open><summary>Contents</summary>${contents(pages, page)}</details></nav>
<main>${markdown.parse(page.source)}</main></html>\n`;
}

function searchIndex(pages) {
  return pages.flatMap(({ title, name, sections }) => {
    // Two headings of a page may be the same, and an address can only lead to the first.
    const texts = new Map();
    for (const { id, heading, paragraphs } of sections) {
      const text = [texts.get(id)?.text ?? "", ...paragraphs].join(" ").trim();
      texts.set(id, { id: `${name}.html#${id}`, page: title, heading, text });
    }
    return [...texts.values()];
  });
}

/** The first paragraph of each entry of the glossary. */
function explanations(pages) {
  const entries = pages.find(({ name }) => name === "glossary").sections.filter(({ depth }) => depth === 3);
  return Object.fromEntries(entries.map(({ id, paragraphs }) => [id, paragraphs[0]]));
}

export function renderManual(folder) {
  const pages = readPages();
  mkdirSync(folder, { recursive: true });
  copyFileSync("www/styles/manual.css", join(folder, "manual.css"));
  copyFileSync("www/icon.svg", join(folder, "icon.svg"));
  copyFileSync("docs/report.schema.json", join(folder, "report.schema.json"));
  for (const page of pages) writeFileSync(join(folder, `${page.name}.html`), pageHtml(page, pages));
  writeFileSync(join(folder, "index.html"), pageHtml(pages[0], pages));
  writeFileSync(join(folder, "search.json"), JSON.stringify(searchIndex(pages)));
  writeFileSync(join(folder, "glossary.json"), JSON.stringify(explanations(pages)));
}
