// Colour scales. `unit` maps a value to [0, 1], and `palette` divides that interval evenly.
import { el } from "dom.js";
import { tick } from "format.js";

const sampled = (interpolate) => d3.quantize(interpolate, 256).map((colour) => d3.rgb(colour));

/** Viridis, or blue to red about zero if both signs matter. Both are even in perceived lightness. */
export function continuous([least, most]) {
  const reach = Math.max(-least, most);
  const signed = Math.min(-least, most) > 0.25 * reach;
  const pad = most > least ? 0 : Math.abs(most) / 2 || 1;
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

export function colourBar({ domain, palette }, label) {
  const [margin, width] = [18, 384];
  const svg = d3.create("svg").attr("class", "chart").attr("width", width + 2 * margin).attr("height", 36);
  svg.append("g").attr("shape-rendering", "crispEdges").selectAll("rect").data(palette).join("rect")
    .attr("x", (_, k) => margin + (width * k) / palette.length).attr("width", 2).attr("height", 14)
    .attr("fill", (colour) => colour.formatHex());
  const axis = d3.axisBottom(d3.scaleLinear(domain, [margin, margin + width])).ticks(5).tickFormat(tick).tickSize(4);
  svg.append("g").attr("transform", "translate(0,14)").call(axis).attr("font-family", null).attr("font-size", null).select(".domain").remove();
  return el("div.colour-bar", el("var", label), svg.node());
}
