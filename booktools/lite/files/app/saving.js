// Saving a file that other tabs may have open too. Each save first takes in what they
// stored, and where two tabs changed the same cell, the other's version is kept as a copy.
import { dismiss, notify } from "./lab.js";
import { cellsOf, contentOf, merge, sameText } from "./merge.js";

const files = new Map(); // for each open file's context
const otherTabs = new BroadcastChannel(import.meta.url);

export function keepTabsInStep(app) {
  for (const kind of ["Notebook", "Editor"]) {
    app.docRegistry.addWidgetExtension(kind, {
      createNew(_, context) {
        if (files.has(context)) return;
        files.set(context, new OpenFile(app, context));
        context.disposed.connect(() => files.delete(context));
      },
    });
  }
  app.serviceManager.contents.fileChanged.connect((_, { oldValue, newValue }) =>
    otherTabs.postMessage({ path: (oldValue ?? newValue).path }),
  );
  otherTabs.onmessage = ({ data: { path, kept } }) => {
    for (const [context, file] of files) {
      if (context.path !== path) continue;
      if (kept) tellOfCopy(app, ...kept);
      else file.inTurn().catch(console.error);
    }
  };
  // Save before the reader types elsewhere. A sleeping tab may also have missed the news.
  for (const type of ["blur", "focus", "visibilitychange"]) {
    addEventListener(type, () => {
      for (const [context, file] of files) {
        (context.model.dirty ? context.save() : file.inTurn()).catch(console.error);
      }
    });
  }
}

// Go back to the book's copy, once all that differs from it is stored under a new name.
export function startAgain(context, books) {
  const { model } = context;
  const file = files.get(context);
  return file.inTurn(async () => {
    // The reader may type on while a copy is stored.
    for (let kept = books; !sameText(kept, model.toJSON()); ) {
      await file.keep((kept = model.toJSON()), "Your work");
    }
    model.fromJSON(books);
    model.dirty = false;
    file.base = cellsOf(books);
    await file.contents.delete(context.path); // uncovers the book's copy
  });
}

class OpenFile {
  constructor(app, context) {
    Object.assign(this, { app, context, contents: app.serviceManager.contents });
    this.last = context.ready.then(() => this.note(contentOf(context.model)));
    // Its own check asks "Overwrite?" in mid-word, and the next space bar answers yes.
    context.lastModifiedCheckMargin = Infinity;

    const save = context.save.bind(context);
    let next, changed;
    context.model.contentChanged.connect(() => (changed = true));
    const saveNow = async (exists) => {
      if (!exists) await this.write(context.path, contentOf(context.model));
      next = changed = null;
      const content = contentOf(context.model);
      await save();
      this.note(content);
      if (changed) context.model.dirty = true; // JupyterLab takes that change for saved
    };
    context.save = () =>
      (next ??= this.inTurn(saveNow).catch((error) => {
        next = null;
        throw error;
      }));
  }

  // Remember what this tab and the store last agreed on.
  note(content, { last_modified } = this.context.contentsModel) {
    [this.base, this.stamp] = [cellsOf(content), last_modified];
  }

  // Catch up with the store and then do `work`, while no tab does anything of the kind.
  inTurn(work) {
    const turn = () => alone(async () => {
      if (this.context.isDisposed) return;
      const exists = await this.catchUp();
      await work?.(exists);
    });
    return (this.last = this.last.then(turn, turn));
  }

  async catchUp() {
    const { path, model } = this.context;
    const found = await this.find(path);
    if (!found || found.last_modified === this.stamp) return Boolean(found);
    const stored = await this.contents.get(path, { content: true });
    const isJson = stored.format === "json" && !model.cells;
    const content = isJson ? JSON.stringify(stored.content) : stored.content;
    const { dirty } = model;
    const isWhole = merge(model, this.base, content);
    model.dirty = dirty || !isWhole;
    if (!isWhole) await this.keep(content, "Two tabs changed the same part. One version");
    this.note(content, stored);
    return true;
  }

  // The mark goes first, since the file list and the tabs cut off the end of a name.
  async keep(content, what) {
    const { path } = this.context;
    let [number, copy] = [0];
    do copy = path.replace(/[^/]+$/, `mine-${++number}-$&`);
    while (await this.find(copy));
    try {
      await this.write(copy, content);
    } catch (error) {
      dismiss(this.app, this.warning);
      this.warning = notify(this.app, "error", "This browser could not store a copy, so nothing was replaced. Press Download to keep your work.");
      throw error;
    }
    tellOfCopy(this.app, what, copy);
    otherTabs.postMessage({ path, kept: [what, copy] });
  }

  find(path) {
    return this.contents.get(path, { content: false }).catch(() => null);
  }

  write(path, content) {
    const [type, format] = content.cells ? ["notebook", "json"] : ["file", "text"];
    return this.contents.save(path, { name: path.split("/").pop(), path, type, format, content });
  }
}

function tellOfCopy(app, what, path) {
  const button = { label: "Open", commandId: "docmanager:open", args: { path } };
  notify(app, "info", `${what} is kept as ${path}.`, button);
}

// Plain http has no navigator.locks. A database's transactions also wait for one another,
// and end with their tab, so one is kept busy for as long as `work` takes.
const turns = new Promise((resolve) => {
  const request = indexedDB.open("flexsector turns");
  request.onupgradeneeded = () => request.result.createObjectStore("turn");
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => resolve(null);
}).catch(() => null);

async function alone(work) {
  let working = true;
  const database = await turns;
  await new Promise((begin) => {
    const store = database.transaction("turn", "readwrite").objectStore("turn");
    store.transaction.onabort = begin;
    const hold = () => (store.get(0).onsuccess = () => (begin(), working && hold()));
    hold();
  }).catch(console.error); // with no such database, it is still better to save
  return work().finally(() => (working = false));
}
