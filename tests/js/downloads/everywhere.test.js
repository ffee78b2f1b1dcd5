// What each download must do alike.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";

import lsp from "vscode-languageserver-protocol/node.js";

import {
  assertSameOutput, awaitLine, binary, command, displayAt, download, edipc, folder, onWindows, ordinary, read, refused,
  root, shared, start, succeed, system, write,
} from "./download.js";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const thermostat = "samples/thermostat/thermostat.kmc";
const noShared = !existsSync(join(shared, "corpus")) && "../shared is absent";

test("the archive holds the program and the licences, and has its checksum", () => {
  const dist = join(root, "dist");
  const archive = readdirSync(dist).find((name) => name.includes(`-${system}.`));
  succeed(["sha256sum", "--check", "SHA256SUMS"], { cwd: dist });
  succeed(["cmake", "-E", "tar", "xf", join(dist, archive)]);
  const unpacked = archive.replace(/\.(zip|tar\.gz)$/, "");
  assert.ok(read(join(unpacked, basename(binary))).equals(readFileSync(binary)));
  const listed = [...`${read(`${unpacked}/licences/README.txt`)}`.matchAll(/^(\S+) \d\S*$/gm)].map(([, name]) => name);
  for (const name of [...readdirSync(join(root, "build-release/sources")), "asio", "fonts-liberation2", "glibc"]) {
    assert.ok(listed.includes(name), name);
  }
  for (const name of listed) assert.match(`${read(`${unpacked}/licences/${name}.txt`)}`, /copyright/i, name);
  assert.ok(existsSync(join(download, "LICENSE")));
});

