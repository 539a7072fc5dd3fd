// Saves a figure as it is shown, with its caption and its key, in the light theme.
import { inLightTheme } from "theme.js";

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 12;
/** Pixels of a PNG for each of the screen's, which gives about 300 to the inch. */
const PIXELS = 3;
/** What the page's style sheet gives to the parts of a chart. */
const STYLED = ["fill", "stroke", "text-anchor"];

export async function save(figure, format) {
  const svg = inLightTheme(() => compose(figure));
  const text = new XMLSerializer().serializeToString(svg);
  const blob = format === "svg" ? new Blob([text], { type: "image/svg+xml" }) : await rasterise(text);
  const words = `${figure.closest("section")?.dataset.section ?? ""} ${figure.querySelector("figcaption").textContent}`;
  const name = words.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, 80) ?? "figure";
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: `${name}.${format}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** The figure, and below it the key that it shares with its neighbours. */
function compose(figure) {
  const shared = figure.closest(".picture")?.querySelector(":scope > .key") ?? figure.closest("section")?.querySelector(":scope > .legend");
  const parts = [figure, shared].filter(Boolean).map(drawing).filter(({ width }) => width > 0);
  const width = Math.ceil(d3.max(parts, (part) => part.width)) + 2 * MARGIN;
  const height = Math.ceil(d3.sum(parts, (part) => part.height + MARGIN)) + MARGIN;
  const { color, fontFamily } = getComputedStyle(figure);
  const svg = d3.select(document.createElementNS(SVG, "svg")).attr("width", width).attr("height", height).attr("viewBox", [0, 0, width, height])
    .attr("color", color).attr("fill", color).attr("font-family", fontFamily);
  svg.append("rect").attr("width", width).attr("height", height).attr("fill", "white");
  let top = MARGIN;
  for (const part of parts) {
    svg.append(() => part.group.attr("transform", `translate(${(width - part.width) / 2 - part.left},${top - part.top})`).node());
    top += part.height + MARGIN;
  }
  return svg.node();
}

/** The charts, canvases and text within an element, each where the page has put it. */
function drawing(element) {
  const group = d3.select(document.createElementNS(SVG, "g"));
  const boxes = [];
  const placed = (selection, { x, y, width, height }) => (boxes.push({ x, y, width, height }), selection.attr("x", x).attr("y", y).attr("width", width).attr("height", height));
  const visit = (node) => {
    if (node instanceof Text) {
      const { color, fontSize, fontWeight } = getComputedStyle(node.parentElement);
      for (const { text, box } of textLines(node)) {
        boxes.push(box);
        group.append("text").attr("x", box.x).attr("y", box.y + 0.8 * box.height).attr("fill", color).attr("font-size", fontSize).attr("font-weight", fontWeight).text(text);
      }
    } else if (node instanceof SVGSVGElement) {
      placed(group.append(() => standalone(node)), node.getBoundingClientRect());
    } else if (node instanceof HTMLCanvasElement) {
      placed(group.append("image").attr("xlink:href", node.toDataURL()), node.getBoundingClientRect());
    } else if (!node.matches(".save, [hidden]")) {
      node.childNodes.forEach(visit);
    }
  };
  visit(element);
  const [left, top] = [d3.min(boxes, ({ x }) => x), d3.min(boxes, ({ y }) => y)];
  return { group, left, top, width: d3.max(boxes, ({ x, width }) => x + width) - left, height: d3.max(boxes, ({ y, height }) => y + height) - top };
}

/** A copy that needs no style sheet, and has nothing for the pointer. */
function standalone(chart) {
  const copy = d3.select(chart.cloneNode(true)).attr("overflow", "visible").attr("font-size", getComputedStyle(chart).fontSize);
  const originals = chart.querySelectorAll(".grid, .frame, .label");
  copy.selectAll(".grid, .frame, .label").each(function (_, k) {
    for (const name of STYLED) this.setAttribute(name, getComputedStyle(originals[k]).getPropertyValue(name));
  });
  copy.selectAll(".pointer").remove();
  copy.selectAll("a").attr("href", null);
  // Drawing programs know only the older name.
  copy.selectAll("image").attr("xlink:href", function () { return this.getAttribute("href"); }).each(function () { this.removeAttributeNS(null, "href"); });
  return copy.node();
}

/** The lines into which the page has broken some text. */
function textLines(node) {
  const lines = [];
  const range = document.createRange();
  for (const { index, 0: word } of node.data.matchAll(/\S+/g)) {
    range.setStart(node, index);
    range.setEnd(node, index + word.length);
    const { x, y, right, height } = range.getBoundingClientRect();
    const line = lines.at(-1);
    if (line && Math.abs(line.box.y - y) < height / 2) Object.assign(line, { text: `${line.text} ${word}`, box: { ...line.box, width: right - line.box.x } });
    else lines.push({ text: word, box: { x, y, width: right - x, height } });
  }
  return lines;
}

async function rasterise(svg) {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: PIXELS * image.width, height: PIXELS * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((done) => canvas.toBlob(done));
}
