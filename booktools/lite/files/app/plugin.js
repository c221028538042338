// What the book adds to JupyterLite. It needs no bundler: the last lines are all that
// JupyterLab asks of a prebuilt extension.
(() => {
  const here = document.currentScript.src;
  const starter = Number(new URLSearchParams(location.search).get("starter"));
  const START_AGAIN = "flexsector:start-again";

  function activate(app) {
    const notify = (type, message, actions = []) =>
      app.commands.execute("apputils:notify", {
        type,
        message,
        options: { autoClose: false, actions },
      });
    addRunAll(app);
    addStartAgain(app, notify);
    keepEncodings(app.serviceManager.contents);
    addEventListener("keydown", leaveArrowsToControls, true);

    new BroadcastChannel(new URL("wheels.json", here).href).onmessage = ({ data }) =>
      notify("error", `Python could not be fetched from ${data}. Check your connection, then reload this page.`);

    // JupyterLite opens the file list beside a notebook, which on a phone hides it.
    app.commands.commandExecuted.connect(async (_, { id, result }) => {
      if (id !== "docmanager:show-in-file-browser" || innerWidth > 760) return;
      await result;
      app.shell.collapseLeft();
      // The toolbar misses a change of width so early. A later one unfolds its buttons.
      await app.shell.currentWidget?.sessionContext?.ready;
      await new Promise((resolve) => setTimeout(resolve, 1000));
      if (app.shell.isSideTabBarVisible("right")) app.shell.toggleSideTabBarVisibility("right");
    });

    const seen = new Set();
    app.shell.currentChanged.connect(async (_, { newValue: panel }) => {
      if (!panel?.context?.path.endsWith(".ipynb")) return;
      panel.sessionContext.ready.then(() => answerCommInfo(panel.sessionContext));
      await panel.revealed;
      const { path, model } = panel.context;
      // So that a reload comes back to this notebook.
      history.replaceState(null, "", `?path=${encodeURIComponent(path)}`);
      if (seen.has(panel)) return;
      if (seen.add(panel).size === 1) showStarter(panel.content);
      const newest = (await booksCopy(path))?.metadata.flexsector_edition;
      if (newest && newest !== model.getMetadata("flexsector_edition")) {
        notify("info", `The book has a newer ${path}. You are reading your own copy.`, [
          { label: "Start again", callback: () => app.commands.execute(START_AGAIN, { path }) },
        ]);
      }
    });
  }

  async function booksCopy(path) {
    const url = new URL(`../../files/${encodeURI(path)}`, here);
    const response = await fetch(url, { cache: "no-cache" }).catch(() => null);
    return response?.ok ? response.json().catch(() => null) : null;
  }

  // Jupyter's own command does nothing before the kernel exists, and jumps to the end.
  function addRunAll(app) {
    app.commands.addCommand("flexsector:run-all", {
      label: "Run all",
      caption: "Run every cell, from the top",
      execute: async () => {
        const { sessionContext, content } = app.shell.currentWidget;
        await sessionContext.ready;
        const { activeCellIndex, outerNode } = content;
        const { scrollTop } = outerNode;
        const finished = app.commands.execute("notebook:run-all-cells", { activate: false });
        content.activeCellIndex = activeCellIndex;
        outerNode.scrollTop = scrollTop;
        return finished;
      },
    });
  }

  function addStartAgain(app, notify) {
    app.commands.addCommand(START_AGAIN, {
      label: "Start again",
      caption: "Discard your changes, and go back to the book's copy",
      execute: async ({ path = app.shell.currentWidget.context.path }) => {
        if (!(await booksCopy(path))) {
          return notify("warning", `The book's copy of ${path} was not found, so yours stays as it is.`);
        }
        if (!confirm(`Discard your changes to ${path}, and go back to the book's copy?`)) return;
        const { context } = await app.commands.execute("docmanager:open", { path });
        await context.ready;
        context.model.dirty = false; // or an autosave could bring the changes back
        await app.serviceManager.contents.delete(path); // uncovers the book's copy
        await context.revert();
        await context.sessionContext.restartKernel();
      },
    });
  }

  // This kernel never answers when asked which widgets it has, so a saved explorer would
  // say "Loading widget..." for ever. It is asked only when it has none.
  function answerCommInfo({ session }) {
    if (!session?.kernel) return;
    Object.getPrototypeOf(session.kernel).requestCommInfo = async () => ({
      content: { status: "ok", comms: {} },
    });
  }

  // The notebook's shortcuts come first here, and would take a slider's arrow keys.
  function leaveArrowsToControls({ key, target }) {
    if (!target.matches?.(".noUi-handle, .widget-dropdown select")) return;
    target.toggleAttribute("data-lm-suppress-shortcuts", key.startsWith("Arrow"));
  }

  // A link from an exercise names its starter cell, counting from 1.
  function showStarter(notebook) {
    const cell = notebook.widgets.filter(({ model }) =>
      model.getMetadata("tags")?.includes("starter"),
    )[starter - 1];
    if (!cell) return;
    notebook.activeCellIndex = notebook.widgets.indexOf(cell);
    // Hold it in view while maths and figures appear above, until the reader scrolls.
    const show = () => cell.node.scrollIntoView({ block: "center" });
    const growth = new ResizeObserver(show);
    growth.observe(cell.node.parentElement);
    for (const type of ["wheel", "pointerdown", "keydown"]) {
      notebook.node.addEventListener(type, () => growth.disconnect(), true);
    }
  }

  // JupyterLite decodes an uploaded table as UTF-8, which ruins UTF-16 and the legacy
  // code pages. It goes by the upload's name, and keeps the bytes if there is none.
  function keepEncodings(contents) {
    const save = contents.save.bind(contents);
    contents.save = (path, options = {}) => {
      const { name, ...nameless } = options;
      const isTable = options.format === "base64" && /\.(csv|tsv|txt)$/i.test(path);
      const keepBytes = isTable && (options.chunk || !isUtf8(options.content));
      return save(path, keepBytes ? nameless : options);
    };
  }

  function isUtf8(base64) {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    return !new TextDecoder().decode(bytes).includes("\ufffd");
  }

  const plugin = { id: "flexsector:book", autoStart: true, activate };
  (window._JUPYTERLAB ??= {}).flexsector = {
    init() {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
})();
