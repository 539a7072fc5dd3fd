// Paints triangles into an image, interpolating values and not colours.

/** A data URL for the part of a layer inside `box`. A layer without values is painted by owner. */
export function raster({ mesh, values }, colours, box, width, height) {
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const palette = new Uint32Array(Uint8Array.from(colours.palette.flatMap(({ r, g, b }) => [r, g, b, 255])).buffer);
  const x = mesh.points[0].map((coordinate) => (width * (coordinate - box[0][0])) / (box[0][1] - box[0][0]) - 0.5);
  const y = mesh.points[1].map((coordinate) => (height * (box[1][1] - coordinate)) / (box[1][1] - box[1][0]) - 0.5);
  const { nodes, owner } = mesh.cells;
  for (let cell = 0; cell < owner.length; cell++) {
    const [a, b, c] = nodes.slice(3 * cell, 3 * cell + 3);
    const [ua, ub, uc] = [a, b, c].map((node) => colours.unit(values ? values[node] : owner[cell]));
    const area = (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
    const right = Math.min(width - 1, Math.max(x[a], x[b], x[c]));
    const bottom = Math.min(height - 1, Math.max(y[a], y[b], y[c]));
    const left = Math.max(0, Math.ceil(Math.min(x[a], x[b], x[c])));
    for (let row = Math.max(0, Math.ceil(Math.min(y[a], y[b], y[c]))); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const s = ((column - x[a]) * (y[c] - y[a]) - (row - y[a]) * (x[c] - x[a])) / area;
        const t = ((x[b] - x[a]) * (row - y[a]) - (y[b] - y[a]) * (column - x[a])) / area;
        if (s > -1e-9 && t > -1e-9 && s + t < 1 + 1e-9) {
          const shade = Math.floor(palette.length * (ua + s * (ub - ua) + t * (uc - ua)));
          pixels[row * width + column] = Number.isNaN(shade) ? 0xfff0eeec : palette[Math.max(0, Math.min(palette.length - 1, shade))];
        }
      }
    }
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas.toDataURL();
}
