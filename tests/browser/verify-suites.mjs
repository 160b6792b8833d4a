// `verify` must catch the faults of other minifiers, and pass every output for the corpus.
// It takes minutes, so `.ci/long/verify` runs it and `npm test` does not.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PRESETS } from "./differential/minifiers.mjs";
import { cssopt, runCssopt, withFolder } from "./harness/index.mjs";

const { CSSOPT_SUITES, CSSOPT_CORPUS } = process.env;

function verify(before, after) {
  const { status, stdout, stderr } = runCssopt(["verify", before, after, "--json", "--quiet"]);
  assert.notEqual(status, 2, stderr);
  return JSON.parse(stdout);
}

test("it finds a difference in each broken pair", () => {
  assert.ok(CSSOPT_SUITES, "set CSSOPT_SUITES");
  const pairs = JSON.parse(readFileSync(join(CSSOPT_SUITES, "broken-pairs.json"), "utf8"));
  const files = pairs.flatMap((pair, index) => ["before", "after"].map(side => [`${side}/${index}.css`, pair[side]]));
  return withFolder(Object.fromEntries(files), folder => {
    const found = new Set(verify(join(folder, "before"), join(folder, "after")).differences.flatMap(it => it.files));
    assert.ok(pairs.length > 0);
    assert.deepEqual(pairs.filter((_, index) => !found.has(join(folder, "before", `${index}.css`))).map(pair => pair.name), []);
  });
});

const FLAGS = { ...PRESETS, aggressive: ["--aggressive"] };
// With the targets of `modern`, prefixes go too.
for (const preset of (process.env.CSSOPT_PRESETS ?? "safe,default,aggressive,modern").split(",")) {
  test(`the corpus is the same under ${preset}`, () =>
    withFolder({}, folder => {
      assert.ok(CSSOPT_CORPUS, "set CSSOPT_CORPUS");
      cssopt(["build", CSSOPT_CORPUS, "-o", folder, ...FLAGS[preset], "--quiet"]);
      const { differences, missing, covered, warnings } = verify(CSSOPT_CORPUS, folder);
      assert.deepEqual([differences, missing, warnings.filter(it => it.includes("nothing to compare"))], [[], [], []]);
      assert.equal(covered.stylesheets, readdirSync(CSSOPT_CORPUS).filter(name => name.endsWith(".css")).length);
    }));
}
