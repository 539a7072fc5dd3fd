// The fields of a run, at its start and at its end.
import { bundle } from "data/bundle.js";
import { readMesh } from "data/mesh.js";

const ABSENT = 0xffff;

/** `{start, end}`, each null or `{mesh, fields}`. A field has `frames`, each with `time` and `components`. */
export async function readPreviews() {
  const previews = {};
  let mesh;
  for (const name of ["start", "end"]) {
    const [shapes, values] = [await bundle(`${name}-mesh`), await bundle(`${name}-fields`)];
    if (shapes) mesh = readMesh(shapes);
    previews[name] = values && { mesh, fields: readFields(values, mesh) };
  }
  return previews;
}

function readFields(entries, mesh) {
  const fields = new Map();
  let field, frame, range;
  for (const { name, value } of entries) {
    if (name === "field") field = fields.get(value) ?? fields.set(value, { name: value, frames: [] }).get(value);
    if (name === "role") field.role = value;
    if (name === "time") field.frames.push((frame = { time: value[0], components: [] }));
    if (name === "range") range = value;
    if (name === "steps") frame.components.push(unpacked(value, range));
  }
  const onFacet = new Set(mesh.facets.nodes);
  for (const each of fields.values()) {
    const series = each.frames.filter(({ time }) => !Number.isNaN(time));
    each.frames = series.length ? series : each.frames;
    const [values] = each.frames[0].components;
    each.nodes = d3.range(mesh.count).filter((node) => !Number.isNaN(values[node]));
    each.onBoundary = each.role !== "state" && each.nodes.length < mesh.count && each.nodes.every((node) => onFacet.has(node));
  }
  return [...fields.values()];
}

function unpacked(steps, [low, high]) {
  return Float64Array.from(steps, (step) => (step === ABSENT ? NaN : low + ((high - low) * step) / (ABSENT - 1)));
}

/** What can be shown of a field: itself, or the length and the components of a vector. */
export function quantitiesOf({ name, frames }) {
  const width = frames[0].components.length;
  const component = (k, label) => ({ name, label, of: (components) => components[k] });
  if (width === 1) return [component(0, name)];
  const length = ([x, y, z]) => x.map((first, node) => Math.hypot(first, y[node], z ? z[node] : 0));
  return [{ name, label: `|${name}|`, of: length }, ...d3.range(width).map((k) => component(k, `${name}[${k}]`))];
}
