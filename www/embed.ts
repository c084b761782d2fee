// Defines <annealab-playground>: the playground in a frame, so that no style, script or storage
// is shared with the page around it. It works as a classic script and as a module.

/** What the element tells its frame. */
export interface Handover {
  files?: File[];
  link?: string;
  error?: string;
  theme: string | null;
  readonly: boolean;
  tabs: string[] | null;
  options: Record<string, string | number>;
  isSized: boolean;
}

interface Notice {
  isReady?: boolean;
  height?: number;
  result?: object;
}

const OPTIONS = ["format", "sense", "vartype", "instance", "as", "solver", "time", "reads", "sweeps", "seed"];

// A module has no current script, but the stack of an error names its file.
const script = document.currentScript?.getAttribute("src") ?? /https?:\/\/\S*?embed\.js/.exec(new Error().stack ?? "")?.[0];
const site = new URL(".", new URL(script ?? "", document.baseURI));

/** Removes the indentation that the text has from the HTML around it. */
function dedent(text: string): string {
  const lines = text.replace(/^\s*\n/, "").trimEnd().split("\n");
  const indent = lines.filter((line) => line.trim()).reduce((least, line) => Math.min(least, line.search(/\S/)), Infinity);
  return lines.map((line) => line.slice(indent)).join("\n");
}

class Playground extends HTMLElement {
  readonly #frame = document.createElement("iframe");

  readonly #watcher = new IntersectionObserver((entries) => {
    if (entries.some((entry) => entry.isIntersecting) && !this.#frame.src) this.#frame.src = `${site.href}?embed`;
  });

  readonly #hear = ({ source, origin, data }: MessageEvent<{ annealab?: Notice }>): void => {
    if (source !== this.#frame.contentWindow || origin !== site.origin) return;
    const { isReady, height, result } = data?.annealab ?? {};
    if (isReady) void this.#handOver();
    if (height && !this.hasAttribute("height")) this.#frame.style.height = `${height}px`;
    if (result) this.dispatchEvent(new CustomEvent("result", { detail: result, bubbles: true, composed: true }));
  };

  connectedCallback(): void {
    const height = this.getAttribute("height") ?? "360";
    this.#frame.title = this.title || "Annealab playground";
    this.#frame.style.cssText = "display: block; width: calc(100% - 2px); border: 1px solid #8886; border-radius: 8px";
    this.#frame.style.height = /^\d+$/.test(height) ? `${height}px` : height;
    if (!this.shadowRoot) {
      const style = new CSSStyleSheet();
      style.replaceSync(":host { display: block } :host([hidden]) { display: none }");
      const root = this.attachShadow({ mode: "open" });
      root.adoptedStyleSheets = [style];
      root.append(this.#frame);
    }
    addEventListener("message", this.#hear);
    this.#watcher.observe(this);
  }

  disconnectedCallback(): void {
    removeEventListener("message", this.#hear);
    this.#watcher.disconnect();
  }

  /** The page fetches `src` itself, so a file beside it needs no special headers. */
  async #problem(): Promise<Partial<Handover>> {
    const [src, link] = [this.getAttribute("src"), this.getAttribute("link")];
    if (link) return { link: link.slice(link.indexOf("#") + 1) };
    if (!src) return { files: [new File([dedent(this.textContent ?? "")], "problem")] };
    const response = await fetch(src).catch(() => undefined);
    if (!response?.ok) return { error: `cannot fetch ${src}${response ? `: HTTP ${response.status}` : ""}` };
    return { files: [new File([await response.blob()], src.split("/").pop() ?? src)] };
  }

  async #handOver(): Promise<void> {
    const options = OPTIONS.flatMap((name) => {
      const value = this.getAttribute(name);
      return value ? [[name, Number.isFinite(Number(value)) ? Number(value) : value] as const] : [];
    });
    const handover: Handover = {
      ...(await this.#problem()),
      theme: this.getAttribute("theme"),
      readonly: this.hasAttribute("readonly") || this.hasAttribute("read-only"),
      tabs: this.getAttribute("tabs")?.split(/[\s,]+/) ?? null,
      options: Object.fromEntries(options),
      isSized: this.hasAttribute("height"),
    };
    this.#frame.contentWindow?.postMessage({ annealab: handover }, site.origin);
  }
}

if (!customElements.get("annealab-playground")) customElements.define("annealab-playground", Playground);
