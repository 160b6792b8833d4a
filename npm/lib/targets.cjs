// The browsers that a build tool or a project has named, as a browserslist query.
"use strict";
const { spawnSync } = require("node:child_process");
const { statSync } = require("node:fs");
const { dirname, resolve } = require("node:path");
const { stripVTControlCharacters } = require("node:util");
const { queryIn } = require("./browserslist.cjs");
const { minify } = require("./index.cjs");
const { findCommand } = require("./platform.cjs");

/** browserslist's names for the browsers that esbuild and Vite know. */
const BROWSERS = new Map([
  ["chrome", "chrome"],
  ["edge", "edge"],
  ["safari", "safari"],
  ["ios", "ios_saf"],
  ["firefox", "firefox"],
  ["opera", "opera"],
  ["ie", "ie"],
]);

/** What Vite takes each edition of JavaScript to mean for CSS: versions in the order of `BROWSERS`. */
const EDITIONS = new Map([
  ["es6", "49 13 10 10 44 36"],
  ["es2015", "49 13 10 10 44 36"],
  ["es2016", "50 13 10 10 43 37"],
  ["es2017", "58 15 11 11 52 45"],
  ["es2018", "63 79 12 12 58 50"],
  ["es2019", "73 79 12.1 12.1 64 60"],
  ["es2020", "80 80 14.1 14.5 80 67"],
  ["es2021", "85 85 14.1 14.5 80 71"],
  ["es2022", "94 94 16.4 16.4 93 80"],
  ["es2023", "110 110 16.4 16.4 146 96"],
  ["es2024", "119 119 17.4 17.4 145 105"],
  ["es2025", "136 136 26.0 26.0 138 121"],
]);

/** @param {string} query */
function isKnown(query) {
  try {
    minify("", { targets: query });
    return true;
  } catch {
    return false;
  }
}

/**
 * The query for targets such as `chrome111` and `ios16.4`. `undefined` if none of them is a browser.
 * @param {string | string[] | false | undefined} target
 */
function fromEsbuild(target) {
  const queries = [target || []].flat().flatMap(entry => entry.split(",")).flatMap(entry => {
    const [, name, major, minor] = /^([a-z]+)(\d+)(\.\d+)?/.exec(entry.trim().toLowerCase()) ?? [];
    const browser = BROWSERS.get(name);
    if (!browser) return [];
    // A version that was never released counts as its major version, which is on the safe side.
    const exact = `${browser} ${major}${minor}`;
    return minor && isKnown(exact) ? exact : `${browser} >= ${major}`;
  });
  return queries.join(", ") || undefined;
}

/**
 * As `fromEsbuild`, with editions such as `es2020` too.
 * @param {string | string[] | false | undefined} target
 */
function fromVite(target) {
  const names = [...BROWSERS.keys()];
  const expand = (/** @type {string} */ entry) =>
    EDITIONS.get(entry)?.split(" ").map((version, index) => names[index] + version) ?? entry;
  return fromEsbuild([target || []].flat().flatMap(expand));
}

/** @type {Map<string, string | undefined>} */
const queriesByFolder = new Map();

/**
 * The query that the command would use in the nearest folder that exists.
 * @param {string} path absolute
 * @returns {string | undefined}
 */
function fromCommand(path) {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  if (!isFolder && dirname(path) !== path) return fromCommand(dirname(path));
  if (!queriesByFolder.has(path)) {
    const command = findCommand();
    if (!command) return queryIn(path);
    const { error, status, stdout, stderr } = spawnSync(command, ["targets"], { cwd: path, encoding: "utf8" });
    // It does not even start, as under an old C library. Then the addon has given way to WebAssembly too.
    if (status !== 0 && spawnSync(command, ["--version"]).status !== 0) return queryIn(path);
    if (status !== 0) throw new Error(`cssopt: cannot read the browserslist configuration: ${error?.message ?? stderr}`);
    queriesByFolder.set(path, /^Query: (.*)/m.exec(stripVTControlCharacters(stdout))?.[1]);
  }
  return queriesByFolder.get(path);
}

/**
 * The browsers of the browserslist configuration that holds for `path`, if there is one.
 * @param {string} path
 */
function fromProject(path) {
  let browserslist;
  try {
    // An optional peer. It alone can follow `extends`, and it agrees with the project's other tools.
    browserslist = require("browserslist");
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== "MODULE_NOT_FOUND") throw error;
    return fromCommand(resolve(path));
  }
  const queries = browserslist.loadConfig({ path });
  return queries?.length ? browserslist(queries, { path }) : undefined;
}

module.exports = { fromEsbuild, fromProject, fromVite };
