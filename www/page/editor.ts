// The editor's place on the page. CodeMirror is a tenth of the download and the first answer does
// not need it, so plain text stands in until that answer is there or the user reaches for it.

import type * as CodeMirror from "./codemirror.js";

let loaded: typeof CodeMirror | undefined;
/** The latest document, and its mistakes. */
let shown: Parameters<typeof CodeMirror.showInEditor> | undefined;
let mistakes = "[]";

export async function loadEditor(): Promise<void> {
  const editor = await import("./codemirror.js");
  if (loaded) return;
  loaded = editor;
  if (!shown) return;
  shown[0].replaceChildren();
  editor.showInEditor(...shown);
  editor.markMistakes(mistakes);
}

export function showInEditor(...document: NonNullable<typeof shown>): void {
  [shown, mistakes] = [document, "[]"];
  if (loaded) return loaded.showInEditor(...document);
  const [host, textContent] = document;
  host.replaceChildren(Object.assign(host.ownerDocument.createElement("pre"), { textContent }));
}

export function markMistakes(json: string): void {
  mistakes = json;
  loaded?.markMistakes(json);
}

for (const type of ["pointerdown", "keydown"]) addEventListener(type, () => void loadEditor(), { once: true });
