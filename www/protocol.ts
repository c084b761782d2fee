// The messages between a caller and its workers: orders go to a worker, and replies come back.

import type { Diagnostic } from "./types.js";

/** An engine solves and describes models. The laboratory does that for files too, and has the quantum methods, the providers and the writers. */
export type Kind = "engine" | "laboratory";

/** A wasm module, compiled once so that workers share its machine code. */
export interface Module {
  kind: Kind;
  compiled: WebAssembly.Module;
}

/** A problem's bytes, and its options as JSON. */
export interface Problem {
  input: Uint8Array;
  options: string;
}

/** Has an engine take part in a run, as worker number `index` of `count`. */
export interface Start extends Problem {
  kind: "start";
  module: Module;
  index: number;
  count: number;
  /** When the call began, by the clock `now`. */
  began: number;
  /** Whether to send its best sample as that improves. */
  showsBest: boolean;
  /** Whether it reads the input for itself, or for the others too, or gets another's arrays as its input. */
  reading: "alone" | "forAll" | "done";
}

/** Asks an engine about a problem. */
export interface Ask extends Problem {
  kind: "ask";
  module: Module;
  /** A `Question` of src/web/messages/questions.rs, as JSON. */
  question: string;
  /** A run's packed samples, or nothing. */
  samples: Uint8Array;
}

/** Gives the laboratory a task. */
export interface Perform extends Problem {
  kind: "perform";
  module: Module;
  /** A `Task` of src/web/messages/tasks.rs, as JSON. */
  task: string;
  began: number;
}

/** A worker's best points, which the caller passes on to the other workers of the run. */
export interface SharedPoints {
  kind: "share";
  points: Uint8Array;
}

export type Order =
  | SharedPoints
  | Start
  | Ask
  | Perform
  /** Ends a worker's part of a run early. It still replies with what it found. */
  | { kind: "stop" }
  /** Has one worker merge the outcomes of all into the report. */
  | { kind: "report"; outcomes: Uint8Array[] }
  /** Frees the memory of the last run. */
  | { kind: "release" };

/** How one worker's part of a run stands. */
export interface WorkerProgress {
  best: number | null;
  fraction: number;
  /** Whether this worker has ended. */
  done: boolean;
  /** Whether the target is reached or the answer proved, so that all workers should end. */
  isSettled: boolean;
  /** Whether it only waits: for HiGHS, or in a repeated run for another worker's point. */
  isWaiting: boolean;
}

/** JSON, and the bytes that go with it. */
export type Result = [json: string, bytes: Uint8Array];

/** With diagnostics, the input was refused. Without them, the worker itself failed. */
export interface Failure {
  kind: "failed";
  message: string;
  diagnostics?: Diagnostic[];
}

export type Reply =
  /** The problem is read. Where it has no form as arrays, each other worker has to read it too. */
  | { kind: "read"; arrays?: Uint8Array }
  /** `sign` is 1 when lower objectives are better, and −1 when higher ones are. */
  | { kind: "progress"; progress: WorkerProgress; sign: number }
  /** The sample that its latest progress spoke of, packed. */
  | { kind: "best"; sample: Uint8Array }
  | SharedPoints
  | { kind: "finished"; outcome: Uint8Array }
  /** A `TaskProgress` of src/web/messages/tasks.rs. */
  | { kind: "taskProgress"; json: string }
  | { kind: "result"; result: Result }
  | Failure;
