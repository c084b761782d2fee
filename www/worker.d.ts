// What wasm-bindgen generates from worker/main.rs.

import type { Result, ShareProgress } from "./protocol.js";

export function initSync(source: { module: WebAssembly.Module }): unknown;

export function ask(input: Uint8Array, options: string, question: string, samples: Uint8Array): Result;

export class Engine {
  constructor(input: Uint8Array, options: string, index: number, count: number);
  sign(): number;
  advance(clock: () => number): ShareProgress;
  finish(): Uint8Array;
  report(shares: Uint8Array[], seconds: number): Result;
  free(): void;
}
