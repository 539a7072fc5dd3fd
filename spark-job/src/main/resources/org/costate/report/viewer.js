// Fields of one role, side by side on one colour scale, with a menu of quantities and a slider for time.
import { categorical, colourBar, continuous } from "colours.js";
import { quantitiesOf } from "data/previews.js";
import { el, menu, slider } from "dom.js";
import { number } from "format.js";
import { lineView } from "line.js";
import { planeView } from "plane/view.js";

/**
 * A view has an `element`, `controls` and `draw(layers, colours)`. A layer has a `title` and a `mesh`, and unless it
 * shows the partitions, a `field`, a `label`, nodal `values`, and a `vector` if the field is one.
 */
async function viewOf(surroundings) {
  const { dimension } = surroundings.mesh;
  if (dimension === 3) return (await import("space/view.js")).spaceView(surroundings);
  return dimension === 2 ? planeView(surroundings) : lineView();
}

/** `stages` each have a `title` and the same `fields`. A `fixed` colour scale has its own `key`. */
export async function fieldViewer(stages, surroundings, fixed) {
  const view = await viewOf(surroundings);
  const { fields } = stages.at(-1);
  const quantities = fields.flatMap(quantitiesOf);
  const times = d3.greatest(fields, ({ frames }) => frames.length).frames.map((frame) => frame.time);
  const choice = menu("Field", quantities.map(({ label }) => label), 0, draw);
  const time = slider("Time", times.length - 1, times.length >> 1, draw);
  const bar = el("div");
  const scales = new Map();

  function draw() {
    const quantity = quantities[choice.value];
    const each = stages.map((stage) => stage.fields.find(({ name }) => name === quantity.name));
    const layers = stages.flatMap(({ title }, k) => {
      // A continuation may have begun with other time steps.
      const frame = each[k] && (d3.least(each[k].frames, (f) => Math.abs(f.time - times[time.value])) ?? each[k].frames[0]);
      const vector = frame?.components.length > 1 ? frame.components : null;
      return frame ? [{ title, mesh: each[k].mesh, field: each[k], label: quantity.label, values: quantity.of(frame.components), vector }] : [];
    });
    if (!scales.has(quantity)) scales.set(quantity, fixed ?? scaleOf(each.filter(Boolean), quantity, surroundings.mesh.dimension));
    time.element.hidden = each.at(-1).frames.length < 2;
    time.show(`t = ${number(times[time.value], 4)}`);
    view.draw(layers, scales.get(quantity));
    if (fixed) bar.replaceChildren(el("div.colour-bar", el("var", quantity.label), fixed.key()));
    else if (surroundings.mesh.dimension > 1) bar.replaceChildren(colourBar(scales.get(quantity), quantity.label));
  }

  draw();
  return el("div.viewer", el("div.controls", choice.element, time.element, view.controls), el("div.picture", view.element, bar));
}

/** Over time, the strongest moments at a source would leave all else blank, so their values saturate. */
function scaleOf(fields, quantity, dimension) {
  const extents = fields.flatMap(({ frames }) => frames.map((frame) => d3.extent(quantity.of(frame.components))));
  const share = extents.length > fields.length && dimension > 1 ? 0.3 : 0;
  const range = [d3.quantile(extents, share, ([low]) => low) ?? 0, d3.quantile(extents, 1 - share, ([, high]) => high) ?? 0];
  return { ...continuous(range), range };
}

export async function partitionViewer(mesh) {
  const view = await viewOf({ mesh, solid: true });
  view.draw([{ title: "Partition of each cell", mesh }], categorical);
  return el("div.viewer", el("div.controls", view.controls), el("div.picture", view.element));
}