test("it holds every file that its manual sends a user to", () => {
  // architecture.md describes the source tree.
  const pages = ["README.md", ...readdirSync(join(download, "docs")).map((name) => `docs/${name}`)]
    .filter((name) => name.endsWith(".md") && name !== "docs/architecture.md");
  for (const page of pages) {
    const text = readFileSync(join(download, page), "utf8");
    const linked = [...text.matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, name]) => join(page, "..", name));
    const named = text.match(/(?<=[`\s])(editors|samples|docs|licences|cmake)\/[\w./-]*\w/g) ?? [];
    for (const name of [...linked, ...named]) assert.ok(existsSync(join(download, name)), `${page} names ${name}`);
  }
  assert.match(succeed(["cmake", "-E", "tar", "tf", join(download, "editors/edipc.vsix")]).out, /extension\/extension\.js/);
});

test("the corpus gives the vendor's bytes", { skip: noShared }, () => {
  const build = (name) => edipc("build", join(shared, "corpus", name, `${name}.kmc`), "-o", "-", "--werror").bytes;
  for (const name of ["hsi", "compass"]) {
    const expected = readFileSync(join(shared, "corpus", name, "expected.tsv"), "utf8").match(/^file\t.*\t(\w{64})/m)[1];
    assert.equal(sha256(build(name)), expected);
  }
  assert.ok(build("panel240").equals(readFileSync(join(shared, "corpus/panel240/expected.EEP"))));
});

test("the samples pass their UI tests, and give the ordinary build's bytes", () => {
  const names = readdirSync(join(folder, "samples")).filter((name) => existsSync(join(folder, "samples", name, `${name}.kmc`)));
  assert.ok(names.length >= 10);
  for (const name of names) {
    const stem = `samples/${name}/${name}`;
    assert.match(edipc("preview", `${stem}.kmc`, "--werror", "--script", `${stem}.uitest`).out, /expectations hold/);
    assertSameOutput(".h", "build", `${stem}.kmc`, "--emit", "bundle", "-o", "OUT");
  }
  assertSameOutput(".DF", "build", thermostat, "--optimize", "-o", "OUT");
});

test("fonts from files give the same bytes", () => {
  const lines = ["eDIPTFT43-A"];
  for (const file of ["truetype/liberation2/LiberationSerif-Italic.ttf", "truetype/dejavu/DejaVuSans.ttf",
    "opentype/cantarell/Cantarell-Regular.otf", "truetype/inter-vf/Inter-roman.var.ttf"]) {
    cpSync(join("/usr/share/fonts", file), join(folder, basename(file)));
    for (const hinting of [0, 1, 2, 3]) {
      lines.push(`Hinting: ${hinting}`, `Smoothing: ${hinting % 2 ? "$FFC000, $102040" : 0}`);
      for (const [style, size] of [[0, 11], [3, 24], [1, 61]]) {
        lines.push(`WinFont: ${1 + (lines.length % 15)}[${lines.length >> 3}], <${basename(file)}>, 238, ${style}, 32-255, ${size}`);
      }
    }
  }
  assertSameOutput(".DF", "build", write("fonts.kmc", lines.join("\n")), "-o", "OUT");
});

test("shrunk and dithered pictures, profiles, gauges and angles give the same bytes", () => {
  succeed(["convert", "-seed", "1", "-size", "900x700", "plasma:", "-depth", "8", "-write", "photo.png", "-write", "photo.gif",
    "-sampling-factor", "2x2", "-profile", "/usr/share/color/icc/compatibleWithAdobeRGB1998.icc", "photo.jpg"]);
  for (const [file, ...flags] of [["photo.png"], ["photo.png", "--depth", "4"], ["photo.gif"], ["photo.jpg"], ["photo.jpg", "--convert-profile"]]) {
    assertSameOutput(".g16", "convert", file, "--max-size", "333x200", ...flags, "-o", "OUT");
  }
  for (const name of ["compass", "level", "slider", "speed"]) assertSameOutput(".i16", "convert", `samples/gauges/${name}.gauge`, "-o", "OUT");
  const angles = Array.from({ length: 3600 }, (_, angle) => angle).filter((angle) => angle % 1800 !== 900);
  const lines = angles.map((angle) => `#GP SIN(${angle},30001) & 255, (COS(${angle},1001) + TAN(${angle},1001)) & 255`);
  assertSameOutput(".DF", "build", write("angles.kmc", ["eDIPTFT43-A", "Macro: 1", ...lines].join("\n")), "-o", "OUT");
});

test("sources in other encodings give the same bytes as in UTF-8", () => {
  for (const [encoding, text, flag] of [["CP1251", "Привет", "1251"], ["CP932", "日本語", "shift_jis"], ["GBK", "温度", "936"],
    ["ISO-8859-7", "Ωμέγα", "iso-8859-7"], ["UTF-16", "Größe ✓"]]) {
    const source = `eDIPTFT43-A\nFontFallback: "WenQuanYi Micro Hei"\nTextFont: 1, "DejaVu Sans", 16\nMacro: 1\n#ZF 1\n#ZL 0,0, "${text}"\n`;
    write("coded.kmc", succeed(["iconv", "-t", encoding], { input: source }).bytes);
    const built = edipc("build", "coded.kmc", ...(flag ? ["--encoding", flag] : []), "-o", "-").bytes;
    assert.ok(built.equals(ordinary("build", write("plain.kmc", source), "-o", "-").bytes), encoding);
  }
  assert.match(refused(2, "build", "coded.kmc", "--encoding", "klingon"), /unknown encoding 'klingon'/);
});

test("an installed font is found by its family, and a missing one is named", () => {
  assertSameOutput(".fxt", "font", "cantarell", "--size", "20", "--bold", "-o", "OUT");
  assert.match(edipc("font", "Arial Nova Nonesuch", "--size", "20", "-o", "a.fxt").err,
    /"Arial Nova Nonesuch" is not installed; using "Liberation Sans"/);
});

test("a flash through a serial port verifies, and the display shows the project", async () => {
  const port = await displayAt(12);
  edipc("init", "starter");
  const flashed = edipc("flash", "starter/project.kmc", "--port", port, "--require-verify", "--serial", "7", "--log", "units.jsonl");
  assert.match(flashed.out, /: verified/);
  assert.equal(JSON.parse(read("units.jsonl")).serial, 7);
  edipc("screenshot", "--port", port, "-o", "shown.png");
  ordinary("preview", "starter/project.kmc", "-o", "drawn.png");
  succeed(["compare", "-metric", "AE", "shown.png", "drawn.png", "null:"]);
});

test("its own virtual display takes a flash over TCP", async () => {
  const port = await awaitLine(start([...command, "simulate", "--listen", "0"]).stdout, /tcp:\S+/);
  ordinary("build", thermostat, "-o", "t.DF");
  assert.match(edipc("flash", "t.DF", "--port", port).out, /: verified/);
  assert.match(refused(3, "simulate", "--listen", port.split(":")[2]), /cannot listen/);
});

test("the live page is served, and follows an edit", async () => {
  const source = (width) => write("live.kmc", `eDIPTFT43-A\nPowerOnMacro:\n#RF 0,0,${width},50,3\n`);
  const url = await awaitLine(start([...command, "simulate", source(50), "--web"]).stdout, /http:\S+/);
  assert.match(await (await fetch(url)).text(), /<img[^>]* id="screen"/);
  const awaitOrigin = async (x) => {
    for (let tries = 0; tries < 600; ++tries) {
      if (/live\.kmc/.test(await (await fetch(`${url}dot?x=${x}&y=40`)).text())) return;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    assert.fail(`nothing was drawn at ${x}`);
  };
  await awaitOrigin(45);
  source(90);
  await awaitOrigin(85);
  assert.match(refused(3, "simulate", "--web-port", new URL(url).port), /cannot serve the page/);
});

test("the language server checks unsaved text, and finds a definition in an include", async () => {
  // As VS Code spells a drive.
  const uriOf = (name) => `file://${onWindows ? "/z%3A" : ""}${encodeURI(join(folder, name))}`;
  write("größe/sizes.kmi", "; sizes\r\nWidth = 42\r\n");
  const textDocument = { uri: uriOf(write("größe/a b.kmc", "")) };
  const server = start([...command, "lsp"]);
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest(lsp.InitializeRequest.type, { processId: null, rootUri: uriOf(""), capabilities: {} });
  const published = new Promise((resolve) => connection.onNotification(lsp.PublishDiagnosticsNotification.type, resolve));
  const text = "eDIPTFT43-A\r\nInclude <SIZES.kmi>\r\nMacro: 1\r\n#GP Width, Widht\r\n";
  connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument: { ...textDocument, languageId: "kmc", version: 1, text } });
  const { uri, diagnostics } = await published;
  assert.equal(uri, textDocument.uri);
  assert.deepEqual(diagnostics.find((d) => d.severity === 1).range.start, { line: 3, character: 11 });
  const [place] = [await connection.sendRequest(lsp.DefinitionRequest.type, { textDocument, position: { line: 3, character: 6 } })].flat();
  assert.equal(decodeURIComponent(place.uri).toLowerCase(), decodeURIComponent(uriOf("größe/sizes.kmi")).toLowerCase());
  await connection.sendRequest(lsp.ShutdownRequest.type);
  connection.sendNotification(lsp.ExitNotification.type);
  assert.deepEqual(await server.ended, [0, null]);
  connection.dispose();
});
