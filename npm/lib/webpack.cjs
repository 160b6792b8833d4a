// The `minify` function for css-minimizer-webpack-plugin.
"use strict";
const { diagnosticOf, format, withCode } = require("./diagnostics.cjs");
const { minifyAsync } = require("./index.cjs");
const { checkPluginOptions } = require("./options.cjs");
const { fromProject } = require("./targets.cjs");

/**
 * The host composes the map with the input's, and traces a line and a column through that map too.
 * @param {Record<string, string>} input the one stylesheet, by its name
 * @param {object} [inputMap]
 * @param {import("../types/index.d.cts").PluginOptions} [options]
 */
async function minify(input, inputMap, options) {
  const [[filename, css]] = Object.entries(input);
  const checked = checkPluginOptions(options);
  const targets = checked.targets ?? fromProject(process.cwd());
  try {
    const { code, map, warnings } = await minifyAsync(css, { ...checked, targets, filename, sourceMap: !!inputMap });
    // Without a map, the host shows a warning's message alone.
    const shown = warnings.map(warning => (inputMap ? { ...warning, message: withCode(warning) } : format(warning)));
    return { code, map: map && JSON.parse(map), warnings: shown };
  } catch (error) {
    // A thrown error would lose its line on the way out of a worker.
    return { code: css, errors: [diagnosticOf(error)] };
  }
}

// The host sends the function to its workers as text, where it has none of this file's names.
minify.toString = () => `function (...given) { return require(${JSON.stringify(__filename)})(...given); }`;

// @ts-expect-error: TypeScript has no form for both exports, and only this one lets `import` see the name.
module.exports = minify;
// @ts-expect-error: as above.
module.exports.minify = minify;
