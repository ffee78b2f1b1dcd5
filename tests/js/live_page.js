// A copy of the thermostat sample, served by `edipc simulate --web` and open in Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

import { program } from "./program.js";

export async function openLivePage(sample = "thermostat") {
  const folder = mkdtempSync(join(tmpdir(), "edipc-"));
  cpSync(fileURLToPath(new URL(`../../samples/${sample}`, import.meta.url)), folder, { recursive: true });
  const server = spawn(program, ["simulate", `${sample}.kmc`, "--web", "--pty", "tty"],
    { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  let url;
  for await (const line of createInterface(server.stdout)) {
    url = line.match(/http:\S+/)?.[0];
    if (url) break;
  }
  const browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(url);
  await page.waitForFunction(() => document.getElementById("screen").naturalWidth > 0);

  return {
    folder,
    url,
    page,
    edit(file, before, after) {
      writeFileSync(join(folder, file), readFileSync(join(folder, file), "utf8").replace(before, after));
    },
    screen: () => page.getAttribute("#screen", "src"),
    screenOtherThan: (old) => page.waitForFunction((src) => document.getElementById("screen").src !== src, old),
    async close() {
      await browser.close();
      server.kill();
      await once(server, "exit");
      rmSync(folder, { recursive: true });
    },
  };
}
