// Starts the language server, and starts it anew when the settings change.
const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const { commands, window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const { guardActiveEditor, requireEditable } = require("./encodings.js");
const livePage = require("./live_page.js");
const { complain, edipc } = require("./settings.js");

const INPUT_ENDINGS = "kmc kmi csv xlsx json gauge png bmp gif jpg jpeg tga g16 i16 bh7 blh blv fh7 fxt ttf otf ttc fon bdf pcf".split(" ");

/** @type {LanguageClient | undefined} */
let client;

/** @type {Promise<unknown>} */
let lastTask = Promise.resolve();

/**
 * Programs start and stop one after the other, or a quick second change would leave one running.
 * @param {() => Promise<unknown>} task
 */
function inTurn(task) {
  lastTask = lastTask.then(task, task);
  return lastTask;
}

/** A glob for every file that a build may read, in any letter case. */
function inputPattern() {
  const anyCase = (/** @type {string} */ ending) => ending.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
  return `**/*.{${INPUT_ENDINGS.map(anyCase).join(",")}}`;
}

/**
 * The client would start a failing server five times, and never say why it fails.
 * @param {ReturnType<typeof edipc>} server
 * @returns {Promise<string | undefined>}
 */
async function obstacleTo({ command, args, options }) {
  const trial = promisify(execFile)(command, args, options);
  trial.child.stdin?.end();
  const failure = await trial.then(() => undefined, (error) => error);
  const WRONG_USAGE = 2;
  if (failure?.code === WRONG_USAGE) return `The setting edipc.arguments is wrong: ${failure.stderr}`;
  if (typeof failure?.code === "string") return `"${command}" did not start (${failure.code}). Put edipc on the PATH, or its whole path into the setting edipc.path.`;
}

/** @type {import("vscode-languageclient").Middleware} */
const middleware = {
  async provideRenameEdits(document, position, name, token, next) {
    const edit = await next(document, position, name, token);
    if (edit) await requireEditable(edit);
    return edit;
  },
};

async function stopServer() {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) await stopping.dispose();
}

/** @param {import("vscode-languageclient").LanguageClientOptions} options */
async function startServer(options) {
  await stopServer();
  const server = edipc("lsp");
  const obstacle = await obstacleTo(server);
  if (obstacle) {
    complain(obstacle);
    return;
  }
  client = new LanguageClient("edipc", "edipc", server, options);
  await client.start();
}

/** @param {import("vscode").ExtensionContext} context */
exports.activate = async (context) => {
  const fileEvents = workspace.createFileSystemWatcher(inputPattern());
  const outputChannel = window.createOutputChannel("edipc");
  const options = { documentSelector: [{ scheme: "file", language: "kmc" }], synchronize: { fileEvents }, outputChannel, middleware };

  const applySettings = () =>
    inTurn(async () => {
      await startServer(options);
      await livePage.restart();
    }).catch((error) => outputChannel.appendLine(`${error}`));

  context.subscriptions.push(
    fileEvents,
    outputChannel,
    commands.registerCommand("edipc.showLivePage", () => inTurn(livePage.show)),
    window.onDidChangeActiveTextEditor(guardActiveEditor),
    // Reopening with another encoding shows as a change.
    workspace.onDidChangeTextDocument(guardActiveEditor),
    workspace.onDidGrantWorkspaceTrust(applySettings),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("edipc")) await applySettings();
    }),
  );
  guardActiveEditor();
  await applySettings();
};

exports.deactivate = () => inTurn(() => Promise.all([livePage.stop(), stopServer()]));
