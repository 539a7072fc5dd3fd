// Where pointwise constraints and the bounds of control fields are active.
import { BLUE, RED, legend } from "chart/style.js";
import { componentsOf } from "data/previews.js";
import { note, section } from "dom.js";
import { fieldViewer } from "viewer.js";

const FREE = "#e3e7ec";
// A preview keeps a field to about 1e-5 of its range, and a barrier leaves no multiplier at exactly zero.
const ACTIVE = 1e-4;

/** For values of -1, 0 and 1. Between nodes, each side reaches half of the way. */
const sides = {
  range: [-1, 1],
  palette: d3.range(256).map((k) => d3.rgb(k < 64 ? BLUE : k < 192 ? FREE : RED)),
  unit: (value) => (value + 1) / 2,
  key: () => legend([["at the lower limit", BLUE], ["free", FREE], ["at the upper limit", RED]]),
};

/** `last` is the last preview, with its title. */
export async function limitSection(last) {
  const limits = (last?.fields ?? []).filter(({ role }) => role === "constraint").map(signs);
  const [active, idle] = [true, false].map((wanted) => limits.filter((limit) => limit.active === wanted));
  if (limits.length === 0) return;
  section("Active limits",
    active.length > 0 && (await fieldViewer([{ ...last, title: "", fields: active.flatMap(componentsOf) }], { mesh: last.mesh }, sides)),
    idle.length > 0 && note(`Active at none of the points that are drawn: ${idle.map(({ name }) => name).join(", ")}.`));
}

/** A multiplier is negative at an upper limit. */
function signs(field) {
  const largest = d3.max(field.frames.flatMap((frame) => frame.components), (values) => d3.max(values, Math.abs));
  const sign = (value) => (Math.abs(value) <= ACTIVE * largest ? 0 : -Math.sign(value));
  return { ...field, active: largest > 0, frames: field.frames.map((frame) => ({ ...frame, components: frame.components.map((values) => values.map(sign)) })) };
}
