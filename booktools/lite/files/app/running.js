// Running cells, and stopping them.
import { dismiss, forEachKernel, notify, withEachCell } from "./lab.js";

export function activate(app) {
  addRunAll(app);
  addStop(app);
  forEachKernel(app, (kernel) => {
    // This kernel never answers when asked which widgets it has, so a saved explorer
    // would say "Loading widget..." for ever. It is asked only when it has none.
    Object.getPrototypeOf(kernel).requestCommInfo = async () => ({
      content: { status: "ok", comms: {} },
    });
  });
  new BroadcastChannel(new URL("wheels.json", import.meta.url).href).onmessage = ({ data }) =>
    notify(app, "error", `Python could not be fetched from ${data}. Check your connection, then reload this page.`);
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

// JupyterLite's own interrupt does nothing. runtime.js says how this one reaches Python.
function addStop(app) {
  const sessions = new Map();
  app.commands.addCommand("flexsector:stop", {
    execute: ({ id }) => sessions.get(id).session?.kernel?.interrupt(),
  });
  app.commands.addCommand("flexsector:restart", {
    execute: ({ id }) => sessions.get(id).restartKernel(),
  });

  forEachKernel(app, (kernel, { id, sessionContext }) => {
    sessions.set(id, sessionContext);
    let token, timer, notice;
    const withdraw = () => {
      clearTimeout(timer);
      dismiss(app, notice);
      notice = null;
    };
    const offerSoon = (message, label, commandId) => {
      withdraw();
      const button = { label, commandId, args: { id } };
      timer = setTimeout(() => (notice = notify(app, "warning", message, button)), 5000);
    };
    withEachCell(kernel, () => ({ stop: (token ??= URL.createObjectURL(new Blob())) }));
    kernel.interrupt = async () => {
      URL.revokeObjectURL(token);
      token = null;
      if (kernel.status !== "busy") return;
      offerSoon(
        "The cell has not stopped. A restart ends it and keeps what you wrote. Press Run all afterwards.",
        "Restart Python",
        "flexsector:restart",
      );
    };
    kernel.iopubMessage.connect((_, { header, content }) => {
      if (header.msg_type !== "execute_input" || !/^\s*while\b/m.test(content.code)) return;
      offerSoon("A cell with a while loop is still running. Can the loop end?", "Stop", "flexsector:stop");
    });
    kernel.statusChanged.connect((_, status) => status === "busy" || withdraw());
    kernel.disposed.connect(withdraw);
  });
}
