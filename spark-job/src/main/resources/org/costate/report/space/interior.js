// What is shown inside a domain in space: a slice, and streamlines.
import { interpolator } from "data/locator.js";
import { diagonal, pointOf } from "data/mesh.js";
import { evenStreamlines, streamline } from "data/streamlines.js";
import { slice } from "space/slice.js";

/** A slice, and with `lines` the streamlines of the vector's part within it. */
export function cut(make, { mesh, values, vector }, { axis, position, lines, colour }, frame) {
  const plane = slice(mesh, axis, position);
  const { nodes, owner } = plane.cells;
  const shades = values ? [...plane.carry(values)] : nodes.map((node) => owner[Math.floor(node / 3)]);
  const whole = nodes.filter((node) => !Number.isNaN(d3.range(3).reduce((sum, k) => sum + shades[node - (node % 3) + k], 0)));
  const objects = [make.sheet(whole.map((node) => plane.inSpace(pointOf(plane, node))), whole.map((node) => shades[node]))];
  if (lines && nodes.length) {
    const flow = interpolator(plane, plane.axes.map((other) => plane.carry(vector[other])));
    const spacing = Math.max(frame.radius / 22, diagonal(plane.box) / 200);
    for (const line of evenStreamlines(flow, plane.box, spacing, plane.axes.map((other) => frame.focus[other]))) {
      objects.push(make.tube(line.map(plane.inSpace), 0.2, { color: colour }));
    }
  }
  return objects;
}

/** Streamlines through seeds around the focus. The seeds are the same for every layer. */
export function tubes(make, { mesh, values, vector }, { focus, radius }) {
  const flow = interpolator(mesh, vector);
  const shade = interpolator(mesh, [values]);
  const random = d3.randomNormal.source(d3.randomLcg(0.5))(0, 0.22 * radius);
  const seeds = d3.range(400).map(() => focus.map((coordinate) => coordinate + random()));
  return seeds
    .filter((seed) => flow(seed))
    .slice(0, 70)
    .map((seed) => streamline(flow, seed, radius / 70))
    .filter((line) => line.length > 10)
    .map((line) => make.tube(line, 0.45, { valueAt: (point) => shade(point)?.[0] ?? NaN }));
}
