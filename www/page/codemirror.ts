// The CodeMirror editor.

import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Diagnostic } from "../types.js";
import { isEmbedded } from "./embedded.js";
import { highlighting } from "./language.js";
import { markMistakes, mistakeLines } from "./mistakes.js";
import { complete, forgetNames, help, learn, type Vocabulary } from "./vocabulary.js";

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
    mistakeLines,
    help,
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
  forgetNames();
  view ??= new EditorView({ parent: host });
  view.setState(EditorState.create({ doc: text, extensions }));
}

export function annotate(json: string): void {
  const check = JSON.parse(json) as Vocabulary & { diagnostics: Diagnostic[] };
  // A text with a mistake tells nothing of its names, so the last ones stand.
  learn(check, check.diagnostics.length > 0);
  if (view) markMistakes(view, check.diagnostics);
}
