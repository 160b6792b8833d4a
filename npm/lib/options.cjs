// Checks the options by name and type, and puts them into the form that the binding takes.
"use strict";

/** @typedef {import("../types/index.d.cts").Options} Options */
/** @typedef {{ expected: string, accepts: (value: unknown) => boolean }} Type */

/** @param {unknown} value */
const isString = value => typeof value === "string";
/** @param {unknown} value */
const isStrings = value => Array.isArray(value) && Array.from(value).every(isString);
/**
 * @param {unknown} value
 * @returns {value is object}
 */
const isObject = value => typeof value === "object" && value !== null && !Array.isArray(value);
/**
 * A string or bytes. `instanceof` would refuse the bytes of another realm, such as Jest's.
 * @param {unknown} value
 * @returns {value is string | Uint8Array}
 */
const isStylesheet = value => isString(value) || (ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === "Uint8Array");
/** @param {unknown} value */
const isMap = value => isObject(value) && ("mappings" in value || "sections" in value);

/**
 * @param {unknown[]} choices
 * @returns {Type}
 */
function oneOf(...choices) {
  const listed = choices.map(choice => JSON.stringify(choice));
  return { expected: `${listed.slice(0, -1).join(", ")} or ${listed.at(-1)}`, accepts: value => choices.includes(value) };
}

/** @param {unknown} label */
function isEncoding(label) {
  try {
    return isString(label) && Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

const SWITCH = oneOf(true, false);
const PASSES = { expected: "an array of pass names", accepts: isStrings };

/** @type {Record<Exclude<keyof Options, "explain">, Type>} */
const TYPES = {
  preset: oneOf("safe", "default", "aggressive"),
  safe: SWITCH,
  aggressive: SWITCH,
  optimizeFor: oneOf("brotli", "gzip", "raw"),
  effort: { ...oneOf(1, 2, 3, 4, 5, 6, 7, 8, 9), expected: "an integer from 1 to 9" },
  enable: PASSES,
  disable: PASSES,
  comments: oneOf("license", "first", "all", "none"),
  afterRule: oneOf("none", "space", "newline"),
  targets: { expected: "a browserslist query or an array of them", accepts: value => isString(value) || isStrings(value) },
  lower: SWITCH,
  strict: SWITCH,
  ignore: { expected: "an array of warning codes", accepts: isStrings },
  encoding: { expected: 'the label of an encoding, such as "windows-1251"', accepts: isEncoding },
  styleAttribute: SWITCH,
  filename: { expected: "a string", accepts: isString },
  sourceMap: oneOf(true, false, "inline", "hidden"),
  inputSourceMap: { expected: "a source map as JSON or as an object", accepts: value => isString(value) || isMap(value) },
};

/** What the host of a plugin decides. */
const SET_BY_HOST = ["styleAttribute", "filename", "sourceMap", "inputSourceMap"];

/** What this package handles itself, or hands on under another name. */
const UNKNOWN_TO_LIBRARY = ["safe", "aggressive", "strict", "encoding", "filename", "inputSourceMap"];

/**
 * A value in a few words, for a message.
 * @param {unknown} value
 * @param {boolean} [isItem] whether it stands in an array
 * @returns {string}
 */
function describe(value, isItem = false) {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (!Array.isArray(value) || isItem) return `an instance of ${value.constructor?.name ?? "Object"}`;
  return `[${value.slice(0, 4).map(item => describe(item, true)).join(", ")}${value.length > 4 ? ", …" : ""}]`;
}

/**
 * Throws a `TypeError` that names the first wrong option. `undefined` counts as absent.
 * @param {Record<string, Type>} types
 * @param {unknown} options
 * @param {string[]} [withheld] the names that are not for this caller
 * @returns {Record<string, unknown>} a copy, which no getter can change after the check
 */
function checkAgainst(types, options = {}, withheld = []) {
  if (!isObject(options)) throw new TypeError(`cssopt: the options must be an object, not ${describe(options)}`);
  const checked = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const names = Object.keys(types).filter(name => !withheld.includes(name));
  for (const [name, value] of Object.entries(checked)) {
    if (withheld.includes(name)) throw new TypeError(`cssopt: option "${name}" is set by the build tool, not in the plugin`);
    if (!names.includes(name)) throw new TypeError(`cssopt: unknown option "${name}"; the options are ${names.join(", ")}`);
    const { expected, accepts } = types[name];
    if (!accepts(value)) throw new TypeError(`cssopt: option "${name}" must be ${expected}, not ${describe(value)}`);
  }
  return checked;
}

/**
 * As `checkAgainst`, for the options of `minify`.
 * @param {unknown} options
 * @param {string[]} [withheld] for a plugin, which has nowhere to put the result of `explain` either
 */
function checkOptions(options, withheld) {
  /** @type {Options} */
  const checked = checkAgainst(withheld ? TYPES : { ...TYPES, explain: SWITCH }, options, withheld);
  if (new Set(presetsOf(checked)).size > 1) {
    throw new TypeError('cssopt: the options "preset", "safe" and "aggressive" name different presets');
  }
  return checked;
}

/** @param {unknown} options */
function checkPluginOptions(options) {
  return checkOptions(options, SET_BY_HOST);
}

/** @param {Options} options */
function presetsOf({ preset, safe, aggressive }) {
  return [preset, safe && "safe", aggressive && "aggressive"].filter(Boolean);
}

/**
 * The options as the Rust library deserializes them. One that is not named here goes through as it is.
 * @param {Options} options checked ones
 */
function toNative(options) {
  const { targets, encoding, filename = "input.css", inputSourceMap, sourceMap = inputSourceMap !== undefined } = options;
  const inputMap = typeof inputSourceMap === "object" ? JSON.stringify(inputSourceMap) : inputSourceMap;
  return {
    ...Object.fromEntries(Object.entries(options).filter(([name]) => !UNKNOWN_TO_LIBRARY.includes(name))),
    preset: presetsOf(options)[0],
    targets: Array.isArray(targets) ? targets.join(", ") : targets,
    decoding: { environmentEncoding: encoding, guess: true },
    sourceMap: sourceMap ? { sourceName: filename, inputMap } : undefined,
  };
}

module.exports = { SWITCH, TYPES, checkAgainst, checkOptions, checkPluginOptions, describe, isObject, isStrings, isStylesheet, toNative };
