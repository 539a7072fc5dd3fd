// The colours that all charts share, and the key to them.
import { el } from "dom.js";

export const INK = "#1d2530";
export const BLUE = "#1f5fa8";
export const GREY = "#8a94a0";
export const ORANGE = "#e0801f";
export const RED = "#c23b34";
export const GREEN = "#2c8a5b";

/** From pairs of a name and a colour. */
export const legend = (entries) =>
  el("div.legend", entries.map(([name, colour]) => el("span", el("i", { style: `background: ${colour}` }), name)));
