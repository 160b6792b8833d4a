// The ways of running cssopt that are tested, each as a function over a batch of stylesheets.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runCssopt, withFolder } from "../harness/index.mjs";

/** @typedef {(inputs: string[]) => Promise<(string | Error)[]>} Minifier */

const MODERN = ["--targets", "chrome 123, firefox 124, safari 17.4"];
// The least effort still tries hundreds of edits on a stylesheet this small.
const SEARCH = ["--aggressive", "--effort", "1"];

/** @type {Record<string, string[]>} */
export const PRESETS = {
  safe: ["--safe"],
  default: [],
  aggressive: SEARCH,
  raw: [...SEARCH, "--optimize-for", "raw"],
  modern: MODERN,
  "modern-gzip": [...SEARCH, "--optimize-for", "gzip", ...MODERN],
  "modern-raw": [...SEARCH, "--optimize-for", "raw", ...MODERN],
  lower: ["--lower", "--targets", "chrome 88, firefox 78, safari 14"],
};

/**
 * What lowering is meant to change, even in a current browser: a prefix makes `stretch` work and sets
 * WebKit's own mask longhands, and colors are rounded to sRGB, which shows in mixes, registered
 * properties and prefixed gradients.
 */
const CHANGED_BY_LOWERING = /(width|height|size)\s*:\s*stretch|mask|color-mix|@property|-(webkit|moz)-[\w-]*gradient/i;

/** Browsers differ on the specificity of `&` where a parent has a pseudo-element, so no flat selector suits all. */
const NESTED_IN_PSEUDO_ELEMENT = /(::|:before|:after)[^{};]*\{[^}]*\{/i;

/** @param {string} preset */
export function minifierFor(preset) {
  const flags = PRESETS[preset];
  if (!flags) throw new Error(`unknown preset "${preset}": use ${Object.keys(PRESETS).join(", ")}`);
  return minifierWith(flags);
}

/**
 * One `cssopt build` for the whole batch, since starting a process costs more than minifying.
 * @param {string[]} flags
 * @returns {Minifier}
 */
export function minifierWith(flags) {
  return inputs =>
    withFolder(Object.fromEntries(inputs.map((css, index) => [`in/${index}.css`, css])), folder => {
      const build = runCssopt(["build", "in", "-o", "out", "--quiet", ...flags], { cwd: folder });
      if (build.status === 2) throw new Error(`cssopt refuses ${flags.join(" ")}:\n${build.stderr}`);
      return inputs.map((input, index) => {
        if (flags.includes("--lower") && [CHANGED_BY_LOWERING, NESTED_IN_PSEUDO_ELEMENT].some(it => it.test(input))) return input;
        const output = join(folder, "out", `${index}.css`);
        if (existsSync(output)) return readFileSync(output, "utf8");
        // A crash takes other files with it. Alone, each shows whether it was the cause.
        const { status, stdout, stderr } = runCssopt(["minify", "--quiet", ...flags], { input });
        return status === 0 ? stdout : new Error(`cssopt ended with status ${status}: ${stderr}`);
      });
    });
}
