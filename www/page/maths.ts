// Typesets a model with Temml, which turns LaTeX into MathML and loads when it is first used.

/** Spells out the characters of names that TeX would join into dashes and quotes, or take for accents. */
function withLiteralNames(rows: string): string {
  return rows.replace(/['`]|-(?=-)|\P{ASCII}/gu, (character) => `{\\char${character.codePointAt(0)}}`);
}

/** Fills `host` with the rows of an `aligned` environment. */
export async function typeset(host: HTMLElement, rows: string): Promise<void> {
  host.setAttribute("aria-busy", "true");
  try {
    const { default: temml } = await import("temml");
    // Users' names arrive escaped, inside \text. Without `trust`, no command makes a link or markup either.
    temml.render(`\\begin{aligned}${withLiteralNames(rows)}\\end{aligned}`, host, { displayMode: true, throwOnError: true, trust: false });
  } catch (error) {
    host.textContent = `The model could not be typeset: ${(error as Error).message}`;
  } finally {
    host.removeAttribute("aria-busy");
  }
}
