// The view of fields on an interval: all layers in one chart.
import { chart } from "chart/chart.js";
import { lines, symbols } from "chart/marks.js";
import { BLUE, GREY, legend } from "chart/style.js";
import { diagonal } from "data/mesh.js";
import { columnWidth, el, figure } from "dom.js";
import { caption } from "format.js";
import { placeText, readOut, valueText } from "pointing.js";

export function lineView() {
  const element = el("div");
  return {
    element,
    controls: [],
    draw(layers, { range, key }) {
      const strokes = layers.length > 1 ? [GREY, BLUE] : [BLUE];
      const [{ mesh, label, moment }] = layers;
      const y = { label, values: range, inset: 8 };
      const pointer = (group, x) =>
        readOut(group.node().ownerSVGElement, (event) => describe(layers, range, x.invert(d3.pointer(event, group.node())[0])));
      element.replaceChildren(figure(caption(label, moment),
        chart({ width: columnWidth(1), height: 320, x: { label: "x", domain: mesh.box[0] }, y }, layers.map((layer, k) => markOf(layer, strokes[k])), !key && pointer),
        legend(layers.map(({ title }, k) => [title, strokes[k]]))));
    },
  };
}

const segmentsOf = ({ mesh: { points: [x], cells }, values }) =>
  cells.owner.map((_, cell) => cells.nodes.slice(2 * cell, 2 * cell + 2).map((node) => [x[node], values[node]]));

function markOf(layer, stroke) {
  const { mesh, values, field } = layer;
  if (field.onBoundary) return symbols(field.nodes.map((node) => [mesh.points[0][node], values[node]]), { fill: stroke }, 80);
  return lines(segmentsOf(layer), stroke, 2.2);
}

/** A field on the ends of the interval is read at the nearer of them. */
function describe(layers, range, x) {
  const [{ mesh, field }] = layers;
  const at = field.onBoundary ? d3.least(field.nodes.map((node) => mesh.points[0][node]), (end) => Math.abs(end - x)) : x;
  const found = layers.map((layer) => [layer, valueAt(layer, at)]).filter(([, value]) => Number.isFinite(value));
  const values = found.map(([{ title, label }, value]) => valueText(layers.length > 1 ? `${title}: ${label}` : label, value, range));
  return values.length ? [...values, placeText([at], diagonal(mesh.box))] : null;
}

function valueAt(layer, x) {
  if (layer.field.onBoundary) return layer.values[d3.least(layer.field.nodes, (node) => Math.abs(layer.mesh.points[0][node] - x))];
  const ends = segmentsOf(layer).find(([[a], [b]]) => (x - a) * (x - b) <= 0);
  return ends && d3.scaleLinear(...d3.transpose(ends))(x);
}
