// Elements and controls. Strings become text nodes, never markup.

import { save } from "saving.js";
import { switchTheme } from "theme.js";

/** `el("td.number", {title}, child, ...)`. The properties are optional, and children that are null or false are skipped. */
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  if (children[0]?.constructor === Object) Object.assign(element, children.shift());
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export const main = document.querySelector("main");

/** The value that the page holds under an id, or null. */
export const json = (id) => JSON.parse(document.querySelector(`script#${id}`)?.textContent ?? "null");

export function section(title, ...children) {
  const element = el("section", el("h2", title), ...children);
  element.dataset.section = title;
  main.append(element);
  return element;
}

export const note = (...text) => el("p.note", ...text);

export function figure(caption, ...content) {
  const saving = (format) => Object.assign(button(format.toUpperCase(), () => save(element, format)), { title: `Save as ${format.toUpperCase()}` });
  // A view that can be turned would capture the pointer, and take the click from the buttons.
  const buttons = el("div.save", { onpointerdown: (event) => event.stopPropagation() }, saving("png"), saving("svg"));
  const element = el("figure", buttons, el("figcaption", caption), ...content);
  return element;
}

/** The width of each of so many figures in a row. */
export const columnWidth = (columns) => {
  const share = Math.floor((main.clientWidth - 24 * (columns - 1)) / columns);
  // Figures that would be too narrow side by side stand below one another.
  return share >= 300 ? share : columns > 2 ? columnWidth(2) : Math.max(240, main.clientWidth);
};

/** A cell that sorts by a value, and not by its text. */
export const valued = (text, value) => ({ text, value });

/** A heading that ends in "#" is that of a column of numbers. Each heading sorts the rows, of which the first `most` are shown. */
export function table(headings, rows, most = Infinity) {
  const cell = (tag, content, k) => el(headings[k].endsWith("#") ? `${tag}.number` : tag, content?.constructor === Object ? content.text : content);
  const heads = headings.map((heading, k) => cell("th", heading && button(heading.replace(/#$/, ""), () => sortBy(k)), k));
  const body = el("tbody");
  const fill = (ordered) => body.replaceChildren(...ordered.slice(0, most).map((row) => el("tr", row.map((content, k) => cell("td", content, k)))));
  function sortBy(column) {
    const falling = heads[column].ariaSort === "ascending";
    heads.forEach((head, k) => (head.ariaSort = k === column ? (falling ? "descending" : "ascending") : null));
    fill(sorted(rows, column, falling));
  }
  fill(rows);
  return el("div.scroll", el("table", el("thead", el("tr", heads)), body));
}

/** Numbers come first, by their value, and then all else by its text. */
function sorted(rows, column, falling) {
  const keyed = rows.map((row) => {
    const content = row[column];
    const text = `${content?.textContent ?? content?.text ?? content ?? ""}`;
    return { row, text, value: content?.value ?? (text.trim() ? Number(text.replace(/−/g, "-").replace(/,(?=\d{3})/g, "")) : NaN) };
  });
  const [numbers, others] = [true, false].map((wanted) => keyed.filter(({ value }) => Number.isFinite(value) === wanted));
  const sign = falling ? -1 : 1;
  numbers.sort((a, b) => sign * (a.value - b.value));
  others.sort((a, b) => sign * a.text.localeCompare(b.text, "en", { numeric: true }));
  return [...numbers, ...others].map(({ row }) => row);
}

/** A menu. The control's `value` is the index of the choice, which starts at `first`. */
export function menu(label, choices, first, changed) {
  const input = el("select", { name: label, onchange: changed }, choices.map((choice) => el("option", choice)));
  input.selectedIndex = first;
  return {
    element: el("label", { hidden: choices.length < 2 }, label, input),
    get value() {
      return input.selectedIndex;
    },
    set value(index) {
      input.selectedIndex = index;
    },
  };
}

/** A slider over 0 to `steps`. Its owner says what a position means, by `show`. */
export function slider(label, steps, first, changed) {
  const input = el("input", { type: "range", name: label, min: 0, max: steps, oninput: changed });
  const output = el("output");
  input.value = first;
  return {
    element: el("label", label, input, output),
    show: (text) => (output.textContent = text),
    get value() {
      return input.valueAsNumber;
    },
    set value(position) {
      input.value = position;
    },
  };
}

export const button = (label, onclick) => el("button", { type: "button", onclick }, label);

export const badge = (status) => el(`span.badge.${status}`, status.replace("-", " "));

main.append(el("button.theme", { type: "button", onclick: switchTheme }, "Light or dark"));
