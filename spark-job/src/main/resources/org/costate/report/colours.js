// Colour scales. `unit` maps a value to [0, 1], and `palette` divides that interval evenly.
import { columnWidth, el } from "dom.js";
import { tickLabels, toPlaceOf } from "format.js";

const sampled = (interpolate) => d3.quantize(interpolate, 256).map((colour) => d3.rgb(colour));

/** Viridis, or blue to red about zero if both signs matter. Both are even in perceived lightness. */
export function continuous([least, most]) {
  const reach = Math.max(-least, most);
  const signed = Math.min(-least, most) > 0.25 * reach;
  // Values that differ only by rounding get the one colour of the constant that they are.
  const pad = most - least > 1e-12 * reach ? 0 : Math.abs(most) / 2 || 1;
  const snapped = Math.abs(least) < 1e-3 * (most - least) ? 0 : least;
  const [low, high] = signed ? [-reach, reach] : [snapped - pad, most + pad];
  return {
    domain: [low, high],
    dark: !signed,
    palette: sampled(signed ? (t) => d3.interpolateRdBu(1 - t) : d3.interpolateViridis),
    unit: (value) => (value - low) / (high - low),
  };
}

export const categorical = {
  palette: d3.schemeTableau10.map((colour) => d3.rgb(colour)),
  unit: (index) => ((index % 10) + 0.5) / 10,
};

/** It also states the field's own `range`, whose ends seldom have a tick. */
export function colourBar({ domain, palette, range }, label) {
  const margin = 26;
  const width = Math.min(384, columnWidth(1) - 2 * margin);
  const svg = d3.create("svg").attr("class", "chart").attr("viewBox", [0, 0, width + 2 * margin, 36]).attr("width", width + 2 * margin);
  svg.append("g").attr("shape-rendering", "crispEdges").selectAll("rect").data(palette).join("rect")
    .attr("x", (_, k) => margin + (width * k) / palette.length).attr("width", 2).attr("height", 14)
    .attr("fill", (colour) => colour.formatHex());
  const scale = d3.scaleLinear(domain, [margin, margin + width]);
  const ticks = scale.ticks(width / 80);
  const labels = tickLabels(ticks);
  svg.append("g").attr("transform", "translate(0,14)").call(d3.axisBottom(scale).tickValues(ticks).tickFormat(labels.format).tickSize(4))
    .attr("font-family", null).attr("font-size", null).select(".domain").remove();
  const [least, most] = range.map((end) => toPlaceOf(end, domain[1] - domain[0]));
  return el("div.colour-bar", el("var", labels.label(label)), svg.node(), el("span.range", `${least} to ${most}`));
}
