// The playground's side of being in another page's frame. www/embed.ts is the other side.

export const isEmbedded = new URLSearchParams(location.search).has("embed");

/** The embedding page gave the problem, so it may hear the answer. */
export function tellHost(message: object): void {
  if (isEmbedded) parent.postMessage({ annealab: message }, "*");
}

if (isEmbedded) {
  document.documentElement.classList.add("embedded");
  new ResizeObserver(() => tellHost({ height: Math.ceil(document.body.getBoundingClientRect().height) })).observe(document.body);
}
