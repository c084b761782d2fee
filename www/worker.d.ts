// What wasm-bindgen generates from src/bin/worker.rs.

import type { ShareProgress } from "./protocol.js";

export function initSync(source: { module: WebAssembly.Module }): unknown;

export class Engine {
  constructor(input: Uint8Array, options: string, index: number, count: number);
  sign(): number;
  advance(clock: () => number): ShareProgress;
  finish(): Uint8Array;
  report(shares: Uint8Array[], seconds: number): string;
  free(): void;
}
