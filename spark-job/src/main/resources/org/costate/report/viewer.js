// Fields of one role, side by side on one colour scale, with a menu of quantities and a slider for time.
import { legend } from "chart/style.js";
import { categorical, colourBar, continuous } from "colours.js";
import { quantitiesOf } from "data/previews.js";
import { el, menu, slider } from "dom.js";
import { number } from "format.js";
import { lineView } from "line.js";
import { planeView } from "plane/view.js";

const ALL_TIMES = 0;

/**
 * A view has an `element`, `controls`, `draw(layers, colours)`, and may name the `marks` that it drew. A layer has a `title` and a `mesh`, and unless it
 * shows the partitions, a `field`, a `label`, nodal `values`, a `vector` if the field is one, and in time its `moment`.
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
  const span = menu("Scale", ["all times", "this time"], ALL_TIMES, draw);
  const key = el("div.key");
  const scales = new Map();

  function draw() {
    const quantity = quantities[choice.value];
    const each = stages.map((stage) => stage.fields.find(({ name }) => name === quantity.name));
    const steady = each.at(-1).frames.length < 2;
    const moment = `t = ${number(times[time.value], 4)}`;
    const layers = stages.flatMap(({ title }, k) => {
      // A continuation may have begun with other time steps.
      const frame = each[k] && (d3.least(each[k].frames, (f) => Math.abs(f.time - times[time.value])) ?? each[k].frames[0]);
      const vector = frame?.components.length > 1 ? frame.components : null;
      return frame ? [{ title, moment: !steady && moment, mesh: each[k].mesh, field: each[k], label: quantity.label, values: quantity.of(frame.components), vector }] : [];
    });
    if (!scales.has(quantity)) scales.set(quantity, fixed ?? scaleOf(each.filter(Boolean).flatMap(({ frames }) => frames), (frame) => quantity.of(frame.components)));
    const colours = span.value === ALL_TIMES ? scales.get(quantity) : scaleOf(layers, ({ values }) => values);
    time.element.hidden = steady;
    span.element.hidden = steady || Boolean(fixed);
    time.show(moment);
    view.draw(layers, colours);
    const marks = view.marks?.() ?? [];
    const bar = fixed ? el("div.colour-bar", el("var", quantity.label), fixed.key()) : surroundings.mesh.dimension > 1 && colourBar(colours, quantity.label);
    key.replaceChildren(...[bar, marks.length > 0 && legend(marks)].filter(Boolean));
  }

  draw();
  return el("div.viewer", el("div.controls", choice.element, time.element, span.element, view.controls), el("div.picture", view.element, key));
}

/** It holds all the values of some frames or layers, so that no colour saturates. */
function scaleOf(items, valuesOf) {
  const [least = 0, most = 0] = d3.extent(items.flatMap((item) => d3.extent(valuesOf(item))));
  return { ...continuous([least, most]), range: [least, most] };
}

export async function partitionViewer(mesh) {
  const view = await viewOf({ mesh, solid: true });
  view.draw([{ title: "Partition of each cell", mesh }], categorical);
  return el("div.viewer", el("div.controls", view.controls), el("div.picture", view.element));
}
