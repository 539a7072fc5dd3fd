// A preview's mesh, as straight simplices.
import { TYPES } from "data/simplices.js";

/**
 * `points` has an array for each axis. `cells` and `facets` have the `nodes` of each simplex in turn, and its `owner`.
 * A facet's `group` indexes `boundaries`.
 */
export function readMesh(entries) {
  const all = (name) => entries.filter((entry) => entry.name === name).map((entry) => entry.value);
  const [origin] = all("origin");
  const [offsets] = all("points");
  const dimension = origin.length;
  const count = offsets.length / dimension;
  const points = Array.from(origin, (start, axis) =>
    Float64Array.from(offsets.subarray(axis * count, (axis + 1) * count), (offset) => start + offset),
  );
  const order = all("degree")[0][0] - 1;
  const cells = { nodes: [], owner: [] };
  const facets = { nodes: [], owner: [], group: [] };
  all("shapes").forEach((words, rank) => {
    for (let at = 0; at < words.length; at += 2 + TYPES[words[at]].nodes[order]) {
      const type = TYPES[words[at]];
      const list = type.dimension === dimension ? cells : facets;
      for (const piece of type.pieces[order]) {
        for (const k of piece) list.nodes.push(words[at + 2 + k]);
        list.owner.push(rank);
        list.group?.push(words[at + 1]);
      }
    }
  });
  const box = points.map((coordinates) => d3.extent(coordinates));
  const thinned = all("thinned")[0][0] > 0;
  return { dimension, count, points, box, cells, facets, boundaries: ["", ...all("boundary")], thinned };
}

export const pointOf = (mesh, node) => mesh.points.map((coordinates) => coordinates[node]);

export const boxOf = (mesh, nodes) => mesh.points.map((coordinates) => d3.extent(nodes, (node) => coordinates[node]));

export const diagonal = (box) => Math.hypot(...box.map(([low, high]) => high - low));

export const centreOf = (box) => box.map(([low, high]) => (low + high) / 2);

/** The indices of the facets on which nodal values have no gap. */
export function facetsWith(mesh, values) {
  const { dimension, facets } = mesh;
  const whole = (facet) =>
    facets.nodes.slice(facet * dimension, (facet + 1) * dimension).every((node) => !Number.isNaN(values[node]));
  return d3.range(facets.owner.length).filter(whole);
}

/** At most about `most` of some nodes, spread evenly through their box. */
export function spread(mesh, nodes, most) {
  for (let spacing = diagonal(boxOf(mesh, nodes)) / most; nodes.length > most; spacing *= 1.15) {
    const cell = (node) => pointOf(mesh, node).map((coordinate) => Math.floor(coordinate / spacing));
    const kept = new Map(nodes.map((node) => [cell(node).join(), node]));
    if (kept.size <= most) return [...kept.values()];
  }
  return nodes;
}
