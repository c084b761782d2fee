// What wasm-bindgen generates from src/bin/lab.rs.

import type { Result } from "./protocol.js";

export function initSync(source: { module: WebAssembly.Module }): unknown;

export function perform(input: Uint8Array, options: string, task: string, clock: () => number, onProgress: (json: string) => void): Promise<Result>;
