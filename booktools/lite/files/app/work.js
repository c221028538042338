// Keeping the reader's work: saving it, downloading it, and starting again.
import { dismiss, forEachKernel, forEachNotebook, notify, withEachCell } from "./lab.js";

const START_AGAIN = "flexsector:start-again";

export function activate(app) {
  const notices = new Map();
  addDownload(app);
  addStartAgain(app, notices);
  forEachNotebook(app, queueSaves);
  forEachKernel(app, saveOnRunning);
  forEachNotebook(app, async ({ context }) => {
    await context.ready;
    const { path, model } = context;
    const newest = (await booksCopy(path))?.metadata.flexsector_edition;
    if (!newest || newest === model.getMetadata("flexsector_edition")) return;
    const message = `The book has a newer ${path}. You are reading your own copy.`;
    const button = { label: "Start again", commandId: START_AGAIN, args: { path } };
    notices.set(path, notify(app, "info", message, button));
  });
}

async function booksCopy(path) {
  const url = new URL(`../../files/${encodeURI(path)}`, import.meta.url);
  const response = await fetch(url, { cache: "no-cache" }).catch(() => null);
  return response?.ok ? response.json().catch(() => null) : null;
}

// Save as each cell is sent, before it can make the tab hang.
function saveOnRunning(kernel, { context }) {
  withEachCell(kernel, () => void context.save().catch(console.error));
}

// Two saves at once would each take the other for a change on disk, so they queue.
function queueSaves({ context }) {
  const save = context.save.bind(context);
  let last = Promise.resolve();
  let next, changed;
  context.model.contentChanged.connect(() => (changed = true));
  async function saveNow() {
    next = changed = null;
    await save();
    if (changed) context.model.dirty = true; // JupyterLab takes that change for saved
  }
  context.save = () => (next ??= last = last.then(saveNow, saveNow));
}

// Jupyter's own gives the last save, which may be some seconds old.
function addDownload(app) {
  app.commands.addCommand("flexsector:download", {
    label: "Download",
    caption: "Download this notebook as it stands",
    execute: () => {
      const { path, model } = app.shell.currentWidget.context;
      const text = JSON.stringify(model.toJSON(), null, 1);
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
      link.download = path.split("/").pop();
      link.click();
    },
  });
}

function addStartAgain(app, notices) {
  const { contents } = app.serviceManager;
  const sources = ({ cells }) => JSON.stringify(cells.map(({ source }) => [source].flat().join("")));

  async function unusedName(path) {
    for (let number = 1; ; number++) {
      const name = path.replace(/\.ipynb$/, `-mine-${number}.ipynb`);
      if (!(await contents.get(name, { content: false }).catch(() => null))) return name;
    }
  }

  app.commands.addCommand(START_AGAIN, {
    label: "Start again",
    caption: "Go back to the book's copy, and keep yours under a new name",
    execute: async ({ path = app.shell.currentWidget.context.path }) => {
      const books = await booksCopy(path);
      if (!books) {
        return notify(app, "warning", `The book's copy of ${path} was not found, so yours stays as it is.`);
      }
      if (!confirm(`Go back to the book's copy of ${path}? Any changes are kept under a new name.`)) return;
      const { context } = await app.commands.execute("docmanager:open", { path });
      await context.ready;
      const content = context.model.toJSON();
      if (sources(content) !== sources(books)) {
        const copy = await unusedName(path);
        try {
          await contents.save(copy, { type: "notebook", format: "json", content });
        } catch {
          return notify(app, "error", "This browser could not store a copy, so yours stays as it is. Press Download to keep it.");
        }
        const button = { label: "Open", commandId: "docmanager:open", args: { path: copy } };
        notify(app, "success", `Your work is kept as ${copy}.`, button);
      }
      dismiss(app, notices.get(path));
      // First, or a running cell's output could start an autosave of the old copy.
      await context.sessionContext.restartKernel();
      await context.save().catch(console.error); // waits for any save under way
      context.model.dirty = false;
      await contents.delete(path); // uncovers the book's copy
      await context.revert();
    },
  });
}
