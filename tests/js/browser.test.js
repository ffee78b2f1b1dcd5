import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { after, before, test } from "node:test";

import { openLivePage } from "./live_page.js";
import { program } from "./program.js";

let live;
before(async () => (live = await openLivePage()));
after(() => live.close());

/** Waits until the page shows the very pixels of one of the sample's expected screens. */
async function expectScreen(name) {
  const expected = `data:image/png;base64,${readFileSync(join(live.folder, "screens", name), "base64")}`;
  await live.page.evaluate(async (src) => {
    window.pixelsOf = (image) => {
      const context = new OffscreenCanvas(480, 272).getContext("2d");
      context.drawImage(image, 0, 0);
      return context.getImageData(0, 0, 480, 272).data;
    };
    const image = Object.assign(new Image(), { src });
    await image.decode();
    window.expected = window.pixelsOf(image);
  }, expected);
  await live.page.waitForFunction(() =>
    window.pixelsOf(document.getElementById("screen")).every((value, at) => value === window.expected[at]));
}

async function click(x, y) {
  const box = await live.page.locator("#screen").boundingBox();
  await live.page.mouse.click(box.x + (x * box.width) / 480, box.y + (y * box.height) / 272);
}

async function statusOf(path, options) {
  const [response] = await once(request(live.url, { path, ...options }).end(), "response");
  response.resume();
  return response.statusCode;
}

async function bodyOf(path, options) {
  const [response] = await once(request(live.url, { path, ...options }).end(), "response");
  return text(response);
}

test("a click on a key changes the screen and shows the reply", async () => {
  await expectScreen("start.png");
  const start = await live.screen();
  await click(347, 100);
  await live.screenOtherThan(start);
  await live.page.locator("#replies", { hasText: "18" }).waitFor();
  await click(425, 22);
  await expectScreen("german.png");
  assert.equal(await live.page.inputValue("#page"), "1");
  assert.match(await live.page.textContent("#objects"), /Background/);
});

async function sendCommand(line) {
  await live.page.fill("#command", line);
  await live.page.press("#command", "Enter");
}

