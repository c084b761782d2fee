// Highlighting and completion for the modelling language. They serve the numeric formats too.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { classHighlighter } from "@lezer/highlight";

const KEYWORDS = `param let binary spin integer real discrete minimize minimise maximize maximise require prefer fix show
  for in if else and or xor not implies iff step encoding`.split(/\s+/);
const FUNCTIONS = `sum prod min max abs any all sqrt round floor ceil range len list enumerate zip keys values items
  log exp hypot int float sorted reversed set combinations product index get random randint data grid groups graph tour`.split(/\s+/);
const WORD = /[\p{L}_][\p{L}\p{N}_]*/u;

const language = StreamLanguage.define({
  languageData: { commentTokens: { line: "#" } },
  token(stream) {
    if (stream.match(/[#\\].*/)) return "comment";
    if (stream.match(/"[^"]*"?|'[^']*'?/)) return "string";
    if (stream.match(/\.?\d[\d._]*(e[+-]?\d+)?/i)) return "number";
    if (!stream.match(WORD)) {
      stream.next();
      return null;
    }
    if (KEYWORDS.includes(stream.current())) return "keyword";
    return stream.peek() === "(" && FUNCTIONS.includes(stream.current()) ? "typeName" : null;
  },
});

export const highlighting = [language, syntaxHighlighting(classHighlighter)];

/** How much of a line is searched for an open comment or string. */
const MOST_LINE_CHARACTERS = 500;
/** The menu opens by itself from this many letters. */
const LEAST_LETTERS = 2;

function isInCommentOrString({ state, pos }: CompletionContext): boolean {
  const line = state.doc.lineAt(pos);
  const before = line.text.slice(0, Math.min(pos - line.from, MOST_LINE_CHARACTERS));
  return !/^([^#"']|"[^"]*"|'[^']*')*$/.test(before);
}

/** Every word outside comments and strings, as often as it occurs. */
function wordsIn(text: string): string[] {
  const code = text.replace(/#.*|"[^"\n]*"|'[^'\n]*'/g, "");
  return code.match(new RegExp(WORD, "gu")) ?? [];
}

export function complete(context: CompletionContext): CompletionResult | null {
  const match = context.matchBefore(WORD);
  const typed = match?.text ?? "";
  if (isInCommentOrString(context) || (!context.explicit && typed.length < LEAST_LETTERS)) return null;
  const words = wordsIn(context.state.doc.toString());
  // A whole word needs no menu, in which Enter would choose instead of ending the line.
  const isWhole = KEYWORDS.includes(typed) || words.filter((word) => word === typed).length > 1;
  if (isWhole && !context.explicit) return null;
  const names = new Set(words);
  for (const known of [...KEYWORDS, ...FUNCTIONS, typed]) names.delete(known);
  const options: Completion[] = [
    ...[...names].map((label) => ({ label, boost: 1 })),
    ...KEYWORDS.map((label) => ({ label, detail: "keyword" })),
    ...FUNCTIONS.map((label) => ({ label, detail: "function", apply: `${label}(` })),
  ];
  return { from: match?.from ?? context.pos, options: options.filter(({ label }) => label.startsWith(typed)) };
}
