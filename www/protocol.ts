// The messages between `solve` and its workers, and what both sides need of their host.

import type * as Threads from "node:worker_threads";
import type { Diagnostic } from "./types.js";

export interface ShareProgress {
  best: number | null;
  fraction: number;
  done: boolean;
  isSettled: boolean;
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

/** A question of src/web/views.rs about a problem, with a run's packed samples. */
export interface Ask {
  kind: "ask";
  module: WebAssembly.Module;
  input: Uint8Array;
  options: string;
  question: string;
  samples: Uint8Array;
}

/** A task of src/web/lab/tasks.rs, on a problem as the engine hands it over. */
export interface Perform {
  kind: "perform";
  module: WebAssembly.Module;
  problem: Uint8Array;
  options: string;
  task: string;
  began: number;
}

/** JSON, and the bytes that go with it. */
export type Result = [json: string, bytes: Uint8Array];

export type Order =
  | Start
  | Ask
  | Perform
  | { kind: "stop" }
  | { kind: "report"; shares: Uint8Array[] }
  | { kind: "release" };

export type Reply =
  | { kind: "progress"; progress: ShareProgress; sign: number }
  | { kind: "finished"; samples: Uint8Array }
  | { kind: "news"; news: string }
  | { kind: "result"; result: Result }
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

interface Port {
  postMessage(reply: Reply): void;
  onmessage: ((event: { data: Order }) => void) | null;
}

/** A worker's side: has each order obeyed, and reports any failure. */
export function listen(obey: (order: Order, post: (reply: Reply) => void) => Promise<void>): void {
  const open = (parent: unknown): void => {
    const port = parent as Port;
    port.onmessage = ({ data }) => {
      obey(data, (reply) => port.postMessage(reply)).catch((error: { message?: string; diagnostics?: Diagnostic[] }) => {
        port.postMessage({ kind: "failed", message: error.message ?? "unknown error", diagnostics: error.diagnostics });
      });
    };
  };
  // Not awaited, because some bundlers cannot put a top-level await in a worker.
  if (isNode) void nodeModule<typeof Threads>("worker_threads").then((threads) => open(threads.parentPort));
  else open(globalThis);
}
