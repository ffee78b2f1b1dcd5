// From saving an edit of the thermostat sample until Chromium has decoded the new screen.
import { setTimeout } from "node:timers/promises";

import { openLivePage } from "../js/live_page.js";

const live = await openLivePage();
await live.page.evaluate(() => {
  document.getElementById("screen").onload = () => (window.loaded = Date.now());
});
const times = [];
for (let x = 38; x < 59; ++x) {
  await setTimeout(400 + x);
  const saved = Date.now();
  live.edit("thermostat.kmc", `#ZL ${x},11`, `#ZL ${x + 1},11`);
  await live.page.waitForFunction((time) => window.loaded > time, saved);
  times.push((await live.page.evaluate(() => window.loaded)) - saved);
}
await live.close();
times.sort((a, b) => a - b);
console.log(`edit to page: ${times[10]} ms at the median, ${times.at(-1)} at worst (target: 200)`);
