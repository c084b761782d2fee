// The script of a worker: runs its share in slices, and listens for orders between them.

import { isNode, listen, now, type Order, type Reply } from "./protocol.js";
import { ask, Engine, initSync } from "./worker.js";

type Post = (reply: Reply) => void;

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

async function work(engine: Engine, post: Post): Promise<void> {
  while (!isStopped) {
    const progress = engine.advance(clock);
    post({ kind: "progress", progress, sign: engine.sign() });
    if (progress.done) break;
    await breathe();
  }
  post({ kind: "finished", samples: engine.finish() });
}

async function obey(order: Order, post: Post): Promise<void> {
  switch (order.kind) {
    case "start":
      initSync({ module: order.module });
      clock = () => now() - order.began;
      isStopped = false;
      engine = new Engine(order.input, order.options, order.index, order.count);
      return work(engine, post);
    case "ask":
      initSync({ module: order.module });
      return post({ kind: "result", result: ask(order.input, order.options, order.question, order.samples) });
    case "stop":
      isStopped = true;
      return;
    case "report":
      if (engine) post({ kind: "result", result: engine.report(order.shares, clock()) });
      return;
    case "release":
      engine?.free();
      engine = undefined;
  }
}

listen(obey);
