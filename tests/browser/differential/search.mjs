// Looks for stylesheets that a minifier changes, in batches, and shrinks those it finds.
import { fileURLToPath } from "node:url";
import { withPage, withServer } from "../harness/index.mjs";
import { comparerIn } from "./comparer.mjs";
import { generateMarkup } from "./generate/markup.mjs";
import { generateStylesheet, print } from "./generate/stylesheet.mjs";
import { shrink } from "./shrink.mjs";

/**
 * @typedef {import("./minifiers.mjs").Minifier} Minifier
 * @typedef {import("./comparer.mjs").Compare} Compare
 * @typedef {{ generateStylesheet: typeof generateStylesheet, generateMarkup: typeof generateMarkup }} Generator
 * @typedef {{ input: string, output: string, difference: string }} Evidence
 * @typedef {Evidence & { seed: number, minifier: string, browser: string }} Failure
 */

const BATCH = 500;

/** @type {Generator} */
const USUAL = { generateStylesheet, generateMarkup };

/**
 * Opens the comparing page in each of `browsers` for as long as `work` runs.
 * @template T
 * @param {string[]} browsers
 * @param {(comparers: Record<string, Compare>) => Promise<T>} work
 * @returns {Promise<T>}
 */
export function withComparers([browser, ...others], work) {
  if (!browser) return work({});
  return withServer(fileURLToPath(new URL("../../..", import.meta.url)), origin =>
    withPage(browser, async page => {
      const compare = await comparerIn(page.browser(), `${origin}/tests/browser/differential/page`);
      return withComparers(others, comparers => work({ [browser]: compare, ...comparers }));
    }),
  );
}

/**
 * For each input and each of its outputs, what is wrong with it, if anything.
 * @param {Compare} compare
 * @param {{ input: string, markup: string, outputs: (string | Error)[] }[]} trials
 * @returns {Promise<(Evidence | undefined)[][]>}
 */
async function examine(compare, trials) {
  // Presets often agree, and an output needs only one look.
  const distinct = trials.map(({ outputs }) => [...new Set(outputs.filter(output => typeof output === "string"))]);
  const differences = await compare(trials.map((trial, index) => ({ ...trial, outputs: distinct[index] })));
  return trials.map(({ input, outputs }, index) =>
    outputs.map(output => {
      if (output instanceof Error) return { input, output: "", difference: output.message };
      const difference = differences[index][distinct[index].indexOf(output)];
      return difference ? { input, output, difference } : undefined;
    }),
  );
}

/**
 * @param {number} seed
 * @param {Evidence} evidence
 * @param {Minifier} minifier
 * @param {Compare} compare
 * @param {Generator} generator
 */
function shrinkSeed(seed, evidence, minifier, compare, generator) {
  const markup = generator.generateMarkup(seed);
  return shrink(generator.generateStylesheet(seed), evidence, async candidates => {
    const inputs = candidates.map(items => print(items));
    const outputs = await minifier(inputs);
    return (await examine(compare, inputs.map((input, index) => ({ input, markup, outputs: [outputs[index]] })))).flat();
  });
}

/**
 * Yields one shrunk failure for each seed that fails with any minifier in any browser.
 * @param {{ firstSeed: number, count: number, onProgress?: (done: number) => void, generator?: Generator }} range
 * @param {Record<string, Minifier>} minifiers
 * @param {Record<string, Compare>} comparers
 * @returns {AsyncGenerator<Failure>}
 */
export async function* findFailures({ firstSeed, count, onProgress, generator = USUAL }, minifiers, comparers) {
  const [names, browsers] = [Object.keys(minifiers), Object.keys(comparers)];
  for (let done = 0; done < count; done += BATCH) {
    const seeds = Array.from({ length: Math.min(BATCH, count - done) }, (_, index) => firstSeed + done + index);
    const inputs = seeds.map(seed => print(generator.generateStylesheet(seed)));
    const outputs = await Promise.all(names.map(name => minifiers[name](inputs)));
    const trials = seeds.map((seed, index) => ({
      input: inputs[index],
      markup: generator.generateMarkup(seed),
      outputs: outputs.map(batch => batch[index]),
    }));
    const results = await Promise.all(browsers.map(browser => examine(comparers[browser], trials)));

    for (const [index, seed] of seeds.entries()) {
      const [first] = browsers.flatMap((browser, which) =>
        results[which][index].flatMap((evidence, at) => (evidence ? [{ browser, minifier: names[at], evidence }] : [])),
      );
      if (!first) continue;
      const { browser, minifier, evidence } = first;
      yield { seed, browser, minifier, ...(await shrinkSeed(seed, evidence, minifiers[minifier], comparers[browser], generator)) };
    }
    onProgress?.(done + seeds.length);
  }
}

/** @param {Failure} failure */
export function describe({ seed, minifier, browser, input, output, difference }) {
  const lines = [`seed ${seed}, ${minifier}, ${browser}`, `in:  ${input.replaceAll("\n", "\n     ")}`, `out: ${output}`, difference];
  return lines.join("\n");
}
