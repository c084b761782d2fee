// Where problems come from: the address, the browser's storage, or an embedding page.

import type { HostMessage } from "../embed.js";
import { isEmbedded, tellHost } from "./embedded.js";
import { forgetOwnEntry, lastWork, takeWork } from "./storage.js";
import { setTheme } from "./theme.js";

/** One thing for the page to open. */
export interface Arrival {
  /** A link's fragment. */
  link?: string;
  files?: File[];
  /** A position in the gallery. */
  example?: number;
  /** Why the embedding page could not fetch its file. */
  error?: string;
  /** An `Embedding` of src/web/state/fields.rs, as JSON. */
  embedding?: string;
}

let deliver: (arrival: Arrival) => void;

function fragment(): string {
  return location.hash.slice(1);
}

export function onArrival(listener: (arrival: Arrival) => void): void {
  deliver = listener;
  if (!isEmbedded) {
    followAddress();
    return;
  }
  deliver({ embedding: "{}" });
  if (fragment()) openLinkWhenSeen();
  else listenToHost();
}

/** The whole playground opens the link in its address, or else what the tab showed last. */
function followAddress(): void {
  addEventListener("hashchange", () => {
    if (!fragment()) return;
    forgetOwnEntry();
    deliver({ link: fragment() });
  });
  deliver(fragment() ? { link: fragment() } : lastWork());
}

/** A plain iframe has its problem in its address, and waits until it is scrolled into view. */
function openLinkWhenSeen(): void {
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    observer.disconnect();
    deliver({ link: fragment() });
  });
  observer.observe(document.documentElement);
}

/** The frame of <annealab-playground> gets its problem from the element. */
function listenToHost(): void {
  addEventListener("message", ({ source, data }: MessageEvent<{ annealab?: HostMessage }>) => {
    if (source !== parent || !data?.annealab) return;
    const { theme, readonly, tabs, options, isSized, ...problem } = data.annealab;
    setTheme(theme);
    document.documentElement.classList.toggle("sized", isSized);
    deliver({ ...problem, embedding: JSON.stringify({ readonly, tabs, options }) });
  });
  tellHost({ isReady: true });
}

export function reopenWork(key: string): void {
  deliver(takeWork(key));
}

export function site(): string {
  return new URL(".", location.href).href;
}

/** Makes a link this page's address, and resolves with whether it could also be copied. */
export async function shareLink(linkFragment: string): Promise<boolean> {
  history.replaceState(null, "", `#${linkFragment}`);
  try {
    await navigator.clipboard.writeText(`${site()}#${linkFragment}`);
    return true;
  } catch {
    return false;
  }
}

/** The file that a link points at. Another site's is fetched only if the user agrees. */
export async function fetchFile(address: string): Promise<File> {
  const isEncoded = /^https?%3A/i.test(address);
  const url = new URL(isEncoded ? decodeURIComponent(address) : address, location.href);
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
