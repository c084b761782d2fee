// Where problems come from: the address, the browser's storage, or an embedding page.

import type { Handover } from "../embed.js";
import { isEmbedded, tellHost } from "./embedded.js";
import { lastWork, leaveWork, store, stored, takeWork } from "./storage.js";

/** One thing for the page to open. */
export interface Arrival {
  link?: string;
  files?: File[];
  example?: number;
  error?: string;
  /** The embedding page's wishes, as JSON. */
  embedding?: string;
}

let listener: (arrival: Arrival) => void;

function setTheme(theme: string | null | undefined): void {
  if (theme === "light" || theme === "dark") document.documentElement.style.colorScheme = theme;
}

export function toggleTheme(): void {
  const isDark = (document.documentElement.style.colorScheme || (matchMedia("(prefers-color-scheme: dark)").matches && "dark")) === "dark";
  setTheme(isDark ? "light" : "dark");
  store("theme", document.documentElement.style.colorScheme);
}

setTheme(stored("theme"));

export function onArrival(arrive: typeof listener): void {
  listener = arrive;
  const link = (): string => location.hash.slice(1);
  if (!isEmbedded) {
    addEventListener("hashchange", () => {
      if (!link()) return;
      leaveWork(undefined, true);
      arrive({ link: link() });
    });
    return arrive(link() ? { link: link() } : lastWork());
  }
  arrive({ embedding: "{}" });
  if (link()) {
    const watcher = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      watcher.disconnect();
      arrive({ link: link() });
    });
    return watcher.observe(document.documentElement);
  }
  addEventListener("message", ({ source, data }: MessageEvent<{ annealab?: Handover }>) => {
    if (source !== parent || !data?.annealab) return;
    const { theme, readonly, tabs, options, isSized, ...problem } = data.annealab;
    setTheme(theme);
    document.documentElement.classList.toggle("sized", isSized);
    arrive({ ...problem, embedding: JSON.stringify({ readonly, tabs, options }) });
  });
  tellHost({ isReady: true });
}

export function reopenWork(key: string): void {
  listener(takeWork(key));
}

export function site(): string {
  return new URL(".", location.href).href;
}

export async function shareLink(fragment: string): Promise<boolean> {
  history.replaceState(null, "", `#${fragment}`);
  const copying = navigator.clipboard?.writeText(`${site()}#${fragment}`);
  return copying?.then(() => true, () => false) ?? false;
}

/** The file that a link points at. Another site's is fetched only if the user agrees. */
export async function fetchFile(address: string): Promise<File> {
  const url = new URL(/^https?%3A/i.test(address) ? decodeURIComponent(address) : address, location.href);
  if (!url.protocol.startsWith("http")) throw new Error("a link can only point at an http or https address");
  if (url.origin !== location.origin && !confirm(`This link points at a file on ${url.host}. Fetch it?`)) {
    throw new Error(`the file at ${url.href} was not fetched`);
  }
  const response = await fetch(url, { credentials: "omit", referrerPolicy: "no-referrer" }).catch(() => undefined);
  if (!response?.ok) {
    const cause = response ? `HTTP ${response.status}` : "its site is out of reach, or does not allow other sites to read it";
    throw new Error(`cannot fetch ${url.href}: ${cause}\n  hint: download the file, and use Open file`);
  }
  return new File([await response.blob()], url.pathname.split("/").pop() || "problem");
}
