// Saving files and figures.

/** How long a download's content is held for the browser to read. */
const HOLD_MS = 60_000;
/** The pixels of a PNG for each unit of its SVG. */
const PNG_SCALE = 3;
/** The properties that the style sheet sets in a figure. */
const PAINT = ["fill", "stroke", "stroke-width", "stroke-dasharray", "opacity", "font", "text-anchor", "dominant-baseline"];
/** A legend's sizes, in the units of its SVG. */
const LEGEND_ROW = 22;
const SWATCH = 10;
const CHARACTER_WIDTH = 7;

export function download(name: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), HOLD_MS);
}

/** A copy that carries the colours which the style sheet gave the original. */
function painted(svg: SVGSVGElement): SVGSVGElement {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copiedParts = copy.querySelectorAll<SVGElement>("*");
  for (const [index, part] of svg.querySelectorAll("*").entries()) {
    const style = getComputedStyle(part);
    for (const property of PAINT) copiedParts[index]?.style.setProperty(property, style.getPropertyValue(property));
  }
  copy.style.background = getComputedStyle(document.body).backgroundColor;
  return copy;
}

function addShape(svg: SVGSVGElement, name: string, attributes: Record<string, string | number>, text = ""): void {
  const shape = document.createElementNS(svg.namespaceURI, name);
  for (const [attribute, value] of Object.entries(attributes)) shape.setAttribute(attribute, String(value));
  shape.textContent = text;
  svg.append(shape);
}

/** The entries of a figure's legend, which is HTML: within the figure, or just after it. */
function legendOf(figure: Element): Element[] {
  const legend = figure.querySelector(".legend") ?? figure.nextElementSibling?.closest(".legend");
  return [...(legend?.querySelectorAll(":has(> i)") ?? [])];
}

/** Draws a legend in rows under an image, which grows to hold it. */
function addLegend(svg: SVGSVGElement, entries: Element[]): void {
  const box = svg.viewBox.baseVal;
  let x = Infinity;
  for (const entry of entries) {
    const text = entry.textContent;
    const width = 2 * SWATCH + CHARACTER_WIDTH * text.length + SWATCH;
    if (x + width > box.width) {
      x = SWATCH;
      box.height += LEGEND_ROW;
      box.width = Math.max(box.width, x + width);
    }
    const y = box.height - LEGEND_ROW + SWATCH / 2;
    const swatch = getComputedStyle(entry.querySelector("i") ?? entry);
    if (entry.querySelector("i.edge")) {
      const dashes = entry.querySelector("i.same") ? "2 3" : "none";
      addShape(svg, "path", { d: `M${x} ${y + SWATCH / 2}h${SWATCH}`, stroke: swatch.color, "stroke-dasharray": dashes });
    } else {
      addShape(svg, "rect", { x, y, width: SWATCH, height: SWATCH, rx: 2, fill: swatch.backgroundColor });
    }
    addShape(svg, "text", { x: x + 1.5 * SWATCH, y: y + SWATCH - 1, fill: getComputedStyle(entry).color, style: "font: 12px sans-serif" }, text);
    x += width;
  }
  svg.setAttribute("width", String(box.width));
  svg.setAttribute("height", String(box.height));
}

async function toPng(svg: SVGSVGElement): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
  await image.decode();
  const { width, height } = svg.viewBox.baseVal;
  const canvas = new OffscreenCanvas(PNG_SCALE * width, PNG_SCALE * height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export async function downloadFigure(button: Element, caption: string, format: "SVG" | "PNG"): Promise<void> {
  const figure = button.closest("figure");
  const original = figure?.querySelector("svg");
  if (!figure || !original) return;
  const svg = painted(original);
  addLegend(svg, legendOf(figure));
  const name = caption.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  if (format === "SVG") download(`${name}.svg`, new XMLSerializer().serializeToString(svg));
  else download(`${name}.png`, await toPng(svg));
}
