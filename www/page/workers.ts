// The page's runs, and the one worker that answers its questions.

import { perform as performTask } from "../perform.js";
import { acquire, askOf, compiled, release, type Thread } from "../pool.js";
import { now, type Result } from "../protocol.js";
import { run } from "../run.js";
import { RefusalError, type Progress, type Report } from "../types.js";
import { loadEditor } from "./editor.js";
import { tellHost } from "./embedded.js";

type Content = string | Uint8Array | File[];

async function bytesOf(content: Content): Promise<Uint8Array> {
  if (typeof content === "string") return new TextEncoder().encode(content);
  return Array.isArray(content) ? new Uint8Array(await new Blob(content).arrayBuffer()) : content;
}

// The engine loads while the page does. A failure is reported by the first call that needs it.
void compiled("engine").catch(() => undefined).then(() => setTimeout(loadEditor, 1500));

/** Resolves with the report without its assignment, the packed samples, and the whole report. */
export async function solve(
  content: Content,
  options: string,
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<[...Result, string]> {
  // Drawing each of many workers' messages would leave the page no time for anything else.
  let shown: Progress | undefined;
  const throttled = (progress: Progress): void => {
    if (shown && progress.seconds < shown.seconds + (progress.best === shown.best ? 0.1 : 0.02)) return;
    onProgress((shown = progress));
  };
  const [json, samples] = await run(await bytesOf(content), { ...(JSON.parse(options) as object), signal, onProgress: throttled }, now());
  const report = JSON.parse(json) as Report;
  tellHost({ result: report });
  setTimeout(loadEditor, 100);
  return [abridged(report), samples, json];
}

export function abridged(report: Report | string): string {
  return JSON.stringify({ ...(typeof report === "string" ? (JSON.parse(report) as Report) : report), assignment: {} });
}

export function perform(content: Content | undefined, options: string, task: string, signal: AbortSignal | undefined, onNews: (news: string) => void): Promise<Result> {
  return performTask({ problem: content === undefined ? undefined : ask(content, options, '"handover"'), options, task, signal, onNews });
}

/** A check that takes longer than this is given up once the text has changed again. */
const PATIENCE_MS = 1000;
let inspector: Thread | undefined;
let queue: Promise<unknown> = Promise.resolve();
let lastCheck: AbortController | undefined;

/** Questions wait their turn, so that one worker's reading of the problem serves them all. */
export function ask(content: Content, options: string, question: string, samples?: Uint8Array): Promise<Result> {
  const [earlier, controller] = [lastCheck, new AbortController()];
  if (question === '"check"' || question.includes("open")) setTimeout(() => earlier?.abort(), PATIENCE_MS);
  if (question === '"check"') lastCheck = controller;
  const answer = async (): Promise<Result> => {
    const input = await bytesOf(content);
    const thread = (inspector ??= await acquire("engine"));
    try {
      return await askOf(thread, { input, options, question, samples }, controller.signal);
    } catch (error) {
      if (error instanceof RefusalError) throw error;
      release(thread, false);
      inspector = undefined;
      throw error;
    }
  };
  // A worker may have died while it was idle, so a new one gets a second try.
  const reply = queue.then(answer).catch((error: unknown) => {
    if (error instanceof RefusalError || controller.signal.aborted) throw error;
    return answer();
  });
  queue = reply.catch(() => undefined);
  return reply;
}
