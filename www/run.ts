// One run across several workers: progress, stopping, and merging their samples.

import { release, type Thread } from "./pool.js";
import { now, type Reply, type ShareProgress, type Start } from "./protocol.js";
import { RefusalError, type Report, type SolveOptions } from "./types.js";

interface Share {
  thread: Thread;
  progress?: ShareProgress;
  samples?: Uint8Array;
}

export function run(
  threads: Thread[],
  start: Omit<Start, "index" | "count">,
  { signal, onProgress }: SolveOptions,
): Promise<Report> {
  return new Promise((resolve, reject) => {
    let shares: Share[] = threads.map((thread) => ({ thread }));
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
      const samples = shares.flatMap((share) => (share.samples ? [share.samples] : []));
      if (samples.length < shares.length) return;
      shares[0]?.thread.send({ kind: "report", shares: samples });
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
          if (reply.progress.reachedTarget) stop();
          return announce(reply.sign);
        case "finished":
          share.samples = reply.samples;
          return reportIfFinished();
        case "report":
          end(true);
          return resolve(JSON.parse(reply.json) as Report);
        case "failed":
          throw reply.diagnostics
            ? new RefusalError(reply.message, reply.diagnostics)
            : new Error(`a worker failed (${reply.message}); it may have run out of memory`);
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
