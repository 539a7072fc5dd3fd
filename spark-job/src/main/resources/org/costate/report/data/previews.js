// The fields of a run, at its start and at its end.
import { bundle } from "data/bundle.js";
import { readMesh, separated } from "data/mesh.js";

const ABSENT = 0xffff;

/**
 * `{start, end}`, each null or `{mesh, fields}`. A field has a `mesh` and `frames`, each with `time` and `components`,
 * which are values at that mesh's nodes.
 */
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
    if (name === "field") field = fields.get(value) ?? fields.set(value, { name: value, places: "nodes", mesh, frames: [] }).get(value);
    if (name === "role") field.role = value;
    if (name === "places") Object.assign(field, { places: value, mesh: value === "nodes" ? mesh : separated(mesh) });
    if (name === "time") field.frames.push((frame = { time: value[0], components: [] }));
    if (name === "range") range = value;
    if (name === "steps") frame.components.push(nodal(field, unpacked(value, range)));
  }
  for (const each of fields.values()) {
    const series = each.frames.filter(({ time }) => !Number.isNaN(time));
    each.frames = series.length ? series : each.frames;
    Object.assign(each, support(each));
  }
  return [...fields.values()];
}

function nodal({ places, mesh }, values) {
  if (places !== "cells") return values;
  const atNodes = new Float64Array(mesh.count);
  mesh.shapes.forEach(({ nodes }, shape) => atNodes.fill(values[shape], nodes[0], nodes[0] + nodes.length));
  return atNodes;
}

/** The `nodes` at which a field has values, and whether it is `onBoundary`. */
function support({ places, mesh, frames }) {
  const [values] = frames[0].components;
  const has = (node) => !Number.isNaN(values[node]);
  const nodes = d3.range(mesh.count).filter(has);
  const onFacet = new Set(mesh.facets.nodes);
  // A field of a region has values only at the nodes of its cells, which it fills.
  const [inCell, inFilledCell] = [new Uint8Array(mesh.count), new Uint8Array(mesh.count)];
  for (const shape of mesh.shapes.filter(({ isCell }) => isCell)) {
    const filled = shape.nodes.every(has);
    for (const node of shape.nodes) {
      inCell[node] = 1;
      inFilledCell[node] |= filled;
    }
  }
  const loose = nodes.some((node) => inCell[node] && !inFilledCell[node]);
  const onBoundary = loose && (places !== "nodes" || nodes.every((node) => onFacet.has(node)));
  return { onBoundary, nodes: onBoundary ? nodes.filter((node) => onFacet.has(node)) : nodes };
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

/** A scalar field for each component, of a field that is no vector in space, such as limits or variances. */
export function componentsOf(field) {
  const width = field.frames[0].components.length;
  const only = (k) => field.frames.map((frame) => ({ ...frame, components: [frame.components[k]] }));
  return d3.range(width).map((k) => ({ ...field, name: width > 1 ? `${field.name}[${k}]` : field.name, frames: only(k) }));
}
