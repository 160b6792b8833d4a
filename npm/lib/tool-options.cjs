// The options of the functions other than `minify`.
"use strict";
const { SWITCH, TYPES, checkAgainst, isObject, isStrings, isStylesheet } = require("./options.cjs");

/** @typedef {import("./options.cjs").Type} Type */
/**
 * @typedef {object} ToolOptions
 * @property {import("../types/index.d.cts").PurgeOptions} purge
 * @property {import("../types/index.d.cts").FormatOptions} format
 * @property {import("../types/index.d.cts").CheckOptions} check
 * @property {import("../types/index.d.cts").SanitizeOptions} sanitize
 * @property {import("../types/index.d.cts").DiffOptions} diff
 */

/**
 * @param {string} expected
 * @param {(item: any) => boolean} accepts
 * @returns {Type}
 */
const arrayOf = (expected, accepts) => ({
  expected: `an array of ${expected}`,
  accepts: value => Array.isArray(value) && Array.from(value).every(accepts),
});

/**
 * @param {unknown} value
 * @returns {value is RegExp}
 */
const isRegExp = value => Object.prototype.toString.call(value) === "[object RegExp]";

const { encoding, filename, ignore, styleAttribute, targets } = TYPES;
const NAMES = { expected: "an array of names", accepts: isStrings };
const LISTS = { properties: NAMES, atRules: NAMES, functions: NAMES, protocols: NAMES };
const POLICY = {
  extends: { expected: '"default"', accepts: (/** @type {unknown} */ value) => value === "default" },
  ...LISTS,
  comments: SWITCH,
  hacks: SWITCH,
  deny: { expected: "an object of lists", accepts: isObject },
};

/** @type {{ [Tool in keyof ToolOptions]: Record<keyof ToolOptions[Tool], Type> }} */
const TOOL_TYPES = {
  purge: {
    ...TYPES,
    explain: SWITCH,
    content: arrayOf("strings, Buffers or { name, content }", it => isStylesheet(it) || (typeof it?.name === "string" && isStylesheet(it.content))),
    safelist: arrayOf("names or regular expressions", it => typeof it === "string" || isRegExp(it)),
    stylesheets: arrayOf("strings or Buffers", isStylesheet),
  },
  format: {
    indent: {
      expected: 'an integer from 0 to 16, or "tab"',
      accepts: value => value === "tab" || (Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 16),
    },
    encoding,
    filename,
  },
  check: { targets, ignore, styleAttribute, encoding, filename },
  sanitize: {
    policy: { expected: "an object, or the text of a policy file", accepts: value => typeof value === "string" || isObject(value) },
    styleAttribute,
    encoding,
    filename,
  },
  diff: { targets, encoding },
};

/**
 * @template {keyof ToolOptions} Tool
 * @param {Tool} tool
 * @param {unknown} options
 */
function checkToolOptions(tool, options) {
  return /** @type {ToolOptions[Tool]} */ (checkAgainst(TOOL_TYPES[tool], options));
}

/**
 * The policy as a file would have it. TOML reads JSON's strings, arrays and booleans as they are.
 * @param {object} policy
 */
function policyToToml(policy) {
  const { deny, ...allowed } = checkAgainst(POLICY, policy);
  const lines = (/** @type {object} */ table) =>
    Object.entries(table).map(([key, value]) => `${key === "atRules" ? "at-rules" : key} = ${JSON.stringify(value)}`);
  return [...lines(allowed), "[deny]", ...lines(checkAgainst(LISTS, deny))].join("\n");
}

/**
 * As `--safelist` takes it. Of the flags, only `i` bears on whether a name matches.
 * @param {string | RegExp} entry
 */
function safelistEntry(entry) {
  return isRegExp(entry) ? `/${entry.source}/${entry.ignoreCase ? "i" : ""}` : entry;
}

module.exports = { checkToolOptions, policyToToml, safelistEntry };
