// The view of fields on an interval: all layers in one chart.
import { chart } from "chart/chart.js";
import { lines, symbols } from "chart/marks.js";
import { BLUE, GREY, legend } from "chart/style.js";
import { columnWidth, el } from "dom.js";

export function lineView() {
  const element = el("div");
  return {
    element,
    controls: [],
    draw(layers, { range }) {
      const strokes = layers.length > 1 ? [GREY, BLUE] : [BLUE];
      const [{ mesh, label }] = layers;
      const y = { label, values: range, inset: 8 };
      element.replaceChildren(
        chart({ width: columnWidth(1), height: 320, x: { label: "x", domain: mesh.box[0] }, y }, layers.map((layer, k) => markOf(layer, strokes[k]))),
        legend(layers.map(({ title }, k) => [title, strokes[k]])),
      );
    },
  };
}

function markOf({ mesh, values, field }, stroke) {
  const [x] = mesh.points;
  const { nodes, owner } = mesh.cells;
  if (field.onBoundary) return symbols(field.nodes.map((node) => [x[node], values[node]]), { fill: stroke }, 80);
  const segment = (_, cell) => nodes.slice(2 * cell, 2 * cell + 2).map((node) => [x[node], values[node]]);
  return lines(owner.map(segment), stroke, 2.2);
}
