// The script of the worker in which HiGHS solves one task at a time. It hears nothing meanwhile.

import type * as Threads from "node:worker_threads";
import type { Highs, HighsCallbackMap, Model, ModelData } from "highs";
import type { Ending, HighsNotice, Program, Task, Update } from "./highs-protocol.js";
import loadHighs from "./highs.js";
import { isNode, nodeModule, now } from "./host.js";

const SECONDS_BETWEEN_BOUNDS = 0.05;
/** The `primal_solution_status` of a feasible point. */
const FEASIBLE = 2;

interface Port {
  postMessage(notice: HighsNotice): void;
  onmessage: ((event: { data: Task }) => void) | null;
}

function modelData(program: Program): ModelData {
  const size = { numCols: program.costs.length, numRows: program.rowStarts.length };
  const starts = [...program.rowStarts, program.columns.length];
  return {
    ...size,
    colCost: program.costs,
    colLower: program.lower,
    colUpper: program.upper,
    rowLower: program.rowLower,
    rowUpper: program.rowUpper,
    matrix: { ...size, format: "csr", starts, indices: program.columns, values: program.coefficients },
    integrality: program.isInteger.map((isInteger) => (isInteger ? 1 : 0)),
  };
}

function endingOf(highs: Highs, model: Model): Ending {
  const statuses = highs.constants.modelStatus;
  switch (model.getModelStatus()) {
    case statuses.optimal:
      return "optimal";
    case statuses.infeasible:
      return "infeasible";
    case statuses.unbounded:
    case statuses.unboundedOrInfeasible:
      return "unboundedIfFeasible";
    default:
      return "undecided";
  }
}

/** Tells of each better point, and now and then of the bound. */
function callbacks(highs: Highs, tell: (update: Update) => void): HighsCallbackMap {
  const kinds = highs.constants.callbackType;
  let nextBound = 0;
  return {
    [kinds.mipImprovingSolution]({ data }) {
      if (data.mip_solution) tell({ values: [...data.mip_solution] });
    },
    [kinds.mipInterrupt]({ data }) {
      if (now() < nextBound) return;
      nextBound = now() + SECONDS_BETWEEN_BOUNDS;
      tell({ bound: data.mip_dual_bound });
    },
  };
}

/** Returns the last update. */
function solve(highs: Highs, { program, options, start }: Task, tell: (update: Update) => void): Update {
  const hasIntegers = program.isInteger.includes(true);
  return highs.withModel(modelData(program), (model) => {
    model.options.set(Object.fromEntries(options));
    if (start && hasIntegers) model.setSolution({ indices: [...start.keys()], values: start });
    model.run(callbacks(highs, tell));

    const update: Update = { ending: endingOf(highs, model) };
    if (model.info.get("primal_solution_status") === FEASIBLE) update.values = [...model.getSolution().colValue];
    if (hasIntegers && (update.ending === "optimal" || update.ending === "undecided")) {
      update.bound = Number(model.info.get("mip_dual_bound"));
    } else if (update.ending === "optimal") {
      update.bound = model.getObjectiveValue();
      update.reducedCosts = [...model.getSolution().colDual];
    }
    return update;
  });
}

async function serve(): Promise<void> {
  const port = (isNode ? (await nodeModule<typeof Threads>("worker_threads")).parentPort : globalThis) as unknown as Port;
  const tell = (update: Update): void => port.postMessage({ update });
  const silence = (): void => undefined;
  try {
    const highs = await loadHighs({ print: silence, printErr: silence });
    port.onmessage = ({ data: task }) => {
      try {
        tell(solve(highs, task, tell));
      } catch (error) {
        // HiGHS refuses some programs, such as one with a coefficient of 10¹⁵. A trap leaves it unusable.
        if (error instanceof WebAssembly.RuntimeError) port.postMessage("failed");
        else tell({ ending: "undecided" });
      }
    };
    port.postMessage("ready");
  } catch {
    port.postMessage("failed");
  }
}

void serve();
