import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, openSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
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

test("a call leads to the macro's body, by name or number, and has references", async () => {
  await type(`${source}TouchMacro: 7\n#MN Start\n#MN 3\n#AT 0,0,9,9,7,0,""`);
  for (const [line, character, target] of [[6, 5, 3], [7, 4, 3], [8, 12, 5]]) {
    assert.equal((await ask(lsp.DefinitionRequest, line, character)).range.start.line, target);
  }
  const found = await connection.sendRequest(lsp.ReferencesRequest.type,
    { textDocument, position: { line: 7, character: 4 }, context: { includeDeclaration: false } });
  assert.deepEqual(found.map(({ range }) => range.start.line), [6, 7]);
});

test("a rename reaches includes and skipped lines, but no text, comment or file name", async () => {
  await type(`${source}If 0 < width\n#ZL 1,1,"e\u0301 Width",WIDTH ; Width\nElse\nPicture: Width <Width.png>\nEndIf`);
  const rename = (newName) => connection.sendRequest(lsp.RenameRequest.type, { textDocument, position: { line: 4, character: 13 }, newName });
  const { changes } = await rename("Span");
  assert.deepEqual(changes[textDocument.uri].map(({ range }) => [range.start.line, range.start.character]), [[4, 11], [5, 7], [6, 19], [8, 9]]);
  assert.deepEqual(changes[uriOf("sizes.kmi")].map(({ range }) => range.start), [{ line: 1, character: 0 }]);
  await assert.rejects(rename("start"), /already/);
});

test("files are completed, pictures shown and colours marked", async () => {
  cpSync(new URL("../../samples/timer/clock.png", import.meta.url), join(folder, "art/clock.png"));
  await type(`${source}Picture: 1 <ART\\cl`);
  assert.deepEqual((await ask(lsp.CompletionRequest, 5, 18)).map(({ label }) => label), ["clock.png"]);
  await type(`${source}#UI 0,0,1\n#FP 17, 255,0,51\nPicture: 1 <art\\clock.png>`);
  assert.match((await ask(lsp.HoverRequest, 5, 8)).contents.value, /^!\[picture 1\]\(data:image\/png;base64,iVBORw0KGgo/);
  const [{ color, range }] = await connection.sendRequest(lsp.DocumentColorRequest.type, { textDocument });
  assert.deepEqual([color, range.start.character, range.end.character], [{ red: 1, green: 0, blue: 0.2, alpha: 1 }, 8, 16]);
});

test("a message inside a template also points at its use", async () => {
  const [{ range, relatedInformation }] = await type(`${source}Template: Dot, x\n#GP x, Nope\nEndTemplate\nDot: 1`);
  assert.deepEqual([range.start.line, relatedInformation[0].location.range.start.line], [6, 8]);
  assert.match((await ask(lsp.HoverRequest, 8, 1)).contents.value, /^Dot: x/);
  const outline = await connection.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument });
  assert.ok(outline.some(({ name }) => name === "Dot"));
});

test("an error under one name of a file goes when it is mended under another", async () => {
  writeFileSync(join(folder, "bad.kmi"), "B = Nope\n");
  symlinkSync("bad.kmi", join(folder, "alias.kmi"));
  await type(`${source}Include <bad.kmi>`);
  const shown = { [uriOf("bad.kmi")]: 1 };
  connection.onNotification(lsp.PublishDiagnosticsNotification.type, ({ uri, diagnostics }) => (shown[uri] = diagnostics.length));
  const alias = { uri: uriOf("alias.kmi"), languageId: "kmc", version: 1, text: "B = 1\n" };
  connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument: alias });
  await ask(lsp.HoverRequest, 0, 0);
  assert.deepEqual([shown[uriOf("bad.kmi")], shown[alias.uri]], [0, 0]);
  connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, { textDocument: alias });
  await ask(lsp.HoverRequest, 0, 0);
  assert.equal(shown[uriOf("bad.kmi")], 1);
});

test("the life cycle is kept, queued edits are merged, and a lone include is told so", () => {
  const lone = { uri: pathToFileURL(join(folder, "lone.inc")).href };
  const edits = Array.from({ length: 50 }, () => ({ method: "textDocument/didChange", params: { textDocument: lone, contentChanges: [{ text: "#DL" }] } }));
  const input = [{ id: 1, method: "shutdown" }, { id: 2, method: "initialize" }, ...edits, { id: 3, method: "shutdown" }, { id: 4, method: "shutdown" }, { method: "exit" }]
    .map((message) => JSON.stringify(message)).map((body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`).join("");
  writeFileSync(join(folder, "queue"), input);
  const answers = execFileSync(program, ["lsp"], { stdio: [openSync(join(folder, "queue")), "pipe"], encoding: "utf8" })
    .split(/Content-Length: \d+\r\n\r\n/).slice(1).map((body) => JSON.parse(body));
  assert.deepEqual(answers.map(({ error }) => error?.code), [-32002, undefined, undefined, undefined, -32600]);
  assert.match(answers[2].params.diagnostics[0].message, /no project/);
});
