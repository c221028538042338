// The kernel loads this in place of pyodide.js. It starts the real Pyodide with the
// site's wheels added to the lock file, so that a plain import finds them.
self.loadPyodide = async ({ wheelsURL, ...options }) => {
  const read = async (url, cache) => (await fetch(url, { cache })).json();
  try {
    importScripts(`${options.indexURL}pyodide.js`); // replaces self.loadPyodide
    const [lock, wheels] = await Promise.all([
      read(`${options.indexURL}pyodide-lock.json`, "default"),
      read(wheelsURL, "no-cache"), // each release lists its own wheels
    ]);
    for (const wheel of Object.values(wheels)) {
      wheel.file_name = new URL(wheel.file_name, wheelsURL).href;
    }
    Object.assign(lock.packages, wheels);
    // Pyodide sees only a cell's own imports, and not those that they lead to.
    lock.packages.pandas.imports.push("flexsector.positions");
    lock.packages.pandas.depends.push("openpyxl");

    const lockFileURL = URL.createObjectURL(new Blob([JSON.stringify(lock)]));
    const pyodide = await self.loadPyodide({ ...options, lockFileURL });
    const missing = ["flexsector", "matplotlib", "numpy", "scipy"].filter(
      (name) => !(name in pyodide.loadedPackages),
    );
    if (missing.length) throw new Error(`${missing.join(", ")} did not download`);
    // Every start builds matplotlib's font cache, which is no news to a reader.
    pyodide.runPython(
      `__import__("logging").getLogger("matplotlib.font_manager").addFilter(
        lambda record: "building the font cache" not in record.getMessage())`,
    );
    return pyodide;
  } catch (error) {
    // The kernel would wait in silence for ever; plugin.js tells the reader.
    new BroadcastChannel(wheelsURL).postMessage(new URL(options.indexURL).host);
    throw error;
  }
};
