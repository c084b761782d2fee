// Workers in Node and in browsers, kept warm between calls.

import type * as Files from "node:fs/promises";
import type * as Os from "node:os";
import type * as Threads from "node:worker_threads";
import { isNode, nodeModule } from "./host.js";
import type { Order, Reply } from "./protocol.js";

/** An engine reads, solves and describes. The laboratory has the quantum methods, the providers and the writers. */
export type Kind = "engine" | "laboratory";

export interface Thread {
  kind: Kind;
  send(order: Order): void;
  /** Hears every reply, and a "failed" one if the worker dies. */
  listener?: (reply: Reply) => void;
  /** Sets whether the worker keeps a Node process alive. */
  keepProcessAlive(keeps: boolean): void;
  terminate(): void;
}

const MOST_DEFAULT_WORKERS = 8;
const MOST_IDLE: Record<Kind, number> = { engine: MOST_DEFAULT_WORKERS, laboratory: 2 };

// A bundler takes each `new URL("…", import.meta.url)` for a file to include. So the URLs that a
// browser needs are spelt out in that form, and Node's go through this name, which hides them.
const thisModule = import.meta.url;

const idle = new Set<Thread>();
const modules = new Map<Kind, Promise<WebAssembly.Module>>();

export async function defaultWorkerCount(): Promise<number> {
  const cores = isNode ? (await nodeModule<typeof Os>("os")).availableParallelism() : navigator.hardwareConcurrency;
  return Math.min(cores || 1, MOST_DEFAULT_WORKERS);
}

async function loadModule(kind: Kind): Promise<WebAssembly.Module> {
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

/** A wasm module, compiled once so that workers share its machine code. A failed load is tried again. */
export function compiledModule(kind: Kind): Promise<WebAssembly.Module> {
  let module = modules.get(kind);
  if (!module) {
    module = loadModule(kind);
    modules.set(kind, module);
    module.catch(() => modules.delete(kind));
  }
  return module;
}

function reportDeath(thread: Thread, message: string): void {
  idle.delete(thread);
  thread.listener?.({ kind: "failed", message });
}

async function spawnInNode(kind: Kind): Promise<Thread> {
  const threads = await nodeModule<typeof Threads>("worker_threads");
  // The parent's flags, such as --input-type, may not apply to a file.
  const worker = new threads.Worker(new URL(`${kind}.js`, thisModule), { execArgv: [] });
  const thread: Thread = {
    kind,
    send: (order) => worker.postMessage(order),
    keepProcessAlive: (keeps) => (keeps ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
  worker.on("message", (reply: Reply) => thread.listener?.(reply));
  worker.on("error", (error) => reportDeath(thread, error.message));
  worker.on("exit", () => reportDeath(thread, "it exited"));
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
    keepProcessAlive: () => undefined,
    terminate: () => worker.terminate(),
  };
  worker.onmessage = (event: MessageEvent<Reply>) => thread.listener?.(event.data);
  worker.onerror = (event) => reportDeath(thread, event.message || "its script did not load");
  return thread;
}

function idleOfKind(kind: Kind): Thread[] {
  return [...idle].filter((thread) => thread.kind === kind);
}

/** A worker for the caller alone, until it calls `release` or `discard`. */
export async function acquire(kind: Kind): Promise<Thread> {
  const [warm] = idleOfKind(kind);
  if (!warm) return isNode ? spawnInNode(kind) : spawnInBrowser(kind);
  idle.delete(warm);
  warm.keepProcessAlive(true);
  return warm;
}

/** Takes back a worker that has finished its orders. */
export function release(thread: Thread): void {
  if (idleOfKind(thread.kind).length >= MOST_IDLE[thread.kind]) {
    discard(thread);
    return;
  }
  thread.listener = undefined;
  thread.send({ kind: "release" });
  thread.keepProcessAlive(false);
  idle.add(thread);
}

/** Ends a worker that has failed, or may still be at work. */
export function discard(thread: Thread): void {
  thread.listener = undefined;
  thread.terminate();
}
