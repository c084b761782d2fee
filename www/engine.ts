// The script of a worker: runs its share in slices, and listens for orders between them.

import type * as Threads from "node:worker_threads";
import { isNode, nodeModule, now, type Order, type Reply } from "./protocol.js";
import type { Diagnostic } from "./types.js";
import { ask, Engine, initSync } from "./worker.js";

interface Port {
  postMessage(reply: Reply): void;
  onmessage: ((event: { data: Order }) => void) | null;
}

let port: Port;
let engine: Engine | undefined;
let clock = now;
let isStopped = false;

/** Lets waiting orders in. A timer would be slowed to a crawl in a background tab. */
function breathe(): Promise<unknown> {
  return new Promise((resolve) => {
    if (isNode) return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

async function work(engine: Engine): Promise<void> {
  while (!isStopped) {
    const progress = engine.advance(clock);
    port.postMessage({ kind: "progress", progress, sign: engine.sign() });
    if (progress.done) break;
    await breathe();
  }
  port.postMessage({ kind: "finished", samples: engine.finish() });
}

async function obey(order: Order): Promise<void> {
  switch (order.kind) {
    case "start":
      initSync({ module: order.module });
      clock = () => now() - order.began;
      isStopped = false;
      engine = new Engine(order.input, order.options, order.index, order.count);
      return work(engine);
    case "ask":
      initSync({ module: order.module });
      return port.postMessage({ kind: "result", result: ask(order.input, order.options, order.question, order.samples) });
    case "stop":
      isStopped = true;
      return;
    case "report":
      if (engine) port.postMessage({ kind: "result", result: engine.report(order.shares, clock()) });
      return;
    case "release":
      engine?.free();
      engine = undefined;
  }
}

function listen(parent: unknown): void {
  port = parent as Port;
  port.onmessage = ({ data }) => {
    obey(data).catch((error: { message?: string; diagnostics?: Diagnostic[] }) => {
      const message = error.message ?? "unknown error";
      port.postMessage({ kind: "failed", message, diagnostics: error.diagnostics });
    });
  };
}

// Not awaited, because some bundlers cannot put a top-level await in a worker.
if (isNode) void nodeModule<typeof Threads>("worker_threads").then((threads) => listen(threads.parentPort));
else listen(globalThis);
