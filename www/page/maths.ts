// Typesets the little LaTeX that src/formats/write/latex.rs writes, as MathML. A general typesetter
// would take more of the download than the budget has left.

const SIGNS: Record<string, string> = {
  ...{ "\\le": "≤", "\\ge": "≥", "\\ne": "≠", "\\in": "∈", "\\dots": "…", "\\cdots": "⋯", "\\vdots": "⋮" },
  ...{ "\\{": "{", "\\}": "}", "-": "−" },
};
const LETTERS: Record<string, string> = { "\\tau": "τ", "\\infty": "∞" };
const SPACES: Record<string, string> = { "\\,": "0.17em", "\\quad": "1em" };
const ESCAPES: Record<string, string> = { "textbackslash{}": "\\", "textasciicircum{}": "^", "textasciitilde{}": "~" };
const TOKEN = /\\text\{(?:\\text\w+\{\}|\\.|[^\\}])*\}|\\[a-z]+|\\.|[\d.]+|\S/gsu;

function element(name: string, children: (Node | string)[] = [], attributes: Record<string, string> = {}): Element {
  const made = document.createElementNS("http://www.w3.org/1998/Math/MathML", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

function atom(token: string): Element {
  if (token.startsWith("\\text{")) {
    return element("mtext", [token.slice(6, -1).replace(/\\(text\w+\{\}|.)/gsu, (_, escaped: string) => ESCAPES[escaped] ?? escaped)]);
  }
  if (SPACES[token]) return element("mspace", [], { width: SPACES[token] });
  if (LETTERS[token] || /^[a-z]$/i.test(token)) return element("mi", [LETTERS[token] ?? token]);
  return /^\d/.test(token) ? element("mn", [token]) : element("mo", [SIGNS[token] ?? token], { stretchy: "false" });
}

/** Takes tokens up to the end of their group or cell. */
function group(tokens: string[]): Element {
  const parts: Element[] = [];
  for (let token; (token = tokens.shift()) && token !== "}" && token !== "&"; ) {
    const script = { _: "msub", "^": "msup" }[token];
    if (script) tokens.shift();
    if (script) parts.push(element(script, [parts.pop() ?? element("mrow"), group(tokens)]));
    else parts.push(token === "{" ? group(tokens) : atom(token));
  }
  return element("mrow", parts);
}

export function typeset(host: HTMLElement, latex: string): void {
  const rows = latex.split(" \\\\\n").map((line) => {
    const [tokens, cells] = [[...(line.match(TOKEN) ?? [])], [] as Element[]];
    while (tokens.length > 0) cells.push(element("mtd", [group(tokens)]));
    return element("mtr", cells);
  });
  host.replaceChildren(element("math", [element("mtable", rows)], { display: "block" }));
}
