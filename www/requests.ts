// Orders that one worker answers with one result: questions to an engine, and the laboratory's tasks.

import { now } from "./host.js";
import { acquire, compiledModule, discard, release, withModule, type Thread } from "./pool.js";
import type { Failure, Kind, Order, Problem, Result } from "./protocol.js";
import { RefusalError } from "./types.js";

export interface RequestOptions {
  signal?: AbortSignal;
  /** Hears how a task stands, as JSON. */
  onProgress?: (json: string) => void;
}

export function errorOf({ message, diagnostics }: Failure): Error {
  if (diagnostics) return new RefusalError(message, diagnostics);
  return new Error(`a worker failed (${message}); it may have run out of memory`, { cause: message });
}

/** An abort rejects at once, and leaves the worker at its work. */
export async function request(thread: Thread, order: Order, { signal, onProgress }: RequestOptions): Promise<Result> {
  signal?.throwIfAborted();
  let onAbort: () => void;
  const result = new Promise<Result>((resolve, reject) => {
    onAbort = () => reject(signal?.reason as Error);
    signal?.addEventListener("abort", onAbort);
    thread.listener = (reply) => {
      if (reply.kind === "taskProgress") onProgress?.(reply.json);
      if (reply.kind === "result") resolve(reply.result);
      if (reply.kind === "failed") reject(errorOf(reply));
    };
    thread.send(order);
  });
  return result.finally(() => signal?.removeEventListener("abort", onAbort));
}

/** Borrows a worker from the pool for one order. An abort ends that worker. */
async function requestOnce(kind: Kind, order: Order, options: RequestOptions): Promise<Result> {
  const thread = await acquire(kind);
  try {
    const result = await request(thread, order, options);
    release(thread);
    return result;
  } catch (error) {
    discard(thread);
    throw error;
  }
}

export async function askOnce(problem: Problem, question: unknown, signal?: AbortSignal): Promise<Result> {
  const order = { ...problem, question: JSON.stringify(question), samples: new Uint8Array() };
  return withModule((module) => requestOnce("engine", { kind: "ask", module, ...order }, { signal }));
}

/** Has the laboratory do a task, given as JSON. Its clock counts from `began`. */
export async function perform(problem: Problem, task: string, options: RequestOptions, began = now()): Promise<Result> {
  const module = await compiledModule("laboratory");
  return requestOnce("laboratory", { kind: "perform", module, ...problem, task, began }, options);
}
