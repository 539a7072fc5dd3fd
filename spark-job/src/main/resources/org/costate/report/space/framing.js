// Where a view in space looks at first, and where it cuts.
import { boxOf, centreOf, diagonal } from "data/mesh.js";

/**
 * It looks at a boundary control if there is one, a little downstream of it. The slice goes across the longest side of
 * the control, or the shortest of the domain, but never across the mean flow.
 */
export function framing(mesh, control, flow, close) {
  const box = control ? boxOf(control.mesh, control.nodes) : mesh.box;
  const mean = flow ? flow.map((component) => d3.mean(component)) : [0, 0, 0];
  const speed = flow ? d3.mean(flow[0], (x, node) => Math.hypot(x, flow[1][node], flow[2][node])) : 0;
  const along = Math.hypot(...mean) > 0.3 * speed ? d3.maxIndex(mean, Math.abs) : -1;
  const side = (axis) => (box[axis][1] - box[axis][0]) * (control ? 1 : -1) + 0.05 * axis * diagonal(box);
  const across = d3.greatest([0, 1, 2].filter((axis) => axis !== along), side);
  const whole = { centre: centreOf(mesh.box), radius: diagonal(mesh.box) / 2 };
  const radius = diagonal(box) * (close ? 0.52 : 0.72);
  const near = control && radius < 0.8 * whole.radius;
  const downstream = (axis) => (axis === along && !close ? 0.35 * radius * Math.sign(mean[axis]) : 0);
  const up = [1, 2, 0].find((axis) => axis !== across && axis !== along);
  const sideways = (close ? 1.1 : near ? 0.42 : 0.6) * (Math.sign(mean[3 - across - up] * (along < 0 ? 0 : 1)) || 1);
  return {
    whole,
    ...(near ? { centre: centreOf(box).map((coordinate, axis) => coordinate + downstream(axis)), radius } : whole),
    focus: centreOf(box),
    across,
    up: [0, 1, 2].map((axis) => +(axis === up)),
    eye: [0, 1, 2].map((axis) => (axis === across ? 1 : axis === up ? (near && !close ? 0.3 : 0.45) : sideways)),
  };
}
