// Controls against time.
import { chart } from "chart/chart.js";
import { lines } from "chart/marks.js";
import { BLUE, GREEN, GREY, ORANGE, RED, legend } from "chart/style.js";
import { columnWidth, figure, note, section } from "dom.js";
import { number } from "format.js";

const COLOURS = [BLUE, ORANGE, GREEN, RED, "currentColor", "#8657b5"];

/** `stages` each have a `title` and `controls`. A control has a `name` and `curves`, which come in pairs if they are an `envelope`. */
export function scheduleSections(stages) {
  const known = stages.filter(({ controls }) => controls?.length);
  if (known.length === 0) return;
  const [last, first] = [known.at(-1), known.length > 1 && known[0]];
  for (const { name, envelope, curves } of last.controls) {
    const before = (first && first.controls.find((control) => control.name === name)?.curves) || [];
    const names = [...new Set(curves.map((curve) => curve.name))];
    const colour = (curveName) => COLOURS[names.indexOf(curveName)];
    const points = ({ times, values }) => d3.zip(times, values);
    const extent = (some) => d3.extent(some.flatMap((curve) => d3.extent(curve.values)));
    const [least, most] = extent(curves);
    const axes = { x: { label: "t", values: curves[0].times }, y: { label: name, values: extent([...before, ...curves]), inset: 8 } };
    section(`Control ${name} in time`,
      figure(`${name} against time`,
        chart({ width: columnWidth(1), height: 300, ...axes }, lines(before.map(points), GREY, 1.2), curves.map((curve) => lines([points(curve)], colour(curve.name)))),
        legend([...(before.length ? [[first.title, GREY]] : []), ...names.map((each) => [names.length > 1 ? each : last.title, colour(each)])])),
      note(envelope && "The least and the greatest value at each time. ", `From ${number(least)} to ${number(most)}. The table controls/ holds all of it.`));
  }
}
