// The CodeMirror editor.

import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics, type Diagnostic as Mark } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Diagnostic, Position } from "../types.js";
import { isEmbedded } from "./embedded.js";
import { complete, highlighting } from "./language.js";

export interface Content {
  host: Element;
  text: string;
  isReadOnly: boolean;
  onEdit: (text: string) => void;
}

let view: EditorView | undefined;

/** Starts a new document, with its own undo history. */
export function show({ host, text, isReadOnly, onEdit }: Content): void {
  const extensions = [
    lineNumbers(),
    history(),
    bracketMatching(),
    highlighting,
    autocompletion({ override: [complete], icons: false }),
    placeholder("Write a model, paste a graph, a matrix or a QUBO, or drop a file here."),
    // Ctrl+Enter is the page's, and Tab leaves the editor.
    keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap]),
    isEmbedded ? EditorView.lineWrapping : [],
    EditorState.readOnly.of(isReadOnly),
    EditorView.contentAttributes.of({ "aria-label": "Problem text", tabindex: "0" }),
    // The page opens a dropped file, so the editor must not paste it.
    EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    EditorView.updateListener.of((update) => {
      if (update.docChanged) onEdit(update.state.doc.toString());
    }),
  ];
  view ??= new EditorView({ parent: host });
  view.setState(EditorState.create({ doc: text, extensions }));
}

/** The engine counts characters, and the editor counts UTF-16 units, of which a character has up to two. */
function offsetOf({ line, column }: Position, text: Text): number {
  const row = text.line(Math.min(line, text.lines));
  const characters = [...row.text.slice(0, 2 * column)];
  return row.from + characters.slice(0, column - 1).join("").length;
}

export function markMistakes(json: string): void {
  if (!view) return;
  const text = view.state.doc;
  const marks: Mark[] = [];
  for (const { message, hint, span } of JSON.parse(json) as Diagnostic[]) {
    if (!span) continue;
    marks.push({
      from: offsetOf(span.start, text),
      to: offsetOf(span.end, text),
      severity: "error",
      message: hint ? `${message}\n${hint}` : message,
    });
  }
  view.dispatch(setDiagnostics(view.state, marks));
}
