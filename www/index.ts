// The npm package's entry.

import { askOnce, perform } from "./perform.js";
import { now, type Result } from "./protocol.js";
import { MOST_WORKERS, run } from "./run.js";
import { RefusalError } from "./types.js";
import type { Converted, Input, Qubo, ReadOptions, Report, SolveOptions } from "./types.js";

export * from "./types.js";

const KINDS: [names: string[], kind: string, fits: (value: unknown) => boolean][] = [
  [["penalty", "resolution", "time", "target"], "a finite number", Number.isFinite],
  [["instance", "reads", "sweeps", "seed", "workers", "layers"], "a whole number", (value) => Number.isInteger(value) && Number(value) >= 0],
  [["format", "sense", "vartype", "as", "solver"], "a string", (value) => typeof value === "string"],
  [["set", "data"], "an object", (value) => typeof value === "object"],
  [["signal"], "an AbortSignal", (value) => typeof (value as AbortSignal).addEventListener === "function"],
  [["onProgress"], "a function", (value) => typeof value === "function"],
];
const QUANTUM = ["layers", "gammas", "betas", "device", "embedder", "shaper", "register", "drive"];
const READING = ["format", "sense", "vartype", "instance", "as", "set", "data", "penalty", "unbalanced", "resolution", "signal"];
const SOLVING = ["solver", "time", "reads", "sweeps", "target", "seed", "start", "all", "steps", "workers", "onProgress"];

/** Catches what the engine cannot see, since JSON has no NaN and it ignores unknown names. */
function checked(given: SolveOptions, known: string[]): SolveOptions {
  const entries = Object.entries(given ?? {}).filter(([, value]) => value != null);
  for (const [name, value] of entries) {
    if (!known.includes(name)) {
      throw new RefusalError(`there is no option ${name}; the options are ${known.join(", ")}`);
    }
    const kind = KINDS.find(([names, , fits]) => names.includes(name) && !fits(value));
    if (kind) throw new RefusalError(`${name} must be ${kind[1]}, not ${typeof value === "string" ? `"${value}"` : String(value)}`);
  }
  const options: SolveOptions = Object.fromEntries(entries);
  const workers = options.workers ?? 1;
  if (workers < 1 || workers > MOST_WORKERS) throw new RefusalError(`workers must be a whole number from 1 to ${MOST_WORKERS}`);
  const plain = (_: string, value: unknown): unknown => (value instanceof Map ? Object.fromEntries(value) : value instanceof Set ? [...value] : value);
  const texts = (values: object = {}): Record<string, string> =>
    Object.fromEntries(
      Object.entries(plain("", values) as object).map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value, plain)]),
    );
  return { ...options, set: texts(options.set), data: texts(options.data) };
}

function ask(input: Uint8Array, { signal, ...options }: ReadOptions, question: unknown): Promise<Result> {
  return askOnce({ input, options: JSON.stringify(options), question: JSON.stringify(question) }, signal);
}

async function bytesOf(input: Input | Input[]): Promise<Uint8Array> {
  if (typeof input === "string") return new TextEncoder().encode(input);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (!Array.isArray(input)) throw new RefusalError("the problem must be a string, an ArrayBuffer or a Uint8Array");
  const files = await Promise.all(input.map(bytesOf));
  const joined = new Uint8Array(await new Blob(files as BlobPart[]).arrayBuffer());
  return (await ask(joined, {}, { join: files.map((file) => file.length) }))[1];
}

/** Solves a problem in workers. Like the others, rejects with a {@link RefusalError} on bad input. */
export async function solve(input: Input | Input[], options: SolveOptions = {}): Promise<Report> {
  const began = now();
  const settings = checked(options, [...READING, ...SOLVING, ...QUANTUM]);
  return JSON.parse((await run(await bytesOf(input), settings, began))[0]) as Report;
}

/** The problem's QUBO, with its penalties and the origin of each bit. */
export async function compile(input: Input | Input[], options: ReadOptions = {}): Promise<Qubo> {
  return JSON.parse((await ask(await bytesOf(input), checked(options, READING), "compile"))[0]) as Qubo;
}

/** The problem as a file in the format `to`, such as `lp`, `bqm` or `python`. */
export async function convert(input: Input | Input[], given: ReadOptions & { to: string }): Promise<Converted> {
  if (typeof given?.to !== "string") throw new RefusalError("convert needs the option to, with a format's name");
  const { to, ...options } = given;
  const { signal, ...rest } = checked(options, READING);
  const problem = ask(await bytesOf(input), { ...rest, signal }, "handover");
  const [warnings, bytes] = await perform({ problem, options: JSON.stringify(rest), task: JSON.stringify({ convert: to }), signal });
  return { bytes, warnings: JSON.parse(warnings) as string[] };
}
