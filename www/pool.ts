// Workers in Node and in browsers, kept warm between calls.

import type * as Files from "node:fs/promises";
import type * as Os from "node:os";
import type * as Threads from "node:worker_threads";
import { isNode, nodeModule, type Ask, type Order, type Reply, type Result } from "./protocol.js";
import { RefusalError } from "./types.js";

export interface Thread {
  send(order: Order): void;
  /** Hears every reply, and a "failed" one if the worker dies. */
  listener?: (reply: Reply) => void;
  /** Whether the worker keeps a Node process alive. */
  hold(isHeld: boolean): void;
  terminate(): void;
}

const MOST_BY_DEFAULT = 8;
const idle = new Set<Thread>();
let compiled: Promise<WebAssembly.Module> | undefined;

export async function defaultWorkers(): Promise<number> {
  const cores = isNode
    ? (await nodeModule<typeof Os>("os")).availableParallelism()
    : navigator.hardwareConcurrency;
  return Math.min(cores || 1, MOST_BY_DEFAULT);
}

async function compile(): Promise<WebAssembly.Module> {
  const url = new URL("./worker_bg.wasm", import.meta.url);
  if (isNode) {
    const files = await nodeModule<typeof Files>("fs/promises");
    return WebAssembly.compile(new Uint8Array(await files.readFile(url)));
  }
  // Not compileStreaming, which needs the host to send the right media type.
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url.href}: HTTP ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** The engine, compiled once. Workers share its machine code. */
export function engineModule(): Promise<WebAssembly.Module> {
  return (compiled ??= compile().catch((error: unknown) => {
    compiled = undefined;
    throw error;
  }));
}

function died(thread: Thread, message: string): void {
  idle.delete(thread);
  thread.listener?.({ kind: "failed", message });
}

async function spawnInNode(): Promise<Thread> {
  const threads = await nodeModule<typeof Threads>("worker_threads");
  // The parent's flags, such as --input-type, may not apply to a file.
  const worker = new threads.Worker(new URL("./engine.js", import.meta.url), { execArgv: [] });
  const thread: Thread = {
    send: (order) => worker.postMessage(order),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
  worker.on("message", (reply: Reply) => thread.listener?.(reply));
  worker.on("error", (error) => died(thread, error.message));
  worker.on("exit", () => died(thread, "it exited"));
  return thread;
}

function spawnInBrowser(): Thread {
  const worker = new Worker(new URL("./engine.js", import.meta.url), { type: "module" });
  const thread: Thread = {
    send: (order) => worker.postMessage(order),
    hold: () => undefined,
    terminate: () => worker.terminate(),
  };
  worker.onmessage = (event: MessageEvent<Reply>) => thread.listener?.(event.data);
  worker.onerror = (event) => died(thread, event.message || "its script did not load");
  return thread;
}

export async function acquire(): Promise<Thread> {
  const [warm] = idle;
  if (!warm) return isNode ? spawnInNode() : spawnInBrowser();
  idle.delete(warm);
  warm.hold(true);
  return warm;
}

/** Takes a worker back. One that is still at work is ended. */
export function release(thread: Thread, isAtRest: boolean): void {
  thread.listener = undefined;
  if (!isAtRest || idle.size >= MOST_BY_DEFAULT) return thread.terminate();
  thread.send({ kind: "release" });
  thread.hold(false);
  idle.add(thread);
}

export function failure({ message, diagnostics }: Reply & { kind: "failed" }): Error {
  return diagnostics
    ? new RefusalError(message, diagnostics)
    : new Error(`a worker failed (${message}); it may have run out of memory`);
}

export type Question = Pick<Ask, "input" | "options" | "question"> & { samples?: Uint8Array };

/** Puts one question to a worker. An abort rejects at once, and leaves the worker at its work. */
export async function askOf(thread: Thread, question: Question, signal?: AbortSignal): Promise<Result> {
  const module = await engineModule();
  signal?.throwIfAborted();
  let abort: () => void;
  return new Promise<Result>((resolve, reject) => {
    abort = () => reject(signal?.reason as Error);
    signal?.addEventListener("abort", abort);
    thread.listener = (reply) => {
      if (reply.kind === "result") resolve(reply.result);
      if (reply.kind === "failed") reject(failure(reply));
    };
    thread.send({ ...question, kind: "ask", module, samples: question.samples ?? new Uint8Array() });
  }).finally(() => signal?.removeEventListener("abort", abort));
}
