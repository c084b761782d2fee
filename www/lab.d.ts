// What wasm-bindgen generates from src/bin/lab.rs.

import type { Result } from "./protocol.js";

export function initSync(source: { module: WebAssembly.Module }): unknown;

export default function init(source: { module_or_path: WebAssembly.Module }): Promise<unknown>;

export function perform(problem: Uint8Array, options: string, task: string, clock: () => number, tell: (news: string) => void): Promise<Result>;

export class Panel {
  constructor(host: Element);
  show(scene: string, input: string | Uint8Array, report: string | undefined, emit: () => void): void;
  free(): void;
}
