// Reads a version 3 source map. Node.js has a reader, but this file also runs in browsers.
"use strict";

/**
 * A mapping. Lines and columns count from 0.
 * @typedef {object} Entry
 * @property {number} generatedLine
 * @property {number} generatedColumn
 * @property {string | undefined} originalSource
 * @property {number} originalLine
 * @property {number} originalColumn
 */
/** @typedef {{ line: number, column: number }} Offset */
/** @typedef {{ sources: (string | null)[], mappings: string } | { sections: { offset: Offset, map: SourceMap }[] }} SourceMap */

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/**
 * The numbers of one segment, such as `AAgBC`.
 * @param {string} segment
 */
function decodeSegment(segment) {
  const numbers = [];
  let [value, shift] = [0, 0];
  for (const character of segment) {
    const digit = BASE64.indexOf(character);
    if (digit < 0) throw new SyntaxError(`\`${character}\` in the mappings of a source map`);
    value |= (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push(value & 1 ? -(value >>> 1) : value >>> 1);
    value = shift = 0;
  }
  return numbers;
}

/**
 * @param {SourceMap} map
 * @param {Offset} start where the map's part of the output starts
 * @param {Entry[]} entries
 */
function collect(map, start, entries) {
  /** @type {(line: number, column: number) => Offset} */
  const place = (line, column) => ({ line: start.line + line, column: line ? column : start.column + column });
  if ("sections" in map) {
    for (const { offset, map: part } of map.sections) collect(part, place(offset.line, offset.column), entries);
    return;
  }
  let [source, originalLine, originalColumn] = [0, 0, 0];
  map.mappings.split(";").forEach((segments, row) => {
    let column = 0;
    for (const segment of segments.split(",").filter(Boolean)) {
      const steps = decodeSegment(segment);
      column += steps[0];
      source += steps[1] ?? 0;
      originalLine += steps[2] ?? 0;
      originalColumn += steps[3] ?? 0;
      const { line: generatedLine, column: generatedColumn } = place(row, column);
      const originalSource = (steps.length >= 4 && map.sources[source]) || undefined;
      entries.push({ generatedLine, generatedColumn, originalSource, originalLine, originalColumn });
    }
  });
}

/**
 * A function from a line and a column, both from 0, to the nearest mapping at or before them.
 * @param {string | object} map
 */
function tracer(map) {
  /** @type {Entry[]} */
  const entries = [];
  collect(typeof map === "string" ? JSON.parse(map) : map, { line: 0, column: 0 }, entries);
  entries.sort((a, b) => a.generatedLine - b.generatedLine || a.generatedColumn - b.generatedColumn);
  return (/** @type {number} */ line, /** @type {number} */ column) => {
    let [low, high] = [0, entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((entries[middle].generatedLine - line || entries[middle].generatedColumn - column) <= 0) low = middle + 1;
      else high = middle;
    }
    const entry = entries[low - 1];
    return entry?.originalSource ? { ...entry, originalSource: entry.originalSource } : undefined;
  };
}

module.exports = { tracer };
