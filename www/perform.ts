// A task of src/web/lab/tasks.rs in one of the laboratory's workers. An abort ends that worker.

import { acquire, askOf, compiled, request, release, type Question } from "./pool.js";
import { now, type Result } from "./protocol.js";

/** Puts one question to a worker of its own. */
export async function askOnce(question: Question, signal?: AbortSignal): Promise<Result> {
  const thread = await acquire("engine");
  return askOf(thread, question, signal).then(
    (result) => (release(thread, true), result),
    (error: unknown) => (release(thread, false), Promise.reject(error as Error)),
  );
}

export interface Task {
  /** The problem as the engine hands it over. */
  problem: Promise<Result> | undefined;
  options: string;
  task: string;
  began?: number;
  signal?: AbortSignal;
  onNews?: (news: string) => void;
}

export async function perform({ problem, options, task, began = now(), signal, onNews }: Task): Promise<Result> {
  const [module, handed] = await Promise.all([compiled("laboratory"), problem]);
  const thread = await acquire("laboratory");
  const order = { kind: "perform", module, problem: handed?.[1] ?? new Uint8Array(), options, task, began } as const;
  try {
    const result = await request(thread, order, signal, onNews);
    release(thread, true);
    return result;
  } catch (error) {
    release(thread, false);
    throw error;
  }
}
