// Saving files and figures.

/** How long a download's content is held for the browser to read. */
const HOLD_MS = 60_000;
/** The pixels of a PNG for each unit of its SVG. */
const PNG_SCALE = 3;
/** The properties that the style sheet sets in a figure. */
const PAINT = ["fill", "stroke", "stroke-width", "stroke-dasharray", "opacity", "font", "text-anchor", "dominant-baseline"];

export function download(name: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), HOLD_MS);
}

/** The text of a copy that carries the colours which the style sheet gave the original. */
function standalone(svg: SVGSVGElement): string {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copiedParts = copy.querySelectorAll<SVGElement>("*");
  for (const [index, part] of svg.querySelectorAll("*").entries()) {
    const style = getComputedStyle(part);
    for (const property of PAINT) copiedParts[index]?.style.setProperty(property, style.getPropertyValue(property));
  }
  copy.style.background = getComputedStyle(document.body).backgroundColor;
  return new XMLSerializer().serializeToString(copy);
}

async function toPng(svg: SVGSVGElement): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(standalone(svg))}`;
  await image.decode();
  const { width, height } = svg.viewBox.baseVal;
  const canvas = new OffscreenCanvas(PNG_SCALE * width, PNG_SCALE * height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export async function downloadFigure(button: Element, caption: string, format: "SVG" | "PNG"): Promise<void> {
  const svg = button.closest("figure")?.querySelector("svg");
  if (!svg) return;
  const name = caption.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  if (format === "SVG") download(`${name}.svg`, standalone(svg));
  else download(`${name}.png`, await toPng(svg));
}
