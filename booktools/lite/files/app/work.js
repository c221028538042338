// Keeping the reader's work: saving it, downloading it, and starting again.
import { dismiss, forEachKernel, forEachNotebook, notify, withEachCell } from "./lab.js";
import { keepTabsInStep, startAgain } from "./saving.js";

const START_AGAIN = "flexsector:start-again";

export function activate(app) {
  const notices = new Map();
  addDownload(app);
  addStartAgain(app, notices);
  keepTabsInStep(app);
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
      // First, or a running cell's output could start an autosave of the old copy.
      await context.sessionContext.restartKernel();
      await startAgain(context, books).then(() => dismiss(app, notices.get(path)), console.error);
    },
  });
}
