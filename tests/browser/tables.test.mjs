// Holds the generated tables against real browsers. src/knowledge/test_vectors.rs writes their verdicts.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BROWSERS, withFolder, withPage } from "./harness/index.mjs";

/** @typedef {number[][]} Versions For Chrome and Firefox: surely from, surely to, perhaps until. */
/**
 * @typedef {object} Property
 * @property {string} name
 * @property {Versions} support
 * @property {number} family
 * @property {string} sets
 * @property {string} touches
 * @property {boolean} isAlias
 * @property {string | null} initial
 * @property {[string, Versions | "wrong"][]} vectors
 */

/** @type {{properties: Property[], selectors: [string, boolean, Versions][]}} */
const { properties, selectors } = await withFolder({}, async folder => {
  const path = join(folder, "vectors.json");
  execFileSync("cargo", ["test", "--quiet", "--workspace", "--lib", "knowledge::test_vectors", "--", "--ignored"], {
    cwd: new URL("../..", import.meta.url),
    env: { ...process.env, CSSOPT_TEST_VECTORS: path },
    stdio: "pipe",
  });
  return JSON.parse(readFileSync(path, "utf8"));
});

/** Whether each value is accepted, as a string of ones and zeros for each property. @param {string} json */
function acceptance(json) {
  /** @type {[string, string[]][]} */
  const questions = JSON.parse(json);
  return questions.map(([name, values]) => values.map(value => Number(CSS.supports(name, value))).join(""));
}

/** The longhands that the browser makes of each property. @param {string[]} names */
function expansions(names) {
  const { style } = document.createElement("p");
  return names.map(name => {
    style.cssText = `${name}:inherit`;
    return Array.from(style);
  });
}

/** Whether a selector parses, with some argument if it takes one. @param {[string, boolean, Versions][]} all */
function parsing(all) {
  const sheet = new CSSStyleSheet();
  return all.map(([name, functional]) =>
    (functional ? ["(a)", "(1)", "(ltr)", "(select)", "(*)"] : [""]).some(argument => {
      sheet.replaceSync(`${name}${argument}{top:0}`);
      return sheet.cssRules.length === 1;
    }),
  );
}

/** The computed value of `initial`, and that of the value that should equal it. @param {string[][]} pairs */
function initials(pairs) {
  const element = document.body.appendChild(document.createElement("div"));
  return pairs.map(([name, initial]) =>
    ["initial", initial].map(value => {
      element.style.cssText = `display:none;border-style:solid;outline-style:solid;column-rule-style:solid;${name}:${value}`;
      return CSS.supports(name, value) ? getComputedStyle(element).getPropertyValue(name) : null;
    }),
  );
}

/** Fails with the shortest few faults of each property. @param {string[]} faults */
function assertNone(faults) {
  /** @type {Map<string, string[]>} */
  const groups = new Map();
  for (const fault of faults.toSorted((a, b) => a.length - b.length)) {
    const name = fault.slice(0, fault.indexOf(": "));
    groups.set(name, [...(groups.get(name) ?? []), fault.slice(name.length + 2)].slice(0, 4));
  }
  assert.ok(!faults.length, [...groups].map(([name, some]) => `${name}: ${some.join("; ")}`).sort().join("\n"));
}

for (const browser of BROWSERS) {
  test(`the tables agree with ${browser}`, t =>
    withPage(browser, async page => {
      await page.setContent("<!doctype html><body>");
      const version = Number((await page.browser().version()).match(/\d+/)?.[0]);
      const lane = browser === "chromium" ? 0 : 1;
      /** @param {Versions} versions */
      const isSure = versions => versions[lane][0] <= version && version <= versions[lane][1];
      /** @type {(versions: Versions, accepted: boolean) => string | false} */
      const fault = (versions, accepted) => (accepted ? versions[lane][2] < version && "is accepted" : isSure(versions) && "is rejected");

      const questions = properties.map(({ name, vectors }) => [name, vectors.map(([value]) => value)]);
      const answers = await page.evaluate(acceptance, JSON.stringify(questions));
      const longhands = await page.evaluate(expansions, properties.map(({ name }) => name));
      const known = properties.map((property, at) => ({ ...property, longhands: longhands[at], answers: answers[at] }));

      await t.test("on which values it accepts", () => {
        const vectors = known.flatMap(({ name, vectors, answers }) =>
          vectors.map(([value, versions], at) => ({ name, value, versions, accepted: answers[at] === "1" })),
        );
        assertNone(vectors.flatMap(({ name, value, versions, accepted }) => {
          const found = versions !== "wrong" && fault(versions, accepted);
          return found ? [`${name}: ${value} ${found}`] : [];
        }));
        // Browsers keep learning values, and `check` calls those wrong until the tables are renewed.
        const wrong = vectors.filter(({ versions }) => versions === "wrong");
        const alarms = wrong.filter(({ accepted }) => accepted).map(({ name, value }) => `${name}: ${value}`);
        t.diagnostic(`${vectors.length} vectors; of ${wrong.length} values called wrong, ${alarms.length} are accepted`);
        if (alarms.length > wrong.length / 200) assertNone(alarms);
      });

      await t.test("on which properties overlap, and which override another", () => {
        const live = known.filter(({ name, longhands }) => longhands.length && name !== "all");
        assertNone(live.flatMap(a => live.flatMap(b => {
          const shared = b.longhands.filter(longhand => a.longhands.includes(longhand));
          if (a.family !== b.family) return shared.length ? [`${a.name}: overlaps ${b.name}`] : [];
          const meet = (BigInt(a.sets) & BigInt(b.touches)) | (BigInt(a.touches) & BigInt(b.sets));
          if (shared.length && !meet) return [`${a.name}: overlaps ${b.name}`];
          const covers = !(BigInt(b.sets) & ~BigInt(a.sets)) && b.sets === b.touches;
          return covers && shared.length < b.longhands.length ? [`${a.name}: does not override ${b.name}`] : [];
        })));
      });

      await t.test("on initial values", async () => {
        const pairs = known.flatMap(({ name, initial, longhands }) => (initial && longhands.length ? [[name, initial]] : []));
        const computed = await page.evaluate(initials, pairs);
        assertNone(pairs.flatMap(([name, initial], at) =>
          computed[at][0] === computed[at][1] ? [] : [`${name}: initial is ${computed[at][0]}, and ${initial} is ${computed[at][1]}`],
        ));
      });

      await t.test("on pseudo-classes and pseudo-elements", async () => {
        const parsed = await page.evaluate(parsing, selectors);
        assertNone(selectors.flatMap(([name, functional, versions], at) => {
          const found = fault(versions, parsed[at]);
          return found ? [`${name}${functional ? "()" : ""}: ${found}`] : [];
        }));
      });
    }));
}
