// Checks a caller's options for what the engine cannot see: JSON has no NaN, and the engine
// ignores the names that it does not know.

import { MOST_WORKERS } from "./run.js";
import { RefusalError, type SolveOptions } from "./types.js";

type Name = keyof SolveOptions;

export const READ_OPTIONS: Name[] = ["format", "sense", "vartype", "instance", "as", "tolerance", "set", "data", "penalty", "unbalanced", "resolution", "signal"];
const RUN_OPTIONS: Name[] = ["solver", "time", "reads", "sweeps", "target", "seed", "start", "all", "steps", "workers", "onProgress"];
const QUANTUM_OPTIONS: Name[] = ["layers", "gammas", "betas", "device", "embedder", "shaper", "register", "drive"];
export const SOLVE_OPTIONS = [...READ_OPTIONS, ...RUN_OPTIONS, ...QUANTUM_OPTIONS];

interface Type {
  description: string;
  accepts: (value: unknown) => boolean;
  options: Name[];
}

/** The engine checks the types of the other options. */
const TYPES: Type[] = [
  { description: "a finite number", accepts: Number.isFinite, options: ["tolerance", "penalty", "resolution", "time", "target"] },
  {
    description: "a whole number",
    accepts: (value) => Number.isInteger(value) && Number(value) >= 0,
    options: ["instance", "reads", "sweeps", "seed", "workers", "layers"],
  },
  { description: "a string", accepts: (value) => typeof value === "string", options: ["format", "sense", "vartype", "as", "solver"] },
  { description: "an object", accepts: (value) => typeof value === "object", options: ["set", "data"] },
  { description: "an AbortSignal", accepts: (value) => typeof (value as AbortSignal).addEventListener === "function", options: ["signal"] },
  { description: "a function", accepts: (value) => typeof value === "function", options: ["onProgress"] },
];

function checkOption(name: Name, value: unknown, known: Name[]): void {
  if (!known.includes(name)) {
    throw new RefusalError(`there is no option ${name}; the options are ${known.join(", ")}`);
  }
  const type = TYPES.find(({ options }) => options.includes(name));
  if (type && !type.accepts(value)) {
    const found = typeof value === "string" ? `"${value}"` : String(value);
    throw new RefusalError(`${name} must be ${type.description}, not ${found}`);
  }
}

/** JSON would write a Map or a Set as an empty object. */
function withoutCollection(value: unknown): unknown {
  if (value instanceof Map) return Object.fromEntries(value);
  if (value instanceof Set) return [...value];
  return value;
}

/** The engine takes each parameter and each table as text. */
function asTexts(group: object = {}): Record<string, string> {
  const texts = Object.entries(withoutCollection(group) as object).map(([name, value]: [string, unknown]): [string, string] => {
    const text = typeof value === "string" ? value : JSON.stringify(value, (_, part) => withoutCollection(part));
    return [name, text];
  });
  return Object.fromEntries(texts);
}

/** The options as the engine takes them. Null and undefined count as absent. */
export function checkedOptions(given: SolveOptions | null, known: Name[]): SolveOptions {
  const entries = Object.entries(given ?? {}).filter(([, value]) => value != null);
  for (const [name, value] of entries) checkOption(name as Name, value, known);
  const options: SolveOptions = Object.fromEntries(entries);
  const workers = options.workers ?? 1;
  if (workers < 1 || workers > MOST_WORKERS) {
    throw new RefusalError(`workers must be a whole number from 1 to ${MOST_WORKERS}`);
  }
  return { ...options, set: asTexts(options.set), data: asTexts(options.data) };
}
