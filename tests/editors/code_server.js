// The packed extension in a real VS Code: code-server on loopback, driven through Chromium. It is
// too large for CI. See docs/builds.md for how to run it.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { after, afterEach, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

import { program } from "../js/program.js";

const entry = join(process.env.EDIPC_CODE_SERVER ?? assert.fail("set EDIPC_CODE_SERVER to its folder"), "out/node/entry.js");
const scratch = mkdtempSync(join(tmpdir(), "edipc-"));
const folders = ["--user-data-dir", join(scratch, "data"), "--extensions-dir", join(scratch, "extensions"), "--config", join(scratch, "config.yaml")];
// The workspace is opened by a second name, as on a mapped drive.
const workspace = join(scratch, "drive");

/** @param {string} name @param {string | Buffer} content */
function write(name, content) {
  mkdirSync(dirname(join(scratch, name)), { recursive: true });
  writeFileSync(join(scratch, name), content);
}
const read = (name) => readFileSync(join(workspace, name));
const ansi = (text) => Buffer.from(text, "latin1");
const source = (text) => `eDIPTFT43-A "x"\r\nMacro: 1\r\n#SB "${text}"\r\n`;

const settingsWith = (more) => JSON.stringify({
  "workbench.startupEditor": "none", "workbench.settings.editor": "json", "workbench.editor.useModal": "off",
  "files.autoSave": "off", "extensions.autoCheckUpdates": false,
  "editor.autoClosingBrackets": "never", "editor.autoClosingQuotes": "never", "editor.autoSurround": "never", "edipc.path": program, ...more,
});

const samples = {
  "words.kmc": [ansi(source("Größe 20 °C")), "Größe 20 °C"],
  "degree.kmc": [ansi(source("20 °C")), "20 °C"],
  "euro.kmc": [ansi(source("5 \x80")), "5 €"],
  "UPPER.KMC": [ansi(source("Maß")), "Maß"],
  "unicode.kmc": [Buffer.from(source("Größe Привет")), "Größe Привет"],
  "unicode_degree.kmc": [Buffer.from(source("20 °C")), "20 °C"],
};
const hard = {
  "late.kmc": ansi(`${source("x")}${"; a long line of comment\r\n".repeat(4000)}; Größe\r\n`),
  "display_letters.kmc": ansi(source("Gr\x81n \x84")),
};

let server, browser, page;

