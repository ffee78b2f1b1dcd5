// Runs `edipc simulate --web` for one source at a time.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { createInterface } = require("node:readline");
const { URL } = require("node:url");
const { env, Uri, window } = require("vscode");

const { complain, edipc } = require("./settings.js");

/** @type {{server: import("node:child_process").ChildProcess, source: Uri, port?: string} | undefined} */
let page;

/**
 * @param {Uri} source
 * @param {string[]} flags
 * @returns {Promise<string | undefined>} The page's address.
 */
async function serve(source, flags) {
  const { command, args, options } = edipc("simulate", source);
  const server = spawn(command, [...args, ...flags, "--web", source.fsPath], options);
  /** @type {NonNullable<typeof page>} */
  const started = { server, source };
  page = started;
  let complaint = "";
  server.stderr.on("data", (text) => (complaint = `${text}`));
  server.on("error", (error) => complain(`edipc did not start: ${error.message}. Check the setting edipc.path.`));
  server.on("close", (status) => {
    if (!server.killed && status && status > 0) window.showErrorMessage(complaint);
  });
  for await (const line of createInterface(server.stdout)) {
    const address = line.match(/http:\S+/)?.[0];
    if (!address) continue;
    started.port = new URL(address).port;
    server.stdout.resume();
    return address;
  }
}

async function stop() {
  const server = page?.server;
  page = undefined;
  if (server?.kill()) await once(server, "exit");
}

async function show() {
  const source = window.activeTextEditor?.document;
  if (!source?.fileName.toLowerCase().endsWith(".kmc")) {
    window.showErrorMessage("Open the project's .kmc file first.");
    return;
  }
  if (source.isDirty) await source.save();
  await stop();
  const address = await serve(source.uri, []);
  // Not awaited, since VS Code may first ask the user.
  if (address) env.openExternal(Uri.parse(address));
}

/** With the settings as they are now, and on the same port, so that the browser's tab goes on. */
async function restart() {
  if (!page?.port) return;
  const { source, port } = page;
  await stop();
  await serve(source, ["--web-port", port]);
}

module.exports = { restart, show, stop };
