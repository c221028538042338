// The reader's own files: uploading them intact, and showing them to Python.
import { forEachKernel, withEachCell } from "./lab.js";

export function activate(app) {
  const { contents } = app.serviceManager;
  keepEncodings(contents);
  // Plain http allows no service worker, and so Python has no drive. Its Mirror asks here.
  forEachKernel(app, (kernel, { context }) => {
    const channel = new BroadcastChannel(`flexsector ${kernel.clientId}`);
    channel.onmessage = async ({ data }) => {
      const answer = await exchange(contents, JSON.parse(data)).catch((error) => ({ error: `${error}` }));
      channel.postMessage(JSON.stringify(answer));
    };
    kernel.disposed.connect(() => channel.close());
    const folder = context.path.split("/").slice(0, -1).join("/");
    withEachCell(kernel, () => ({ files: channel.name, folder }));
  });
}

// Store what Python wrote, and return the files that it has not seen.
async function exchange(contents, { stamps, written, removed }) {
  for (const path of removed) await contents.delete(path);
  for (const [path, content] of Object.entries(written)) {
    const parts = path.split("/");
    if (parts.includes("__pycache__")) continue;
    for (let depth = 1; depth < parts.length; depth++) {
      await ensureFolder(contents, parts.slice(0, depth).join("/"));
    }
    await contents.save(path, { name: parts.at(-1), type: "file", format: "base64", content });
  }
  const answer = { stamps: {}, changed: [] };
  for await (const { path, last_modified } of filesIn(contents, "")) {
    answer.stamps[path] = last_modified;
    if (stamps[path] === last_modified) continue;
    const { format, content } = await contents.get(path, { content: true });
    answer.changed.push({ path, format, content: format === "json" ? JSON.stringify(content) : content });
  }
  return answer;
}

async function ensureFolder(contents, path) {
  if (await contents.get(path, { content: false }).catch(() => null)) return;
  await contents.rename((await contents.newUntitled({ type: "directory" })).path, path);
}

async function* filesIn(contents, folder) {
  for (const entry of (await contents.get(folder, { content: true })).content) {
    if (entry.type === "directory") yield* filesIn(contents, entry.path);
    else if (entry.type !== "notebook") yield entry;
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
