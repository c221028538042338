// What the book adds to JupyterLite. It needs no bundler: this is all that JupyterLab
// asks of a prebuilt extension.
(() => {
  const here = document.currentScript.src;
  const address = new URLSearchParams(location.search); // before JupyterLite changes it
  const parts = ["files", "running", "view", "work"];

  (window._JUPYTERLAB ??= {}).flexsector = {
    init() {},
    async get() {
      const modules = await Promise.all(parts.map((part) => import(new URL(`${part}.js`, here))));
      const plugins = modules.map(({ activate }, index) => ({
        id: `flexsector:${parts[index]}`,
        autoStart: true,
        activate: (app) => activate(app, address),
      }));
      return () => ({ __esModule: true, default: plugins });
    },
  };
})();
