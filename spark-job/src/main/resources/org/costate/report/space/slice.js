// The cut of a mesh of tetrahedra by a plane across an axis.

/** A mesh of triangles in the plane of the other two axes. `carry` interpolates nodal values to it. */
export function slice(mesh, axis, position) {
  const { nodes, owner } = mesh.cells;
  const heights = mesh.points[axis];
  const edges = [];
  const owners = [];
  for (let cell = 0; cell < owner.length; cell++) {
    let above = 0;
    for (let k = 4 * cell; k < 4 * cell + 4; k++) above += heights[nodes[k]] > position;
    if (above === 0 || above === 4) continue;
    const [a, b, c, d] = d3.sort(nodes.slice(4 * cell, 4 * cell + 4), (node) => heights[node]);
    if (above === 3) edges.push(a, b, a, c, a, d);
    if (above === 1) edges.push(a, d, b, d, c, d);
    if (above === 2) edges.push(a, c, a, d, b, d, a, c, b, d, b, c);
    while (6 * owners.length < edges.length) owners.push(owner[cell]);
  }
  const carry = (values) =>
    Float64Array.from({ length: edges.length / 2 }, (_, k) => {
      const [low, high] = [edges[2 * k], edges[2 * k + 1]];
      return values[low] + ((values[high] - values[low]) * (position - heights[low])) / (heights[high] - heights[low]);
    });
  const axes = [0, 1, 2].filter((other) => other !== axis);
  return {
    dimension: 2,
    axes,
    points: axes.map((other) => carry(mesh.points[other])),
    box: axes.map((other) => mesh.box[other]),
    cells: { nodes: d3.range(edges.length / 2), owner: owners },
    carry,
    inSpace: (point) => [...point.slice(0, axis), position, ...point.slice(axis)],
  };
}
