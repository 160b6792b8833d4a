// The differential test in WebKit, Firefox 78 and Chromium 87. docs/testing.md lists the settings.
import assert from "node:assert/strict";
import { test } from "node:test";
import { minifierFor, minifierWith } from "../differential/minifiers.mjs";
import { describe, findFailures } from "../differential/search.mjs";
import { loweredComparer, loweringFor } from "./lowered.mjs";
import * as newerSyntax from "./newer-syntax.mjs";
import { withRemotePage } from "./remote.mjs";

const PAGE = "/tests/browser/differential/page/index.html";
const [READ, JUDGE] = ["read", "judge"].map(name => `/tests/browser/engines/page/${name}.mjs`);

const engines = (process.env.CSSOPT_ENGINES ?? "webkit,firefox 78,chrome 87").split(",");
const [firstSeed, count, mostFailures] = [["SEED", 1], ["COUNT", 50], ["FAILURES", 5]].map(([name, usual]) => {
  const value = Number(process.env[`CSSOPT_${name}`] ?? usual);
  assert.ok(Number.isInteger(value) && value > 0, `CSSOPT_${name} must be a whole number above zero`);
  return value;
});

/** @param {Parameters<typeof findFailures>} search */
async function assertNoFailure(...search) {
  const seeds = [];
  for await (const failure of findFailures(...search)) {
    console.log(`${describe(failure)}\n`);
    if (seeds.push(failure.seed) === mostFailures) break;
  }
  assert.ok(seeds.length === 0, `styles changed for the seeds ${seeds.join(", ")}`);
}

if (engines.includes("webkit")) {
  test(`${count} stylesheets from seed ${firstSeed} compute the same in WebKit`, () =>
    withRemotePage("webkit", PAGE, call => {
      const minifiers = Object.fromEntries(["safe", "default", "modern"].map(preset => [preset, minifierFor(preset)]));
      return assertNoFailure({ firstSeed, count }, minifiers, { webkit: trials => call(JUDGE, "compareAll", trials) });
    }));
}

for (const browser of engines.filter(name => name !== "webkit")) {
  test(`${count} stylesheets from seed ${firstSeed} in ${browser}`, t =>
    withRemotePage("chromium", PAGE, today => withRemotePage(browser, PAGE, async old => {
      await t.test("minified for it, they compute there as their sources do", () =>
        assertNoFailure({ firstSeed, count }, { [browser]: minifierWith(["--targets", browser]) }, {
          [browser]: async trials => today(JUDGE, "firstChanges", await old(READ, "differences", trials)),
        }));
      await t.test("lowered for it, they compute there and today as their sources do today", async () => {
        const { compare, share } = loweredComparer(old, today);
        await assertNoFailure({ firstSeed, count, generator: newerSyntax }, { [browser]: loweringFor(browser) }, { [browser]: compare });
        t.diagnostic(`${Math.round(share() * 100)}% had no warning, and were compared in ${browser}`);
        assert.ok(count < 50 || share() > 0.4, "too many stylesheets had a warning");
      });
    })));
}
