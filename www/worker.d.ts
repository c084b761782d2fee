// What wasm-bindgen generates from crates/worker/exports.rs.

import type { HighsNotice, HighsOrder } from "./highs-protocol.js";
import type { Result, WorkerProgress } from "./protocol.js";

export function initSync(source: { module: WebAssembly.Module }): unknown;

export function ask(input: Uint8Array, options: string, question: string, samples: Uint8Array): Result;

export class Engine {
  constructor(input: Uint8Array, options: string, index: number, count: number, onRead?: (arrays?: Uint8Array) => void);
  static fromArrays(arrays: Uint8Array, options: string, index: number, count: number): Engine;
  sign(): number;
  advance(clock: () => number): WorkerProgress;
  takeSharedPoints(): Uint8Array | undefined;
  takeBest(): Uint8Array | undefined;
  receive(points: Uint8Array): void;
  takeHighsOrders(): HighsOrder[];
  receiveFromHighs(notice: HighsNotice): void;
  finish(): Uint8Array;
  report(outcomes: Uint8Array[], seconds: number): Result;
  free(): void;
}
