// The program in dist/ that EDIPC_SYSTEM names, beside the ordinary build, in a scratch folder.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

import { program } from "../program.js";

export const system = process.env.EDIPC_SYSTEM;
export const onWindows = system.startsWith("windows");
export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const shared = join(root, "../shared");
export const download = join(root, "dist", system);
export const binary = join(download, onWindows ? "edipc.exe" : "edipc");

const scratch = mkdtempSync(join(tmpdir(), "edipc-"));
export const folder = join(scratch, "work");
export const winePrefix = join(scratch, "wine");
cpSync(join(download, "samples"), join(folder, "samples"), { recursive: true });

// Without the overrides, Wine would offer to download .NET and a browser.
const env = { ...process.env, LC_ALL: "C.UTF-8", WINEPREFIX: winePrefix, WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=" };
export const command = [...{ "windows-x86_64": ["wine"], "linux-aarch64": ["qemu-aarch64-static"] }[system] ?? [], binary];
const children = [];

if (onWindows) {
  // Started apart, or Wine's services would hold the first command's output open.
  mkdirSync(winePrefix);
  spawnSync("wineserver", ["--persistent=600"], { env, stdio: "ignore" });
  spawnSync("wine", ["wineboot", "--init"], { env, stdio: "ignore" });
}

after(() => {
  for (const child of children) child.kill("SIGKILL");
  if (onWindows) spawnSync("wineserver", ["--kill"], { env });
  if (onWindows) spawnSync("wineserver", ["--wait"], { env });
  rmSync(scratch, { recursive: true, maxRetries: 5 });
});

export function run([name, ...words], options = {}) {
  const { status, stdout, stderr } = spawnSync(name, words, { cwd: folder, env, timeout: 300_000, maxBuffer: 1 << 26, ...options });
  return { status, bytes: stdout, out: `${stdout}`, err: `${stderr}` };
}

export function succeed(words, options) {
  const result = run(words, options);
  assert.equal(result.status, 0, `${words.join(" ")}\n${result.out}${result.err}`);
  return result;
}

export const edipc = (...words) => succeed([...command, ...words]);
export const ordinary = (...words) => succeed([program, ...words]);

export function refused(status, ...words) {
  const result = run([...command, ...words]);
  assert.equal(result.status, status, result.err);
  return result.err;
}

export function start([name, ...words]) {
  const child = spawn(name, words, { cwd: folder, env });
  child.ended = once(child, "close");
  children.push(child);
  return child;
}

/** The first match in the lines to come. */
export async function awaitLine(stream, pattern) {
  for await (const line of createInterface(stream)) {
    if (pattern.test(line)) return line.match(pattern)[0];
  }
  assert.fail(`no line matched ${pattern}`);
}

export const read = (name) => readFileSync(join(folder, name));

export function write(name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
  return name;
}

/** The program's own name for a file in the scratch folder, from the root. */
export const fullName = (name) => (onWindows ? `Z:${join(folder, name).replaceAll("/", "\\")}` : join(folder, name));

/** Starts the ordinary build's virtual display, and gives the serial port's name. */
export async function displayAt(number, ...flags) {
  const link = `tty${number}`;
  await awaitLine(start([program, "simulate", "--pty", link, ...flags]).stdout, /is at/);
  if (!onWindows) return link;
  symlinkSync(join(folder, link), join(winePrefix, "dosdevices", `com${number}`));
  return `COM${number}`;
}

/** The word OUT stands for an output file with this ending. */
export function assertSameOutput(ending, ...words) {
  const into = (name) => words.map((word) => (word === "OUT" ? name + ending : word));
  edipc(...into("ours/out"));
  ordinary(...into("theirs/out"));
  assert.ok(read(`ours/out${ending}`).equals(read(`theirs/out${ending}`)), words.join(" "));
}
