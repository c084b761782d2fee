// One run across several workers: progress, stopping, and merging their samples.

import { askOnce, perform } from "./perform.js";
import { acquire, compiled, defaultWorkers, failure, release, type Thread } from "./pool.js";
import { now, type Reply, type Result, type ShareProgress, type Start } from "./protocol.js";
import type { SolveOptions } from "./types.js";

export const MOST_WORKERS = 256;

interface Share {
  thread: Thread;
  progress?: ShareProgress;
  samples?: Uint8Array;
}

/** Resolves with the report as JSON, and the packed samples. */
export async function run(input: Uint8Array, options: SolveOptions, began: number): Promise<Result> {
  const { signal, onProgress, workers, ...rest } = options;
  const settings = JSON.stringify({ ...rest, seed: rest.seed ?? Math.floor(Math.random() * 2 ** 32) });
  if (rest.solver === "qaoa" || rest.solver === "atoms") {
    const problem = askOnce({ input, options: settings, question: '"handover"' }, signal);
    const onNews = (news: string): void =>
      onProgress?.({ best: null, fraction: (JSON.parse(news) as ShareProgress).fraction, seconds: now() - began });
    return perform({ problem, options: settings, task: '"solve"', began, signal, onNews });
  }
  const module = await compiled("engine");
  const length = Math.min(rest.steps?.length || (workers ?? (await defaultWorkers())), MOST_WORKERS);
  const threads = await Promise.all(Array.from({ length }, () => acquire("engine")));
  return share(threads, { kind: "start", module, input, options: settings, began }, { signal, onProgress });
}

function share(
  threads: Thread[],
  start: Omit<Start, "index" | "count">,
  { signal, onProgress }: SolveOptions,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const all: Share[] = threads.map((thread) => ({ thread }));
    let shares = all;
    let isStopping = false;

    function end(isClean: boolean): void {
      signal?.removeEventListener("abort", stop);
      for (const { thread } of shares) release(thread, isClean);
    }

    /** A worker that is still reading cannot hear an order and has no samples, so it is ended. */
    function stop(): void {
      if (isStopping || shares.every((share) => share.samples)) return;
      isStopping = true;
      for (const share of shares) {
        if (share.progress) share.thread.send({ kind: "stop" });
        else release(share.thread, false);
      }
      shares = shares.filter((share) => share.progress);
      if (shares.length > 0) return reportIfFinished();
      end(false);
      reject(signal?.reason as Error);
    }

    function reportIfFinished(): void {
      if (shares.some((share) => !share.samples)) return;
      shares[0]?.thread.send({ kind: "report", shares: all.map((share) => share.samples ?? new Uint8Array()) });
    }

    function announce(sign: number): void {
      const found = shares.flatMap((share) => share.progress?.best ?? []);
      onProgress?.({
        best: found.length === 0 ? null : sign > 0 ? Math.min(...found) : Math.max(...found),
        fraction: Math.min(...shares.map((share) => share.progress?.fraction ?? 0)),
        seconds: now() - start.began,
      });
    }

    function hear(share: Share, reply: Reply): void {
      switch (reply.kind) {
        case "progress":
          share.progress = reply.progress;
          if (reply.progress.isSettled) stop();
          return announce(reply.sign);
        case "finished":
          share.samples = reply.samples;
          return reportIfFinished();
        case "result":
          end(true);
          return resolve(reply.result);
        case "failed":
          throw failure(reply);
      }
    }

    shares.forEach((share, index) => {
      share.thread.listener = (reply) => {
        try {
          hear(share, reply);
        } catch (error) {
          end(false);
          reject(error as Error);
        }
      };
      share.thread.send({ ...start, index, count: shares.length });
    });
    signal?.addEventListener("abort", stop);
    if (signal?.aborted) stop();
  });
}
