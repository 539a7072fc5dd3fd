// Reads what Bundle.java wrote.

const ARRAYS = { u: Uint16Array, f: Float32Array, d: Float64Array };

/** The entries `{name, value}` of the bundle that the page holds under an id, or null. */
export async function bundle(id) {
  const text = document.getElementById(id)?.textContent;
  if (!text) return null;
  const letters = atob(text);
  const packed = new Uint8Array(letters.length).map((_, k) => letters.charCodeAt(k));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = await new Response(stream).arrayBuffer();
  const view = new DataView(bytes);
  const decoder = new TextDecoder();
  const entries = [];
  let at = 0;
  const piece = () => bytes.slice(at + 4, (at += 4 + view.getUint32(at, true)));
  while (at < bytes.byteLength) {
    const Numbers = ARRAYS[String.fromCharCode(view.getUint8(at++))];
    const name = decoder.decode(piece());
    entries.push({ name, value: Numbers ? new Numbers(piece()) : decoder.decode(piece()) });
  }
  return entries;
}
