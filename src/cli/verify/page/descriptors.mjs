// Compares the rules that style no element, such as `@font-face`, as the browser parsed them.
import { splitList } from "./paint.mjs";
import { tighten } from "./values.mjs";

/**
 * @typedef {import("./rules.mjs").AtRule} AtRule
 * @typedef {Map<string, { label: string, name: string, value: string, rule: AtRule }>} Descriptors
 */

/** @type {Record<string, string[] | undefined>} */
const ATTRIBUTES = {
  CSSCounterStyleRule: ["system", "symbols", "additiveSymbols", "negative", "prefix", "suffix", "range", "pad", "speakAs", "fallback"],
  CSSPropertyRule: ["syntax", "inherits"],
  CSSFontPaletteValuesRule: ["basePalette", "overrideColors"],
  CSSViewTransitionRule: ["navigation", "types"],
};

/** @type {Record<string, string | undefined>} */
const FONT_KEYWORDS = { normal: "400", bold: "700" };

/** @param {string} ranges */
function mergeRanges(ranges) {
  const bounds = splitList(ranges || "U+0-10FFFF").map(range => range.slice(2).split("-").map(hex => parseInt(hex, 16)));
  /** @type {number[][]} */
  const merged = [];
  for (const [start, end = start] of bounds.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && start <= last[1] + 1) last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  return merged.map(range => `U+${range.map(code => code.toString(16).toUpperCase()).join("-")}`).join(",").replace("U+0-10FFFF", "");
}

/**
 * What tells a face from the others, and its other descriptors.
 * @param {AtRule} face
 * @returns {[string, string[][]]}
 */
function readFace({ rule: { style }, place }) {
  /** @param {string} name */
  const get = name => style.getPropertyValue(name).replace(/^(normal|auto)$/, "");
  const weights = [...new Set(splitList(get("font-weight") || "400", " ").map(word => FONT_KEYWORDS[word] ?? word))].join("-");
  const label = [familyOf(style), weights, get("font-style"), get("font-stretch").replace(/^100%$/, ""), mergeRanges(get("unicode-range"))];
  // The browser loads the first file whose format it knows, and has dropped those that it does not.
  const sources = splitList(get("src")).map(source =>
    source.replace(/^url\("((?:\\.|[^"\\])*)"\).*/, (_, url) => `url("${URL.parse(url, place.sheet.href ?? place.sheet.ownerNode?.baseURI) ?? url}")`));
  const used = sources.slice(0, sources.findIndex(source => source.startsWith("url(")) + 1 || undefined);
  const others = [...style].filter(name => !/^(font-(family|weight|style|stretch|width)|unicode-range|src)$/.test(name) && get(name));
  return [`@font-face ${label.filter(Boolean).join(" ")}`, used.length ? [["src", [...new Set(used)].join(", ")], ...others.map(name => [name, get(name)])] : []];
}

/** @param {CSSStyleDeclaration} style */
const familyOf = style => style.getPropertyValue("font-family").replaceAll('"', "").toLowerCase();

/**
 * @param {AtRule} atRule
 * @returns {[string, string[][]]}
 */
function read(atRule) {
  const { rule } = atRule;
  const kind = rule.constructor.name;
  if (kind === "CSSFontFaceRule") return readFace(atRule);
  const label = rule.cssText.split("{")[0].trim();
  /** @type {(style: CSSStyleDeclaration, prefix: string) => string[][]} */
  const declared = (style, prefix) => [...style].map(name => [prefix + name, style.getPropertyValue(name)]);
  if (kind === "CSSFunctionRule") return [`@function ${rule.name}`, [["definition", tighten(rule.cssText)]]];
  // Its own `style` lists no names.
  if (kind === "CSSPositionTryRule") return [label, declared(Object.assign(document.createElement("div").style, { cssText: rule.style.cssText }), "")];
  const margins = kind === "CSSPageRule" ? [...(rule.cssRules ?? [])].flatMap(margin => declared(margin.style, `@${margin.name} `)) : [];
  const attributes = (ATTRIBUTES[kind] ?? []).map(name => [name.replace(/[A-Z]/, letter => `-${letter.toLowerCase()}`), String(rule[name])]);
  return [label, [...(rule.style ? declared(rule.style, "") : []), ...margins, ...attributes.map(([name, value]) => [name, name === "syntax" ? value.replace(/\s/g, "") : value])]];
}

/**
 * @param {import("./comparison.mjs").Comparison} comparison
 * @param {import("./comparison.mjs").Condition} condition
 * @returns {import("./main.mjs").Steps}
 */
export async function* compareDescriptors(comparison, condition) {
  const families = new Set([...comparison.fonts].flatMap(list => splitList(list.toLowerCase())).map(family => family.replaceAll('"', "")));
  // A site may drop what it does not use.
  /** @param {AtRule} atRule */
  const isUsed = ({ rule }) => !comparison.job.page || rule.constructor.name === "CSSPageRule" || (rule.constructor.name === "CSSFontFaceRule" && families.has(familyOf(rule.style)));
  const sides = comparison.sides.map(side => {
    /** @type {Descriptors} */
    const descriptors = new Map();
    for (const rule of side.rules.others.filter(it => condition.holds(it.context) && isUsed(it))) {
      const [label, values] = read(rule);
      for (const [name, value] of values) descriptors.set(`${label} ${name}`, { label, name, value, rule });
    }
    return descriptors;
  });
  for (const [key, { label, name }] of new Map([...sides[0], ...sides[1]])) {
    const both = sides.map(descriptors => descriptors.get(key));
    comparison.tally.counts.values++;
    const [before, after] = both.map(it => it && computed(name, it.value));
    if (before === after || (before !== undefined && after !== undefined && (yield* comparison.agree(name, [before, after])))) continue;
    const values = both.map(it => it?.value ?? null);
    const difference = comparison.tally.add(key, key, () => ({ element: label, condition: condition.name, property: name, values }));
    for (const [side, it] of both.entries()) {
      if (difference && it) yield* comparison.place(side ? difference.after : difference.before, side, it.rule.place, name);
    }
  }
}

/**
 * `96px` for `margin-top:1in` in `@page`. What is no property stays as it is.
 * @param {string} name
 * @param {string} value
 */
function computed(name, value) {
  const property = name.replace(/^@\S+ /, "").replace(/^size$/, "background-size");
  if (/^(src|syntax)$/.test(property) || !CSS.supports(property, value)) return value;
  const probe = document.body.appendChild(document.createElement("div"));
  probe.style.cssText = `display:none;border-style:solid;${property}:${value}`;
  const result = getComputedStyle(probe).getPropertyValue(property);
  probe.remove();
  return result || value;
}
