// Installs the main package with and without its platform's package, as a registry would serve them.
//
// Usage: node npm/tests/parts.mjs MAIN_TARBALL PLATFORM_TARBALL
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { withFolder } from "../../tests/browser/harness/files.mjs";
import { currentPlatform } from "../lib/platform.cjs";

const [main, platform] = process.argv.slice(2).map(path => resolve(path));
const FILES = {
  "package.json": "{}",
  "main.cjs": `console.log(require("cssopt").minify("a { top: 0px }").code, Object.keys(require.cache).some(path => path.endsWith(".node")))`,
};

/** Calls `work` with a function that runs Node.js in a project that has these tarballs. */
const withProject = (tarballs, work) =>
  withFolder(FILES, cwd => {
    // Offline, since no registry has the other platforms' packages.
    execFileSync("npm", ["install", "--offline", "--ignore-scripts", "--no-audit", "--no-fund", ...tarballs], { cwd });
    work((...args) => spawnSync("node", args, { cwd, encoding: "utf8", input: "a { top: 0px }" }), join(cwd, "node_modules/cssopt"));
  });

test("the main package finds the addon and the command in its optional dependency", () =>
  withProject([main, platform], (node, installed) => {
    const { version, optionalDependencies } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    assert.equal(Object.keys(optionalDependencies).length, 8);
    assert.equal(optionalDependencies[`cssopt-${currentPlatform()}`], version);
    assert.ok(!existsSync(join(installed, "prebuilt")));
    assert.equal(node("main.cjs").stdout, "a{top:0} true\n");
    assert.equal(node("node_modules/.bin/cssopt", "minify").stdout, "a{top:0}");
  }));

test("alone, it uses WebAssembly, and the command names what is missing", () =>
  withProject([main], node => {
    assert.equal(node("main.cjs").stdout, "a{top:0} false\n");
    assert.match(node("node_modules/.bin/cssopt", "minify").stderr, new RegExp(`optional dependency cssopt-${currentPlatform()}`));
  }));
