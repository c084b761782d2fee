// The CodeMirror editor.

import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Diagnostic, Position } from "../types.js";
import { isEmbedded } from "./embedded.js";
import { complete, highlighting } from "./language.js";

let view: EditorView | undefined;

/** Starts a new document, with its own undo history. */
export function showInEditor(host: Element, doc: string, isReadOnly: boolean, onEdit: (text: string) => void): void {
  const extensions = [
    [lineNumbers(), history(), bracketMatching(), highlighting, autocompletion({ override: [complete], icons: false })],
    placeholder("Write a model, paste a graph, a matrix or a QUBO, or drop a file here."),
    // Ctrl+Enter is the page's, and Tab leaves the editor.
    keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap]),
    isEmbedded ? EditorView.lineWrapping : [],
    EditorState.readOnly.of(isReadOnly),
    EditorView.contentAttributes.of({ "aria-label": "Problem text", tabindex: "0" }),
    EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    EditorView.updateListener.of((update) => update.docChanged && onEdit(update.state.doc.toString())),
  ];
  view ??= new EditorView({ parent: host });
  view.setState(EditorState.create({ doc, extensions }));
}

export function markMistakes(json: string): void {
  if (!view) return;
  const { doc } = view.state;
  // The engine counts characters, and the editor UTF-16 units.
  const offset = ({ line, column }: Position): number => {
    const { from, text } = doc.line(Math.min(line, doc.lines));
    return from + [...text.slice(0, 2 * column)].slice(0, column - 1).join("").length;
  };
  const marks = (JSON.parse(json) as Diagnostic[]).flatMap(({ message, hint, span }) =>
    span ? { from: offset(span.start), to: offset(span.end), severity: "error" as const, message: hint ? `${message}\n${hint}` : message } : [],
  );
  view.dispatch(setDiagnostics(view.state, marks));
}
