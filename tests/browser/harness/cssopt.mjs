// Runs the binary under test: the one that `CSSOPT` names, or else the debug build.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const BINARY = resolve(process.env.CSSOPT ?? fileURLToPath(new URL("../../../target/debug/cssopt", import.meta.url)));

/** @typedef {{ input?: string | Uint8Array, cwd?: string }} RunOptions */

/**
 * Runs cssopt and returns how it ended, whatever its exit status.
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export function runCssopt(args, { input = "", cwd } = {}) {
  const env = { ...process.env, BROWSERSLIST: undefined };
  const run = spawnSync(BINARY, args, { input, cwd, env, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (run.error && !run.pid) {
    throw new Error(`cannot run ${BINARY}: run \`cargo build\`, or name a binary in CSSOPT`, { cause: run.error });
  }
  return { status: run.status, stdout: run.stdout, stderr: run.stderr };
}

/**
 * Runs cssopt and returns its standard output. Throws unless it succeeds.
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export function cssopt(args, options) {
  const { status, stdout, stderr } = runCssopt(args, options);
  if (status !== 0) throw new Error(`cssopt ${args.join(" ")} ended with status ${status}:\n${stderr}`);
  return stdout;
}

/**
 * @param {string} css
 * @param {string[]} [flags]
 */
export function minify(css, flags = []) {
  return cssopt(["minify", ...flags], { input: css });
}
