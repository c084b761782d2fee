// The messages between `solve` and its workers, and what both sides need of their host.

import type { Diagnostic } from "./types.js";

export interface ShareProgress {
  best: number | null;
  fraction: number;
  done: boolean;
  reachedTarget: boolean;
}

export interface Start {
  kind: "start";
  module: WebAssembly.Module;
  input: Uint8Array;
  /** As JSON. */
  options: string;
  index: number;
  count: number;
  /** When the call began, by `now`. */
  began: number;
}

export type Order =
  | Start
  | { kind: "stop" }
  | { kind: "report"; shares: Uint8Array[] }
  | { kind: "release" };

export type Reply =
  | { kind: "progress"; progress: ShareProgress; sign: number }
  | { kind: "finished"; samples: Uint8Array }
  | { kind: "report"; json: string }
  | { kind: "failed"; message: string; diagnostics?: Diagnostic[] };

/** Seconds on a clock that all threads share. */
export function now(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

export const isNode = typeof process === "object" && typeof process.versions?.node === "string";

/** Loads one of Node's modules in a way that bundlers for the browser leave alone. */
export function nodeModule<T>(name: string): Promise<T> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ `node:${name}`) as Promise<T>;
}
