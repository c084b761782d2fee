// The script of an engine's worker. It does its part of a run in slices, and hears orders between them.
// Each order names the wasm module to run it on: the engine's own, or the laboratory's, which reads files too.

import { HighsClient } from "./highs-client.js";
import { listen, now, yieldToMessages, type Post } from "./host.js";
import * as laboratoryExports from "./lab.js";
import type { Module, Order, Start } from "./protocol.js";
import * as engineExports from "./worker.js";

const NAP_MILLISECONDS = 2;
/** While HiGHS is solving, the clock is read and progress is told this often. */
const HIGHS_WAIT_MILLISECONDS = 20;
/** The least time between two best samples for the page's picture. A shorter run sends none. */
const SECONDS_BETWEEN_BESTS = 0.25;

interface Run {
  engine: engineExports.Engine;
  /** The seconds since the call began. */
  clock: () => number;
  isStopped: boolean;
}

/** It outlasts this worker's own part, since this may be the one that is asked for the report. */
let current: Run | undefined;
const highs = new HighsClient();

/** Lets a worker that waits for another's point leave the processor to that one. */
function nap(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, NAP_MILLISECONDS));
}

/** The exports of a module, which is started if this is its first order. */
function exportsOf({ kind, compiled }: Module): typeof engineExports {
  const exported = kind === "engine" ? engineExports : laboratoryExports;
  exported.initSync({ module: compiled });
  return exported;
}

function preparedEngine({ module, input, options, index, count, reading }: Start, post: Post): engineExports.Engine {
  const { Engine } = exportsOf(module);
  if (reading === "done") return Engine.fromArrays(input, options, index, count);
  const onRead = (arrays?: Uint8Array): void => post({ kind: "read", arrays });
  return new Engine(input, options, index, count, reading === "forAll" ? onRead : undefined);
}

async function start(order: Start, post: Post): Promise<void> {
  const { began, showsBest } = order;
  const engine = preparedEngine(order, post);
  const run: Run = { engine, clock: () => now() - began, isStopped: false };
  current = run;
  let nextBest = showsBest ? SECONDS_BETWEEN_BESTS : Infinity;
  while (!run.isStopped) {
    const progress = engine.advance(run.clock);
    const points = engine.takeSharedPoints();
    if (points) post({ kind: "share", points });
    post({ kind: "progress", progress, sign: engine.sign() });
    if (progress.done) break;
    const sample = run.clock() >= nextBest ? engine.takeBest() : undefined;
    if (sample) {
      post({ kind: "best", sample });
      nextBest = run.clock() + SECONDS_BETWEEN_BESTS;
    }
    for (const order of engine.takeHighsOrders()) highs.obey(order, (notice) => engine.receiveFromHighs(notice));
    if (highs.isSolving) await highs.nextNotice(HIGHS_WAIT_MILLISECONDS);
    else await (progress.isWaiting ? nap() : yieldToMessages());
  }
  highs.endRun();
  post({ kind: "finished", outcome: engine.finish() });
}

listen(async (order: Order, post: Post) => {
  switch (order.kind) {
    case "start":
      await start(order, post);
      break;
    case "share":
      current?.engine.receive(order.points);
      break;
    case "stop":
      if (current) current.isStopped = true;
      break;
    case "report":
      if (current) post({ kind: "result", result: current.engine.report(order.outcomes, current.clock()) });
      break;
    case "release":
      current?.engine.free();
      current = undefined;
      break;
    case "ask":
      post({ kind: "result", result: exportsOf(order.module).ask(order.input, order.options, order.question, order.samples) });
      break;
  }
});
