// The static programs, where there is nothing else.
import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";

import { awaitLine, binary, command, download, folder, ordinary, read, root, run, start, succeed, system, write } from "./download.js";

cpSync(binary, join(folder, "edipc"));
if (command.length > 1) cpSync(`/usr/bin/${command[0]}`, join(folder, command[0]));
const inEmptyRoot = [...(process.getuid() === 0 ? [] : ["unshare", "--map-root-user"]), "/usr/sbin/chroot", folder,
  ...command.slice(0, -1).map((name) => `/${name}`), "/edipc"];
const edipc = (...words) => succeed([...inEmptyRoot, ...words]);
const nativeOnly = { skip: command.length > 1 && "it is for another processor" };

test("it is one static file", () => {
  assert.match(succeed(["file", binary]).out, /statically linked/);
});

test("in an empty root, the starter and the samples build and pass their UI tests", () => {
  edipc("init", "starter");
  assert.ok(edipc("build", "starter/project.kmc", "--werror", "-o", "-").bytes.equals(ordinary("build", "starter/project.kmc", "-o", "-").bytes));
  for (const name of readdirSync(join(folder, "samples"))) {
    const stem = `samples/${name}/${name}`;
    if (!existsSync(join(folder, `${stem}.kmc`))) continue;
    assert.match(edipc("preview", `${stem}.kmc`, "--werror", "--script", `${stem}.uitest`).out, /expectations hold/);
  }
});

test("in an empty root, code pages work and a missing font is named", () => {
  write("old.kmc", Buffer.from('eDIPTFT43-A\nWinFont: 1, "Arial", 204,0, 32-255, 16\nMacro: 1\n#ZF 1\n#ZL 0,0,"\xCF\xF0\xE8"\n', "latin1"));
  const built = edipc("build", "old.kmc", "--encoding", "CP1251");
  assert.match(built.err, /old.kmc:2:\d+: warning: "Arial" is not installed; using "Liberation Sans"/);
  assert.ok(read("old.DF").equals(ordinary("build", "old.kmc", "--encoding", "CP1251", "-o", "-").bytes));
});

test("in an empty root, the live page is served and a flash verifies", async () => {
  const server = start([...inEmptyRoot, "simulate", "--listen", "0"]);
  const port = await awaitLine(server.stdout, /tcp:\S+/);
  assert.match(edipc("flash", "samples/thermostat/thermostat.kmc", "--port", port).out, /: verified/);
  write("etc/hosts", "127.0.0.1 localhost\n");
  assert.match(edipc("info", "--port", port.replace("127.0.0.1", "localhost")).out, /eDIPTFT43/);
  const url = await awaitLine(start([...inEmptyRoot, "simulate", "--web"]).stdout, /http:\S+/);
  assert.match(await (await fetch(url)).text(), /id="screen"/);
});

test("CMake finds the unpacked download", nativeOnly, () => {
  succeed(["cmake", "-G", "Ninja", "-S", "samples/cmake_project", "-B", "images", `-DCMAKE_PREFIX_PATH=${download}`]);
  assert.match(run(["ninja", "-C", "images"]).out, /Building the display image/);
  assert.match(run(["ninja", "-C", "images"]).out, /no work to do/);
});

test("the commands of the manual's CI jobs work, with GNU's tools and with Alpine's BusyBox", nativeOnly, async (context) => {
  const archive = readdirSync(join(root, "dist")).find((name) => name.endsWith(`-${system}.tar.gz`));
  const server = createServer((_, response) => response.end(readFileSync(join(root, "dist", archive))));
  context.after(() => server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const jobs = [...readFileSync(join(root, "docs/builds.md"), "utf8").matchAll(/```yaml\n([^`]*)```/g)].map(([, job]) => job);
  assert.equal(jobs.length, 2);
  for (const [index, job] of jobs.entries()) {
    const place = `job${index}`;
    ordinary("init", place);
    write(`${place}/project.uitest`, "expect nothing\n");
    const tools = job.includes("alpine") ? ["wget", "tar"].map((name) => `${name}() { busybox ${name} "$@"; }`) : [];
    const lines = [...job.matchAll(/- (?:run: )?(.*\.edipc.*)/g)].map(([, line]) => line);
    const shell = start(["env", "-i", "PATH=/usr/bin", `EDIPC_URL=http://127.0.0.1:${server.address().port}/${archive}`,
      "sh", "-ec", [`cd ${place}`, ...tools, ...lines].join("\n")]);
    await awaitLine(shell.stdout, /expectations? holds?/);
    assert.deepEqual(await shell.ended, [0, null]);
    assert.ok(read(`${place}/project.DF`).equals(ordinary("build", `${place}/project.kmc`, "-o", "-").bytes));
  }
});
