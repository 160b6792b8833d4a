// The Vite plugin. It switches Vite's CSS minifier off, and minifies at each place where that one would.
//
// Vite names a stylesheet by its content before a plugin can minify it. So each module gets a mark that
// depends on the options and on cssopt's version, which makes the name depend on them too.
"use strict";
const { createHash } = require("node:crypto");
const { basename, dirname, relative, resolve } = require("node:path");
const { version } = require("../package.json");
const { diagnosticOf, format } = require("./diagnostics.cjs");
const { minifyAsync, purge: purgeSync, purgeAsync } = require("./index.cjs");
const { SWITCH, checkAgainst, checkPluginOptions, isObject } = require("./options.cjs");
const { fromVite } = require("./targets.cjs");
const { findInjected } = require("./vite-injected.cjs");
const { isMarked, mark, separate, unmark } = require("./vite-modules.cjs");
const { checkPurge, namedByFinalText, usageOf } = require("./vite-purge.cjs");

/** @typedef {import("../types/index.d.cts").Options} Options */
/** @typedef {import("vite").Rollup.PluginContext} Context */

const STYLESHEET = /\.(css|less|sass|scss|styl|stylus|pcss|postcss|sss)($|\?)/;
/** Requests that give no CSS, and `style` attributes, which Vite leaves as they are. */
const OTHER_REQUEST = /[?&](worker|sharedworker|raw|url|commonjs-proxy|style-attr)\b/;
/** `?inline` imports and the `<style>` elements of a page. */
const INLINE = /[?&]inline\b/;
/** Vite ends each stylesheet with this, and removes it only from a file. */
const VITE_MARK = /\/\*\$vite\$:\d+\*\//;

/** The `build` options in which Vite's minifier was on. */
const replaced = new WeakSet();

/** @param {Context} context */
function isMinifying({ environment }) {
  const { build } = environment.getTopLevelConfig();
  return replaced.has(build) || Boolean(build.minify);
}

/**
 * @param {string} folder
 * @param {string} file
 */
const urlFrom = (folder, file) => relative(folder, file).replaceAll("\\", "/");

/** @param {string} id */
const withoutQuery = id => id.replace(/\?.*/s, "");

/**
 * @param {import("../types/index.d.cts").PluginOptions & { verbose?: boolean, purge?: unknown }} [options]
 * @returns {import("vite").Plugin[]}
 */
