// Marks for a chart. A point is `[x, y]`, and one that is not finite is left out.

const styled = (group, style) => Object.entries(style).reduce((selection, [name, value]) => selection.attr(name, value), group);
const isShown = (point, x, y) => point[1] !== null && Number.isFinite(x(point[0]) + y(point[1]));

/** A path for each list of points. */
export const lines = (lists, stroke, width = 1.8, style = {}) => (group, x, y) => {
  const path = d3.line((point) => x(point[0]), (point) => y(point[1])).defined((point) => isShown(point, x, y)).digits(1);
  styled(group, { fill: "none", stroke, "stroke-width": width, "stroke-linecap": "round", "stroke-linejoin": "round", ...style })
    .append("path")
    .attr("d", lists.map(path).join(""));
};

/** A point may have a `title` to show under the pointer, an `href` to follow, and an `angle` in degrees. */
export const symbols = (points, style, size = 30, type = d3.symbolCircle) => (group, x, y) => {
  const shown = styled(group, style).selectAll("a").data(points.filter((point) => isShown(point, x, y))).join("a");
  shown.attr("href", (point) => point.href).filter((point) => point.title).append("title").text((point) => point.title);
  shown
    .append("path")
    .attr("d", d3.symbol(type, size)())
    .attr("transform", (point) => `translate(${x(point[0])},${y(point[1])}) rotate(${point.angle ?? 0})`);
};

/** An arrowhead at `to`, pointing away from `from`, in a chart whose axes have the same scale. */
export const head = (from, to) => Object.assign([...to], { angle: (Math.atan2(to[0] - from[0], to[1] - from[1]) * 180) / Math.PI });

/** Upright bars from zero, one unit apart. */
export const columns = (points, fill) => (group, x, y) => {
  const width = Math.max(1, Math.min(26, 0.7 * (x(1) - x(0))));
  lines(points.map(([at, value]) => [[at, 0], [at, value]]), fill, width, { "stroke-linecap": "butt" })(group, x, y);
};

/** Dashed lines over the whole height. */
export const rules = (positions, stroke) => (group, x, y) =>
  lines(positions.map((at) => y.domain().map((end) => [at, end])), stroke, 1, { "stroke-dasharray": "3 4" })(group, x, y);

/** Each point's `title`, to its right. */
export const labels = (points) => (group, x, y) =>
  group.selectAll("text").data(points).join("text")
    .attr("x", (point) => x(point[0]) + 5).attr("y", (point) => y(point[1]) + 4).text((point) => point.title);

export const titled = (point, title, href) => Object.assign(point, { title, href });
