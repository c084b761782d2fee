// The npm package's entry.

import { acquire, defaultWorkers, engineModule } from "./pool.js";
import { now } from "./protocol.js";
import { run } from "./run.js";
import { RefusalError, type Report, type SolveOptions } from "./types.js";

export { RefusalError };
export type { Diagnostic, Position, Progress, Report, SolveOptions } from "./types.js";

const NUMBERS = ["time", "reads", "sweeps", "target", "seed", "workers"];
const OTHERS = ["format", "sense", "vartype", "set", "data", "solver", "signal", "onProgress"];
const MOST_WORKERS = 256;

/** Catches what the engine cannot see: JSON has no NaN, and it ignores unknown names. */
function check(options: SolveOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (NUMBERS.includes(name)) {
      if (value != null && !Number.isFinite(value)) {
        throw new RefusalError(`${name} must be a finite number, not ${String(value)}`);
      }
    } else if (!OTHERS.includes(name)) {
      const known = [...NUMBERS, ...OTHERS].join(", ");
      throw new RefusalError(`there is no option ${name}; the options are ${known}`);
    }
  }
  const workers = options.workers ?? 1;
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_WORKERS) {
    throw new RefusalError(`workers must be a whole number from 1 to ${MOST_WORKERS}`);
  }
}

function bytesOf(input: string | ArrayBuffer | ArrayBufferView): Uint8Array {
  if (typeof input === "string") return new TextEncoder().encode(input);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  throw new RefusalError("the problem must be a string, an ArrayBuffer or a Uint8Array");
}

/**
 * Solves a problem in workers, given its text or the bytes of its file.
 * Rejects with a {@link RefusalError} when the input or an option cannot be used.
 */
export async function solve(
  input: string | ArrayBuffer | ArrayBufferView,
  options: SolveOptions = {},
): Promise<Report> {
  const began = now();
  check(options);
  const { signal, onProgress, workers, ...rest } = options;
  const bytes = bytesOf(input);
  const texts = (values: object = {}): object =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]),
    );
  const inputs = { set: texts(rest.set), data: texts(rest.data) };
  const settings = JSON.stringify({ ...rest, ...inputs, seed: rest.seed ?? Math.floor(Math.random() * 2 ** 32) });
  const module = await engineModule();
  const length = workers ?? (await defaultWorkers());
  const threads = await Promise.all(Array.from({ length }, acquire));
  const start = { kind: "start", module, input: bytes, options: settings, began } as const;
  return run(threads, start, { signal, onProgress });
}
