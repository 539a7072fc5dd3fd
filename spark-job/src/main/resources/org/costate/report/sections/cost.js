// Where the time went, and how the work was shared.
import { chart } from "chart/chart.js";
import { columns, labels, lines, titled } from "chart/marks.js";
import { BLUE } from "chart/style.js";
import { columnWidth, el, figure, note, section, table } from "dom.js";
import { number, seconds } from "format.js";
import { partitionViewer } from "viewer.js";

const PHASES = {
  check: "checking the case",
  spark: "starting Spark",
  setup: "setting up",
  solve: "solving",
  store: "storing iterates",
  recover: "recovering",
  results: "writing results",
};

export function timeSection({ phases, retries }, history) {
  const width = columnWidth(2);
  const spent = Object.entries(phases).map(([key, time]) => titled([time, PHASES[key] ?? key], seconds(time)));
  const [times, names] = d3.transpose(spent);
  const byPhase = chart(
    { width, height: 220, left: 130, x: { label: "seconds", domain: [0, 1.2 * d3.max(times)], grid: true }, y: { names: names.reverse(), grid: false } },
    lines(spent.map(([time, name]) => [[0, name], [time, name]]), BLUE, 16, { "stroke-linecap": "butt" }),
    labels(spent));
  const steps = history.slice(1).map((row) => [row.iteration, row.seconds]);
  const byStep = () =>
    chart({ width, height: 220, x: { label: "step", domain: [0.4, steps.length + 0.6], whole: true }, y: { values: [0, ...steps.map(([, time]) => time)] } },
      columns(steps, BLUE));
  section("Time",
    el("div.panels", figure("By phase, since the run was last started", byPhase), steps.length > 0 && figure("Seconds for each step", byStep())),
    retries > 0 && note(`Times that the run went on after losing executors: ${retries}.`));
}

export async function partitionSection({ parts }, mesh) {
  if (parts.length === 0) return;
  const whole = d3.format(",");
  const rows = parts.map((part, rank) => [rank, ...[part.cells, part.ghost_cells, part.states, part.controls].map(whole)]);
  const imbalance = d3.max(parts, (part) => part.cells) / d3.mean(parts, (part) => part.cells);
  section("Partitions",
    mesh?.dimension > 1 && parts.length > 1 && (await partitionViewer(mesh)),
    table(["Partition#", "Cells#", "Ghost cells#", "States#", "Controls#"], rows),
    parts.length > 1 && note(`The largest has ${number(imbalance, 3)} times the mean number of cells.`));
}
