// Compares a lowered stylesheet, in an old browser and in a current one, with its source in the current one.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runCssopt, withFolder } from "../harness/index.mjs";
import { PROPERTIES } from "./newer-syntax.mjs";

/** @typedef {import("./remote.mjs").Call} Call */

const [READ, JUDGE] = ["read", "judge"].map(name => `/tests/browser/engines/page/${name}.mjs`);

/** It starts an output that came with a warning. Only the current browser has to show that as its source. */
const WARNED = "/* warned */";

/** How many of 255 steps a channel may move: by rounding, and where a color is mapped into sRGB. */
const [ROUNDED, MAPPED] = [1.5, 60];

/**
 * @param {string} browser
 * @returns {import("../differential/minifiers.mjs").Minifier}
 */
export function loweringFor(browser) {
  // Neither shows in the properties that are read, unless flattening brings `:focus-visible` into a `:not()` or `:is()`.
  const ignored = ["color-scheme", "focus-visible"].flatMap(name => ["--ignore", `not-lowered:${name}`]);
  return inputs =>
    withFolder(Object.fromEntries(inputs.map((css, index) => [`in/${index}.css`, css])), folder => {
      const flags = ["--lower", "--targets", browser, "--quiet", ...ignored];
      const { stderr } = runCssopt(["build", "in", "-o", "all", ...flags], { cwd: folder });
      runCssopt(["build", "in", "-o", "strict", "--strict", ...flags], { cwd: folder });
      return inputs.map((_, index) => {
        const [output, strict] = ["all", "strict"].map(name => join(folder, name, `${index}.css`));
        if (!existsSync(output)) return new Error(`cssopt failed: ${stderr}`);
        const css = readFileSync(output, "utf8");
        const shows = /:(is|not)\([^{]*:focus-visible[^{]*\)/.test(css);
        return (existsSync(strict) && !shows ? "" : WARNED) + css;
      });
    });
}

/**
 * @param {Call} old
 * @param {Call} today
 */
export function loweredComparer(old, today) {
  let [total, unwarned] = [0, 0];

  /** @type {import("../differential/comparer.mjs").Compare} */
  const compare = async trials => {
    const pages = trials.map(({ input, outputs, markup }) => ({ markup, sheets: [input, ...outputs] }));
    /** @type {string[][][][]} */
    const [now, then] = await Promise.all([today, old].map(call => call(READ, "values", pages, PROPERTIES)));
    const colors = [...new Set([now, then].flat(3).filter(value => /^(rgba?|color|(ok)?l(ab|ch))\(/.test(value)))];
    /** @type {number[][]} */
    const found = await today(JUDGE, "channelsOf", colors);
    const channels = new Map(colors.map((color, index) => [color, found[index]]));

    /** @type {(expected: string, actual: string, isOld: boolean) => boolean} */
    const agree = (expected, actual, isOld) => {
      const [wanted, shown] = [channels.get(expected), channels.get(actual)];
      if (!wanted || !shown) return expected === actual;
      const isMapped = isOld && wanted.some(channel => channel < -0.5 || channel > 255.5);
      const clip = (/** @type {number} */ channel) => (isMapped ? Math.min(255, Math.max(0, channel)) : channel);
      return wanted.every((channel, index) => Math.abs(clip(channel) - shown[index]) <= (isMapped ? MAPPED : ROUNDED));
    };
    /** @type {(expected: string[], actual: string[], isOld: boolean) => string | null} */
    const difference = (expected, actual, isOld) => {
      const at = expected.findIndex((value, index) => value !== actual[index] && !agree(value, actual[index], isOld));
      const [property, element] = [PROPERTIES[at % PROPERTIES.length], Math.floor(at / PROPERTIES.length / 2)];
      return at < 0 ? null : `${property}: ${expected[at]} -> ${actual[at]} on element ${element}, ${isOld ? "in the old browser" : "today"}`;
    };
    return trials.map(({ outputs }, trial) => outputs.map((output, index) => {
      const [expected, isWarned] = [now[trial][0], output.startsWith(WARNED)];
      [total, unwarned] = [total + 1, unwarned + Number(!isWarned)];
      return difference(expected, now[trial][index + 1], false) ?? (isWarned ? null : difference(expected, then[trial][index + 1], true));
    }));
  };
  return { compare, share: () => unwarned / total };
}
