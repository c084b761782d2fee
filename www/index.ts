// The npm package's entry.

import { now } from "./host.js";
import { checkedOptions, READ_OPTIONS, SOLVE_OPTIONS } from "./options.js";
import { askOnce, perform } from "./requests.js";
import { run } from "./run.js";
import { RefusalError } from "./types.js";
import type { Converted, Input, Qubo, ReadOptions, Report, SolveOptions } from "./types.js";

export * from "./types.js";

async function bytesOf(input: Input | Input[]): Promise<Uint8Array> {
  if (typeof input === "string") return new TextEncoder().encode(input);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (Array.isArray(input)) return joinFiles(await Promise.all(input.map(bytesOf)));
  throw new RefusalError("the problem must be a string, an ArrayBuffer or a Uint8Array");
}

/** The one problem that several files make. */
async function joinFiles(files: Uint8Array[]): Promise<Uint8Array> {
  const input = new Uint8Array(await new Blob(files as BlobPart[]).arrayBuffer());
  const [, bytes] = await askOnce({ input, options: "{}" }, { join: files.map((file) => file.length) });
  return bytes;
}

/** Solves a problem in workers. Like the others, rejects with a {@link RefusalError} on bad input. */
export async function solve(input: Input | Input[], options: SolveOptions = {}): Promise<Report> {
  const began = now();
  const settings = checkedOptions(options, SOLVE_OPTIONS);
  const [report] = await run(await bytesOf(input), settings, began);
  return JSON.parse(report) as Report;
}

/** The problem's QUBO, with its penalties and the origin of each bit. */
export async function compile(input: Input | Input[], options: ReadOptions = {}): Promise<Qubo> {
  const { signal, ...reading } = checkedOptions(options, READ_OPTIONS);
  const problem = { input: await bytesOf(input), options: JSON.stringify(reading) };
  const [qubo] = await askOnce(problem, "compile", signal);
  return JSON.parse(qubo) as Qubo;
}

/** The problem as a file in the format `to`, such as `lp`, `bqm` or `python`. */
export async function convert(input: Input | Input[], options: ReadOptions & { to: string }): Promise<Converted> {
  if (typeof options?.to !== "string") throw new RefusalError("convert needs the option to, with a format's name");
  const { to, ...others } = options;
  const { signal, ...reading } = checkedOptions(others, READ_OPTIONS);
  const problem = { input: await bytesOf(input), options: JSON.stringify(reading) };
  const [warnings, bytes] = await perform(problem, JSON.stringify({ convert: to }), { signal });
  return { bytes, warnings: JSON.parse(warnings) as string[] };
}
