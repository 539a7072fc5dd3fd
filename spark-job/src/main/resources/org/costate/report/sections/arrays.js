// Long arrays of scalar controls, against their index.
import { chart } from "chart/chart.js";
import { lines, symbols, titled } from "chart/marks.js";
import { BLUE, GREY, legend } from "chart/style.js";
import { splitScalars } from "data/scalars.js";
import { columnWidth, figure, note, section } from "dom.js";
import { count, number } from "format.js";

/** More dots than this would only cover each other. */
const MOST_DOTS = 200;

/** `stages` each have a `title` and `scalars`. */
export function arraySections(stages) {
  for (const { name, keys } of splitScalars(Object.keys(stages.at(-1).scalars)).arrays) {
    const series = stages
      .map(({ title, scalars }, k) => ({
        title,
        stroke: k < stages.length - 1 ? GREY : BLUE,
        points: keys.map((_, index) => `${name}[${index}]`).map((key, index) => titled([index, scalars[key] ?? NaN], `${key} = ${number(scalars[key])}`)),
      }))
      .filter(({ points }) => points.some(([, value]) => Number.isFinite(value)));
    if (series.length === 0) continue;
    const values = series.map(({ points }) => points.map(([, value]) => value));
    const [least, most] = d3.extent(values.at(-1));
    const axes = { x: { label: "index", domain: [0, keys.length - 1] }, y: { label: name, values: d3.extent(values.flat()), inset: 8 } };
    const marks = series.flatMap(({ points, stroke }) => [lines([points], stroke, 1.2), keys.length <= MOST_DOTS && symbols(points, { fill: stroke }, 18)]);
    section(`Control ${name}`,
      figure(`${name} against its index`, chart({ width: columnWidth(1), height: 300, ...axes }, marks), legend(series.map(({ title, stroke }) => [title, stroke]))),
      note(`${count(keys.length, "value")} from ${number(least)} to ${number(most)}. summary.json holds all of them.`));
  }
}
