// Whether two computed values that differ as text are the same value. `cssopt verify` and the
// differential test both ask here.
//
// Each rule here follows from a standard. A value is never ignored: it is put into one spelling, or
// handed back to the browser to resolve, and then compared.
import { channelsOf, normalizeColors, normalizeGradients, splitList } from "./paint.mjs";
import { withoutEscapes } from "./selectors.mjs";

const NUMBER = /(?<![\w#.-])[+-]?(?:\d*\.\d+|\d+)(?:e[+-]?\d+)?/g;
const STRING = /"(?:\\[^]|[^"\\])*"/g;

/** Properties whose percentages are of a box that always has a size, so that `0%` is `0px`. */
const PERCENT_OF_A_BOX = /position(-[xy])?$|-origin$|-radius$|^(margin|padding)-|^(translate|text-indent|clip-path)$/;

/** Properties where a bare number multiplies a length, so that `0` is `0px`. */
const LENGTH_OR_MULTIPLE = /^(line-height|tab-size|stroke-width|border-image-(width|outset))$/;

/** Properties of integers, which are exact however many digits they have. */
const INTEGERS = /^(z-index|order|counter-(reset|increment|set))$/;

/** @type {Record<string, string>} */
const CURVES = {
  linear: "0, 0, 1, 1",
  ease: "0.25, 0.1, 0.25, 1",
  "ease-in": "0.42, 0, 1, 1",
  "ease-out": "0, 0, 0.58, 1",
  "ease-in-out": "0.42, 0, 0.58, 1",
};

/** Quoted, these name a font; bare, they are keywords. */
const FAMILY_KEYWORDS = /^"(serif|sans-serif|monospace|cursive|fantasy|system-ui|inherit|initial|unset|default|)"$/i;

/** Places where a variable may be used, between them taking every type of token. `$` is the value. */
const USES = [
  ...["z-index:$", "opacity:$", "color:$", "color:rgb($)", "margin:$", "flex:$", "width:calc(1px + $)", "width:calc(1px * $)"],
  ...["content:$", "font-family:$", "animation:$", "background:$", "border:$", "rotate:$", "transform:$", "grid-template-columns:$"],
  ...["background-image:linear-gradient($,blue)", "width:calc(1px $)", "margin:1px $"],
];

const probe = document.createElement("div");

/**
 * The values of `properties` on a box of 200 by 100 pixels with these declarations.
 * @param {string} declarations
 * @param {string[]} properties
 */
function resolve(declarations, properties) {
  document.body.append(probe);
  probe.style.cssText = `width:200px;height:100px;${declarations};transition:none;animation-play-state:paused`;
  const style = getComputedStyle(probe);
  const values = properties.map(property => style.getPropertyValue(property));
  probe.remove();
  return values;
}

/**
 * Browsers compute in single precision and print six digits, so `2.54cm` may miss `96px` in the last.
 * @param {string} a
 * @param {string} b
 */
function equalToSixDigits(a, b) {
  if (a.replace(NUMBER, "#") !== b.replace(NUMBER, "#") || String(a.match(STRING)) !== String(b.match(STRING))) return false;
  const [left, right] = [a, b].map(value => (value.match(NUMBER) ?? []).map(Number));
  // `3e4637` in the color `%233e4637` is infinite.
  return left.every((number, index) => number === right[index] || Math.abs(number - right[index]) <= 1e-6 + Math.abs(number) * 1.1e-5);
}

/** @param {string} value */
function normalizeZeros(value) {
  return value
    .replace(/calc\(0% ([+-]) ([\d.e+]+px)\)/g, (_, sign, length) => (sign === "-" ? sign : "") + length)
    .replace(/calc\((-?[\d.]+%) [+-] 0px\)/g, "$1")
    .replace(/(?<![\d.])0%/g, "0px");
}

/** @param {string} value up to four sides */
function normalizeZeroMultiples(value) {
  const [top, right = top, bottom = top, left = right] = splitList(value, " ");
  return [top, right, bottom, left].map(side => side.replace(/^calc\(([\d.]+px)\)$/, "$1").replace(/^0px$/, "0")).join();
}

/** @param {string} easing */
function normalizeEasing(easing) {
  return easing in CURVES ? `cubic-bezier(${CURVES[easing]})` : easing.replace(/jump-(start|end)/, "$1").replace(", end)", ")");
}

/** @param {string} family */
function normalizeFamily(family) {
  return FAMILY_KEYWORDS.test(family) ? family : family.replace(/^"(.*)"$/, "$1").replace(/\\([^\da-f])/g, "$1");
}

/**
 * The type and the bytes that a data URL stands for.
 * @param {string} url
 */
