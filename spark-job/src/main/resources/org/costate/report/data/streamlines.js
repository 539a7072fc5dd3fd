// Streamlines of a `flow`, which gives the vector at a point, or null outside the domain.

const MOST_STEPS = 1500;

/** The line through a seed, by the midpoint rule. It goes on both ways while `free(point, steps)` holds. */
export function streamline(flow, seed, step, free = () => true) {
  const follow = (sign) => {
    const line = [];
    for (let point = seed; line.length < MOST_STEPS; line.push(point)) {
      const middle = moved(point, flow(point), (sign * step) / 2);
      const next = middle && moved(point, flow(middle), sign * step);
      // At a wall or a stagnation point the line would only dither.
      const turnsBack = next && line.length > 1 && distance(next, line.at(-2)) < step;
      if (!next || turnsBack || !flow(next) || !free(next, sign * (line.length + 1))) break;
      point = next;
    }
    return line;
  };
  const ahead = follow(1);
  return [...follow(-1).reverse(), seed, ...ahead];
}

const distance = (from, to) => Math.hypot(...from.map((coordinate, axis) => coordinate - to[axis]));

function moved(point, vector, length) {
  const speed = vector ? Math.hypot(...vector) : 0;
  return speed > 0 ? point.map((coordinate, axis) => coordinate + (length * vector[axis]) / speed) : null;
}

/** Evenly spaced lines in a rectangle (after Jobard and Lefer, 1997). Those nearest to `focus` are drawn first. */
export function evenStreamlines(flow, box, spacing, focus) {
  const size = spacing / 3;
  const [columns, rows] = box.map(([low, high]) => Math.ceil((high - low) / size));
  const taken = new Uint8Array(columns * rows);
  const cellOf = (point) => point.map((coordinate, axis) => Math.floor((coordinate - box[axis][0]) / size));
  const isClear = ([i, j], reach) => {
    for (let row = Math.max(0, j - reach); row <= Math.min(rows - 1, j + reach); row++)
      for (let column = Math.max(0, i - reach); column <= Math.min(columns - 1, i + reach); column++)
        if (taken[row * columns + column]) return false;
    return true;
  };
  const seeds = d3.cross(d3.range(columns), d3.range(rows), (i, j) => [box[0][0] + (i + 0.5) * size, box[1][0] + (j + 0.5) * size]);
  const lines = [];
  for (const seed of d3.sort(seeds, (point) => distance(point, focus))) {
    if (!isClear(cellOf(seed), 2) || !flow(seed)) continue;
    const visits = new Map();
    const line = streamline(flow, seed, size / 2, (point, steps) => {
      const [i, j] = cellOf(point);
      if (i < 0 || j < 0 || i >= columns || j >= rows || taken[j * columns + i]) return false;
      if (!visits.has(j * columns + i)) visits.set(j * columns + i, steps);
      return Math.abs(steps - visits.get(j * columns + i)) < 8;
    });
    if (line.length < 14) continue;
    for (const cell of visits.keys()) taken[cell] = 1;
    lines.push(line);
  }
  return lines;
}
