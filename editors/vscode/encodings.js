// Keeps VS Code from destroying a file that it has read in the wrong encoding.
//
// KitEditor and Excel write Windows-1252. VS Code reads UTF-8 unless told otherwise, shows U+FFFD
// for each byte that does not fit, and writes that back on saving. package.json has it guess between
// the two for sources, but a guess can fail, and string tables are not edipc's to configure.
const { Buffer } = require("node:buffer");
const { readFileSync } = require("node:fs");
const { basename } = require("node:path");
const { commands, window, workspace } = require("vscode");

/** @typedef {import("vscode").TextDocument} TextDocument */

const REPLACEMENT = "\uFFFD";
const REOPEN = "Reopen with Encoding";

/** @type {Set<string>} The URIs of the documents that were made read-only here. */
const locked = new Set();

/**
 * Whether the document shows U+FFFD where its file holds something else.
 * @param {TextDocument} document
 */
function isMisread(document) {
  if (document.uri.scheme !== "file" || !document.getText().includes(REPLACEMENT)) return false;
  try {
    const bytes = readFileSync(document.fileName);
    const isUtf8 = Buffer.from(bytes.toString()).equals(bytes);
    const isUtf16 = bytes.includes(0);
    return !isUtf8 && !isUtf16;
  } catch {
    return false;
  }
}

/**
 * Latin-1 keeps even the five bytes that Windows-1252 lacks, such as the displays' ü.
 * @param {Buffer} bytes
 */
function encodingFor(bytes) {
  const lacking = [0x81, 0x8d, 0x8f, 0x90, 0x9d];
  return lacking.some((byte) => bytes.includes(byte)) ? "iso88591" : "windows1252";
}

/**
 * Since version 1.100, VS Code lets an extension choose the encoding.
 * @param {TextDocument} document
 * @returns {Promise<boolean>} Whether the document is right now.
 */
async function reopenRightly(document) {
  if (!("encoding" in document) || document.isDirty) return false;
  /** @type {(uri: import("vscode").Uri, options: {encoding: string}) => Thenable<TextDocument>} */
  const open = workspace.openTextDocument;
  // Each reopening calls the guard again, so trying encodings in turn would race with itself.
  const encoding = encodingFor(readFileSync(document.fileName));
  if (document.encoding === encoding) return false;
  return !isMisread(await open(document.uri, { encoding }));
}

/** @param {TextDocument} document */
function advice(document) {
  return `${basename(document.fileName)} is not read in its own encoding, and saving would destroy each letter that shows as ${REPLACEMENT}.`
    + ` Use "${REOPEN}" and choose Windows 1252, or ISO 8859-1 if some remain.`;
}

/** Mends the source in the active editor, or else makes it read-only for as long as it is misread. */
async function guardActiveEditor() {
  const document = window.activeTextEditor?.document;
  if (!document || !["kmc", "uitest"].includes(document.languageId)) return;
  const key = document.uri.toString();
  const misread = isMisread(document) && !(await reopenRightly(document));
  if (misread === locked.has(key) || window.activeTextEditor?.document !== document) return;
  if (!misread) {
    locked.delete(key);
    await commands.executeCommand("workbench.action.files.resetActiveEditorReadonlyInSession");
    return;
  }
  locked.add(key);
  await commands.executeCommand("workbench.action.files.setActiveEditorReadonlyInSession");
  const choice = await window.showWarningMessage(`${advice(document)} Until then it is read-only.`, REOPEN);
  if (choice === REOPEN) await commands.executeCommand("workbench.action.editor.changeEncoding");
}

/**
 * Throws unless each file of a rename can take its edits unharmed.
 * @param {import("vscode").WorkspaceEdit} edit
 */
async function requireEditable(edit) {
  for (const [uri] of edit.entries()) {
    const document = await workspace.openTextDocument(uri);
    if (isMisread(document) && !(await reopenRightly(document))) throw new Error(advice(document));
    // The server sees the unsaved text of sources only.
    if (document.isDirty && document.languageId !== "kmc") throw new Error(`Save ${basename(document.fileName)} first.`);
  }
}

module.exports = { guardActiveEditor, requireEditable };
