// What the plugin's parts ask of JupyterLab.

// Resolves to the notice's id. JupyterLab cuts a message at 140 characters, and a button
// is {label, commandId, args}.
export function notify(app, type, message, ...actions) {
  const options = { autoClose: false, actions };
  return app.commands.execute("apputils:notify", { type, message, options });
}

export async function dismiss(app, notice) {
  // With no id, JupyterLab would dismiss every notice.
  if (notice) app.commands.execute("apputils:dismiss-notification", { id: await notice });
}

// Call `visit` once for each notebook, when it first comes to the front.
export function forEachNotebook(app, visit) {
  const seen = new WeakSet();
  app.shell.currentChanged.connect((_, { newValue: panel }) => {
    if (!panel?.sessionContext || !panel.context || seen.has(panel)) return;
    seen.add(panel);
    visit(panel);
  });
}

// Call `visit` once for each kernel that a notebook connects to.
export function forEachKernel(app, visit) {
  const seen = new WeakSet();
  forEachNotebook(app, (panel) => {
    const look = () => {
      const kernel = panel.sessionContext.session?.kernel;
      if (!kernel || seen.has(kernel)) return;
      seen.add(kernel);
      visit(kernel, panel);
    };
    panel.sessionContext.kernelChanged.connect(look);
    look();
  });
}

// Call `describe` as each cell is sent to Python. kernel.py reads what it returns.
export function withEachCell(kernel, describe) {
  const send = kernel.requestExecute.bind(kernel);
  kernel.requestExecute = (content, dispose, metadata = {}) =>
    send(content, dispose, { ...metadata, flexsector: { ...metadata.flexsector, ...describe() } });
}
