// Runs the modules that the page holds as text. A page opened from a disk cannot import files.
{
  const imports = {};
  for (const source of document.querySelectorAll("script[data-module]")) {
    // A data URL has no folder, so a library's own files go by their bare names too.
    const text = source.textContent.replaceAll('from"./', 'from"');
    imports[source.dataset.module] = `data:text/javascript;charset=utf-8,${encodeURIComponent(text)}`;
  }
  const add = (type, textContent) =>
    document.head.append(Object.assign(document.createElement("script"), { type, textContent }));
  const entry = document.currentScript.dataset.entry;
  add("importmap", JSON.stringify({ imports }));
  add("module", `import "${entry}"; document.body.classList.add("ready");`);
}
