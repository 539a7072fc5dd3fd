// The view of fields in two dimensions. Dragging over a panel zooms all of them.
import { MARGINS, chart } from "chart/chart.js";
import { INK, ORANGE } from "chart/style.js";
import { boxOf, centreOf, diagonal } from "data/mesh.js";
import { button, columnWidth, el, figure, menu } from "dom.js";
import { caption } from "format.js";
import { steer, zoomButtons } from "navigation.js";
import { boundaryValues, highlight, outline, sensorDots, streamlines } from "plane/marks.js";
import { probe } from "plane/probe.js";
import { raster } from "plane/raster.js";
import { placeText, readOut, valueText } from "pointing.js";

const TALLEST = 420;
/** More dots than this would hide the field. */
const MOST_SENSORS = 400;

/** `surroundings` has the `mesh`, and may have a boundary `control` and the places of `sensors`. */
export function planeView({ mesh, control, sensors }) {
  const element = el("div.panels");
  let shown, zoom, box;
  const lines = menu("Streamlines", ["on", "off"], 0, redraw);
  const zoomTo = (next) => ((zoom = next), redraw());
  const scaled = (factor) => zoomTo(box.map(([low, high]) => [-1, 1].map((side) => (low + high + (side * (high - low)) / factor) / 2)));
  const moved = (direction) => zoomTo(box.map(([low, high], axis) => [low, high].map((end) => end + 0.15 * direction[axis] * (high - low))));
  steer(element, "Field. The arrow keys move it, + and - zoom, and 0 goes back", { zoom: scaled, step: moved, reset: () => zoomTo(undefined) });

  function redraw() {
    const { layers, colours } = shown;
    const alone = layers[0].field?.onBoundary;
    box = zoom ?? (alone ? around(boxOf(layers[0].mesh, layers[0].field.nodes), mesh.box) : mesh.box);
    const aspect = Math.max(0.1, Math.min(10, (box[0][1] - box[0][0]) / (box[1][1] - box[1][0])));
    const room = columnWidth(aspect > 2 ? 1 : layers.length) - MARGINS.left - MARGINS.right;
    const width = Math.round(Math.min(room, TALLEST * aspect));
    lines.element.hidden = !layers[0].vector || alone;
    element.replaceChildren(...layers.map((layer) => figure(caption(layer.title, layer.moment), panel(layer, colours, box, width, Math.round(width / aspect)))));
  }

  function panel(layer, colours, box, width, height) {
    const image = (group) =>
      group.append("image").attr("href", raster(layer, colours, box, 2 * width, 2 * height))
        .attr("x", MARGINS.left).attr("y", MARGINS.top).attr("width", width).attr("height", height);
    const spacing = (diagonal(box) * 15) / Math.hypot(width, height);
    const marks = [paper, image, outline(layer.mesh)];
    if (layer.field?.onBoundary) {
      marks.push(...boundaryValues(layer, colours, box));
    } else if (layer.field) {
      if (layer.vector && lines.value === 0) marks.push(...streamlines(layer, colours, box, spacing, control ? boxOf(control.mesh, control.nodes) : box));
      if (control) marks.push(highlight(control));
      if (sensors?.length < MOST_SENSORS) marks.push(sensorDots(sensors));
    }
    const size = { width: width + MARGINS.left + MARGINS.right, height: height + MARGINS.top + MARGINS.bottom };
    return chart({ ...size, x: { domain: box[0], label: "x" }, y: { domain: box[1], label: "y", grid: false }, clip: true }, marks, pointer(layer, colours, box));
  }

  const pointer = (layer, colours, seen) => (group, x, y) => {
    if (layer.values && !colours.key) {
      readOut(group.node(), (event) => {
        const [across, up] = d3.pointer(event, group.node());
        const found = probe(layer, [x.invert(across), y.invert(up)], x.invert(12) - x.invert(0));
        return found && [valueText(layer.label, found.value, colours.domain), placeText(found.point, diagonal(seen))];
      });
    }
    // A finger scrolls the page.
    const brush = d3.brush().touchable(false).extent(d3.zip(x.range(), d3.reverse(y.range())));
    group.attr("class", "pointer").call(brush.on("end", ({ selection }) => {
      if (!selection || selection[1].some((pixel, axis) => pixel - selection[0][axis] < 8)) return;
      zoomTo([x, y].map((scale, axis) => d3.sort(selection.map((corner) => scale.invert(corner[axis])))));
    }));
  };

  return {
    element,
    marks() {
      const { field } = shown.layers[0];
      if (!field || field.onBoundary) return [];
      return [control && [`where ${control.name} acts`, ORANGE], sensors?.length < MOST_SENSORS && ["sensor", "white", INK]].filter(Boolean);
    },
    controls: [lines.element, button("Whole domain", () => zoomTo(mesh.box)), ...zoomButtons(scaled), el("span.hint", "Point for values. Drag to zoom, or use +, −, 0 and the arrow keys")],
    draw(layers, colours) {
      shown = { layers, colours };
      redraw();
    },
  };
}

/** A field is drawn on white in every theme, so that its lines and arrows keep their contrast. */
const paper = (group, x, y) =>
  group.append("rect").attr("fill", "white").attr("x", x.range()[0]).attr("y", y.range()[1])
    .attr("width", x.range()[1] - x.range()[0]).attr("height", y.range()[0] - y.range()[1]);

/** A box with room around it for arrows, but not much more than the whole domain. */
function around(box, whole) {
  const reach = 1.1 * diagonal(box);
  const margin = 0.12 * Math.min(diagonal(box), diagonal(whole));
  return centreOf(box).map((centre, axis) => [
    Math.max(centre - reach, whole[axis][0] - margin),
    Math.min(centre + reach, whole[axis][1] + margin),
  ]);
}
