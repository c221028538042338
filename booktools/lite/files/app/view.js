// What the reader sees of a notebook: on a phone, from a link, and by keyboard.
import { forEachNotebook } from "./lab.js";

export function activate(app, address) {
  addEventListener("keydown", leaveArrowsToControls, true);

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

  // So that a reload comes back to this notebook.
  app.shell.currentChanged.connect(async (_, { newValue: panel }) => {
    if (!panel?.context?.path.endsWith(".ipynb")) return;
    await panel.revealed;
    history.replaceState(null, "", `?path=${encodeURIComponent(panel.context.path)}`);
  });
  forEachNotebook(app, async (panel) => {
    await panel.revealed;
    if (panel.context.path !== address.get("path")) return;
    showStarter(panel.content, Number(address.get("starter")));
    address.delete("starter");
  });
}

// The notebook's shortcuts come first here, and would take a slider's arrow keys.
function leaveArrowsToControls({ key, target }) {
  if (!target.matches?.(".noUi-handle, .widget-dropdown select")) return;
  target.toggleAttribute("data-lm-suppress-shortcuts", key.startsWith("Arrow"));
}

// A link from an exercise names its starter cell, counting from 1.
function showStarter(notebook, starter) {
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
