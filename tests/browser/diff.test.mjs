// `cssopt diff` never calls two stylesheets the same if a browser sees a difference. docs/testing.md lists the settings.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Dice } from "./differential/generate/dice.mjs";
import { FAMILIES } from "./differential/generate/families.mjs";
import { generateMarkup } from "./differential/generate/markup.mjs";
import { mutate } from "./differential/generate/mutate.mjs";
import { generateStylesheet, print } from "./differential/generate/stylesheet.mjs";
import { VALUE_TYPES } from "./differential/generate/values.mjs";
import { PRESETS } from "./differential/minifiers.mjs";
import { withComparers } from "./differential/search.mjs";
import { BROWSERS, runCssopt, withFolder } from "./harness/index.mjs";

const FIRST_SEED = Number(process.env.CSSOPT_SEED ?? 1);
const COUNT = Number(process.env.CSSOPT_COUNT ?? 150);
const MUTANTS = 5;
const BATCH = 50;

/**
 * A stylesheet, and its mutants by what `diff` says of them.
 * @param {number} seed
 */
function judge(seed) {
  const items = generateStylesheet(seed);
  const input = print(items);
  const mutants = Array.from({ length: MUTANTS }, (_, index) => print(mutate(items, seed * MUTANTS + index)));
  // Newer targets need fewer fallbacks, so that more counts as the same.
  const flags = seed % 2 === 0 ? PRESETS.modern : ["--targets", "none"];
  return withFolder({ "before.css": input }, cwd => {
    const [same, different] = /** @type {string[][]} */ ([[], []]);
    for (const mutant of new Set(mutants.filter(it => it !== input))) {
      const { status, stderr } = runCssopt(["diff", "before.css", "-", ...flags], { cwd, input: mutant });
      assert.ok(status === 0 || status === 1, `seed ${seed}: status ${status} for\n${mutant}\n${stderr}`);
      (status === 0 ? same : different).push(mutant);
    }
    return { seed, input, markup: generateMarkup(seed), same, different };
  });
}

test(`what diff calls the same computes the same in ${BROWSERS.join(", ")}`, t =>
  withComparers(BROWSERS, async comparers => {
    const faults = [];
    let [same, different, confirmed] = [0, 0, 0];
    for (let done = 0; done < COUNT; done += BATCH) {
      const cases = [];
      for (let index = done; index < Math.min(done + BATCH, COUNT); index++) cases.push(await judge(FIRST_SEED + index));
      same += cases.flatMap(it => it.same).length;
      different += cases.flatMap(it => it.different).length;
      for (const [browser, compare] of Object.entries(comparers)) {
        // The first batch also shows that the mutants make differences, and that this browser sees them.
        const trials = cases.map(it => ({ input: it.input, markup: it.markup, outputs: [...it.same, ...(done ? [] : it.different)] }));
        for (const [index, seen] of (await compare(trials)).entries()) {
          const { seed, input, same } = cases[index];
          confirmed += seen.slice(same.length).filter(Boolean).length;
          for (const [at, mutant] of same.entries()) {
            if (seen[at]) faults.push(`seed ${seed}, ${browser}\n${input}\n-- and --\n${mutant}\n${seen[at]}`);
          }
        }
      }
    }
    t.diagnostic(`${same} mutants called the same, ${different} different`);
    assert.ok(faults.length === 0, faults.join("\n\n"));
    if (COUNT >= BATCH) assert.ok(same > COUNT && confirmed > BATCH / 2, `too few to tell: ${same} the same, ${confirmed} seen to differ`);
  }));

/**
 * The differences between two stylesheets that have one rule for each of these blocks, by the index of the block.
 * @param {string[]} before
 * @param {string[]} after
 */
function differencesByBlock(before, after) {
  const [a, b] = [before, after].map(blocks => blocks.map((block, index) => `#b${index} { ${block} }`).join("\n"));
  return withFolder({ a, b }, cwd => {
    const { differences } = JSON.parse(runCssopt(["diff", "a", "b", "--json", ...PRESETS.modern], { cwd }).stdout);
    const lists = before.map(() => []);
    for (const difference of differences) lists[Number(difference.selector.slice(2))].push(difference);
    return lists;
  });
}

/** @param {string} value */
function isBalanced(value) {
  const rest = value.replace(/"[^"\\\n]*"|'[^'\\\n]*'|\([^()[\]{}"']*\)|\[[^()[\]{}"']*\]/, "");
  return rest === value ? !/[()[\]{}"']/.test(value) : isBalanced(rest);
}

// Random edits seldom hit on a longhand with just the value that its shorthand gave it.
test(`a shorthand sets what diff says it does in ${BROWSERS.join(", ")}`, t =>
  withComparers(BROWSERS, async comparers => {
    const members = Object.values(FAMILIES).flat(2);
    const dice = Array.from({ length: COUNT * 10 }, (_, index) => new Dice(FIRST_SEED + index, VALUE_TYPES));
    const declarations = dice.map(it => {
      const { property, template } = it.pick(members);
      const value = it.expand(template);
      // A bracket that stays open would take in the rules after it.
      return `${property}: ${isBalanced(value) ? value : "initial"};`;
    });
    const followed = (await differencesByBlock(declarations, [])).map((removed, at) => {
      const longhands = removed.filter(it => it.before.shorthand && dice[at].chance(0.6));
      return declarations[at] + longhands.map(it => ` ${it.property}: ${it.before.value};`).join("");
    });
    const differences = await differencesByBlock(declarations, followed);
    const trials = declarations
      .map((declaration, at) => ({ input: `* { ${declaration} }`, markup: generateMarkup(at), outputs: [`* { ${followed[at]} }`] }))
      .filter(({ input, outputs }, at) => differences[at].length === 0 && outputs[0] !== input);
    t.diagnostic(`${trials.length} shorthands`);
    assert.ok(trials.length > COUNT / 4, `too few to tell: ${trials.length}`);
    const faults = [];
    for (const [browser, compare] of Object.entries(comparers)) {
      for (let done = 0; done < trials.length; done += BATCH) {
        for (const [at, [seen]] of (await compare(trials.slice(done, done + BATCH))).entries()) {
          if (seen) faults.push(`${browser}: ${trials[done + at].outputs[0]}\n${seen}`);
        }
      }
    }
    assert.ok(faults.length === 0, faults.join("\n\n"));
  }));
