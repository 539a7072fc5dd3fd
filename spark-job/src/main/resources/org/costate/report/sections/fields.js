// The states before and after, and the controls where they act.
import { note, section } from "dom.js";
import { count, number } from "format.js";
import { fieldViewer } from "viewer.js";

/** `stages` are the previews that exist, with their titles. */
export async function fieldSections(stages, sensors) {
  if (stages.length === 0) return section("Fields", note("This run stored no preview of its fields."));
  const { fields } = stages.at(-1);
  // A domain that has moved is framed with room for both of its shapes.
  const box = stages[0].mesh.box.map((_, axis) => d3.extent(stages.flatMap((stage) => stage.mesh.box[axis])));
  const mesh = { ...stages.at(-1).mesh, box };
  const only = (wanted) => stages.map((stage) => ({ ...stage, fields: stage.fields.filter(wanted) }));
  const control = fields.find((field) => field.role === "control" && field.onBoundary);
  const flow = fields.find((field) => field.role === "state" && !field.onBoundary && field.frames[0].components.length > 1)?.frames.at(-1).components;
  section("Fields",
    await fieldViewer(only((field) => field.role === "state"), { mesh, control, flow, sensors }),
    mesh.thinned && note(`Drawn on ${count(mesh.count, "node")} of the mesh. solution.pvtu holds all of them.`));
  for (const field of fields.filter(({ role, name }) => role === "control" && name !== "shape.displacement")) {
    const shown = only(({ name }) => name === field.name);
    const level = stages[0].first ? uniformValue(shown[0].fields[0]) : null;
    section(`Control ${field.name}`,
      !(level && shown.length === 1) && (await fieldViewer(shown.slice(level ? 1 : 0), { mesh, control: field.onBoundary ? field : undefined, flow, sensors, close: true })),
      level && note(`It started at ${level} everywhere.`));
  }
}

function uniformValue({ frames }) {
  const extents = frames[0].components.map((_, k) => d3.extent(frames.flatMap(({ components }) => d3.extent(components[k]))));
  if (extents.some(([low, high]) => low !== high)) return null;
  const values = extents.map(([low]) => number(low)).join(", ");
  return extents.length > 1 ? `[${values}]` : values;
}
