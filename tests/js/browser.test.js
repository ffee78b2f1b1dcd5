import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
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

test("a host on the pseudo-terminal draws on the same screen", async () => {
  const old = await live.screen();
  execFileSync(program, ["send", "--port", "tty", "#DI"], { cwd: live.folder });
  await live.screenOtherThan(old);
});

test("an edit rebuilds, an error shows in place, and project text stays text", async () => {
  const old = await live.screen();
  live.edit("texts.csv", "Living room", "Kitchen");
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
