// The work of the page. A job yields each part of its result as soon as it has it.
import init, { CssoptError, check, format, minify, passes, sizes } from "cssopt/wasm";
import { toOptions } from "./settings.js";

/** @typedef {import("cssopt/wasm").Change} Change */
/** @typedef {import("cssopt/wasm").Diagnostic} Diagnostic */
/** @typedef {{ pass: string, saved: number, count: number, examples: Change[] }} PassChanges */

/** More would make the page slow, and nobody would read them. */
const MOST_EXAMPLES = 100;
const MOST_FINDINGS = 500;

/**
 * The pass that saved most comes first.
 * @param {Change[]} changes
 */
function byPass(changes) {
  /** @type {Map<string, PassChanges>} */
  const groups = new Map();
  for (const change of changes) {
    const group = groups.get(change.pass) ?? { pass: change.pass, saved: 0, count: 0, examples: [] };
    groups.set(change.pass, group);
    group.saved += change.saved;
    // An entry without a line sums up what has no single place, such as whitespace.
    if (change.line > 0 && group.count++ < MOST_EXAMPLES) group.examples.push(change);
  }
  return [...groups.values()].sort((a, b) => b.saved - a.saved);
}

export const JOBS = {
  /**
   * @param {string} css
   * @param {import("./settings.js").Settings} settings
   * @returns {Generator<{ code: string, warnings: Diagnostic[] } | { changes: PassChanges[] | undefined }>}
   */
  *transform(css, settings) {
    if (settings.mode === "beautify") {
      const { code } = format(css, { indent: settings.indent === "tab" ? "tab" : Number(settings.indent) });
      yield { code, warnings: [] };
      yield { changes: undefined };
      return;
    }
    // Explaining takes longer, so the output goes first. But a search is too slow to run twice.
    const options = toOptions(settings);
    const { code, warnings, changes } = minify(css, { ...options, explain: settings.preset === "aggressive" });
    yield { code, warnings: warnings.slice(0, MOST_FINDINGS) };
    yield { changes: byPass(changes ?? minify(css, { ...options, explain: true }).changes ?? []) };
  },

  /**
   * @param {string} css
   * @param {string} targets
   */
  *check(css, targets) {
    const findings = check(css, { targets: targets || undefined });
    yield { findings: findings.slice(0, MOST_FINDINGS), more: Math.max(0, findings.length - MOST_FINDINGS) };
  },

  /** @param {string} css */
  *sizes(css) {
    yield sizes(css);
  },

  *passes() {
    yield passes();
  },
};

/** @param {unknown} error */
function describe(error) {
  if (error instanceof CssoptError) return { message: error.reason, line: error.line, column: error.column };
  return { message: String(error instanceof Error ? error.message : error).replace(/^cssopt: (option "\w+": )?/, "") };
}

onmessage = async ({ data: { module, name, request } }) => {
  try {
    await init(module);
    for (const part of Reflect.get(JOBS, name)(...request)) postMessage({ part });
    postMessage({});
  } catch (error) {
    postMessage({ failure: describe(error) });
  }
};
