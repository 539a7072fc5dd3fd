// The view of fields in two dimensions. Dragging over a panel zooms all of them.
import { MARGINS, chart } from "chart/chart.js";
import { boxOf, centreOf, diagonal } from "data/mesh.js";
import { button, columnWidth, el, figure, menu } from "dom.js";
import { boundaryValues, highlight, outline, sensorDots, streamlines } from "plane/marks.js";
import { raster } from "plane/raster.js";

const TALLEST = 420;

/** `surroundings` has the `mesh`, and may have a boundary `control` and the places of `sensors`. */
export function planeView({ mesh, control, sensors }) {
  const element = el("div.panels");
  let shown, zoom;
  const lines = menu("Streamlines", ["on", "off"], 0, redraw);
  const zoomTo = (box) => ((zoom = box), redraw());

  function redraw() {
    const { layers, colours } = shown;
    const alone = layers[0].field?.onBoundary;
    const box = zoom ?? (alone ? around(boxOf(layers[0].mesh, layers[0].field.nodes), mesh.box) : mesh.box);
    const aspect = Math.max(0.1, Math.min(10, (box[0][1] - box[0][0]) / (box[1][1] - box[1][0])));
    const room = columnWidth(aspect > 2 ? 1 : layers.length) - MARGINS.left - MARGINS.right;
    const width = Math.round(Math.min(room, TALLEST * aspect));
    lines.element.hidden = !layers[0].vector || alone;
    element.replaceChildren(...layers.map((layer) => figure(layer.title, panel(layer, colours, box, width, Math.round(width / aspect)))));
  }

  function panel(layer, colours, box, width, height) {
    const image = (group) =>
      group.append("image").attr("href", raster(layer, colours, box, 2 * width, 2 * height))
        .attr("x", MARGINS.left).attr("y", MARGINS.top).attr("width", width).attr("height", height);
    const spacing = (diagonal(box) * 15) / Math.hypot(width, height);
    const marks = [image, outline(layer.mesh)];
    if (layer.field?.onBoundary) {
      marks.push(...boundaryValues(layer, colours, box));
    } else if (layer.field) {
      if (layer.vector && lines.value === 0) marks.push(...streamlines(layer, colours, box, spacing, control ? boxOf(control.mesh, control.nodes) : box));
      if (control) marks.push(highlight(control));
      if (sensors?.length < 400) marks.push(sensorDots(sensors));
    }
    const size = { width: width + MARGINS.left + MARGINS.right, height: height + MARGINS.top + MARGINS.bottom };
    return chart({ ...size, x: { domain: box[0], label: "x" }, y: { domain: box[1], label: "y", grid: false }, clip: true }, marks, zoomer);
  }

  function zoomer(group, x, y) {
    const brush = d3.brush().extent(d3.zip(x.range(), d3.reverse(y.range())));
    group.call(brush.on("end", ({ selection }) => {
      if (!selection || selection[1].some((pixel, axis) => pixel - selection[0][axis] < 8)) return;
      zoomTo([x, y].map((scale, axis) => d3.sort(selection.map((corner) => scale.invert(corner[axis])))));
    }));
  }

  return {
    element,
    controls: [lines.element, button("Whole domain", () => zoomTo(mesh.box)), el("span.hint", "Drag to zoom")],
    draw(layers, colours) {
      shown = { layers, colours };
      redraw();
    },
  };
}

/** A box with room around it for arrows, but not much more than the whole domain. */
function around(box, whole) {
  const reach = 1.1 * diagonal(box);
  const margin = 0.12 * Math.min(diagonal(box), diagonal(whole));
  return centreOf(box).map((centre, axis) => [
    Math.max(centre - reach, whole[axis][0] - margin),
    Math.min(centre + reach, whole[axis][1] + margin),
  ]);
}
