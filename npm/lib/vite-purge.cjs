// The `purge` option of the Vite plugin: what a build uses, and names for stylesheets that follow from it.
"use strict";
const { createHash } = require("node:crypto");
const { existsSync, readFileSync, readdirSync, statSync } = require("node:fs");
const { join, resolve } = require("node:path");

/** @typedef {{ content: readonly string[], safelist: readonly (string | RegExp)[] }} Settings */
/** @typedef {Pick<import("../types/index.d.cts").PurgeOptions, "content" | "safelist" | "stylesheets">} Usage */

/** What may use a name among the files that Vite only copies. */
const PUBLIC_CONTENT = /\.(html?|[cm]?js|json|css|svg)$/i;
/** Files that name every class, or none. */
const NOT_CONTENT = /\.(css|less|s[ac]ss|styl|pcss|map|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|mp[34]|webm|pdf)$/i;
const GLOB_SIGN = /[*?{]/;

/**
 * @param {unknown} option
 * @returns {Settings | undefined}
 */
function checkPurge(option) {
  if (option === undefined || option === false) return undefined;
  const given = option === true ? {} : typeof option === "string" || Array.isArray(option) ? { content: [option].flat() } : option;
  const { content = [], safelist = [], ...unknown } = Object(given);
  const isValid =
    typeof given === "object" &&
    Object.keys(unknown).length === 0 &&
    Array.isArray(content) &&
    content.every(glob => typeof glob === "string") &&
    Array.isArray(safelist) &&
    safelist.every(entry => typeof entry === "string" || entry instanceof RegExp);
  if (!isValid) throw new TypeError("cssopt: `purge` must be true, an array of globs, or { content: [globs], safelist: [names or regular expressions] }");
  return { content, safelist };
}

/**
 * The files below `folder`, without packages and Git's own.
 * @param {string} folder
 * @returns {string[]}
 */
function filesIn(folder) {
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory()) return [folder];
  const entries = readdirSync(folder).filter(name => name !== "node_modules" && name !== ".git");
  return entries.flatMap(name => filesIn(join(folder, name)));
}

/**
 * The files that a path or a glob with `*`, `**`, `?` and `{a,b}` names.
 * @param {string} glob
 * @param {string} root
 */
function find(glob, root) {
  const parts = glob.split("/");
  const fixed = parts.findIndex(part => GLOB_SIGN.test(part));
  const start = resolve(root, fixed < 0 ? glob : parts.slice(0, fixed).join("/"));
  /** @type {Record<string, string>} */
  const meanings = { "**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]", "{": "(?:", ",": "|", "}": ")" };
  const rest = fixed < 0 ? "**" : parts.slice(fixed).join("/");
  const pattern = new RegExp(`^(?:${rest.replace(/\*\*\/?|[^\w/]/g, sign => meanings[sign] ?? `\\${sign}`)})$`);
  const isTaken = (/** @type {string} */ file) =>
    file === start || (pattern.test(file.slice(start.length + 1).replaceAll("\\", "/")) && (!NOT_CONTENT.test(file) || NOT_CONTENT.test(glob)));
  const files = filesIn(start).filter(isTaken);
  if (files.length === 0) throw new Error(`cssopt: the purge content ${glob} matches no file`);
  return files;
}

/**
 * All that a build may use: its modules, its pages, the public folder, and the files of `settings`.
 * @param {import("vite").Rollup.PluginContext} context
 * @param {Settings} settings
 * @param {Map<string, string>} stylesheets the text of each stylesheet module, by its id
 * @returns {Usage}
 */
function usageOf(context, settings, stylesheets) {
  const { root, publicDir } = context.environment.config;
  const ids = [...context.getModuleIds()];
  const named = settings.content.flatMap(glob => find(glob, root));
  const copied = publicDir ? filesIn(publicDir).filter(file => PUBLIC_CONTENT.test(file)) : [];
  // The module of a page holds only its imports.
  const pages = ids.filter(id => id.endsWith(".html") && !id.includes("\0") && existsSync(id));
  const files = [...named, ...copied, ...pages].map(name => ({ name, content: readFileSync(name) }));
  return {
    content: [...files, ...ids.map(id => context.getModuleInfo(id)?.code ?? "").filter(code => code.trim())],
    safelist: settings.safelist,
    stylesheets: ids.flatMap(id => stylesheets.get(id) ?? []),
  };
}

/**
 * A pattern for the names of assets, in which a stylesheet's hash is that of what `finalOf` makes of it.
 * @param {import("vite").Rollup.OutputOptions["assetFileNames"]} names
 * @param {(source: string | Uint8Array) => string | undefined} finalOf `undefined` for any other asset
 * @returns {(asset: import("vite").Rollup.PreRenderedAsset) => string}
 */
function namedByFinalText(names, finalOf) {
  return asset => {
    const pattern = typeof names === "function" ? names(asset) : (names ?? "assets/[name]-[hash][extname]");
    const final = finalOf(asset.source);
    if (final === undefined) return pattern;
    const hash = createHash("sha256").update(final).digest("hex");
    return pattern.replace(/\[hash(?::(\d+))?\]/g, (_, length = 8) => hash.slice(0, Number(length)));
  };
}

module.exports = { checkPurge, namedByFinalText, usageOf };
