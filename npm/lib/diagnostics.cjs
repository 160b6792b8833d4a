// Warnings and errors: their text, and their place in the file that a person wrote.
"use strict";
const { tracer } = require("./source-map.cjs");

/** @typedef {import("../types/index.d.cts").Diagnostic} Diagnostic */

/**
 * The message, and then the pattern by which `ignore` silences it.
 * @param {Diagnostic} diagnostic
 */
function withCode({ message, code, subject }) {
  return code === undefined ? message : `${message} [${code}${subject === undefined ? "" : `:${subject}`}]`;
}

/**
 * `file:line:column: message [code]`.
 * @param {Diagnostic} diagnostic
 */
function format(diagnostic) {
  const { file, line, column } = diagnostic;
  return `${file === undefined ? "" : `${file}:`}${line}:${column}: ${withCode(diagnostic)}`;
}

/** The stylesheet was refused because of what stands at one place. */
class CssoptError extends Error {
  /** @param {Diagnostic} diagnostic */
  constructor(diagnostic) {
    super(format(diagnostic));
    this.name = "CssoptError";
    this.reason = diagnostic.message;
    this.code = diagnostic.code;
    this.subject = diagnostic.subject;
    this.file = diagnostic.file;
    this.line = diagnostic.line;
    this.column = diagnostic.column;
    this.excerpt = diagnostic.excerpt;
  }
}

/**
 * The diagnostic that an error holds. Any other error is thrown again.
 * @param {unknown} error
 * @returns {Diagnostic}
 */
function diagnosticOf(error) {
  if (!(error instanceof CssoptError)) throw error;
  const { reason, code, subject, file, line, column, excerpt } = error;
  return { message: reason, code, subject, file, line, column, excerpt };
}

/**
 * Moves each diagnostic to the place in a source of `map` that its rule or declaration came from.
 * @param {Diagnostic[]} diagnostics
 * @param {string | object | undefined} map
 * @returns {Diagnostic[]}
 */
function trace(diagnostics, map) {
  if (!map || diagnostics.length === 0) return diagnostics;
  let find;
  try {
    find = tracer(map);
  } catch {
    // The binding has added a warning about the map.
    return diagnostics;
  }
  return diagnostics.map(diagnostic => {
    const entry = find(diagnostic.line - 1, diagnostic.column - 1);
    if (entry?.generatedLine !== diagnostic.line - 1) return diagnostic;
    return { ...diagnostic, file: entry.originalSource, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
  });
}

module.exports = { CssoptError, diagnosticOf, format, trace, tracer, withCode };
