// The script of a worker: runs its share in slices, and listens for orders between them.

import type * as Threads from "node:worker_threads";
import { isNode, nodeModule, now, type Order, type Reply } from "./protocol.js";
import type { Diagnostic } from "./types.js";
import { Engine, initSync } from "./worker.js";

interface Port {
  postMessage(reply: Reply): void;
  onmessage: ((event: { data: Order }) => void) | null;
}

const port = (
  isNode ? (await nodeModule<typeof Threads>("worker_threads")).parentPort : globalThis
) as unknown as Port;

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
    case "stop":
      isStopped = true;
      return;
    case "report":
      if (engine) port.postMessage({ kind: "report", json: engine.report(order.shares, clock()) });
      return;
    case "release":
      engine?.free();
      engine = undefined;
  }
}

port.onmessage = ({ data }) => {
  obey(data).catch((error: { message?: string; diagnostics?: Diagnostic[] }) => {
    const message = error.message ?? "unknown error";
    port.postMessage({ kind: "failed", message, diagnostics: error.diagnostics });
  });
};
