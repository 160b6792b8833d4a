// The esbuild plugin. esbuild has no hook for a finished bundle, so it reworks the outputs at the end.
"use strict";
const { readFile, writeFile } = require("node:fs/promises");
const { basename, dirname, relative, resolve } = require("node:path");
const { diagnosticOf, withCode } = require("./diagnostics.cjs");
const { minifyAsync } = require("./index.cjs");
const { checkPluginOptions } = require("./options.cjs");
const { fromEsbuild } = require("./targets.cjs");

const MAP_LINK = /\/\*# sourceMappingURL=(data:application\/json;base64,)?(\S*) \*\//;

/**
 * @typedef {object} Outputs
 * @property {string[]} paths
 * @property {(path: string) => Promise<string>} read
 * @property {(path: string, text: string) => Promise<void>} write
 */

/**
 * The outputs, in memory under `write: false` and on disk otherwise.
 * @param {import("esbuild").BuildResult} result
 * @param {string} root
 * @returns {Outputs}
 */
function outputsOf({ outputFiles, metafile }, root) {
  const sizes = new Map(Object.entries(metafile?.outputs ?? {}).map(([path, output]) => [resolve(root, path), output]));
  const inMemory = new Map(outputFiles?.map(file => [file.path, file]));
  return {
    paths: [...(outputFiles ? inMemory : sizes).keys()],
    read: async path => inMemory.get(path)?.text ?? readFile(path, "utf8"),
    async write(path, text) {
      const [contents, file, size] = [Buffer.from(text), inMemory.get(path), sizes.get(path)];
      if (size) size.bytes = contents.length;
      if (file) file.contents = contents;
      else await writeFile(path, contents);
    },
  };
}

/**
 * @param {string} path
 * @param {Outputs} outputs
 * @param {import("../types/index.d.cts").Options} options
 */
async function minifyOutput(path, outputs, options) {
  const css = await outputs.read(path);
  const [link, isInline, data] = MAP_LINK.exec(css.slice(css.lastIndexOf("/*# sourceMappingURL="))) ?? [];
  const hasMapFile = outputs.paths.includes(`${path}.map`);
  const inlineMap = isInline && Buffer.from(data, "base64").toString();
  const { code, map, warnings } = await minifyAsync(css, {
    ...options,
    filename: basename(path),
    inputSourceMap: hasMapFile ? await outputs.read(`${path}.map`) : inlineMap,
    sourceMap: isInline ? "inline" : hasMapFile,
  });
  await outputs.write(path, link && hasMapFile && !isInline ? `${code}\n${link}\n` : code);
  if (hasMapFile && map) await outputs.write(`${path}.map`, map);
  return warnings;
}

/**
 * @param {import("../types/index.d.cts").PluginOptions} [options]
 * @returns {import("esbuild").Plugin}
 */
function cssopt(options) {
  const checked = checkPluginOptions(options);
  return {
    name: "cssopt",
    setup({ initialOptions, onEnd }) {
      const { absWorkingDir: root = process.cwd(), outExtension, target, write, outfile, outdir } = initialOptions;
      if (write !== false && !outfile && !outdir) {
        throw new Error("cssopt cannot rework standard output: set `outfile`, `outdir` or `write: false`");
      }
      // It is the only list of the files that esbuild has written.
      if (write !== false) initialOptions.metafile = true;
      const settings = { ...checked, targets: checked.targets ?? fromEsbuild(target) };
      const entries = Object.values(initialOptions.entryPoints ?? {}).map(entry => (typeof entry === "string" ? entry : entry.in));
      const printsCss = initialOptions.stdin?.loader === "css" || entries.some(entry => entry.endsWith(".css"));
      const isCss = (/** @type {string} */ path) =>
        path === "<stdout>" ? printsCss : path.endsWith(outExtension?.[".css"] ?? ".css");

      onEnd(async result => {
        /** @type {Record<"errors" | "warnings", import("esbuild").PartialMessage[]>} */
        const messages = { errors: [], warnings: [] };
        if (result.errors.length > 0) return messages;
        const outputs = outputsOf(result, root);
        const rework = async (/** @type {string} */ path) => {
          const toMessage = (/** @type {import("../types/index.d.cts").Diagnostic} */ diagnostic) => {
            const { file = "", line, column, excerpt } = diagnostic;
            const location = { file: relative(root, resolve(dirname(path), file)), line, column: column - 1 };
            return { text: withCode(diagnostic), location, notes: [{ text: `In the output: ${excerpt.trim()}` }] };
          };
          await minifyOutput(path, outputs, settings).then(
            warnings => warnings.forEach(warning => messages.warnings.push(toMessage(warning))),
            error => messages.errors.push(toMessage(diagnosticOf(error))),
          );
        };
        await Promise.all(outputs.paths.filter(isCss).map(rework));
        return messages;
      });
    },
  };
}

module.exports = cssopt;
