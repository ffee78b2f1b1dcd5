import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import { program } from "./program.js";

const folder = mkdtempSync(join(tmpdir(), "edipc-"));
const editors = fileURLToPath(new URL("../../editors", import.meta.url));
after(() => rmSync(folder, { recursive: true }));

test("Neovim shows an include's errors, follows a call and renames, in Windows-1252 too", () => {
  mkdirSync(join(folder, "a/b/panel"), { recursive: true });
  writeFileSync(join(folder, "a/b/panel/p.kmc"), "eDIPTFT43-A\nStart = 1\nInclude <..\\..\\..\\c.kmi>\nMacro: Start\n#DL\n");
  writeFileSync(join(folder, "c.kmi"), Buffer.from('Macro: 2\n#MN Start\n#SB "5 \x80 \xFC", Nope\n', "latin1"));
  writeFileSync(join(folder, "steps.lua"), `
    vim.cmd("edit c.kmi")
    vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
    local found = vim.diagnostic.get(0)
    local function ask(method, more)
      local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(), more)
      return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)[1].result
    end
    vim.api.nvim_win_set_cursor(0, { 2, 5 })
    local line = ask("definition", {}).range.start.line
    local marked = vim.api.nvim_buf_get_lines(0, 2, 3, true)[1]:sub(found[1].col + 1, found[1].end_col)
    vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "Begin" }), "utf-16")
    vim.cmd("silent wall")
    vim.fn.writefile({ vim.fn.json_encode({ #found, marked, line }) }, "result.json")`);
  execFileSync("nvim", ["--headless", "--clean", "-n", "-u", join(editors, "nvim/edipc.lua"), "-c", "luafile steps.lua", "-c", "qa!"],
    { cwd: folder, env: { ...process.env, HOME: folder, PATH: `${dirname(program)}:${process.env.PATH}` } });
  assert.deepEqual(JSON.parse(readFileSync(join(folder, "result.json"), "utf8")), [1, "Nope", 3]);
  assert.match(readFileSync(join(folder, "a/b/panel/p.kmc"), "utf8"), /^Begin = 1[^]*Macro: Begin/m);
});

// VS Code is not in Debian, so its few functions are imitated here. tests/editors/code_server.js
// runs the real one.
test("the VS Code extension starts its programs, and again when the settings change", { timeout: 120_000 }, async () => {
  const fileName = join(folder, "live.kmc");
  writeFileSync(fileName, "eDIPTFT43-A");
  const settings = { path: program, arguments: [] };
  const commands = {};
  const servers = [];
  let opened, settingsChanged;
  const ignore = () => {};
  const imitations = {
    vscode: {
      commands: { registerCommand: (name, run) => (commands[name] = run) },
      env: { openExternal: (address) => (opened = address) },
      Uri: { parse: String },
      window: {
        activeTextEditor: { document: { fileName, uri: { fsPath: fileName } } },
        showErrorMessage: assert.fail,
        createOutputChannel: () => ({ appendLine: assert.fail }),
        onDidChangeActiveTextEditor: ignore,
      },
      workspace: {
        workspaceFolders: [{ uri: { fsPath: folder } }],
        getConfiguration: () => ({ get: (key) => settings[key] }),
        onDidChangeConfiguration: (listener) => (settingsChanged = listener),
        getWorkspaceFolder: ignore,
        createFileSystemWatcher: ignore,
        onDidChangeTextDocument: ignore,
        onDidGrantWorkspaceTrust: ignore,
      },
    },
    "vscode-languageclient/node": {
      LanguageClient: class {
        constructor(id, name, { args }) { this.args = args; }
        start() { servers.push(this); }
        isRunning() { return true; }
        dispose() { this.disposed = true; }
      },
    },
  };
  const load = Module._load;
  Module._load = (name, ...rest) => imitations[name] ?? load(name, ...rest);
  const require = createRequire(import.meta.url);
  const extension = require(join(editors, "vscode/extension.js"));
  const manifest = require(join(editors, "vscode/package.json"));
  await extension.activate({ subscriptions: [] });
  try {
    await commands[manifest.contributes.commands[0].command]();
    assert.match(await (await fetch(opened)).text(), /id="screen"/);

    settings.arguments = ["-D Big", "-I${workspaceFolder}"];
    await settingsChanged({ affectsConfiguration: () => true });
    assert.deepEqual([servers[0].disposed, servers[1].args], [true, ["lsp", "-D", "Big", `-I${folder}`]]);
    assert.ok((await fetch(opened)).ok);
  } finally {
    await extension.deactivate();
  }
  assert.match(execFileSync(program, ["--version"], { encoding: "utf8" }), new RegExp(`^edipc ${manifest.version}\\s`));
});
