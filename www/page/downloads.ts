// Saving files and figures.

export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const PAINT = ["fill", "stroke", "stroke-width", "stroke-dasharray", "opacity", "font", "text-anchor", "dominant-baseline"];

/** A copy that carries the colours which the style sheet gave the original. */
function standalone(svg: SVGSVGElement): string {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll<SVGElement>("*");
  svg.querySelectorAll("*").forEach((original, index) => {
    const style = getComputedStyle(original);
    for (const property of PAINT) copies[index]?.style.setProperty(property, style.getPropertyValue(property));
  });
  copy.style.background = getComputedStyle(document.body).backgroundColor;
  return new XMLSerializer().serializeToString(copy);
}

export async function downloadFigure(button: Element, caption: string, isPng: boolean): Promise<void> {
  const svg = button.closest("figure")?.querySelector("svg");
  if (!svg) return;
  const [text, name] = [standalone(svg), caption.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")];
  if (!isPng) return download(`${name}.svg`, text);
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
  await image.decode();
  const { width, height } = svg.viewBox.baseVal;
  const canvas = new OffscreenCanvas(3 * width, 3 * height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(`${name}.png`, await canvas.convertToBlob());
}
