// Compiles the addon and the command.
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { run } from "./run.mjs";

/**
 * The package's name for the platform of each Rust target.
 * @type {Record<string, string>}
 */
export const PLATFORMS = {
  "x86_64-unknown-linux-gnu": "linux-x64-gnu",
  "x86_64-unknown-linux-musl": "linux-x64-musl",
  "aarch64-unknown-linux-gnu": "linux-arm64-gnu",
  "aarch64-unknown-linux-musl": "linux-arm64-musl",
  "x86_64-apple-darwin": "darwin-x64",
  "aarch64-apple-darwin": "darwin-arm64",
  "x86_64-pc-windows-msvc": "win32-x64",
  "aarch64-pc-windows-msvc": "win32-arm64",
};

/**
 * Builds both in one go, so that they share every dependency, and copies them to `folder`.
 * @param {string} profile
 * @param {string | undefined} target
 * @param {string} folder
 */
export function buildNative(profile, target, folder) {
  const flags = ["--profile", profile, ...(target ? ["--target", target] : [])];
  // Examples bring in the features that tests use, so a debug build reuses all of `cargo test --workspace`.
  if (profile === "dev") flags.push("--lib", "--bins", "--examples");
  // Rust links musl statically by default, which a shared library cannot be.
  const musl = folder.endsWith("musl") ? ["--config", 'build.rustflags=["-Ctarget-feature=-crt-static"]'] : [];
  const log = run("cargo", ["build", "--locked", "--workspace", "--message-format=json-render-diagnostics", ...flags, ...musl]);
  const artifacts = log.trim().split("\n").map(line => JSON.parse(line));
  const command = artifacts.find(artifact => artifact.target?.kind.includes("bin")).executable;
  const addon = artifacts.find(artifact => artifact.target?.name === "cssopt_node");
  cpSync(command, join(folder, basename(command)));
  cpSync(addon.filenames.find((/** @type {string} */ file) => /\.(so|dylib|dll)$/.test(file)), join(folder, "cssopt.node"));
}