test("the pointer names its dot, its colour and the line that drew it", async () => {
  const point = async () => {
    const { width, height } = await live.page.locator("#screen").boundingBox();
    await live.page.hover("#screen", { position: { x: (2.5 * width) / 480, y: (200.5 * height) / 272 } });
  };
  await point();
  await live.page.locator("#line", { hasText: "#UI" }).waitFor();
  assert.equal(await live.page.textContent("#place"), "2,200");
  const line = Number((await live.page.textContent("#origin")).match(/thermostat\.kmc:(\d+)/)[1]);
  assert.match(readFileSync(join(live.folder, "thermostat.kmc"), "utf8").split("\n")[line - 1], /#UI 0,0, *Background/);

  await sendCommand("#RF 0,190,9,209, 3");
  await point();
  await live.page.locator("#origin", { hasText: "from the host" }).waitFor();
  assert.equal(await live.page.textContent("#colour"), "RGB 255,0,0");
  await sendCommand("#RF 0,190");
  await live.page.locator("#answer.failed", { hasText: "is missing its parameter" }).waitFor();
});

test("touch areas are outlined with their codes, and the backlight shows", async () => {
  await sendCommand('#AT 120,136,239,203,77,78,""');
  await live.page.check("#outline");
  const outline = await live.page.locator("#areas div", { hasText: "key 77/78" }).boundingBox();
  const screen = await live.page.locator("#screen").boundingBox();
  assert.deepEqual([outline.x - screen.x, outline.width, 2 * outline.height].map(Math.round),
    [screen.width / 4, screen.width / 4, screen.height / 2].map(Math.round));
  await live.page.uncheck("#outline");
  await sendCommand("#YH 0");
  await live.page.locator('#matrix[values^="0.15 "]').waitFor({ state: "attached" });
});

test("a recording becomes a test that passes, and overwrites nothing", async () => {
  writeFileSync(join(live.folder, "recording-1.uitest"), "mine");
  await live.page.click("#record");
  await live.page.locator("#record.on").waitFor();
  await expectScreen("start.png");
  await click(425, 22);
  await expectScreen("german.png");
  await live.page.selectOption("#macro", { index: 0 });
  const name = (await live.page.locator("#macro option").first().textContent()).split(" ")[0];
  await live.page.click("#run");
  await sendCommand("#DI");
  await live.page.click("#record");
  await live.page.locator("#answer", { hasText: "Saved recording-2.uitest" }).waitFor();
  assert.equal(readFileSync(join(live.folder, "recording-1.uitest"), "utf8"), "mine");
  assert.match(readFileSync(join(live.folder, "recording-2.uitest"), "utf8"), new RegExp(`touch 42[45],2[12][^]*#M. ${name}\\n[^]*#DI`));
  assert.match(execFileSync(program, ["preview", "thermostat.kmc", "--script", "recording-2.uitest"], { cwd: live.folder, encoding: "utf8" }),
    /all [3-9] expectations hold/);
});

test("a monochrome display shows in its panel's colours", async () => {
  const timer = await openLivePage("timer");
  try {
    await timer.page.selectOption("#panel", "black on amber");
    const shot = (await timer.page.locator("#screen").screenshot()).toString("base64");
    const corner = await timer.page.evaluate(async (data) => {
      const image = Object.assign(new Image(), { src: `data:image/png;base64,${data}` });
      await image.decode();
      const context = new OffscreenCanvas(9, 9).getContext("2d");
      context.drawImage(image, 0, 0);
      return [...context.getImageData(5, 5, 1, 1).data];
    }, shot);
    assert.deepEqual(corner, [250, 165, 20, 255]);
  } finally {
    await timer.close();
  }
});

test("a host on the pseudo-terminal draws on the same screen", async () => {
  const old = await live.screen();
  execFileSync(program, ["send", "--port", "tty", "#DI"], { cwd: live.folder });
  await live.screenOtherThan(old);
});

test("the host's commands show decoded, and its mistakes are marked", async () => {
  execFileSync(program, ["send", "--port", "tty", "#UI 0,0,99"], { cwd: live.folder });
  await live.page.locator("#trace .faulty", { hasText: "> #UI 0,0,99" }).waitFor();
  await live.page.locator("#diagnostics .warning", { hasText: "picture 99 is never defined" }).waitFor();
});

test("the zoom is a whole number in any window", async () => {
  const width = (dots) => live.page.waitForFunction((wanted) => document.getElementById("screen").width === wanted, dots);
  await live.page.setViewportSize({ width: 1700, height: 1000 });
  await width(960);
  await live.page.setViewportSize({ width: 1280, height: 720 });
  await width(480);
  await live.page.selectOption("#zoom", "3");
  await width(1440);
  await live.page.selectOption("#zoom", "0");
  await width(480);
});

test("a saved file leaves the page on its screen and language, and keys have names", async () => {
  await live.page.click("#restart");
  await expectScreen("start.png");
  await click(425, 22);
  await expectScreen("german.png");
  await live.page.locator("#key", { hasText: /^key [A-Z]/ }).waitFor();
  await click(347, 100);
  await live.page.waitForFunction(() => /18.*\s*$/.test(document.getElementById("replies").textContent));
  const night = await live.screen();
  live.edit("thermostat.kmc", '"Thermostat"', '"Saved"');
  await live.page.locator("#title", { hasText: "Saved" }).waitFor();
  assert.equal(await live.screen(), night);
  live.edit("thermostat.kmc", '"Saved"', '"Thermostat"');
  await live.page.locator("#title", { hasText: "Thermostat" }).waitFor();
});

test("an edit rebuilds, an error shows in place, and project text stays text", async () => {
  const old = await live.screen();
  live.edit("texts.csv", "Living room,Wohnzimmer", "Kitchen,Küche");
  await live.screenOtherThan(old);
  const markup = "<img src=x onerror=alert(1)>";
  live.edit("thermostat.kmc", '"Thermostat"', `"${markup}"`);
  await live.page.locator("#title", { hasText: markup }).waitFor();
  live.edit("thermostat.kmc", "#TC 0", `#QQ "${markup}"`);
  await live.page.locator("#diagnostics .error", { hasText: markup }).waitFor();
  assert.equal(await live.page.locator("img").count(), 1);
});

test("foreign hosts and origins are refused, and no file is served", async () => {
  assert.equal(await statusOf("/"), 200);
  assert.equal(await statusOf("/", { headers: { Host: "example.test" } }), 403);
  assert.equal(await statusOf("/event?type=restart", { method: "POST", headers: { Origin: "http://example.test" } }), 403);
  assert.equal(await statusOf("/thermostat.kmc"), 404);
  assert.equal(await statusOf("/../texts.csv"), 404);
});

test("each refusal says why, and what to do", async () => {
  const { port } = new URL(live.url);
  assert.match(await bodyOf("/", { headers: { Host: "localhost:1" } }), new RegExp(`port 1, but .* port ${port}.*forwarded.*--web-port 1 `));
  assert.match(await bodyOf("/", { headers: { Host: "example.test" } }), /'example.test'.*Open http:\/\/127/);
  assert.match(await bodyOf("/event", { method: "POST", headers: { Origin: "http://example.test" } }), /page of 'http:\/\/example.test'/);
  assert.match(await bodyOf("/event?type=dance", { method: "POST" }), /no event of the type 'dance'/);
  assert.match(await bodyOf("/thermostat.kmc"), /no files/);
  await sendCommand(`#ZL 0,0,"${"x".repeat(5000)}"`);
  await live.page.locator("#answer.failed", { hasText: "longer than 4096 bytes" }).waitFor();
});
