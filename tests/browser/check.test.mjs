// Whatever a browser accepts is no error of `cssopt check`.
import assert from "node:assert/strict";
import { test } from "node:test";
import { acceptedSheets, knownWords } from "./check-survey.mjs";
import { BROWSERS, runCssopt, withPage } from "./harness/index.mjs";

/** Names that engines have and the data sets lack. */
const ENGINE_WORDS = `activebuttontext after-white-space corner-present decrement double-button granted increment intrinsic
  min-intrinsic no-button permission-icon push-button select-listbox single-button slider-vertical unbounded window-inactive`;

const words = JSON.stringify([...knownWords(), ...ENGINE_WORDS.split(/\s+/)]);

for (const browser of BROWSERS) {
  test(`check has no error for what ${browser} accepts`, async t => {
    const json = await withPage(browser, page => page.evaluate(`JSON.stringify((${acceptedSheets})(${words}, ${words}))`));
    /** @type {string[]} */
    const sheets = JSON.parse(String(json));
    t.diagnostic(`${sheets.length} stylesheets`);
    assert.ok(sheets.length > 20_000);
    const wrong = "a{color:rde}";
    const all = [...sheets, wrong];
    /** @type {{diagnostics: {line: number, severity: string}[]}} */
    const { diagnostics } = JSON.parse(runCssopt(["check", "--json"], { input: all.join("\n") }).stdout);
    assert.deepEqual(diagnostics.filter(it => it.severity === "error").map(it => all[it.line - 1]).slice(0, 50), [wrong]);
  });
}
