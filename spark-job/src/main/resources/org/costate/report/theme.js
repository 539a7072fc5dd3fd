// The light and the dark theme. The page follows the system's until the reader chooses.
const { dataset } = document.documentElement;
const system = matchMedia("(prefers-color-scheme: dark)");
let chosen;

const apply = () => (dataset.theme = chosen ?? (system.matches ? "dark" : "light"));
system.addEventListener("change", apply);
apply();

export function switchTheme() {
  chosen = dataset.theme === "dark" ? "light" : "dark";
  apply();
}

/** The result of an action, for which the page is light. No frame is painted meanwhile. */
export function inLightTheme(action) {
  dataset.theme = "light";
  try {
    return action();
  } finally {
    apply();
  }
}
