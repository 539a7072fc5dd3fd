// How each type of cell is cut into straight simplices. Types and nodes are in the order of CellType.java.

const digits = (words) => words.split(" ").map((word) => [...word].map(Number));

/** Twice the reference coordinates of the nodes of a quadratic square and cube. */
const SQUARE = "000 200 220 020 100 210 120 010 110".split(" ");
const CUBE = `000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012
  001 201 221 021 011 211 101 121 110 112 111`.split(/\s+/);

/** Kuhn's simplices: in each sub-cell, a path of edges from its first corner to its last. */
function boxes(lattice, paths, step) {
  const dimension = paths[0].length;
  const corners = lattice.filter((node) => [...node].every((digit) => +digit + step <= 2));
  return corners.flatMap((corner) =>
    paths.map((path) => {
      const point = [...corner].map(Number);
      const nodes = [lattice.indexOf(corner)];
      for (const axis of path) {
        point[axis] += step;
        nodes.push(lattice.indexOf(point.join("")));
      }
      return dimension === 2 && path[0] === 1 ? nodes.reverse() : nodes;
    }),
  );
}

const box = (lattice, paths, vertices) => ({
  dimension: paths[0].length,
  nodes: [vertices, lattice.length],
  pieces: [boxes(lattice, paths, 2), boxes(lattice, paths, 1)],
});

/** The eight halved prisms within a quadratic one, as in Subdivision.java. */
const HALVES = [
  [0, 6, 8, 12, 15, 17], [6, 1, 7, 15, 13, 16], [8, 7, 2, 17, 16, 14], [7, 8, 6, 16, 17, 15],
  [12, 15, 17, 3, 9, 11], [15, 13, 16, 9, 4, 10], [17, 16, 14, 11, 10, 5], [16, 17, 15, 10, 11, 9],
];
const thirds = (prism) => [0, 1, 2].map((first) => prism.slice(first, first + 4));

/** `nodes` and `pieces` are for degrees 1 and 2. Triangles keep the orientation of their cell. */
export const TYPES = [
  { dimension: 0, nodes: [1, 1], pieces: [digits("0"), digits("0")] },
  { dimension: 1, nodes: [2, 3], pieces: [digits("01"), digits("02 21")] },
  { dimension: 2, nodes: [3, 6], pieces: [digits("012"), digits("035 314 542 345")] },
  box(SQUARE, digits("01 10"), 4),
  { dimension: 3, nodes: [4, 10], pieces: [digits("0123"), digits("0467 4158 6529 7893 4678 4568 6789 5689")] },
  box(CUBE, digits("012 021 102 120 201 210"), 8),
  { dimension: 3, nodes: [6, 18], pieces: [thirds([0, 1, 2, 3, 4, 5]), HALVES.flatMap(thirds)] },
];
