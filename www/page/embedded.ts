// The playground's side of being in another page's frame. www/embed.ts is the other side.

import type { FrameMessage } from "../embed.js";

export const isEmbedded = new URLSearchParams(location.search).has("embed");

/** The embedding page gave the problem, so it may hear the answer. */
export function tellHost(message: FrameMessage): void {
  if (isEmbedded) parent.postMessage({ annealab: message }, "*");
}

function tellHeight(): void {
  tellHost({ height: Math.ceil(document.body.getBoundingClientRect().height) });
}

if (isEmbedded) {
  document.documentElement.classList.add("embedded");
  new ResizeObserver(tellHeight).observe(document.body);
}
