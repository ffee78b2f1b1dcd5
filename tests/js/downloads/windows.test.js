// What is Windows's own, as far as Wine can show it.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";

import {
  awaitLine, binary, command, displayAt, edipc, folder, fullName, ordinary, read, refused, root, run, start, succeed, winePrefix,
  write,
} from "./download.js";

const project = "eDIPTFT43-A\nInclude <Teile\\GRÖßE.kmi>\nMacro: 1\n#GP Width,1\n";
function writeProject(place) {
  write(`${place}/teile/größe.kmi`, "Width = 42\n");
  return write(`${place}/日本語 😀.kmc`, project);
}
const expected = ordinary("build", writeProject("plain"), "-o", "-").bytes;

succeed(["x86_64-w64-mingw32-gcc-posix", "-municode", "-Wall", "-Wextra", "-Werror", join(root, "tests/js/downloads/explorer.c"), "-o", "explorer.exe"]);

function addToRegistry(text) {
  write("keys.reg", `REGEDIT4\n\n${text}\n`);
  succeed(["wine", "reg", "import", "keys.reg"]);
}

test("it needs only DLLs that Windows has", () => {
  const names = [...succeed(["x86_64-w64-mingw32-objdump", "-p", binary]).out.matchAll(/DLL Name: (\w+)/g)].map(([, name]) => name.toLowerCase());
  assert.ok(names.includes("kernel32"));
  const own = ["advapi32", "cfgmgr32", "kernel32", "msvcrt", "mswsock", "setupapi", "shell32", "user32", "winmm", "ws2_32"];
  assert.deepEqual(names.filter((name) => !own.includes(name)), []);
});

test("sources that are dropped on it build, and the window waits", () => {
  const sources = [write("dropped/größe.kmc", "eDIPTFT43-A\n"), write("dropped/bad.kmc", "eDIPTFT43-A\nПривет\n")];
  const line = [`Z:${binary}`, ...sources.map(fullName)].map((word) => `"${word}"`).join(" ");
  const dropped = run(["wine", "./explorer.exe", "drop", line, "dropped\\größe.DF"]);
  assert.equal(dropped.status, 1);
  assert.match(dropped.out, /größe\.DF.*bad\.kmc:2.*Привет.*Press Enter to close/);
});

test("a source builds beside itself, with any letters and at any depth", () => {
  const deep = Array(8).fill("ein sehr langer Ordnername für Проекты").join("/");
  assert.match(edipc(fullName(writeProject(deep))).out, /日本語 😀\.DF/);
  assert.ok(read(`${deep}/日本語 😀.DF`).equals(expected));
  edipc("build", `\\\\?\\${fullName(`${deep}/日本語 😀.kmc`)}`, "-o", `${deep.replaceAll("/", "\\")}\\neu\\ü.DF`);
  assert.ok(read(`${deep}/neu/ü.DF`).equals(expected));
});

test("drives and network shares are read, from the command line and from a source", () => {
  writeProject("drive");
  symlinkSync(join(folder, "drive"), join(winePrefix, "dosdevices/p:"));
  mkdirSync(join(winePrefix, "dosdevices/unc/server"), { recursive: true });
  symlinkSync(join(folder, "drive"), join(winePrefix, "dosdevices/unc/server/share"));
  for (const place of ["p:\\", "\\\\server\\share\\"]) {
    assert.ok(edipc("build", `${place}日本語 😀.kmc`, "-o", "-").bytes.equals(expected), place);
    write("far.kmc", project.replace("<", `<${place}`));
    assert.ok(edipc("build", "far.kmc", "--werror", "-o", "-").bytes.equals(expected), place);
  }
  // Make and Ninja take a drive's colon as it is.
  edipc("build", "P:\\日本語 😀.kmc", "-o", "P:\\out.DF", "--depfile", "out.d");
  assert.match(`${read("out.d")}`, /^P:\/out\.DF: \\\n {2}P:\/日本語\\ 😀\.kmc/);
  // A drive that this computer lacks is another computer's.
  write("drive/moved.kmc", project.replace("<", "<Q:\\Alt\\"));
  assert.match(edipc("build", "drive/moved.kmc").err, /another computer/);
});

test("an output that another program holds leaves all outputs as they were", async () => {
  write("held/out.DF", "old");
  write("held/out.h", "old");
  const holder = start(["wine", "./explorer.exe", "hold", "held\\out.DF"]);
  await awaitLine(holder.stdout, /held/);
  assert.match(refused(1, "build", "plain/日本語 😀.kmc", "-o", "held/out.DF", "--header", "held/out.h"), /out\.DF: another program has it open/);
  assert.deepEqual([`${read("held/out.DF")}`, `${read("held/out.h")}`, readdirSync(join(folder, "held"))], ["old", "old", ["out.DF", "out.h"]]);
  holder.stdin.end("\n");
  await holder.ended;
  edipc("build", "plain/日本語 😀.kmc", "-o", "held/out.DF");
  assert.ok(read("held/out.DF").equals(expected));
});

test("names that differ only in case are one file, and NUL is none", () => {
  write("same.kmc", "eDIPTFT43-A\n");
  assert.match(refused(1, "build", "same.kmc", "-o", "SAME.KMC"), /one of the inputs/);
  assert.match(refused(1, "build", "same.kmc", "-o", "a.DF", "--manifest", "A.df"), /two outputs have this name/);
  edipc("build", "same.kmc", "-o", "NUL");
  assert.ok(!existsSync(join(folder, "NUL")));
});

