// A model's mistakes in the editor: each is underlined, and spelt out under its line.

import { setDiagnostics, type Diagnostic as Mark } from "@codemirror/lint";
import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import type { Diagnostic, Position } from "../types.js";

const setMessages = StateEffect.define<DecorationSet>();

const messages = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, transaction) {
    const effect = transaction.effects.find((each) => each.is(setMessages));
    return effect ? (effect.value as DecorationSet) : shown.map(transaction.changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export const mistakeLines = [
  messages,
  EditorView.baseTheme({
    // An element here would be part of what the browser edits, and replacing the text around it adds a line.
    ".cm-line[data-mistake]::after": {
      content: "attr(data-mistake)",
      display: "block",
      // It takes the editor's width, and adds nothing to it.
      contain: "inline-size",
      paddingBottom: "2px",
      color: "var(--error)",
      whiteSpace: "pre-wrap",
    },
  }),
];

/** The engine counts characters, and the editor counts UTF-16 units, of which a character has up to two. */
function offsetOf({ line, column }: Position, text: Text): number {
  const row = text.line(Math.min(line, text.lines));
  const characters = [...row.text.slice(0, 2 * column)];
  return row.from + characters.slice(0, column - 1).join("").length;
}

export function markMistakes(view: EditorView, diagnostics: Diagnostic[]): void {
  const text = view.state.doc;
  const marks: Mark[] = [];
  for (const { message, hint, span } of diagnostics) {
    if (!span) continue;
    marks.push({
      from: offsetOf(span.start, text),
      to: offsetOf(span.end, text),
      severity: "error",
      message: hint ? `${message}\n${hint}` : message,
    });
  }
  view.dispatch(setDiagnostics(view.state, marks), { effects: setMessages.of(linesWithMessages(marks, text)) });
}

function linesWithMessages(marks: Mark[], text: Text): DecorationSet {
  const byLineStart = new Map<number, string[]>();
  for (const { from, message } of marks) {
    const start = text.lineAt(from).from;
    byLineStart.set(start, [...(byLineStart.get(start) ?? []), message]);
  }
  const lines = [...byLineStart].map(([start, onLine]) =>
    Decoration.line({ attributes: { "data-mistake": onLine.join("\n") } }).range(start),
  );
  return Decoration.set(lines, true);
}