function normalizeDataUrl(url) {
  const [, head, body, fragment] = /^data:([^,]*),([^#]*)(.*)$/s.exec(new URL(url, "data:,").href) ?? [];
  if (head === undefined) return encodeURIComponent(url);
  let bytes = body.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  const [type, ...parameters] = head.toLowerCase().split(";").map(part => part.trim());
  try {
    if (parameters.at(-1) === "base64") bytes = atob(bytes);
  } catch {
    return encodeURIComponent(url);
  }
  // XML is UTF-8 unless it says otherwise, and ASCII is part of that.
  const isImplied = (/** @type {string} */ charset) => /^charset=utf-?8$/.test(charset) || (charset === "charset=us-ascii" && !/[\x80-\xff]/.test(bytes));
  const charsets = parameters.filter(parameter => parameter.startsWith("charset=") && !isImplied(parameter));
  return encodeURIComponent([type, ...charsets, bytes, fragment].join());
}

/** @param {string} list */
function normalizeFamilies(list) {
  const families = splitList(list).map(normalizeFamily);
  const distinct = [...new Set(families)].join();
  // `monospace` alone has a smaller default size than any list.
  return distinct === "monospace" && families.length > 1 ? "monospace,monospace" : distinct;
}

/**
 * @param {string} property
 * @param {string} value
 */
function normalize(property, value) {
  if (property === "font-family") return normalizeFamilies(value);
  if (property === "mask-composite") return value.replaceAll("source-over", "add").replaceAll("xor", "exclude");
  if (LENGTH_OR_MULTIPLE.test(property)) return normalizeZeroMultiples(value);
  if (property.endsWith("timing-function")) return splitList(value).map(normalizeEasing).join();
  if (property === "transform" && value !== "none") {
    return new DOMMatrix(resolve(`transform:${value}`, [property])[0]).toFloat64Array().join();
  }
  value = value.replace(/url\("(data:(?:\\.|[^"\\])*)"\)/gi, (_, url) => `url("${normalizeDataUrl(withoutEscapes(url))}")`);
  value = value.replace(/(?:min|max|clamp)\(([\d.]+%)(?:, \1)*\)/g, "$1");
  // An image that fades into itself.
  value = value.replace(/cross-fade\((url\("[^"]*"\))(?: [\d.]+%)?, \1(?: [\d.]+%)?\)/g, "$1");
  value = normalizeColors(normalizeGradients(value, normalizeZeros), color => resolve(`color:${color}`, ["color"])[0]);
  value = value.replace(/^inset\(([^()]*)\)$/, (_, sides) => `inset(${normalizeZeroMultiples(normalizeZeros(sides))})`);
  if (property.endsWith("-radius")) return [...new Set(splitList(normalizeZeros(value), " "))].join(" ");
  return PERCENT_OF_A_BOX.test(property) ? normalizeZeros(value) : value;
}

/**
 * A custom property is only ever seen through its uses: two values are the same when each use is.
 * @param {string} a
 * @param {string} b
 */
function usedAlike(a, b) {
  return USES.every(use => {
    const declared = document.createElement("div").style;
    declared.cssText = use.replace("$", "var(--tried)");
    const longhands = Array.from(declared);
    const [left, right] = [a, b].map(value => resolve(`--tried:${value};${declared.cssText}`, longhands));
    return longhands.every((longhand, index) => areEquivalent(longhand, left[index], right[index]));
  });
}

/** @type {Map<string, boolean>} */
const verdicts = new Map();

/**
 * Call it while no stylesheet is in the document.
 * @param {string} property
 * @param {string} a
 * @param {string} b
 * @returns {boolean}
 */
export function areEquivalent(property, a, b) {
  if (a === b || INTEGERS.test(property)) return a === b;
  const key = [property, a, b].join("\0");
  let verdict = verdicts.get(key);
  if (verdict === undefined) {
    verdict = property.startsWith("--") ? usedAlike(a, b) : equalToSixDigits(normalize(property, a), normalize(property, b));
    verdicts.set(key, verdict);
  }
  return verdict;
}

/**
 * For values in mid-animation. Colors with the same 8-bit channels may blend to colors one step apart,
 * once they are multiplied by their alpha.
 * @param {string} property
 * @param {string} a
 * @param {string} b
 */
export function blendAlike(property, a, b) {
  const COLOR = /\b(?:rgba?|(?:ok)?l(?:ab|ch)|color)\([^()]*\)/g;
  const [left, right] = [a, b].map(value =>
    [...value.matchAll(COLOR)].flatMap(([color]) => {
      const [red, green, blue, alpha = 1] = channelsOf(color, it => resolve(`color:${it}`, ["color"])[0]);
      return [red, green, blue, 255].map(channel => Math.round(channel * alpha));
    }),
  );
  return left.every((channel, index) => Math.abs(channel - right[index]) <= 1)
    && areEquivalent(property, a.replace(COLOR, "rgb(0, 0, 0)"), b.replace(COLOR, "rgb(0, 0, 0)"));
}
