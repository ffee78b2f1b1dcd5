import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";

import lsp from "vscode-languageserver-protocol/node.js";

import { program } from "./program.js";

const folder = mkdtempSync(join(tmpdir(), "edipc "));
const uriOf = (name) => pathToFileURL(join(folder, name)).href;
const textDocument = { uri: uriOf("größe.kmc") };
const source = ['eDIPTFT43-A "t"', "Include <sizes.kmi>", "Start = 3", "Macro: Start", "  #GR 1,2, Width,40", ""].join("\n");

const server = spawn(program, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
let version = 0;

/** Types this in place of the whole document, and gives its diagnostics. */
function type(text) {
  const published = new Promise((resolve) =>
    connection.onNotification(lsp.PublishDiagnosticsNotification.type,
      ({ uri, diagnostics }) => uri === textDocument.uri && resolve(diagnostics.filter((d) => d.severity < 3))));
  if (version++ === 0) {
    connection.sendNotification(lsp.DidOpenTextDocumentNotification.type,
      { textDocument: { ...textDocument, languageId: "kmc", version, text } });
  } else {
    connection.sendNotification(lsp.DidChangeTextDocumentNotification.type,
      { textDocument: { ...textDocument, version }, contentChanges: [{ text }] });
  }
  return published;
}

const ask = (request, line, character) =>
  connection.sendRequest(request.type, { textDocument, position: { line, character } });

before(async () => {
  writeFileSync(join(folder, "sizes.kmi"), "; sizes\nWidth = 6 * 7\n");
  connection.listen();
  await connection.sendRequest(lsp.InitializeRequest.type, { processId: null, rootUri: null, capabilities: {} });
});

after(async () => {
  await connection.sendRequest(lsp.ShutdownRequest.type);
  connection.sendNotification(lsp.ExitNotification.type);
  assert.deepEqual(await once(server, "exit"), [0, null]);
  connection.dispose();
  rmSync(folder, { recursive: true });
});

test("errors come and go while typing, with columns in UTF-16 units", async () => {
  const errors = await type(`${source}#SB "😀", Widht`);
  const unknown = errors.find(({ message }) => message.includes("Widht"));
  assert.match(unknown.message, /Width/);
  assert.deepEqual(unknown.range, { start: { line: 5, character: 10 }, end: { line: 5, character: 15 } });
  assert.deepEqual(await type(source), []);
});

test("completion offers the device's commands, and constants", async () => {
  await type(`${source}#`);
  const labels = async (line, character) => (await ask(lsp.CompletionRequest, line, character)).map((item) => item.label);
  assert.ok((await labels(5, 1)).includes("IP"));
  assert.ok((await labels(4, 12)).includes("Width"));
  await type("eDIP240-7\n#");
  assert.ok(!(await labels(1, 1)).includes("IP"));
});

test("signature help and hover come from the device table", async () => {
  await type(source);
  const help = await ask(lsp.SignatureHelpRequest, 4, 12);
  const [{ label, parameters }] = help.signatures;
  assert.equal(label.slice(...parameters[help.activeParameter].label), "x2");
  assert.match((await ask(lsp.HoverRequest, 4, 4)).contents.value, /rectangle/i);
  assert.match((await ask(lsp.HoverRequest, 4, 13)).contents.value, /\b42\b/);
});

test("a definition is found in an included file, and the outline lists macros", async () => {
  await type(source);
  const place = await ask(lsp.DefinitionRequest, 4, 13);
  assert.deepEqual([place.uri, place.range.start.line], [uriOf("sizes.kmi"), 1]);
  const outline = await connection.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument });
  assert.deepEqual(outline.map(({ kind, range }) => [kind, range.start.line]),
    [[lsp.SymbolKind.Constant, 2], [lsp.SymbolKind.Function, 3]]);
});
