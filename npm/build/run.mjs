// What the build scripts share.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Ends the process with a message.
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

/**
 * Runs a program in the project's root and gives what it printed. If it fails, so does this process.
 * @param {string} program
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function run(program, args, options) {
  const stdio = /** @type {["ignore", "pipe", "inherit"]} */ (["ignore", "pipe", "inherit"]);
  const { error, status, stdout } = spawnSync(program, args, { cwd: ROOT, stdio, maxBuffer: 2 ** 28, ...options });
  if (status !== 0) fail(`\`${program} ${args[0]}\` failed${error ? `: ${error.message}` : ""}`);
  return stdout.toString();
}

/** @returns {{ target_directory: string, packages: { name: string, version: string }[] }} */
export function cargoMetadata() {
  return JSON.parse(run("cargo", ["metadata", "--no-deps", "--format-version=1"]));
}