async function eventually(check) {
  for (const deadline = Date.now() + 40_000; ; await sleep(300)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

const textOf = async (selector) => (await page.locator(selector).allInnerTexts()).join("\n").replaceAll("\u00A0", " ");
const shows = (selector, pattern) => eventually(async () => assert.match(await textOf(selector), pattern));
const errors = (count) => shows("#status\\.problems", new RegExp(`^\\s*${count}\\s`));

async function open(name) {
  await page.locator(`.explorer-folders-view .monaco-list-row[aria-label="${name}"]`).dblclick();
  await shows(".tab.active", new RegExp(name));
}

async function run(command) {
  await page.keyboard.press("F1");
  await page.keyboard.insertText(command);
  await shows(".quick-input-list .monaco-list-row.focused", new RegExp(command));
  await page.keyboard.press("Enter");
  await sleep(500);
}

async function configure(more) {
  await run("Preferences: Open User Settings");
  await shows(".tab.active", /settings\.json/);
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(settingsWith(more));
  await page.keyboard.press("Control+s");
}

async function goTo(line, column) {
  await page.keyboard.press("Control+g");
  await page.keyboard.insertText(`${line}:${column}`);
  await page.keyboard.press("Enter");
}

async function addCommentAndSave() {
  await page.keyboard.press("Control+End");
  await page.keyboard.type(";");
  await page.keyboard.press("Control+s");
}

before(async () => {
  for (const [name, [bytes]] of Object.entries(samples)) write(`real/${name}`, bytes);
  for (const [name, bytes] of Object.entries(hard)) write(`real/${name}`, bytes);
  write("real/linked.kmc", 'eDIPTFT43-A "x"\nInclude <inc\\a.kmi>\nMacro: 1\n#GP Width,1\n');
  write("real/inc/a.kmi", "Width = 42\nB = Nope");
  write("real/variant.kmc", 'eDIPTFT43-A "x"\nMacro: 1\n#GP Big,1\n');
  write("real/table.kmc", 'eDIPTFT43-A "x"\nSize = 1\nStringTable: <texts.csv>\n');
  write("real/texts.csv", ansi("id,0\r\nSize,Größe\r\n"));
  symlinkSync("real", workspace);
  write("data/User/settings.json", settingsWith({}));

  const env = { ...process.env, HOME: scratch, EXTENSIONS_GALLERY: "{}" };
  const vsix = fileURLToPath(new URL("../../build/edipc.vsix", import.meta.url));
  execFileSync("node", [entry, ...folders, "--install-extension", vsix], { env });
  server = spawn("node", [entry, ...folders, "--bind-addr", "127.0.0.1:0", "--auth", "none",
    "--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"], { env, detached: true });
  let address;
  for await (const line of createInterface(server.stdout)) {
    address = line.match(/http:\/\/127\.0\.0\.1:\d+/)?.[0];
    if (address) break;
  }
  server.stdout.resume();
  server.stderr.resume();
  browser = await chromium.launch({ executablePath: "/usr/bin/chromium", args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
  page = await browser.newPage({ viewport: { width: 1100, height: 700 } });
  page.setDefaultTimeout(60_000);
  await page.goto(`${address}/?folder=${workspace}`);
  // The first error shows that the extension has started.
  await open("variant.kmc");
  await errors(1);
  await run("View: Close All Editors");
});

afterEach(async (context) => {
  if (process.env.EDIPC_SCREENS) await page.screenshot({ path: join(process.env.EDIPC_SCREENS, `${context.name.slice(0, 20)}.png`) });
  await page.keyboard.press("Escape");
  await run("View: Close All Editors");
});

after(async () => {
  await browser?.close();
  process.kill(-server.pid);
  await once(server, "exit");
  rmSync(scratch, { recursive: true, maxRetries: 5 });
});

test("through a link, an include opens as the workspace's file, and its mended error goes", async () => {
  await open("linked.kmc");
  await errors(1);
  await goTo(4, 7);
  await page.keyboard.press("F12");
  await shows(".monaco-breadcrumbs", /^inc\s+a\.kmi/);
  await page.keyboard.press("Control+End");
  await page.keyboard.press("Control+Backspace");
  await page.keyboard.type("1 ");
  await page.keyboard.press("Control+s");
  await errors(0);
});

test("sources open in their own encoding, and keep it", async () => {
  for (const [name, [bytes, text]] of Object.entries(samples)) {
    await open(name);
    await shows(".view-lines", new RegExp(text));
    await addCommentAndSave();
    await eventually(() => assert.deepEqual(read(name), Buffer.concat([bytes, ansi(";")]), name));
  }
});

test("where the guess fails, nothing is destroyed", async () => {
  for (const [name, bytes] of Object.entries(hard)) {
    await open(name);
    await sleep(3000);
    await addCommentAndSave();
    await sleep(2000);
    assert.ok(read(name).subarray(0, bytes.length).equals(bytes), name);
  }
  // Since version 1.100 the extension has reopened it by itself.
  if (read("display_letters.kmc").length > hard["display_letters.kmc"].length) return;
  await run("Change File Encoding");
  for (const choice of ["Reopen with Encoding", "ISO 8859-1"]) {
    await page.keyboard.insertText(choice);
    await shows(".quick-input-list .monaco-list-row.focused", new RegExp(choice));
    await page.keyboard.press("Enter");
  }
  await sleep(3000);
  await addCommentAndSave();
  await eventually(() => assert.deepEqual(read("display_letters.kmc"), Buffer.concat([hard["display_letters.kmc"], ansi(";")])));
  await run("Notifications: Clear All Notifications");
});

test("a rename does not destroy a string table", async () => {
  await open("table.kmc");
  // A key that comes before the editor is ready does nothing.
  await eventually(async () => {
    await goTo(2, 2);
    await page.keyboard.press("F2");
    await page.locator(".rename-input").waitFor({ timeout: 3000 });
  });
  await page.locator(".rename-input").fill("Extent");
  await page.keyboard.press("Enter");
  await eventually(async () => assert.ok(read("texts.csv").includes("Extent") || /texts\.csv is not read/.test(await textOf(".notification-toast"))));
  assert.ok(read("texts.csv").includes(ansi("Größe")));
});

test("changed settings apply at once, and wrong ones are explained", async () => {
  await open("variant.kmc");
  await errors(1);
  await configure({ "edipc.arguments": ["-D Big=3"] });
  await errors(0);
  await configure({ "edipc.arguments": ["--no-such-flag"] });
  await shows(".notification-toast", /edipc\.arguments is wrong/);
  await configure({ "edipc.path": "no-such-program" });
  await shows(".notification-toast", /no-such-program.*did not start/);
  await configure({});
  await errors(1);
});
