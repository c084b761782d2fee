// Completion and help on hover, for the model's own names and the language's functions.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { EditorState } from "@codemirror/state";
import { EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import { KEYWORDS, WORD } from "./language.js";

interface FunctionHelp {
  name: string;
  signature: string;
  summary: string;
}

/** What the engine knows of the words in a model. */
export interface Vocabulary {
  names: { name: string; description: string }[];
  functions: FunctionHelp[];
}

/** They stand after `show`, and are no functions to the engine. */
const PICTURES: FunctionHelp[] = [
  { name: "grid", signature: "grid(x)", summary: "Draws a value for each pair of indices." },
  { name: "groups", signature: "groups(x)", summary: "Lists the members of each group." },
  { name: "graph", signature: "graph(x, edges, places)", summary: "Draws a vertex for each index." },
  { name: "tour", signature: "tour(order, places)", summary: "Draws a round trip." },
  { name: "gantt", signature: "gantt(starts, lengths, machines)", summary: "Draws a schedule by machine." },
];
/** How much of a line is searched for an open comment or string. */
const MOST_LINE_CHARACTERS = 500;
/** The menu opens by itself from this many letters. */
const LEAST_LETTERS = 2;

let descriptions = new Map<string, string>();
const functions = new Map(PICTURES.map((picture) => [picture.name, picture]));

export function learn(vocabulary: Vocabulary, keepsNames: boolean): void {
  for (const known of vocabulary.functions) functions.set(known.name, known);
  if (!keepsNames) descriptions = new Map(vocabulary.names.map(({ name, description }) => [name, description]));
}

export function forgetNames(): void {
  descriptions.clear();
}

function isInCommentOrString(state: EditorState, position: number): boolean {
  const line = state.doc.lineAt(position);
  const before = line.text.slice(0, Math.min(position - line.from, MOST_LINE_CHARACTERS));
  return !/^([^#"']|"[^"]*"|'[^']*')*$/.test(before);
}

/** Every word outside comments and strings, as often as it occurs. */
function wordsIn(text: string): string[] {
  const code = text.replace(/#.*|"[^"\n]*"|'[^'\n]*'/g, "");
  return code.match(new RegExp(WORD, "gu")) ?? [];
}

function functionCompletion({ name, signature, summary }: FunctionHelp): Completion {
  return { label: name, detail: signature.slice(name.length), info: summary, apply: `${name}(` };
}

export function complete(context: CompletionContext): CompletionResult | null {
  const match = context.matchBefore(WORD);
  const typed = match?.text ?? "";
  if (isInCommentOrString(context.state, context.pos) || (!context.explicit && typed.length < LEAST_LETTERS)) return null;
  const words = wordsIn(context.state.doc.toString());
  // A whole word needs no menu, in which Enter would choose instead of ending the line.
  const isWhole = KEYWORDS.includes(typed) || words.filter((word) => word === typed).length > 1;
  if (isWhole && !context.explicit) return null;
  const isOwn = (word: string) => descriptions.has(word) || !(KEYWORDS.includes(word) || functions.has(word));
  const names = [...new Set(words)].filter((word) => word !== typed && isOwn(word));
  const options: Completion[] = [
    ...names.map((label) => ({ label, detail: descriptions.get(label) ?? "", boost: descriptions.has(label) ? 2 : 1 })),
    ...KEYWORDS.map((label) => ({ label, detail: "keyword" })),
    ...[...functions.values()].map(functionCompletion),
  ];
  return { from: match?.from ?? context.pos, options: options.filter(({ label }) => label.startsWith(typed)) };
}

/** A function's signature where a word is called, and else what the model defines it as. */
function helpAt({ state }: EditorView, position: number): Tooltip | null {
  const range = state.wordAt(position);
  if (!range || isInCommentOrString(state, range.from)) return null;
  const word = state.sliceDoc(range.from, range.to);
  const isCalled = state.sliceDoc(range.to, range.to + 1) === "(";
  const isField = state.sliceDoc(Math.max(range.from - 1, 0), range.from) === ".";
  const description = isField ? undefined : descriptions.get(word);
  const isOwnFunction = description?.startsWith("the function") ?? false;
  const called = isCalled && !isOwnFunction ? functions.get(word) : undefined;
  const text = called?.summary ?? description;
  if (!text) return null;
  const dom = document.createElement("div");
  dom.className = "cm-help";
  const heading = document.createElement("code");
  heading.textContent = called?.signature ?? word;
  dom.append(heading, text);
  return { pos: range.from, end: range.to, above: true, create: () => ({ dom }) };
}

export const help = [
  hoverTooltip(helpAt),
  EditorView.baseTheme({
    ".cm-help": { maxWidth: "26rem", padding: "4px 8px", fontSize: "13px" },
    ".cm-help code": { display: "block", fontWeight: "600" },
  }),
];
