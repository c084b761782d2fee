// The script of the laboratory's worker, which does one task at a time.

import { listen, now } from "./host.js";
import { initSync, perform } from "./lab.js";

listen(async (order, post) => {
  if (order.kind !== "perform") return;
  initSync({ module: order.module.compiled });
  const clock = (): number => now() - order.began;
  const onProgress = (json: string): void => post({ kind: "taskProgress", json });
  post({ kind: "result", result: await perform(order.input, order.options, order.task, clock, onProgress) });
});
