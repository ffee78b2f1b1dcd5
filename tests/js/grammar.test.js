// The extension's grammar, through the tokeniser that VS Code uses.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";

import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const require = createRequire(import.meta.url);
await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => require("../../editors/vscode/kmc.tmLanguage.json"),
}).loadGrammar("source.kmc");

const kindsIn = (line) =>
  grammar.tokenizeLine(line, textmate.INITIAL).tokens.flatMap(({ scopes }) => scopes[1]?.split(".")[0] ?? []).join(" ");

test("each part of a line gets its kind", () => {
  assert.equal(kindsIn('  #ZL $1F, x, "a;b" ; note'), "support constant string comment");
  assert.equal(kindsIn("Picture: 1 <a b.png>"), "keyword constant string");
  assert.equal(kindsIn("If a < 1 && b > 2"), "keyword keyword constant keyword constant");
  assert.equal(kindsIn("Template: Key, x, !label!"), "keyword entity variable");
  assert.equal(kindsIn("  EndFor"), "keyword");
  assert.equal(kindsIn("For = a < b ? c >> 1 : d"), "constant");
});
