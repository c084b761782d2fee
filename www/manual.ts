// The manual's search. Its index, which scripts/manual.js writes, loads when the field is first used.

/** The text under one heading of the manual. */
interface Section {
  /** Its address. */
  id: string;
  page: string;
  heading: string;
  text: string;
}

const MOST_RESULTS = 8;
/** A word in a heading counts for more than any number of them in the text, which count up to a limit. A whole heading counts twice. */
const HEADING_SCORE = 10;
const MOST_TEXT_SCORE = 5;
/** The characters of an excerpt, and how many of them come before the word that was found. */
const EXCERPT_LENGTH = 150;
const EXCERPT_LEAD = 40;

const field = document.querySelector("input[type=search]") as HTMLInputElement;
const results = document.querySelector("#results") as HTMLElement;
let index: Promise<Section[]> | undefined;

/** How well a section matches. Without every one of the words, it is 0. */
function score({ page, heading, text }: Section, words: string[]): number {
  const headingWords = heading.toLowerCase().split(/\s+/);
  let total = heading.toLowerCase() === words.join(" ") ? HEADING_SCORE : 0;
  for (const word of words) {
    const inHeading = headingWords.some((own) => own.startsWith(word)) ? HEADING_SCORE : 0;
    const inText = Math.min(`${page} ${heading} ${text}`.toLowerCase().split(word).length - 1, MOST_TEXT_SCORE);
    if (inHeading + inText === 0) return 0;
    total += inHeading + inText;
  }
  return total;
}

function element(name: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

function resultLink({ id, page, heading, text }: Section, word: string): HTMLElement {
  const start = Math.max(0, text.toLowerCase().indexOf(word) - EXCERPT_LEAD);
  const end = start + EXCERPT_LENGTH;
  const excerpt = `${start > 0 ? "…" : ""}${text.slice(start, end)}${end < text.length ? "…" : ""}`;
  const link = element("a", element("strong", heading === page ? page : `${page}: ${heading}`), element("span", excerpt));
  link.setAttribute("href", id);
  return link;
}

async function search(): Promise<void> {
  const sections = await (index ??= fetch("search.json").then((response) => response.json() as Promise<Section[]>));
  const words = field.value.toLowerCase().match(/\S+/g) ?? [];
  const scored = sections.map((section) => ({ section, points: score(section, words) }));
  const found = scored.filter(({ points }) => points > 0).sort((a, b) => b.points - a.points);
  const links = found.slice(0, MOST_RESULTS).map(({ section }) => resultLink(section, words[0] ?? ""));
  results.replaceChildren(...(links.length > 0 ? links : [element("p", "Nothing in the manual has those words.")]));
  results.hidden = words.length === 0;
}

field.addEventListener("input", () => void search());
field.addEventListener("keydown", ({ key }) => key === "Enter" && results.querySelector("a")?.click());
results.addEventListener("click", () => (results.hidden = true));

// On a phone the contents would fill the first screen.
if (matchMedia("(max-width: 800px)").matches) document.querySelector("nav details")?.removeAttribute("open");

export {};
