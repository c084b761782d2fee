// The texts that the Copy menu copies: an answer, a QUBO, and code that repeats a run.

import type { Qubo, Report } from "../types.js";

/** A run as the page holds it. Its options have the seed and the steps that repeat it. */
export interface Run {
  /** The problem's text, or else the name of its file. */
  text?: string;
  fileName?: string;
  options: Record<string, unknown>;
  /** A share link to the run, if it fits in one. */
  link?: string;
}

/** The options that the command takes as a flag with one value. */
const FLAGS = ["format", "sense", "vartype", "instance", "as", "tolerance", "solver", "reads", "sweeps", "target", "seed", "penalty", "layers", "embedder", "shaper"];

export function answerText({ status, objective, assignment, shown, violations }: Report): string {
  return JSON.stringify({ status, objective, assignment, shown, violations }, null, 2);
}

/** The form that dimod's `sample_qubo` takes, and that the page reads back. */
export function quboText({ labels, linear, quadratic, offset, sense }: Qubo): string {
  const entry = (u: number, v: number, bias: number): string => `    (${python(labels[u])}, ${python(labels[v])}): ${bias},`;
  return [
    sense === "max" ? "# Minimise this. Its energy is minus the objective." : "# Minimise this.",
    "Q = {",
    ...linear.map((bias, bit) => entry(bit, bit, bias)),
    ...quadratic.map((term) => entry(...term)),
    "}",
    `offset = ${offset}\n`,
  ].join("\n");
}

/** A value of JSON as a Python literal. Python reads JSON's strings and numbers as they are. */
function python(value: unknown): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (Array.isArray(value)) return `[${value.map(python).join(", ")}]`;
  if (typeof value !== "object") return JSON.stringify(value);
  return `{${Object.entries(value).map(([key, item]) => `${python(key)}: ${python(item)}`).join(", ")}}`;
}

/** A text between triple quotes. Only backslashes, and a quote before another or at the end, need escaping. */
function pythonText(text: string): string {
  return `"""\\\n${text.replace(/\\|"(?="|$)/g, "\\$&")}"""`;
}

function stepsComment({ steps }: Run["options"], mark: string): string[] {
  return Array.isArray(steps) && steps.length > 0 ? [`${mark} The steps repeat the page's run exactly. Leave them out for a new search.`] : [];
}

export function pythonCode({ text, fileName, options }: Run): string {
  // `as` is one of Python's keywords.
  const named = Object.entries(options).map(([name, value]) => `${name === "as" ? "as_" : name}=${python(value)}`);
  return [
    text === undefined ? "from pathlib import Path\n\nimport annealab\n" : "import annealab\n",
    `problem = ${text === undefined ? `Path(${python(fileName)})` : pythonText(text)}`,
    ...stepsComment(options, "#"),
    "report = annealab.solve(",
    ...["problem", ...named].map((argument) => `    ${argument},`),
    ")",
    "print(report.objective, report.assignment)\n",
  ].join("\n");
}

export function javascriptCode({ text, fileName, options }: Run): string {
  const problem = text === undefined ? `readFileSync(${JSON.stringify(fileName)})` : `\`\\\n${text.replace(/\\|`|\$(?=\{)/g, "\\$&")}\``;
  return [
    `${text === undefined ? 'import { readFileSync } from "node:fs";\n' : ""}import { solve } from "annealab";\n`,
    `const problem = ${problem};`,
    ...stepsComment(options, "//"),
    "const report = await solve(problem, {",
    ...Object.entries(options).map(([name, value]) => `  ${/^\w+$/.test(name) ? name : JSON.stringify(name)}: ${JSON.stringify(value)},`),
    "});",
    "console.log(report.objective, report.assignment);\n",
  ].join("\n");
}

function shellWord(word: string): string {
  return /^[\w./=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Flags and the problem's text where flags can say it all, and otherwise the link. */
export function shellCode({ text, fileName, options, link }: Run): string {
  const entries = Object.entries(options);
  if (!entries.every(([name]) => FLAGS.includes(name))) {
    if (!link) throw new Error("only a link can repeat this run in the shell, and it does not fit in one");
    return `annealab solve ${shellWord(link)}\n`;
  }
  const flags = entries.map(([name, value]) => shellWord(`--${name}=${String(value)}`)).join(" ");
  if (text === undefined) return `annealab solve ${shellWord(`./${fileName}`)} ${flags}\n`;
  let end = "END";
  while (text.includes(end)) end += "_";
  return `annealab solve - ${flags} <<'${end}'\n${text.trimEnd()}\n${end}\n`;
}
