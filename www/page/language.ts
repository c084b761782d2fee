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

export function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(WORD);
  const line = context.state.doc.lineAt(context.pos);
  const isCode = /^([^#"']|"[^"]*"|'[^']*')*$/.test(line.text.slice(0, Math.min(context.pos - line.from, 500)));
  if (!isCode || (!context.explicit && (word?.text.length ?? 0) < 2)) return null;
  const code = context.state.doc.toString().replace(/#.*|"[^"\n]*"|'[^'\n]*'/g, "");
  const names = new Set(code.match(new RegExp(WORD, "gu")));
  // A whole word needs no menu, in which Enter would choose instead of ending the line.
  const uses = code.split(/[^\p{L}\p{N}_]/u).filter((other) => other === word?.text).length;
  if (word && !context.explicit && (uses > 1 || KEYWORDS.includes(word.text))) return null;
  for (const known of [...KEYWORDS, ...FUNCTIONS, word?.text ?? ""]) names.delete(known);
  const options: Completion[] = [
    ...[...names].map((label) => ({ label, boost: 1 })),
    ...KEYWORDS.map((label) => ({ label, detail: "keyword" })),
    ...FUNCTIONS.map((label) => ({ label, detail: "function", apply: `${label}(` })),
  ];
  return { from: word?.from ?? context.pos, options: options.filter(({ label }) => label.startsWith(word?.text ?? "")) };
}
