// Writes the support of features, pseudo-classes, pseudo-elements, at-rules and media features.
import { FEATURES } from "../overrides/features.mjs";
import * as overrides from "../overrides/syntax.mjs";
import { bcd, webref } from "./data.mjs";
import { array, nameTable } from "./rust.mjs";
import { NOWHERE, UNKNOWN, compat, entryAt, or, parseSupport, statements, supportId } from "./support.mjs";

/** @typedef {Map<string, import("./support.mjs").Support>} Supports */

export function featureTables() {
  const entries = Object.entries(FEATURES);
  return `/// Syntax that is neither a property, a keyword nor a pseudo-class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
${entries.map(([name, [meaning]]) => `    /// ${meaning}\n    ${name},\n`).join("")}}

${array("SUPPORTS", "u16", entries.map(([, [, support]]) => supportId(parseSupport(support))))}`;
}

/**
 * Adds each spelling that the data has for the entry at `path`.
 * @type {(table: Supports, path: string, spell: (prefix: string) => string) => void}
 */
function addSpellings(table, path, spell) {
  for (const { prefix, alternative_name: name } of [{}, ...statements(entryAt(path))]) {
    const spelling = name ?? spell(prefix ?? "");
    table.set(spelling, or(table.get(spelling) ?? NOWHERE, compat(path, { prefix, name, partial: true })));
  }
}

/** @type {(table: Supports, written: Record<string, string>) => Supports} */
const overridden = (table, written) =>
  new Map([...table, ...Object.entries(written).map(([name, text]) => [name, parseSupport(text)])].sort(([a], [b]) => (a < b ? -1 : +(a > b))));

/** Keyed as written: `:hover`, `::part()`. */
function selectors() {
  const table = new Map();
  for (const [name, entry] of Object.entries(bcd.css.selectors)) {
    const described = entry.__compat.description?.match(/^<code>(::?)([\w-]+)(\(\))?<\/code>/);
    if (described?.[2] !== name) continue;
    const isFunction = described[3] || !webref.selectors.some(it => it.name === described[1] + name)
      && webref.selectors.some(it => it.name === `${described[1]}${name}()`);
    addSpellings(table, `selectors.${name}`, prefix => `${described[1]}${prefix}${name}${isFunction ? "()" : ""}`);
  }
  for (const name of overrides.NOT_SELECTORS) table.delete(name);
  const webkit = parseSupport(overrides.WEBKIT_PSEUDO_ELEMENTS);
  for (const name of table.keys()) if (name.startsWith("::-webkit-")) table.set(name, or(table.get(name), webkit));
  return overridden(table, overrides.SELECTORS);
}

function atRules() {
  const table = new Map(webref.atrules.map(rule => [rule.name.slice(1), UNKNOWN]));
  for (const name of Object.keys(bcd.css["at-rules"])) {
    table.delete(name);
    addSpellings(table, `at-rules.${name}`, prefix => prefix + name);
  }
  for (const name of table.keys()) {
    const path = [`at-rules.page.at_${name}`, `at-rules.font-feature-values.${name}`].find(entryAt);
    if (path) table.set(name, compat(path));
  }
  return overridden(table, overrides.AT_RULES);
}

function mediaFeatures() {
  const table = new Map();
  const described = webref.atrules.find(rule => rule.name === "@media").descriptors;
  for (const { name, type } of described) {
    const support = entryAt(`at-rules.media.${name}`) ? compat(`at-rules.media.${name}`, { partial: true }) : UNKNOWN;
    const [, prefix = "", rest] = name.match(/^(-[a-z]+-)?(.*)/);
    for (const bound of type === "range" ? ["", "min-", "max-"] : [""]) table.set(prefix + bound + rest, support);
  }
  for (const name of Object.keys(bcd.css["at-rules"].media)) {
    if (name.startsWith("-")) table.set(name, compat(`at-rules.media.${name}`, { partial: true }));
  }
  return overridden(table, overrides.MEDIA_FEATURES);
}

/** @type {(name: string, table: Supports) => string} */
const supportTable = (name, table) =>
  `${nameTable(`${name}_NAMES`, [...table.keys()])}\n${array(`${name}_SUPPORTS`, "u16", [...table.values()].map(supportId))}`;

export function syntaxTables() {
  const all = [...selectors()];
  const listed = new Set(all.map(([name]) => name));
  const unproven = [...webref.selectors.map(it => it.name), ...overrides.UNLISTED_SELECTORS]
    .filter(name => name.startsWith(":") && !listed.has(name) && !overrides.PAGE_SELECTORS.test(name));
  const pseudos = pattern => new Map(all.filter(([name]) => pattern.test(name)).map(([name, support]) => [name.match(/[\w-]+/)[0], support]));
  return `use crate::knowledge::names::Names;

pub const WEBKIT_PSEUDO_ELEMENTS: u16 = ${supportId(parseSupport(overrides.WEBKIT_PSEUDO_ELEMENTS))};

${supportTable("CLASS", pseudos(/^:[\w-]+$/))}
${supportTable("CLASS_FUNCTION", pseudos(/^:[\w-]+\(\)$/))}
${supportTable("ELEMENT", pseudos(/^::[\w-]+$/))}
${supportTable("ELEMENT_FUNCTION", pseudos(/^::[\w-]+\(\)$/))}
${nameTable("UNPROVEN_PSEUDOS", [...new Set(unproven)].sort())}
${supportTable("AT_RULE", atRules())}
${supportTable("MEDIA_FEATURE", mediaFeatures())}`;
}
