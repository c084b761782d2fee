// The messages between an engine and its HiGHS worker. src/solve/milp/highs/ has their Rust side.

/** Minimise `costs · x`. The rows are stored one after another, and `rowStarts` says where each begins. */
export interface Program {
  costs: number[];
  lower: number[];
  upper: number[];
  isInteger: boolean[];
  rowLower: number[];
  rowUpper: number[];
  rowStarts: number[];
  columns: number[];
  coefficients: number[];
}

export interface Task {
  program: Program;
  options: [name: string, value: boolean | number | string][];
  /** The values of the first columns at a feasible point. */
  start: number[] | null;
}

export type HighsOrder = { kind: "load" } | { kind: "solve"; task: Task };

export type Ending = "optimal" | "infeasible" | "unboundedIfFeasible" | "undecided";

/** What HiGHS has found. The last update of a task has an ending. */
export interface Update {
  values?: number[];
  reducedCosts?: number[];
  bound?: number;
  ending?: Ending;
}

export type HighsNotice = "ready" | "failed" | { update: Update };
