// The kernel loads this in place of pyodide.js. It starts the real Pyodide with the
// site's wheels added to the lock file, so that a plain import finds them.
self.loadPyodide = async ({ wheelsURL, packages, ...options }) => {
  try {
    importScripts(`${options.indexURL}pyodide.js`); // replaces self.loadPyodide
    const [lock, wheels, additions] = await Promise.all([
      fetch(`${options.indexURL}pyodide-lock.json`).then((file) => file.json()),
      // Each release lists its own wheels, and a cached copy of this script may read them.
      fetch(wheelsURL, { cache: "no-cache" }).then((file) => file.json()),
      fetch(new URL("kernel.py", wheelsURL)).then((file) => file.text()),
    ]);
    for (const wheel of Object.values(wheels)) {
      wheel.file_name = new URL(wheel.file_name, wheelsURL).href;
    }
    const { flexsector, matplotlib, pandas } = Object.assign(lock.packages, wheels);
    // kernel.py fetches scipy once it is wanted, and matplotlib never imports pytz.
    flexsector.depends = flexsector.depends.filter((name) => name !== "scipy");
    matplotlib.depends = matplotlib.depends.filter((name) => name !== "pytz");
    pandas.depends.push("openpyxl");

    const pyodide = await self.loadPyodide({
      ...options,
      lockFileURL: URL.createObjectURL(new Blob([JSON.stringify(lock)])),
      // The kernel would fetch these two if they were not listed, but works without.
      packages: packages.filter((name) => !["jedi", "ssl"].includes(name)),
    });
    const missing = ["flexsector", "matplotlib", "numpy"].filter(
      (name) => !(name in pyodide.loadedPackages),
    );
    if (missing.length) throw new Error(`${missing.join(", ")} did not download`);

    // The kernel has no hook for when it has started, so watch for its last step.
    const { runPythonAsync } = pyodide;
    pyodide.runPythonAsync = async (code) => {
      await runPythonAsync(code);
      if (!code.includes("import pyodide_kernel")) return;
      pyodide.runPythonAsync = runPythonAsync;
      pyodide.registerJsModule("runtime_js", { ask, is_revoked: isRevoked });
      const globals = pyodide.toPy({ __name__: "book" });
      pyodide.runPython(additions, { globals, filename: "<flexsector kernel>" });
      if (!isRevoked(URL.createObjectURL(new Blob()))) pyodide.setInterruptBuffer(ticker());
    };
    return pyodide;
  } catch (error) {
    // The kernel would wait in silence for ever; plugin.js tells the reader.
    new BroadcastChannel(wheelsURL).postMessage(new URL(options.indexURL).host);
    throw error;
  }
};

// Running Python reads this for signals. It gets SIGINT twice a second, and kernel.py
// then looks whether the reader has pressed Stop.
function ticker() {
  let due = 0;
  return {
    get 0() {
      if (Date.now() < due) return 0;
      due = Date.now() + 500;
      return 2;
    },
    set 0(_) {},
  };
}

// A busy worker gets no messages, and shared memory needs headers that GitHub Pages does
// not send. What it can notice is that the page has revoked the address of a blob.
function isRevoked(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  try {
    request.send();
  } catch {
    return true;
  }
  return request.status !== 200;
}

function ask(name, question) {
  const channel = new BroadcastChannel(name);
  channel.postMessage(question);
  return new Promise((resolve) => {
    channel.onmessage = ({ data }) => resolve(data);
  }).finally(() => channel.close());
}
