// The script of the laboratory's worker, which does one task at a time.

import { initSync, perform } from "./lab.js";
import { listen, now } from "./protocol.js";

listen(async (order, post) => {
  if (order.kind !== "perform") return;
  initSync({ module: order.module });
  const tell = (news: string): void => post({ kind: "news", news });
  post({ kind: "result", result: await perform(order.problem, order.options, order.task, () => now() - order.began, tell) });
});
