/** How to read and solve a problem. Every option has a default. */
export interface SolveOptions {
  /** The format's name, in place of detection: `anl`, `gset`, `coo` or `matrix`. */
  format?: string;
  /** The direction, in place of the format's usual one. */
  sense?: "min" | "max";
  /** Bits or spins. */
  vartype?: "binary" | "spin";
  /** Values for a model's parameters. A string is read as the command reads `--set`. */
  set?: Record<string, string | number | boolean | object>;
  /** A model's data by the name of its parameter or file: a table or JSON as text, or an object. */
  data?: Record<string, string | object>;
  solver?: "auto" | "anneal";
  /** Seconds for the whole call. With `reads` or `sweeps`, a cap. */
  time?: number;
  /** Independent anneals; 64 if only `sweeps` is given. */
  reads?: number;
  /** The length of each anneal; 1000 if only `reads` is given. */
  sweeps?: number;
  /** An objective that ends the run once it is reached. */
  target?: number;
  /** Random unless given. The same seed, reads and sweeps give the same samples. */
  seed?: number;
  /** One for each core, at most 8, unless given. */
  workers?: number;
  /** Ends the run with the best answer so far; before there is one, rejects the call. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  /** The best objective so far. */
  best: number | null;
  /** The part of the work or time that is used, from 0 to 1. */
  fraction: number;
  /** The time since the call began. */
  seconds: number;
}

/** A checked answer, the same as `annealab solve --json` prints. */
export interface Report {
  status: "optimal" | "feasible" | "infeasible" | "unknown";
  /** In the model's own sense and units; null unless a feasible point was found. */
  objective: number | null;
  assignment: Record<string, number | string>;
  violations: string[];
  /** Every read, best first. */
  samples: { objective: number; feasible: boolean; count: number }[];
  solver: string;
  seed: number;
  seconds: number;
  /** How the input was read. */
  reading: string;
  warnings: string[];
}

/** A place in the input, counted from 1. */
export interface Position {
  line: number;
  column: number;
}

/** One thing that is wrong with the input. */
export interface Diagnostic {
  message: string;
  hint: string | null;
  span: { start: Position; end: Position } | null;
}

/** Input or options that cannot be used. */
export class RefusalError extends Error {
  override name = "RefusalError";

  constructor(
    message: string,
    readonly diagnostics: Diagnostic[] = [{ message, hint: null, span: null }],
  ) {
    super(message);
  }
}
