// The package's functions, on top of either binding. This file and those it requires also run in browsers.
"use strict";
const { CssoptError, trace } = require("./diagnostics.cjs");
const { checkOptions, describe, isStylesheet, toNative } = require("./options.cjs");
const { checkToolOptions, policyToToml, safelistEntry } = require("./tool-options.cjs");

/** @typedef {import("../types/index.d.cts").Options} Options */
/** @typedef {import("../types/index.d.cts").Diagnostic} Diagnostic */
/** @typedef {string | Uint8Array} Input */
/**
 * What npm/binding exports. A reply is a stylesheet, and the rest of the result as JSON.
 * @typedef {object} Binding
 * @property {(job: string, inputs: Input[], options: string) => string[]} call
 * @property {(job: string, inputs: Input[], options: string) => Promise<string[]>} callAsync
 */
/**
 * One call of the binding, and how its reply becomes a result.
 * @typedef {object} Request
 * @property {Input[]} inputs
 * @property {object} options as npm/binding/src/jobs.rs reads them
 * @property {Options} given names the place of an error
 * @property {(reply: any) => any} finish
 */

/** @param {unknown} css */
function checkInput(css) {
  if (isStylesheet(css)) return css;
  throw new TypeError(`cssopt: the stylesheet must be a string or a Buffer, not ${describe(css)}`);
}

/**
 * Gives each diagnostic its file.
 * @param {Diagnostic[]} diagnostics
 * @param {Options} options
 */
function locate(diagnostics, { filename, inputSourceMap }) {
  return trace(diagnostics.map(diagnostic => ({ ...diagnostic, file: diagnostic.file ?? filename })), inputSourceMap);
}

/** @param {string} text */
function toBase64(text) {
  if (globalThis.Buffer) return globalThis.Buffer.from(text).toString("base64");
  return btoa(Array.from(new TextEncoder().encode(text), byte => String.fromCharCode(byte)).join(""));
}

/**
 * @param {import("../types/index.d.cts").Result} reply
 * @param {Options} options
 */
function finishMinified({ code, map, warnings, ...rest }, options) {
  const located = locate(warnings, options);
  if (options.strict && located.length > 0) throw new CssoptError(located[0]);
  if (map && options.sourceMap === "inline") code += `\n/*# sourceMappingURL=data:application/json;base64,${toBase64(map)} */`;
  return { code, map: map ?? undefined, warnings: located, ...rest };
}

/** @type {Record<string, (...given: unknown[]) => Request>} */
const REQUESTS = {
  minify(css, options) {
    const given = checkOptions(options);
    return { inputs: [checkInput(css)], options: toNative(given), given, finish: reply => finishMinified(reply, given) };
  },

  purge(css, options) {
    const { content, safelist = [], stylesheets = [], ...rest } = checkToolOptions("purge", options);
    // Without content everything would go, which is never what was meant.
    if (!content) throw new TypeError('cssopt: option "content" is needed: the text of the pages and scripts that use the stylesheet');
    const given = checkOptions(rest);
    const files = content.map(entry => (isStylesheet(entry) ? { name: "", content: entry } : entry));
    return {
      inputs: [checkInput(css), ...files.map(file => file.content), ...stylesheets],
      options: { minify: toNative(given), safelist: safelist.map(safelistEntry), contentNames: files.map(file => file.name) },
      given,
      finish: reply => finishMinified(reply, given),
    };
  },

  format(css, options) {
    const { indent = 2, ...given } = checkToolOptions("format", options);
    return {
      inputs: [checkInput(css)],
      options: { decoding: toNative(given).decoding, spaces: indent === "tab" ? undefined : indent },
      given,
      finish: ({ code, warnings }) => ({ code, warnings: locate(warnings, given) }),
    };
  },

  check(css, options) {
    const given = checkToolOptions("check", options);
    return { inputs: [checkInput(css)], options: toNative(given), given, finish: ({ findings }) => locate(findings, given) };
  },

  sanitize(css, options) {
    const { policy, ...given } = checkToolOptions("sanitize", options);
    return {
      inputs: [checkInput(css)],
      options: { ...toNative(given), policy: typeof policy === "object" ? policyToToml(policy) : policy },
      given,
      finish: ({ code, removed }) => ({ code, removed: locate(removed, given) }),
    };
  },

  diff(before, after, options) {
    const given = checkToolOptions("diff", options);
    return { inputs: [before, after].map(checkInput), options: toNative(given), given, finish: ({ differences }) => differences };
  },

  sizes(css) {
    if (typeof css !== "string") throw new TypeError(`cssopt: the stylesheet must be a string, not ${describe(css)}`);
    return { inputs: [css], options: {}, given: {}, finish: ({ raw, gzip, brotli }) => ({ raw, gzip, brotli }) };
  },

  passes: () => ({ inputs: [], options: {}, given: {}, finish: ({ passes }) => passes }),
};

/**
 * JSON that Rust can read, which has no lone surrogate.
 * @param {object} options
 */
function toJson(options) {
  return JSON.stringify(options, (_, value) => (typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value));
}

/**
 * @param {Request} request
 * @param {string[]} reply
 */
function settle({ given, finish }, [code, json]) {
  const { error, invalid, failure, ...rest } = JSON.parse(json);
  if (error) throw new CssoptError(locate([error], given)[0]);
  if (invalid ?? failure) {
    throw Object.assign(new Error(`cssopt: ${invalid ?? failure}`), { code: invalid ? "InvalidArg" : "GenericFailure" });
  }
  return finish({ code, ...rest });
}

/**
 * @param {Binding} binding
 * @returns {typeof import("../types/index.d.cts")}
 */
function createApi(binding) {
  const now = (/** @type {string} */ name) => (/** @type {unknown[]} */ ...given) => {
    const request = REQUESTS[name](...given);
    return settle(request, binding.call(name, request.inputs, toJson(request.options)));
  };
  const later = (/** @type {string} */ name) => async (/** @type {unknown[]} */ ...given) => {
    const request = REQUESTS[name](...given);
    return settle(request, await binding.callAsync(name, request.inputs, toJson(request.options)));
  };
  return {
    minify: now("minify"),
    minifyAsync: later("minify"),
    purge: now("purge"),
    purgeAsync: later("purge"),
    format: now("format"),
    check: now("check"),
    sanitize: now("sanitize"),
    diff: now("diff"),
    sizes: now("sizes"),
    passes: now("passes"),
    CssoptError: /** @type {any} */ (CssoptError),
  };
}

module.exports = { createApi };