test("an input that is locked for a moment is waited for", async () => {
  const source = write("locked/p.kmc", "eDIPTFT43-A\n");
  const holder = start(["wine", "./explorer.exe", "lock", source]);
  await awaitLine(holder.stdout, /held/);
  assert.match(refused(1, "build", source), /p\.kmc: another program has it open/);
  const build = start([...command, "build", source]);
  await sleep(1000);
  holder.stdin.end("\n");
  assert.equal((await build.ended)[0], 0);
});

test("convert expands the wildcards that the shell leaves, but not to hidden files, folders or short names", () => {
  for (const name of ["a.png", "B.PNG", "hidden.png", "a long name.png_old", "folder.png/c.png"]) write(`wild/${name}`, read("samples/timer/clock.png"));
  succeed(["wine", "attrib", "+h", "wild\\hidden.png"]);
  edipc("convert", "wild\\*.png", "-o", "icons\\");
  assert.deepEqual(readdirSync(join(folder, "icons")).map((name) => name.toLowerCase()).sort(), ["a.g16", "b.g16"]);
});

test("a batch file's quoted folder ends its word, or the slip is named", () => {
  write("batch files/p.kmc", "eDIPTFT43-A\nMacro: 1\n#GP Big,1\n");
  const batch = (flags) => run(["wine", "cmd", "/c", fullName(write("batch files/make.bat", `@"Z:${binary}" build "%~dp0p.kmc" ${flags}\r\n`))]);
  assert.equal(batch('-I "%~dp0" -I "%~dp0" -D Big -o big.DF').status, 0);
  assert.ok(read("big.DF").equals(ordinary("build", "batch files/p.kmc", "-D", "Big", "-o", "-").bytes));
  assert.match(batch('-I "a\\" -I "b\\" -D Big').err, /before a closing quote/);
  assert.match(batch("-D 'Big=1'").err, /double quotes/);
  assert.match(batch("/?").out, /--depfile/);
  assert.ok(!existsSync(join(folder, "batch files/p.DF")));
});

test("a font is found in the Fonts folder by the family that Windows lists", () => {
  const file = "/usr/share/wine/fonts/tahomabd.ttf";
  cpSync(file, join(winePrefix, "drive_c/windows/Fonts/TAHOMABD.TTF"));
  const drawn = edipc("font", "Tahoma", "--bold", "--size", "16", "-o", "-");
  assert.doesNotMatch(drawn.err, /not installed/);
  assert.equal(drawn.out, ordinary("font", file, "--size", "16", "-o", "-").out);
});

test("SetupAPI's ports are listed and chosen by usb:, and a slow FTDI adapter gets a hint", async () => {
  const device = (id, port, more) => `[HKEY_LOCAL_MACHINE\\System\\CurrentControlSet\\Enum\\${id}]
"ClassGUID"="{4D36E978-E325-11CE-BFC1-08002BE10318}"
"DeviceDesc"="USB Serial Port"
"Mfg"="Maker"
[HKEY_LOCAL_MACHINE\\System\\CurrentControlSet\\Enum\\${id}\\Device Parameters]
"PortName"="${port}"
${more}
`;
  addToRegistry(device("FTDIBUS\\VID_0403+PID_6001+A50285BIA\\0000", "COM117", '"LatencyTimer"=dword:00000010') +
    device("USB\\VID_10C4&PID_EA60\\0001", "COM23", "") + device("ACPI\\PNP0400\\0", "LPT1", ""));
  const listed = edipc("ports", "--json");
  assert.deepEqual(JSON.parse(listed.out).filter((port) => port.maker).map(({ path, usb_id, serial }) => [path, usb_id, serial]),
    [["COM23", "10c4:ea60", "0001"], ["COM117", "0403:6001", "A50285BI"]]);
  assert.match(listed.err, /COM117.*16 ms.*Latency Timer/);
  await displayAt(117);
  write("small.DF", expected);
  const flashed = edipc("flash", "small.DF", "--port", "usb:A50285BI");
  assert.match(flashed.out, /: verified/);
  assert.match(flashed.err, /Latency Timer/);
});

test("what Windows lacks is refused by name", () => {
  assert.match(refused(2, "simulate", "--pty", "x"), /no pseudo-terminals[^]*--listen/);
  assert.match(refused(3, "info", "--port", "/dev/spidev0.0"), /no SPI/);
  assert.match(refused(3, "info", "--port", "COM99"), /cannot open COM99[^]*edipc ports/);
});

test("a console shows UTF-8 text, and a pipe gets no colour", () => {
  write("größe.kmc", "eDIPTFT43-A\nInclude <Привет.kmi>\n");
  const shown = run(["script", "--quiet", "--return", "--command", `wine '${binary}' größe.kmc`, "/dev/null"]);
  assert.equal(shown.status, 1);
  assert.match(stripVTControlCharacters(shown.out), /größe\.kmc:2[^]*Привет\.kmi/);
  const piped = refused(1, "größe.kmc");
  assert.equal(stripVTControlCharacters(piped), piped);
});

test("Ctrl-C ends a flash with its unit logged, and frees the port", async () => {
  const port = await displayAt(31, "--baud", "9600");
  ordinary("build", "samples/thermostat/thermostat.kmc", "-o", "large.DF");
  const flash = start([...command, "flash", "large.DF", "--port", port, "--baud", "9600", "--log", "stopped.jsonl", "--trace"]);
  await awaitLine(flash.stderr, /(\b[0-9A-F]{2} ){40}/);
  flash.stderr.resume();
  flash.kill("SIGINT");
  assert.notEqual((await flash.ended)[0], 0);
  assert.match(`${read("stopped.jsonl")}`, /"failed".*interrupted/);
  assert.match(edipc("info", "--port", port, "--baud", "9600").out, /eDIPTFT43/);
});
