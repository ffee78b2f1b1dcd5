// Turns the settings into a command line.
const { dirname } = require("node:path");
const { commands, window, workspace } = require("vscode");

/**
 * @param {string} subcommand
 * @param {import("vscode").Uri} [source]
 * @returns {{command: string, args: string[], options: {cwd: string | undefined}}}
 */
function edipc(subcommand, source) {
  const folder = (source && workspace.getWorkspaceFolder(source)) ?? workspace.workspaceFolders?.[0];
  const cwd = folder?.uri.fsPath ?? (source && dirname(source.fsPath));
  const expand = (/** @type {string} */ text) => text.replaceAll("${workspaceFolder}", () => cwd ?? ".");
  const settings = workspace.getConfiguration("edipc");
  // Explorer's "Copy as path" adds quotes.
  const path = settings.get("path", "edipc").replace(/^"(.*)"$/, "$1") || "edipc";
  const flags = settings.get("arguments", /** @type {string[]} */ ([])).flatMap(splitFlag);
  return { command: expand(path), args: [subcommand, ...flags.map(expand)], options: { cwd } };
}

/**
 * "-D Big" in one item means two words.
 * @param {string} item
 */
function splitFlag(item) {
  const match = item.match(/^(--?[\w-]+) +(.*)$/);
  return match ? match.slice(1) : [item];
}

/** @param {string} cause */
async function complain(cause) {
  const choice = await window.showErrorMessage(cause, "Open Settings");
  if (choice) await commands.executeCommand("workbench.action.openSettings", "edipc.");
}

module.exports = { complain, edipc };
