// An engine's side of its HiGHS worker, which is started when a run first asks for it.
//
// Workers share no memory, so HiGHS cannot be interrupted. If a run ends while it is solving, its
// worker is terminated, and the next run starts another.

import type * as Threads from "node:worker_threads";
import type { HighsNotice, HighsOrder, Task } from "./highs-protocol.js";
import { isNode, nodeModule } from "./host.js";

interface HighsWorker {
  postMessage(task: Task): void;
  terminate(): unknown;
}

type Listener = (notice: HighsNotice) => void;

// As in pool.ts, this name hides Node's URL from bundlers.
const thisModule = import.meta.url;

async function spawn(hear: Listener): Promise<HighsWorker> {
  if (isNode) {
    const threads = await nodeModule<typeof Threads>("worker_threads");
    const worker = new threads.Worker(new URL("highs-worker.js", thisModule), { execArgv: [] });
    worker.on("message", hear);
    worker.on("error", () => hear("failed"));
    return worker;
  }
  const worker = new Worker(new URL("./highs-worker.js", import.meta.url), { type: "module" });
  worker.onmessage = (event: MessageEvent<HighsNotice>) => hear(event.data);
  worker.onerror = (event) => {
    // Otherwise it would count as an error of the engine's worker too.
    event.preventDefault();
    hear("failed");
  };
  return worker;
}

export class HighsClient {
  private worker?: Promise<HighsWorker>;
  private isReady = false;
  private listener?: Listener;
  private wake?: () => void;
  isSolving = false;

  /** Passes on an engine's order. `listener` hears what comes of it, until `endRun`. */
  obey(order: HighsOrder, listener: Listener): void {
    this.listener = listener;
    switch (order.kind) {
      case "load":
        if (this.isReady) listener("ready");
        else if (!this.worker) this.start();
        break;
      case "solve":
        this.isSolving = true;
        void this.worker?.then((worker) => worker.postMessage(order.task));
        break;
    }
  }

  /** Resolves at the next notice, or after so many milliseconds. */
  nextNotice(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      setTimeout(resolve, milliseconds);
    });
  }

  endRun(): void {
    this.listener = undefined;
    if (this.isSolving) this.discardWorker();
  }

  private start(): void {
    // A discarded worker's last messages may still arrive.
    const hear: Listener = (notice) => {
      if (this.worker === worker) this.hear(notice);
    };
    const worker = spawn(hear);
    this.worker = worker;
    worker.catch(() => hear("failed"));
  }

  private hear(notice: HighsNotice): void {
    if (notice === "ready") this.isReady = true;
    else if (notice === "failed") this.discardWorker();
    else if (notice.update.ending) this.isSolving = false;
    this.listener?.(notice);
    this.wake?.();
  }

  private discardWorker(): void {
    this.worker?.then((worker) => worker.terminate()).catch(() => undefined);
    this.worker = undefined;
    this.isReady = false;
    this.isSolving = false;
  }
}
