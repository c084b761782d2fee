// Typesets a model with Temml, which turns LaTeX into MathML and loads when it is first used.
//
// The model comes from src/formats/write/latex.rs as the rows of an `aligned` environment:
// `heading & formula && name`. Such an environment cannot wrap, so each cell is typeset by itself
// and the style sheet lays them out.

import type Temml from "temml";

const ROW_END = " \\\\\n";
/** How a long sum goes on in the next row, for paper. Here it wraps to the pane instead. */
const CONTINUATION = `${ROW_END}&\\quad {}`;
/** An ampersand in a name is escaped. */
const CELL_END = /(?<!\\)&+/;
/** An item of a list: all up to a comma and a space, unless those are within a name. */
const LIST_ITEM = /(?:\\text\{(?:\\text\w+\{\}|\\.|[^\\}])*\}|.)+?(?:, |$)/gsu;

/** Spells out the characters of names that TeX would join into dashes and quotes, or take for accents. */
function withLiteralNames(latex: string): string {
  return latex.replace(/['`]|-(?=-)|\P{ASCII}/gu, (character) => `{\\char${character.codePointAt(0)}}`);
}

/** Temml breaks a line at operators and relations. To break at commas too, each item of a list is a formula. */
function cell(temml: typeof Temml, className: string, latex: string): HTMLElement {
  const element = document.createElement("div");
  element.className = className;
  for (const item of latex.trim().match(LIST_ITEM) ?? []) {
    const formula = document.createElement("span");
    // Names arrive escaped, inside \text. Without `trust`, no command makes a link or markup either.
    temml.render(withLiteralNames(item), formula, { wrap: "tex", throwOnError: true, trust: false });
    element.append(formula, " ");
  }
  return element;
}

function cellsOf(temml: typeof Temml, row: string): HTMLElement[] {
  const [heading = "", formula = "", name = ""] = row.split(CELL_END);
  return [cell(temml, "heading", heading), cell(temml, "formula", formula), cell(temml, "name", name)];
}

export async function typeset(host: HTMLElement, latex: string): Promise<void> {
  host.setAttribute("aria-busy", "true");
  try {
    const { default: temml } = await import("temml");
    const rows = latex.replaceAll(CONTINUATION, "").split(ROW_END);
    host.replaceChildren(...rows.flatMap((row) => cellsOf(temml, row)));
  } catch (error) {
    host.textContent = `The model could not be typeset: ${(error as Error).message}`;
  } finally {
    host.removeAttribute("aria-busy");
  }
}
