// The keys and buttons that move a view, which are the same in the plane and in space.
import { button } from "dom.js";

const ZOOM = 1.5;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Lets an element take the focus and its keys. `step` hears of an arrow's direction, and of the Shift key. */
export function steer(element, description, { zoom, step, reset }) {
  Object.assign(element, { tabIndex: 0, role: "group", ariaLabel: description });
  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (ARROWS[event.key]) step(ARROWS[event.key], event.shiftKey);
    else if (event.key === "+" || event.key === "=") zoom(ZOOM);
    else if (event.key === "-") zoom(1 / ZOOM);
    else if (event.key === "0") reset();
    else return;
    event.preventDefault();
  });
}

export const zoomButtons = (zoom) =>
  [["+", "Zoom in", ZOOM], ["−", "Zoom out", 1 / ZOOM]].map(([sign, title, factor]) => Object.assign(button(sign, () => zoom(factor)), { title, ariaLabel: title }));
