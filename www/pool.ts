// Workers in Node and in browsers, kept warm between calls.

import type * as Files from "node:fs/promises";
import type * as Os from "node:os";
import type * as Threads from "node:worker_threads";
import { isNode, nodeModule, type Ask, type Order, type Reply, type Result } from "./protocol.js";
import { RefusalError } from "./types.js";

/** The engine reads and solves; the laboratory has the quantum methods, the providers and the writers. */
export type Kind = "engine" | "laboratory";

export interface Thread {
  kind: Kind;
  send(order: Order): void;
  /** Hears every reply, and a "failed" one if the worker dies. */
  listener?: (reply: Reply) => void;
  /** Whether the worker keeps a Node process alive. */
  hold(isHeld: boolean): void;
  terminate(): void;
}

const MOST_BY_DEFAULT = 8;
/** Bundlers take a URL that names `import.meta.url` itself for an asset. */
const here = import.meta.url;
const idle = new Set<Thread>();
const modules: Partial<Record<Kind, Promise<WebAssembly.Module>>> = {};

export async function defaultWorkers(): Promise<number> {
  const cores = isNode
    ? (await nodeModule<typeof Os>("os")).availableParallelism()
    : navigator.hardwareConcurrency;
  return Math.min(cores || 1, MOST_BY_DEFAULT);
}

async function compile(kind: Kind): Promise<WebAssembly.Module> {
  const url = kind === "engine" ? new URL("./worker_bg.wasm", import.meta.url) : new URL("./lab_bg.wasm", import.meta.url);
  if (isNode) {
    const files = await nodeModule<typeof Files>("fs/promises");
    return WebAssembly.compile(new Uint8Array(await files.readFile(url)));
  }
  // Not compileStreaming, which needs the host to send the right media type.
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url.href}: HTTP ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** A module, compiled once. Workers share its machine code. */
export function compiled(kind: Kind): Promise<WebAssembly.Module> {
  return (modules[kind] ??= compile(kind).catch((error: unknown) => {
    delete modules[kind];
    throw error;
  }));
}

function died(thread: Thread, message: string): void {
  idle.delete(thread);
  thread.listener?.({ kind: "failed", message });
}

async function spawnInNode(kind: Kind): Promise<Thread> {
  const threads = await nodeModule<typeof Threads>("worker_threads");
  // The parent's flags, such as --input-type, may not apply to a file.
  const worker = new threads.Worker(new URL(`${kind}.js`, here), { execArgv: [] });
  const thread: Thread = {
    kind,
    send: (order) => worker.postMessage(order),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
  worker.on("message", (reply: Reply) => thread.listener?.(reply));
  worker.on("error", (error) => died(thread, error.message));
  worker.on("exit", () => died(thread, "it exited"));
  return thread;
}

function spawnInBrowser(kind: Kind): Thread {
  const worker =
    kind === "engine"
      ? new Worker(new URL("./engine.js", import.meta.url), { type: "module" })
      : new Worker(new URL("./laboratory.js", import.meta.url), { type: "module" });
  const thread: Thread = {
    kind,
    send: (order) => worker.postMessage(order),
    hold: () => undefined,
    terminate: () => worker.terminate(),
  };
  worker.onmessage = (event: MessageEvent<Reply>) => thread.listener?.(event.data);
  worker.onerror = (event) => died(thread, event.message || "its script did not load");
  return thread;
}

export async function acquire(kind: Kind): Promise<Thread> {
  const warm = [...idle].find((thread) => thread.kind === kind);
  if (!warm) return isNode ? spawnInNode(kind) : spawnInBrowser(kind);
  idle.delete(warm);
  warm.hold(true);
  return warm;
}

/** Takes a worker back. One that is still at work is ended. */
export function release(thread: Thread, isAtRest: boolean): void {
  thread.listener = undefined;
  const waiting = [...idle].filter((other) => other.kind === thread.kind).length;
  if (!isAtRest || waiting >= (thread.kind === "engine" ? MOST_BY_DEFAULT : 2)) return thread.terminate();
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

export async function askOf(thread: Thread, question: Question, signal?: AbortSignal): Promise<Result> {
  return request(thread, { ...question, kind: "ask", module: await compiled("engine"), samples: question.samples ?? new Uint8Array() }, signal);
}

/** Gives an order that has one result. An abort rejects at once, and leaves the worker at its work. */
export async function request(thread: Thread, order: Order, signal?: AbortSignal, onNews?: (news: string) => void): Promise<Result> {
  signal?.throwIfAborted();
  let abort: () => void;
  return new Promise<Result>((resolve, reject) => {
    abort = () => reject(signal?.reason as Error);
    signal?.addEventListener("abort", abort);
    thread.listener = (reply) => {
      if (reply.kind === "news") onNews?.(reply.news);
      if (reply.kind === "result") resolve(reply.result);
      if (reply.kind === "failed") reject(failure(reply));
    };
    thread.send(order);
  }).finally(() => signal?.removeEventListener("abort", abort));
}
