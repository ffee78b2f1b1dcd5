const { spawn } = require("node:child_process");
const { createInterface } = require("node:readline");
const { commands, env, Uri, window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {import("node:child_process").ChildProcess | undefined} */
let livePage;

/**
 * @param {string} subcommand
 * @returns {{command: string, args: string[]}}
 */
function edipc(subcommand) {
  const settings = workspace.getConfiguration("edipc");
  return { command: settings.get("path", "edipc"), args: [subcommand, ...settings.get("arguments", [])] };
}

async function showLivePage() {
  const source = window.activeTextEditor?.document;
  if (!source?.fileName.toLowerCase().endsWith(".kmc")) {
    window.showErrorMessage("Open the project's .kmc file first.");
    return;
  }
  await source.save();
  livePage?.kill();
  const { command, args } = edipc("simulate");
  const server = spawn(command, [...args, "--web", source.fileName], { cwd: workspace.getWorkspaceFolder(source.uri)?.uri.fsPath });
  livePage = server;
  let complaint = "";
  server.stderr.on("data", (text) => (complaint = `${text}`));
  server.on("error", (error) => window.showErrorMessage(`edipc did not start: ${error.message}. Check the setting edipc.path.`));
  server.on("close", (status) => status && status > 0 && window.showErrorMessage(complaint));
  for await (const line of createInterface(server.stdout)) {
    const address = line.match(/http:\S+/)?.[0];
    if (!address) continue;
    await env.openExternal(Uri.parse(address));
    return;
  }
}

/** @param {import("vscode").ExtensionContext} context */
exports.activate = async (context) => {
  const client = new LanguageClient("edipc", edipc("lsp"), {
    documentSelector: [{ scheme: "file", language: "kmc" }],
    synchronize: {
      fileEvents: workspace.createFileSystemWatcher(
        "**/*.{kmc,kmi,csv,gauge,fxt,png,bmp,gif,jpg,tga,g16,i16,KMC,KMI,CSV,FXT,PNG,BMP,GIF,JPG,TGA,G16,I16}"),
    },
  });
  context.subscriptions.push(client, commands.registerCommand("edipc.showLivePage", showLivePage), { dispose: () => livePage?.kill() });
  await client.start();
};
