// What differs between Node and a browser, for callers and workers alike.

import type * as Threads from "node:worker_threads";
import type { Failure, Order, Reply } from "./protocol.js";

export const isNode = typeof process === "object" && typeof process.versions?.node === "string";

/** Seconds on a clock that all threads share. */
export function now(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

/** Loads one of Node's modules in a way that bundlers for the browser leave alone. */
export function nodeModule<T>(name: string): Promise<T> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ `node:${name}`) as Promise<T>;
}

/** Lets waiting messages in. A timer would be slowed to a crawl in a background tab. */
export function yieldToMessages(): Promise<void> {
  return new Promise((resolve) => {
    if (isNode) {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export type Post = (reply: Reply) => void;

/** A worker's end of the channel to its caller. */
interface Port {
  postMessage: Post;
  onmessage: ((event: { data: Order }) => void) | null;
}

/** In a worker: passes each order to `obey`, and tells the caller if that fails. */
export function listen(obey: (order: Order, post: Post) => Promise<void>): void {
  function listenOn(port: Port): void {
    const post: Post = (reply) => port.postMessage(reply);
    port.onmessage = ({ data }) => {
      obey(data, post).catch(({ message = "unknown error", diagnostics }: Partial<Failure>) => {
        post({ kind: "failed", message, diagnostics });
      });
    };
  }
  if (isNode) {
    // Not awaited, because some bundlers cannot put a top-level await in a worker.
    void nodeModule<typeof Threads>("worker_threads").then((threads) => listenOn(threads.parentPort as unknown as Port));
  } else {
    listenOn(globalThis as unknown as Port);
  }
}
