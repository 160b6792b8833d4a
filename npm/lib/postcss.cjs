// The PostCSS plugin. It prints the tree, minifies the text, and parses the result back.
//
// Each new node takes the `source` of the node that it came from, so that PostCSS makes the source map.
"use strict";
const { diagnosticOf, tracer, withCode } = require("./diagnostics.cjs");
const { minify } = require("./index.cjs");
const { checkPluginOptions } = require("./options.cjs");
const { fromProject } = require("./targets.cjs");

/** A tree as text, which knows the node at each place. */
class Printed {
  text = "";
  /** @type {{ offset: number, node: import("postcss").Node }[]} */
  #starts;
  #lineStarts = [0];

  /**
   * @param {import("postcss").Root} root
   * @param {import("postcss").Stringifier} stringify
   */
  constructor(root, stringify) {
    this.#starts = [{ offset: 0, node: root }];
    stringify(root, (part, node, edge) => {
      if (node && edge !== "end") this.#starts.push({ offset: this.text.length, node });
      this.text += part;
    });
    for (const end of this.text.matchAll(/\r\n?|\n/g)) this.#lineStarts.push(end.index + end[0].length);
  }

  /**
   * The last node that starts at or before a line and a column, both from 0, and the offset in it.
   * @param {number} line
   * @param {number} column
   */
  at(line, column) {
    const offset = this.#lineStarts[line] + column;
    let [low, high] = [0, this.#starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.#starts[middle].offset <= offset) low = middle;
      else high = middle;
    }
    return { node: this.#starts[low].node, index: offset - this.#starts[low].offset };
  }
}

/**
 * @param {import("../types/index.d.cts").PluginOptions} [options]
 * @returns {import("postcss").Plugin}
 */
function cssopt(options) {
  const checked = checkPluginOptions(options);
  return {
    postcssPlugin: "cssopt",
    // This comes after the `Once` and the visitors of every plugin, wherever it is listed.
    OnceExit(root, { result, parse, stringify }) {
      const printed = new Printed(root, stringify);
      const targets = checked.targets ?? fromProject(result.opts.from ?? process.cwd());
      let minified;
      try {
        minified = minify(printed.text, { ...checked, targets, sourceMap: true });
      } catch (error) {
        const { message, line, column } = diagnosticOf(error);
        const { node, index } = printed.at(line - 1, column - 1);
        throw node.error(message, { index });
      }
      for (const warning of minified.warnings) {
        result.warn(withCode(warning), printed.at(warning.line - 1, warning.column - 1));
      }

      const output = parse(minified.code);
      const find = tracer(/** @type {string} */ (minified.map));
      output.walk(node => {
        const start = node.source?.start;
        const entry = start && find(start.line - 1, start.column - 1);
        node.source = entry ? printed.at(entry.originalLine, entry.originalColumn).node.source : root.source;
      });
      // One at a time, each node would be searched for in the tree that it leaves.
      const nodes = [...output.nodes];
      output.removeAll();
      root.removeAll().append(nodes);
      root.raws = { ...root.raws, after: output.raws.after, semicolon: output.raws.semicolon };
    },
  };
}

module.exports = Object.assign(cssopt, { postcss: true });
