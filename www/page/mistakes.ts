// A model's mistakes in the editor: each is underlined, and spelt out under its line.

import { setDiagnostics, type Diagnostic as Mark } from "@codemirror/lint";
import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";
import type { Diagnostic, Position } from "../types.js";

class Message extends WidgetType {
  readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  override eq(other: Message): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    const line = document.createElement("div");
    line.className = "cm-mistake";
    line.textContent = this.text;
    return line;
  }
}

const setMessages = StateEffect.define<DecorationSet>();

const messages = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, transaction) {
    const effect = transaction.effects.find((each) => each.is(setMessages));
    if (effect) return effect.value as DecorationSet;
    if (!transaction.docChanged || shown.size === 0) return shown;
    // A message stays at the end of its line while the user types there.
    const moved = [];
    for (const cursor = shown.iter(); cursor.value; cursor.next()) {
      moved.push(cursor.value.range(transaction.newDoc.lineAt(transaction.changes.mapPos(cursor.from)).to));
    }
    return Decoration.set(moved, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export const mistakeLines = [
  messages,
  EditorView.baseTheme({
    // It takes the editor's width, and adds nothing to it.
    ".cm-mistake": { contain: "inline-size", padding: "0 6px 2px", color: "var(--error)", whiteSpace: "pre-wrap" },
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
  const lines = marks.map(({ from, message }) => {
    const widget = Decoration.widget({ widget: new Message(message), block: true, side: 1 });
    return widget.range(text.lineAt(from).to);
  });
  view.dispatch(setDiagnostics(view.state, marks), { effects: setMessages.of(Decoration.set(lines, true)) });
}
