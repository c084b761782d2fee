// Highlighting for the modelling language. It serves the numeric formats too.

import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { classHighlighter } from "@lezer/highlight";

export const KEYWORDS = `param let binary spin integer real discrete permutation minimize minimise maximize maximise
  require prefer fix show for in if elif else and or xor not implies iff of step encoding def return lambda`.split(/\s+/);
export const WORD = /[\p{L}_][\p{L}\p{N}_]*/u;

const language = StreamLanguage.define({
  languageData: { commentTokens: { line: "#" } },
  token(stream) {
    if (stream.match(/[#\\].*/)) return "comment";
    if (stream.match(/f?("[^"]*"?|'[^']*'?)/)) return "string";
    if (stream.match(/\.?\d[\d._]*(e[+-]?\d+)?/i)) return "number";
    if (stream.match(/subject to\b/i)) return "keyword";
    if (!stream.match(WORD)) {
      stream.next();
      return null;
    }
    if (KEYWORDS.includes(stream.current())) return "keyword";
    return stream.peek() === "(" ? "typeName" : null;
  },
});

export const highlighting = [language, syntaxHighlighting(classHighlighter)];
