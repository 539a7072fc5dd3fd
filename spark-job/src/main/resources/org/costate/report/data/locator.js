// Interpolation on a mesh of triangles or tetrahedra, through a grid of buckets.

/** Rounding, and the seams of a thinned mesh, can leave a point this far outside every cell. */
const SLACK = -1e-3;
const grids = new WeakMap();

/** A function from a point to the vector there, or to null where it has no value. */
export function interpolator(mesh, components) {
  if (!grids.has(mesh)) grids.set(mesh, buckets(mesh));
  const near = grids.get(mesh);
  const { nodes } = mesh.cells;
  const size = mesh.dimension + 1;
  const weights = new Float64Array(size);
  const holds = size === 3 ? inTriangle : inTetrahedron;
  let last = 0;
  return (point) => {
    const inside = (cell) => holds(mesh.points, nodes, cell * size, point, weights);
    const cell = inside(last) ? last : near(point)?.find(inside);
    if (cell === undefined) return null;
    last = cell;
    const vector = components.map((values) => weights.reduce((sum, weight, k) => sum + weight * values[nodes[cell * size + k]], 0));
    return Number.isNaN(vector[0]) ? null : vector;
  };
}

function buckets({ dimension, points, box, cells }) {
  const size = dimension + 1;
  const count = cells.nodes.length / size;
  const side = Math.ceil((count / 3) ** (1 / dimension));
  const slot = (coordinate, axis) =>
    Math.max(0, Math.min(side - 1, Math.floor((side * (coordinate - box[axis][0])) / (box[axis][1] - box[axis][0]))));
  const slots = points.map((coordinates, axis) => Int32Array.from(coordinates, (coordinate) => slot(coordinate, axis)));
  const lists = new Array(side ** dimension);
  const [low, high] = [[0, 0, 0], [0, 0, 0]];
  for (let cell = 0; cell < count; cell++) {
    for (let axis = 0; axis < dimension; axis++) {
      low[axis] = side;
      high[axis] = 0;
      for (let k = cell * size; k < (cell + 1) * size; k++) {
        low[axis] = Math.min(low[axis], slots[axis][cells.nodes[k]]);
        high[axis] = Math.max(high[axis], slots[axis][cells.nodes[k]]);
      }
    }
    for (let k = low[2]; k <= high[2]; k++)
      for (let j = low[1]; j <= high[1]; j++)
        for (let i = low[0]; i <= high[0]; i++) (lists[(k * side + j) * side + i] ??= []).push(cell);
  }
  return (point) => lists[point.reduceRight((index, coordinate, axis) => index * side + slot(coordinate, axis), 0)];
}

/** Fills in the barycentric coordinates of a point, and tells whether they are those of a point inside. */
function inTriangle([x, y], nodes, at, point, weights) {
  const a = nodes[at], b = nodes[at + 1], c = nodes[at + 2];
  const bx = x[b] - x[a], by = y[b] - y[a], cx = x[c] - x[a], cy = y[c] - y[a];
  const px = point[0] - x[a], py = point[1] - y[a];
  const area = bx * cy - by * cx;
  weights[1] = (px * cy - py * cx) / area;
  weights[2] = (bx * py - by * px) / area;
  weights[0] = 1 - weights[1] - weights[2];
  return weights[0] > SLACK && weights[1] > SLACK && weights[2] > SLACK;
}

function inTetrahedron([x, y, z], nodes, at, point, weights) {
  let volume = 0;
  for (let k = 0; k < 4; k++) {
    const a = nodes[at + ((k + 1) & 3)], b = nodes[at + ((k + 2) & 3)], c = nodes[at + ((k + 3) & 3)];
    const ax = x[a] - point[0], ay = y[a] - point[1], az = z[a] - point[2];
    const bx = x[b] - point[0], by = y[b] - point[1], bz = z[b] - point[2];
    const cx = x[c] - point[0], cy = y[c] - point[1], cz = z[c] - point[2];
    weights[k] = (k & 1 ? -1 : 1) * (ax * (by * cz - bz * cy) - ay * (bx * cz - bz * cx) + az * (bx * cy - by * cx));
    volume += weights[k];
  }
  for (let k = 0; k < 4; k++) if (!((weights[k] /= volume) > SLACK)) return false;
  return true;
}
