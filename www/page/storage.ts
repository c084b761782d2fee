// The user's work in the browser: one entry for each thing worked on, never overwritten by another.
//
// `annealab.work.ID` holds a line of JSON, `{version, title, saved}`, and then the project file.
// A tab remembers its own entry, and moves to a new one if another tab has written there.

import type { Arrival } from "./arrivals.js";
import { isEmbedded } from "./embedded.js";

const PREFIX = "annealab.work.";
const PLACE = "annealab.place";
const VERSION = 1;

/** What the browser would not store still lasts as long as the tab. */
const unstored = new Map<string, string>();
/** The entry in use, what it held when this tab last saw it, and the document that it is for. */
let own: { key: string; seen: string | null; document?: number } | undefined;

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const read = (key: string): string | null => unstored.get(key) ?? attempt(() => localStorage.getItem(key)) ?? null;
const projectIn = (entry: string): string => entry.slice(entry.indexOf("\n") + 1);

/** Writes or removes a setting, an account or a job. An embedded playground can neither do that nor read one. */
export function store(name: string, value?: string): boolean {
  const write = (): void => (value === undefined ? localStorage.removeItem(`annealab.${name}`) : localStorage.setItem(`annealab.${name}`, value));
  return !isEmbedded && (attempt(() => (write(), true)) ?? false);
}

export function stored(name: string): string | undefined {
  return isEmbedded ? undefined : (read(`annealab.${name}`) ?? undefined);
}

export function storedUnder(prefix: string): string[] {
  const keys = (attempt(() => Object.keys(localStorage)) ?? []).filter((key) => key.startsWith(`annealab.${prefix}`));
  return keys.flatMap((key) => stored(key.slice("annealab.".length)) ?? []);
}

function entries(): { key: string; title: string; saved: number }[] {
  const keys = new Set([...(attempt(() => Object.keys(localStorage)) ?? []), ...unstored.keys()]);
  const described = [...keys].filter((key) => key.startsWith(PREFIX)).map((key) => {
    const head = attempt(() => JSON.parse(read(key)?.split("\n", 1)[0] ?? "") as { title: string; saved: number });
    return { key, title: String(head?.title ?? "Damaged work"), saved: Number(head?.saved ?? 0) };
  });
  return described.sort((a, b) => b.saved - a.saved);
}

/** The address no longer says what the page shows. */
function dropLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

export function keepWork(document: number, title: string, project: string): boolean {
  const isSame = own && (own.document ?? document) === document;
  if (own?.seen && isSame && projectIn(own.seen) === project) return ((own.document = document), true);
  const key = own && isSame && read(own.key) === own.seen ? own.key : `${PREFIX}${Date.now()}.${Math.random().toString(36).slice(2)}`;
  const entry = `${JSON.stringify({ version: VERSION, title, saved: Date.now() })}\n${project}`;
  own = { key, seen: entry, document };
  dropLink();
  attempt(() => sessionStorage.setItem(PLACE, key));
  unstored.set(key, entry);
  return attempt(() => (localStorage.setItem(key, entry), unstored.delete(key))) ?? false;
}

export function leaveWork(example?: number, keepsLink = false): void {
  own = undefined;
  if (!keepsLink) dropLink();
  attempt(() => sessionStorage.setItem(PLACE, String(example ?? 0)));
}

export function takeWork(key: string): Arrival {
  const seen = read(key);
  if (!seen) return { example: 0 };
  own = { key, seen };
  dropLink();
  attempt(() => sessionStorage.setItem(PLACE, key));
  return { files: [new File([projectIn(seen)], "project")] };
}

/** What this tab showed before a reload; in a new tab, the latest work. */
export function lastWork(): Arrival {
  const place = attempt(() => sessionStorage.getItem(PLACE)) ?? entries()[0]?.key ?? "0";
  return place.startsWith(PREFIX) ? takeWork(place) : { example: Number(place) };
}

export function listWork(): string {
  const when = (saved: number): string => new Date(saved).toLocaleString([], { dateStyle: "short", timeStyle: "medium" });
  const others = entries().filter(({ key }) => key !== own?.key);
  return JSON.stringify(others.map(({ key, title, saved }) => [key, `${title} (${when(saved)})`]));
}

export function forgetOtherWork(): void {
  const others = entries().filter(({ key }) => key !== own?.key);
  if (!confirm(`Delete ${others.length} earlier problems from this browser? The one on show stays.`)) return;
  for (const { key } of others) {
    unstored.delete(key);
    attempt(() => localStorage.removeItem(key));
  }
}
