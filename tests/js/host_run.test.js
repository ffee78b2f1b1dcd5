// UI tests with a host's program in the loop.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import { program } from "./program.js";

const folder = mkdtempSync(join(tmpdir(), "edipc-"));
after(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, "p.kmc"), `eDIPTFT43-A "Counter"
Include <default_font.kmi>
Up = 1
More = 2
Tick = 7
PowerOnMacro:
  #TC 0
  #AE 0,0
  #ZF 5
  #AT 0,0, 99,49, Up,0, "Up"
  #AT 100,200, 199,249, More,0, "More"
ProcessMacro: Tick
  #SB 27,"A",1,Up
`);

/** @param {string} manner */
const host = (manner, port = "{port}") =>
  `"${process.execPath}" "${fileURLToPath(new URL("test_host.js", import.meta.url))}" ${manner} ${port}`;

/** For waits that must end in vain. Those that must succeed get as long as a loaded machine needs. */
const impatient = ["--timeout", "3000"];

/**
 * @param {string} script
 * @param {string} command
 */
function run(script, command, flags = []) {
  writeFileSync(join(folder, "t.uitest"), script);
  const patience = flags.includes("--timeout") ? [] : ["--timeout", "30000"];
  const words = ["preview", "p.kmc", "-Wno-stand-ins", "--script", "t.uitest", "--run", command, ...patience, ...flags];
  return spawnSync(program, words, { cwd: folder, encoding: "utf8" });
}

/** @param {ReturnType<typeof run>} outcome */
const passes = (outcome) => assert.equal(outcome.status, 0, outcome.stderr);

/**
 * @param {ReturnType<typeof run>} outcome
 * @param {RegExp} message
 */
function fails(outcome, message) {
  assert.match(outcome.stderr, message);
  assert.equal(outcome.status, 1);
}

const counting = `expect text "Count 0"
For: i, 1, 3
  tap Up
EndFor
expect text "Count 3"
expect no text "Count 2"
tap More
tap 3
expect reply 27,"A",1,3
`;

test("steps wait for a host, however it is paced", () => {
  for (const manner of ["quick", "erratic", "restless"]) passes(run(counting, host(manner)));
});

test("an updated screen is the one at rest, and a later run finds it", () => {
  const script = "tap Up\nexpect screen <one.png>\n";
  passes(run(script, host("erratic"), ["--update"]));
  passes(run(script, host("quick", "{number}")));
  passes(run('#ZL 200,10,"Count 1"\nexpect screen <one.png>\n', `"${program}" info --port {port}`));
});

test("wait gives the host each of the display's ticks", () => {
  passes(run('#MD 1,2,Tick,Tick,10\nwait 5500\nexpect text "Count 5"\nexpect no text "Count 6"', host("quick")));
});

test("a text that is there only in the midst of an update does not count", () => {
  fails(run('tap Up\nexpect text "Count 1"', host("doubling"), impatient), /t\.uitest:2:.*"Count 1", but the screen shows .*"Count 2"/);
  fails(run('tap Up\nexpect text "Count 0"', host("quick"), impatient), /t\.uitest:2:.*"Count 1"/);
});

test("a crash fails the test, also after its last step", () => {
  fails(run('tap Up\nexpect text "Up"', host("crashing")), /t\.uitest:2:.*program (was ended by signal 6|ended with status 134)/);
  fails(run('expect text "Up"\ntap Up', host("failing-last")), /t\.uitest:2:1: error: the host's program ended with status 4/);
  fails(run('expect text "Up"', "no-such-program {port}"), /ended with status 127/);
  fails(run('expect text "Up"', "exit 0"), /ended without a word[^]*\{port\} stands for/);
});

test("silence fails the test, and the program is stopped", () => {
  fails(run('tap Up\nexpect text "Up"', host("hanging"), impatient), /silent for 3 s/);
  fails(run('expect text "Up"', "trap 'touch stopped; exit' TERM; sleep 600", ["--timeout", "1000"]), /silent for 1 s: it has not spoken/);
  assert.ok(existsSync(join(folder, "stopped")));
});

test("a host may update the display, even under --werror", () => {
  assert.equal(spawnSync(program, ["build", "p.kmc", "-o", "p.DF"], { cwd: folder }).status, 0);
  passes(run('expect text "Up"', `"${program}" flash p.DF --port {port}`, ["--werror"]));
});

test("a text without its end is named as the cause", () => {
  fails(run('expect text "Open"', host("unfinished"), impatient), /still waits for the end of a command.*"#ZL 0,60,Open"/);
});

test("hosts that end early, never poll or have no protocol can be tested", () => {
  passes(run('expect text "Count 0"', host("one-shot")));
  fails(run('expect text "Count 1"', host("one-shot")), /program has ended/);
  passes(run('expect text "Count 0"', host("write-only")));
  passes(run('expect text "Count 0"', host("plain"), ["--no-protocol"]));
  fails(run('expect text "Count 0"', host("plain"), impatient), /--no-protocol/);
  passes(run('expect text "Hello"', `"${program}" send --port {pty} '#ZL 200,10,"Hello"'`));
});

test("the host's commands are traced and get the build's checks", () => {
  const script = 'tap 5,5\nexpect text "Count 1"';
  const { status, stderr } = run(script, host("careless"), ["--trace"]);
  assert.equal(status, 0, stderr);
  assert.match(stderr, /0\.000 > #RL 200,0,399,49\n[^]* < key 1 {2}; Up\n/);
  assert.match(stderr, /^t\.uitest:1: tap 5,5\n[^]*#MN 99\n +! macro 99 is never defined\n/);
  assert.match(stderr, /warning: the host sent #ZL 470,10,"Far out": .*leaves the screen \[-Wtext-overflow\]/);
  assert.match(stderr, /#MN 99: macro 99 is never defined/);
  assert.match(stderr, /overlaps the key Up/);
  fails(run(script, host("careless"), ["--werror"]), /error: the host sent #MN 99/);
  passes(run(script, host("careless"), ["--werror", "-Wno-text-overflow", "-Wno-undefined-macro", "-Wno-overlapping-keys"]));
});
