// A framed chart with two axes.
import { scaleOf } from "chart/scales.js";

export const MARGINS = { left: 64, right: 16, top: 8, bottom: 40 };
let charts = 0;

/** A mark is a function of a selection to draw in and the two scales. An axis may have a `label` and a `grid`. */
export function chart({ width, height = 260, left = MARGINS.left, x, y, clip }, ...marks) {
  const [right, top, bottom] = [width - MARGINS.right, MARGINS.top, height - MARGINS.bottom];
  const [across, up] = [scaleOf(x, [left, right]), scaleOf(y, [bottom, top])];
  const svg = d3.create("svg").attr("class", "chart").attr("viewBox", [0, 0, width, height]).attr("width", width);
  const frame = (parent) => parent.append("rect").attr("x", left).attr("y", top).attr("width", right - left).attr("height", bottom - top);
  const axis = (side, { scale, ticks, format }, shift, gridLength) => {
    const group = svg.append("g").attr("transform", `translate(${shift})`).call(side(scale).tickValues(ticks).tickFormat(format).tickSize(4));
    group.attr("font-family", null).attr("font-size", null).select(".domain").remove();
    if (gridLength) group.selectAll(".tick").append("line").attr("class", "grid").attr(side === d3.axisLeft ? "x2" : "y2", gridLength);
  };
  axis(d3.axisBottom, across, [0, bottom], x.grid && top - bottom);
  axis(d3.axisLeft, up, [left, 0], (y.grid ?? true) && right - left);
  svg.append("text").attr("class", "label").attr("x", (left + right) / 2).attr("y", height - 5).text(across.label?.(x.label) ?? x.label);
  svg.append("text").attr("class", "label").attr("transform", `translate(14,${(top + bottom) / 2}) rotate(-90)`).text(up.label?.(y.label) ?? y.label);
  const area = svg.append("g");
  if (clip) {
    frame(svg.append("clipPath").attr("id", `frame-${++charts}`));
    area.attr("clip-path", `url(#frame-${charts})`);
  }
  for (const mark of marks.flat().filter(Boolean)) mark(area.append("g"), across.scale, up.scale);
  frame(svg).attr("class", "frame");
  return svg.node();
}