function cssopt(options) {
  const { verbose, purge, ...shared } = options ?? {};
  const checked = checkPluginOptions(isObject(options) ? shared : options);
  checkAgainst({ verbose: SWITCH }, { verbose });
  /** What could not be lowered, for each environment. Frameworks use dozens of such features. @type {WeakMap<object, Set<string>>} */
  const unlowered = new WeakMap();
  /** @type {Map<string, import("./vite-modules.cjs").Module>} */
  const modules = new Map();
  const purging = checkPurge(purge);
  /** The text of each stylesheet module, by its id. @type {Map<string, string>} */
  const texts = new Map();
  /** What the current build of each environment uses. @type {WeakMap<object, import("./vite-purge.cjs").Usage>} */
  const usages = new WeakMap();
  /** @type {WeakMap<object, Options>} */
  const settings = new WeakMap();

  /** @param {Context} context */
  function settingsOf({ environment }) {
    let found = settings.get(environment);
    if (!found) {
      const targets = checked.targets ?? fromVite(environment.config.build.cssTarget);
      found = { ...checked, targets, lower: checked.lower ?? targets !== undefined };
      settings.set(environment, found);
    }
    return found;
  }

  /**
   * Minifies, and reports what is wrong in the way of the host.
   * @param {Context} context
   * @param {string} css
   * @param {Options} more
   * @param {string} [folder] where the names of files start from, if not from the root
   */
  async function run(context, css, more, folder = ".") {
    const { root } = context.environment.config;
    const toLog = (/** @type {import("../types/index.d.cts").Diagnostic} */ diagnostic) => ({
      message: format({ ...diagnostic, file: urlFrom(root, resolve(root, folder, diagnostic.file ?? "")) }),
      frame: diagnostic.excerpt,
    });
    const [all, usage] = [{ ...settingsOf(context), ...more }, usages.get(context.environment)];
    const minified = await (usage ? purgeAsync(css, { ...all, ...usage }) : minifyAsync(css, all)).catch(error =>
      context.error(toLog(diagnosticOf(error))),
    );
    const features = unlowered.get(context.environment) ?? new Set();
    unlowered.set(context.environment, features);
    for (const warning of minified.warnings) {
      if (warning.code === "not-lowered" && !verbose) features.add(warning.subject ?? warning.message);
      else context.warn(toLog(warning));
    }
    return minified;
  }

  /** @param {Context} context */
  function summarize(context) {
    const count = unlowered.get(context.environment)?.size;
    unlowered.delete(context.environment);
    if (!count) return;
    const what = count === 1 ? "1 feature" : `${count} features`;
    context.warn(`${what} cannot be lowered for every target; cssopt({ verbose: true }) has the list [not-lowered]`);
  }

  /**
   * @param {Context} context
   * @param {import("vite").Rollup.OutputAsset} asset
   * @param {string} outputFolder
   */
  async function minifyAsset(context, asset, outputFolder) {
    const { root, build } = context.environment.config;
    const folder = dirname(resolve(outputFolder, asset.fileName));
    const nameOf = (/** @type {string} */ file) => urlFrom(folder, resolve(root, file));
    const { css, map: inputSourceMap } = separate(String(asset.source), modules, nameOf);
    const sourceMap = build.sourcemap === "inline" ? "inline" : Boolean(build.sourcemap);
    const { code, map } = await run(context, css, { filename: basename(asset.fileName), inputSourceMap, sourceMap }, folder);
    const link = build.sourcemap === true ? `\n/*# sourceMappingURL=${encodeURI(basename(asset.fileName))}.map */` : "";
    asset.source = code + link;
    if (sourceMap === true) context.emitFile({ type: "asset", fileName: `${asset.fileName}.map`, source: map ?? "" });
  }

  /** @type {import("vite").Plugin} */
  const beforeJoining = {
    name: "cssopt",
    apply: "build",
    config: () => ({ worker: { plugins: () => cssopt(options) } }),
    configResolved({ build, css, environments }) {
      if (build.cssMinify) replaced.add(build);
      build.cssMinify = false;
      // Despite their names, these decide whether Sass and `@import` leave a map in a build too.
      // Older versions of Vite read the first, and newer ones the second.
      Object.assign(css, { devSourcemap: true });
      for (const { dev } of Object.values(environments)) {
        if (typeof dev.sourcemap === "object") Object.assign(dev.sourcemap, { css: true });
      }
    },
    // With those on, Vite complains of each stylesheet that it has passed through unchanged.
    onLog: (_level, { code, plugin }) => !(code === "SOURCEMAP_BROKEN" && plugin === "vite:css"),
    transform: {
      filter: { id: { include: STYLESHEET, exclude: OTHER_REQUEST } },
      async handler(css, id) {
        if (!isMinifying(this) || !STYLESHEET.test(id) || OTHER_REQUEST.test(id) || !css.trim()) return null;
        const { root } = this.environment.config;
        // Lines in the style block of a component or a page are not those of its file.
        const file = STYLESHEET.test(withoutQuery(id)) ? withoutQuery(id) : id;
        const combined = this.getCombinedSourcemap();
        const { mappings, sourcesContent } = combined;
        const sources = combined.sources.map(source => urlFrom(root, resolve(root, withoutQuery(source ?? file))));
        const map = mappings ? { version: 3, sources, sourcesContent, mappings } : undefined;
        if (INLINE.test(id)) {
          const { code } = await run(this, css, { filename: urlFrom(root, file), inputSourceMap: map, sourceMap: false });
          return { code, map: { mappings: "" } };
        }
        const identity = JSON.stringify([version, settingsOf(this), this.environment.config.build.sourcemap, urlFrom(root, id)]);
        const key = createHash("sha256").update(identity).digest("base64url").slice(0, 16);
        modules.set(key, { file, map });
        if (purging) texts.set(id, css);
        return { code: mark(key, css), map: { mappings: "" } };
      },
    },
  };

  /** @type {import("vite").Plugin} */
  const afterJoining = {
    name: "cssopt:output",
    apply: "build",
    enforce: "post",
    // Inline stylesheets are minified before all modules are known, and so are never purged.
    buildStart() {
      usages.delete(this.environment);
    },
    renderStart() {
      if (purging && isMinifying(this) && !this.environment.config.isWorker) usages.set(this.environment, usageOf(this, purging, texts));
    },
    outputOptions(output) {
      if (!purging) return null;
      const { environment } = this;
      /** @param {string | Uint8Array} source */
      const finalOf = source => {
        const usage = usages.get(environment);
        if (!usage || typeof source !== "string" || !isMarked(source)) return undefined;
        return purgeSync(unmark(source), { ...settings.get(environment), ...usage }).code + environment.config.build.sourcemap;
      };
      return { ...output, assetFileNames: namedByFinalText(output.assetFileNames, finalOf) };
    },
    async renderChunk(code, chunk) {
      const injected = isMinifying(this) && findInjected(code);
      if (!injected) return null;
      const minified = await run(this, unmark(injected.css).replace(VITE_MARK, ""), { filename: chunk.fileName });
      return { code: injected.replaceWith(minified.code), map: null };
    },
    async generateBundle({ dir = "." }, bundle) {
      if (!isMinifying(this) || this.environment.config.isWorker) return;
      // A file that Vite merely copies has bytes for its source.
      const stylesheets = Object.values(bundle).flatMap(file =>
        file.type === "asset" && typeof file.source === "string" && isStylesheet(file.fileName, file.source) ? [file] : [],
      );
      await Promise.all(stylesheets.map(asset => minifyAsset(this, asset, dir)));
      summarize(this);
    },
  };

  return [beforeJoining, afterJoining];
}

/**
 * @param {string} name
 * @param {string} source
 */
function isStylesheet(name, source) {
  return name.endsWith(".css") || (!/\.(map|[cm]?js|json|html)$/.test(name) && isMarked(source));
}

module.exports = cssopt;
