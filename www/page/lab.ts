// The laboratory's panels, whose module loads when the first is shown.

import type * as Lab from "../lab.js";
import { compiled } from "../pool.js";

let loading: Promise<typeof Lab> | undefined;
/** Null for an element whose panel was closed. */
const panels = new WeakMap<Element, Lab.Panel | null>();

async function load(): Promise<typeof Lab> {
  const [lab, module] = await Promise.all([import(new URL("lab.js", location.href).href) as Promise<typeof Lab>, compiled("laboratory")]);
  await lab.default({ module_or_path: module });
  return lab;
}

export function showLab(host: Element, ...scene: Parameters<Lab.Panel["show"]>): void {
  if (!panels.has(host)) host.innerHTML = '<p class="note" aria-busy="true">Loading…</p>';
  (loading ??= load()).then(
    ({ Panel }) => {
      if (!panels.has(host)) panels.set(host, new Panel(host));
      panels.get(host)?.show(...scene);
    },
    () => {
      loading = undefined;
      host.textContent = "This part did not load. Check the network, and open it again.";
    },
  );
}

export function hideLab(host: Element): void {
  panels.get(host)?.free();
  panels.set(host, null);
}
