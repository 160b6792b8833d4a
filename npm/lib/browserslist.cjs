// Reads a project's browserslist configuration where neither the `browserslist` package nor the
// command is there to do it. It follows src/cli/browserslist.rs.
"use strict";
const { readFileSync, statSync } = require("node:fs");
const { basename, dirname, join } = require("node:path");

/** @typedef {Map<string, string[]>} Sections the queries of each environment */

/** @param {string} name */
const variable = name => process.env[name]?.trim() || undefined;

/**
 * `undefined` for a `package.json` that names no browsers.
 * @param {string} path
 * @returns {Sections | undefined}
 */
function readSections(path) {
  const text = readFileSync(path, "utf8").replace(/^\ufeff/, "");
  if (basename(path) === "package.json") {
    const config = text.includes('"browserslist"') && JSON.parse(text).browserslist;
    if (!config) return undefined;
    const sections = typeof config === "string" || Array.isArray(config) ? { defaults: config } : config;
    return new Map(Object.entries(sections).map(([name, queries]) => [name, [queries].flat()]));
  }
  /** @type {string[]} */
  let queries = [];
  const sections = new Map([["defaults", queries]]);
  for (const entry of text.replace(/#.*/g, "").split(/[\r\n,]/).map(it => it.trim()).filter(Boolean)) {
    const names = /^\[(.*)\]$/.exec(entry)?.[1];
    if (names === undefined) {
      queries.push(entry);
      continue;
    }
    queries = [];
    for (const name of names.trim().split(/\s+/)) sections.set(name, queries);
  }
  return sections;
}

/**
 * @param {string} folder
 * @returns {Sections | undefined}
 */
function nearest(folder) {
  const paths = ["browserslist", ".browserslistrc", "package.json"].map(name => join(folder, name));
  const found = paths.flatMap(path => (statSync(path, { throwIfNoEntry: false })?.isFile() && readSections(path)) || []);
  if (found.length > 1) throw new Error(`cssopt: two files in ${folder} name browsers; keep one`);
  return found[0] ?? (dirname(folder) === folder ? undefined : nearest(dirname(folder)));
}

/**
 * The query that holds in a folder, if any does.
 * @param {string} folder absolute
 */
function queryIn(folder) {
  const [query, file] = [variable("BROWSERSLIST"), variable("BROWSERSLIST_CONFIG")];
  if (query) return query;
  const sections = file ? readSections(file) : nearest(folder);
  const wanted = variable("BROWSERSLIST_ENV") ?? variable("NODE_ENV") ?? "production";
  return (sections?.get(wanted) ?? sections?.get("defaults"))?.join(", ") || undefined;
}

module.exports = { queryIn };
