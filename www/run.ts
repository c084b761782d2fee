// One run across several workers: progress, stopping, and merging what they found.
//
// Workers share no memory, so all that they exchange passes through here. One reads a large input
// and hands the others its arrays. They tell each other their best points. When all have finished,
// one of them is sent every outcome and makes the report.

import { now } from "./host.js";
import { acquire, defaultWorkerCount, discard, release, warmUp, withModule, type Thread } from "./pool.js";
import type { Problem, Reply, Result, Start, WorkerProgress } from "./protocol.js";
import { errorOf, perform } from "./requests.js";
import type { SolveOptions } from "./types.js";

export const MOST_WORKERS = 256;
/** Each worker reads an input up to this size itself, which is quicker than waiting for another. */
const MOST_BYTES_READ_BY_ALL = 1 << 20;

/** The part of a start order that all workers of a run share. */
type RunOrder = Omit<Start, "index" | "count" | "reading">;

/** How the caller follows and stops a run. */
interface Controls extends Pick<SolveOptions, "signal" | "onProgress"> {
  /** Hears the best sample so far, packed, a few times a second. */
  onBest?: (sample: Uint8Array) => void;
}

/** Resolves with the report as JSON, and the packed samples. The time limit counts from `began`. */
export async function run(input: Uint8Array, options: SolveOptions & Controls, began: number): Promise<Result> {
  const { signal, onProgress, onBest, workers, ...settings } = options;
  const seed = settings.seed ?? Math.floor(Math.random() * 2 ** 32);
  const problem = { input, options: JSON.stringify({ ...settings, seed }) };
  if (settings.solver === "qaoa" || settings.solver === "atoms") {
    return runInLaboratory(problem, began, { signal, onProgress });
  }
  // A run is repeated by as many workers as made it.
  const wanted = settings.steps?.length || (workers ?? (await defaultWorkerCount()));
  await warmUp(wanted);
  return withModule(async (module) => {
    const threads = await Promise.all(Array.from({ length: Math.min(wanted, MOST_WORKERS) }, () => acquire("engine")));
    return new Promise<Result>((resolve, reject) => {
      const order: RunOrder = { kind: "start", module, ...problem, began, showsBest: onBest !== undefined };
      new ParallelRun(threads, order, { signal, onProgress, onBest }, resolve, reject).start();
    });
  });
}

function runInLaboratory(problem: Problem, began: number, { signal, onProgress }: Controls): Promise<Result> {
  function passOn(json: string): void {
    const { fraction } = JSON.parse(json) as { fraction: number };
    onProgress?.({ best: null, fraction, seconds: now() - began });
  }
  return perform(problem, JSON.stringify("solve"), { signal, onProgress: passOn }, began);
}

/** A worker in a run. */
interface Member {
  thread: Thread;
  /** Absent while it is still reading the problem. */
  progress?: WorkerProgress;
  /** What it found, once it has finished. */
  outcome?: Uint8Array;
}

class ParallelRun {
  /** In the order of their indices, which the report keeps. */
  private readonly members: Member[];
  /** Those that a stop has not discarded. */
  private active: Member[];
  private isStopping = false;
  /** The best feasible objective of any worker. */
  private best: number | null = null;

  constructor(
    threads: Thread[],
    private readonly order: RunOrder,
    private readonly controls: Controls,
    private readonly resolve: (result: Result) => void,
    private readonly reject: (reason: unknown) => void,
  ) {
    this.members = threads.map((thread) => ({ thread }));
    this.active = this.members;
  }

  start(): void {
    for (const member of this.members) {
      member.thread.listener = (reply) => {
        // The caller's `onProgress` may throw.
        try {
          this.hear(member, reply);
        } catch (error) {
          this.fail(error);
        }
      };
    }
    const isReadOnce = this.members.length > 1 && this.order.input.length > MOST_BYTES_READ_BY_ALL;
    if (isReadOnce) this.begin(this.members.slice(0, 1), "forAll");
    else this.begin(this.members, "alone");
    this.controls.signal?.addEventListener("abort", this.stop);
    if (this.controls.signal?.aborted) this.stop();
  }

  private begin(members: Member[], reading: Start["reading"], input = this.order.input): void {
    for (const member of members) {
      const index = this.members.indexOf(member);
      member.thread.send({ ...this.order, input, reading, index, count: this.members.length });
    }
  }

  private hear(member: Member, reply: Reply): void {
    switch (reply.kind) {
      case "read":
        this.begin(this.members.slice(1), reply.arrays ? "done" : "alone", reply.arrays);
        break;
      case "progress":
        member.progress = reply.progress;
        if (reply.progress.isSettled) this.stop();
        this.announce(reply.sign);
        break;
      case "best":
        if (member.progress?.best === this.best) this.controls.onBest?.(reply.sample);
        break;
      case "share":
        for (const other of this.active) {
          if (other !== member && !other.outcome) other.thread.send(reply);
        }
        break;
      case "finished":
        member.outcome = reply.outcome;
        this.askForReportIfFinished();
        break;
      case "result":
        this.succeed(reply.result);
        break;
      case "failed":
        this.fail(errorOf(reply));
        break;
    }
  }

  private announce(sign: number): void {
    const bests = this.active.flatMap((member) => member.progress?.best ?? []);
    const bestOf = sign > 0 ? Math.min : Math.max;
    this.best = bests.length > 0 ? bestOf(...bests) : null;
    this.controls.onProgress?.({
      best: this.best,
      fraction: Math.min(...this.active.map((member) => member.progress?.fraction ?? 0)),
      seconds: now() - this.order.began,
    });
  }

  private hasFinished(): boolean {
    return this.active.every((member) => member.outcome);
  }

  /** A worker that is still reading cannot hear an order and has no samples, so it is discarded. */
  private readonly stop = (): void => {
    if (this.isStopping || this.hasFinished()) return;
    this.isStopping = true;
    for (const { thread, progress } of this.active) {
      if (progress) thread.send({ kind: "stop" });
      else discard(thread);
    }
    this.active = this.active.filter((member) => member.progress);
    if (this.active.length > 0) this.askForReportIfFinished();
    else this.fail(this.controls.signal?.reason);
  };

  private askForReportIfFinished(): void {
    if (!this.hasFinished()) return;
    const outcomes = this.members.map((member) => member.outcome ?? new Uint8Array());
    this.active[0]?.thread.send({ kind: "report", outcomes });
  }

  private succeed(result: Result): void {
    this.controls.signal?.removeEventListener("abort", this.stop);
    for (const { thread } of this.active) release(thread);
    this.resolve(result);
  }

  private fail(reason: unknown): void {
    this.controls.signal?.removeEventListener("abort", this.stop);
    for (const { thread } of this.active) discard(thread);
    this.reject(reason);
  }
}
