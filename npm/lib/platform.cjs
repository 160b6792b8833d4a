// Finds the addon and the command for this machine: in the package's own `prebuilt/PLATFORM/`, or in
// its optional dependency `cssopt-PLATFORM`.
"use strict";
const { existsSync, readFileSync, readdirSync } = require("node:fs");
const { join } = require("node:path");

const PREBUILT = join(__dirname, "..", "prebuilt");

/** Such as `linux-x64-gnu` or `darwin-arm64`. */
function currentPlatform() {
  const { platform, arch } = process;
  return platform === "linux" ? `linux-${arch}-${isMusl() ? "musl" : "gnu"}` : `${platform}-${arch}`;
}

function isMusl() {
  try {
    return readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
  } catch {
    return existsSync("/etc/alpine-release");
  }
}

/** @param {string} name */
function findPrebuilt(name) {
  const platform = currentPlatform();
  const path = join(PREBUILT, platform, name);
  if (existsSync(path)) return path;
  try {
    return require.resolve(`cssopt-${platform}/${name}`);
  } catch {
    return undefined;
  }
}

/** @param {string} name */
function prebuiltFile(name) {
  const path = findPrebuilt(name);
  if (path) return path;
  const platform = currentPlatform();
  const { optionalDependencies = {} } = /** @type {{ optionalDependencies?: object }} */ (require("../package.json"));
  const others = existsSync(PREBUILT) ? readdirSync(PREBUILT).filter(other => other !== platform) : [];
  const advice =
    `cssopt-${platform}` in optionalDependencies
      ? `Install the optional dependency cssopt-${platform}.`
      : `This package has: ${others.join(", ") || "none"}. To make one, install Rust and run \`node npm/pack.mjs\` in a checkout of cssopt.`;
  throw new Error(`cssopt has no prebuilt binary for ${platform}. ${advice}`);
}

const COMMAND = process.platform === "win32" ? "cssopt.exe" : "cssopt";
const findCommand = () => findPrebuilt(COMMAND);
const prebuiltCommand = () => prebuiltFile(COMMAND);

module.exports = { currentPlatform, findCommand, prebuiltCommand, prebuiltFile };
