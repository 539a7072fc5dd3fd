// Scalar controls, of which an array has a value for each of `k[0]`, `k[1]` and so on.

/** A longer array is plotted, and not listed. */
const MOST_LISTED = 12;

/** Splits the names of scalars into those that are `listed`, and the long `arrays`, each with its `name` and `keys`. */
export function splitScalars(keys) {
  const controls = d3.groups(keys, (key) => key.replace(/\[\d+]$/, "")).map(([name, keys]) => ({ name, keys }));
  const isLong = (control) => control.keys.length > MOST_LISTED;
  return { listed: controls.filter((control) => !isLong(control)).flatMap((control) => control.keys), arrays: controls.filter(isLong) };
}
