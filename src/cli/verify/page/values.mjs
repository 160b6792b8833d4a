// Reads computed values, and says whether the two sides' values mean the same.
import { areEquivalent } from "./equivalence.mjs";
import { splitList } from "./paint.mjs";
import { TRANSFORM_COPY } from "./rules.mjs";
import { CARRIED, isCarried } from "./selectors.mjs";

/** `getComputedStyle` tells too little of these, so they are read through the typed model. */
const RESOLVED_WITH_LOSS = /^(transform|line-height|min-(width|height|inline-size|block-size))$/;
/** On an element that has a box, it also gives the results of layout for these. */
const RESOLVED_BY_LAYOUT = /^(width|height|(inline|block)-size|top|right|bottom|left|(inset|margin|padding)-.*|grid-template-(rows|columns)|(transform|perspective)-origin)$/;
const URL_VALUE = /url\(\s*(?:"((?:\\[^]|[^"\\])*)"|'([^']*)'|([^\s"')]*))\s*\)/gi;

/** The value of a custom property that is not set, and of the copy of a `transform` that is not. */
export const UNSET = "initial";

/**
 * @param {Element} element
 * @param {string} pseudo
 * @param {string[]} properties
 * @param {boolean} [hasBox]
 */
export function readValues(element, pseudo, properties, hasBox = false) {
  if (isCarried(pseudo)) element.setAttribute(CARRIED, pseudo);
  const style = getComputedStyle(element, isCarried(pseudo) ? "::backdrop" : pseudo);
  const values = properties.map(property => {
    if (pseudo) return property === "transform" ? style.getPropertyValue(TRANSFORM_COPY) || "none" : style.getPropertyValue(property);
    if (property.startsWith("--")) return style.getPropertyValue(property) || (element.computedStyleMap().has(property) ? "" : UNSET);
    // It would be printed to six digits.
    if (property === "order") return String(/** @type {CSSUnitValue} */ (element.computedStyleMap().get(property))?.value);
    const isTyped = RESOLVED_WITH_LOSS.test(property) || (hasBox && RESOLVED_BY_LAYOUT.test(property));
    return isTyped ? String(element.computedStyleMap().get(property)) : style.getPropertyValue(property);
  });
  if (isCarried(pseudo)) element.removeAttribute(CARRIED);
  return values;
}

/**
 * Drops the spaces and zeros that no use of a custom property can see, which spares trying each use.
 * @param {string} value
 */
export const tighten = value =>
  value.replace(/("(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|url\([^)]*\)|\\[^])|\s*([,/*])\s*|(\()\s+|\s+(\))|(\s)\s*|(?<=^|[\s,(/])(-?)0(?=\.\d)/gi,
    (_, ...groups) => (groups[4] ? " " : groups.slice(0, 6).join("")));

/**
 * @param {string} property
 * @param {string} a
 * @param {string} b
 */
export function areAlike(property, a, b) {
  return (property.startsWith("--") && tighten(a) === tighten(b)) || areEquivalent(property, a, b);
}

const TRANSITION = ["property", "duration", "timing-function", "delay", "behavior"].map(name => `transition-${name}`);

/**
 * The lists of `TRANSITION` with one entry for each property that has a transition, in the order of their names.
 * @param {string[]} values
 */
function normalizeTransitions(values) {
  const [names, ...lists] = values.map(value => splitList(value));
  /** @type {Map<string, string[]>} */
  const transitions = new Map();
  for (const [index, name] of names.entries()) {
    if (name === "all") transitions.clear();
    const { style } = document.createElement("div");
    style.setProperty(name, "inherit");
    // That resolves `-webkit-transform`, and leaves nothing of `-moz-transform`.
    for (const longhand of name === "all" ? [name] : style) transitions.set(longhand, lists.map(list => list[index % list.length]));
  }
  const rows = [...transitions.keys()].sort().map(name => [name, ...(transitions.get(name) ?? [])]);
  return TRANSITION.map((_, column) => rows.map(row => row[column]).join(", "));
}

/**
 * Whether two elements name other properties in `transition`, and still have the same transitions,
 * as with `transform 1s, -webkit-transform 1s` and `transform 1s`.
 * @param {{ elements: Element[], pseudo: string }} subject
 */
export function transitionAlike({ elements, pseudo }) {
  const written = elements.map(element => readValues(element, pseudo, TRANSITION));
  const [before, after] = written.map(normalizeTransitions);
  return written[0][0] !== written[1][0] && before[0] !== "" && TRANSITION.every((property, index) => areAlike(property, before[index], after[index]));
}

/**
 * Gives `b` the addresses of `a` where they name the same file. A stylesheet that moved to another
 * folder may keep its addresses, change them to lead to the old files, or take copies along.
 * @param {string} a
 * @param {string} b
 * @param {string[]} bases the address of each side's stylesheet
 * @returns {import("./main.mjs").Steps<string>}
 */
export async function* withSameAddresses(a, b, bases) {
  const [left, right] = [a, b].map(value => [...value.matchAll(URL_VALUE)]);
  if (left.length !== right.length) return b;
  for (const [index, match] of [...right.entries()].reverse()) {
    const [one, other] = [left[index], match].map(([, ...spellings], side) => URL.parse(spellings.join(""), bases[side]));
    if (one?.origin !== location.origin || other?.origin !== location.origin || one.hash !== other.hash) continue;
    const isSame = one.href === other.href || relative(one, bases[0]) === relative(other, bases[1]) || (yield { areEqual: [one.pathname, other.pathname] });
    if (isSame) b = b.slice(0, match.index) + left[index][0] + b.slice(match.index + match[0].length);
  }
  return b;
}

/**
 * @param {URL} url
 * @param {string} base
 */
function relative(url, base) {
  const [parts, folders] = [url.href.split("/"), base.split("/").slice(0, -1)];
  const shared = folders.findIndex((folder, index) => folder !== parts[index]);
  return shared < 0 ? parts.slice(folders.length).join("/") : "../".repeat(folders.length - shared) + parts.slice(shared).join("/");
}

/**
 * Takes the server's address out of a value, since it is another on each run.
 * @param {string} value
 */
export const withoutOrigin = value => value.replaceAll(`${location.origin}/.cssopt/disk`, "").replaceAll(location.origin, "");

/**
 * The physical longhand that a logical one sets in horizontal text.
 * @param {string} property
 * @param {boolean} [isRightToLeft]
 */
export function physical(property, isRightToLeft = false) {
  if (property.startsWith("--")) return property;
  /** @type {Record<string, Record<string, string>>} */
  const sides = { block: { start: "top", end: "bottom" }, inline: isRightToLeft ? { start: "right", end: "left" } : { start: "left", end: "right" } };
  return property
    .replace(/(?:inset-)?(block|inline)-(start|end)/, (_, axis, edge) => sides[axis][edge])
    .replace(/(start|end)-(start|end)-radius/, (_, block, inline) => `${sides.block[block]}-${sides.inline[inline]}-radius`)
    .replace(/(block|inline)-size$/, (_, axis) => (axis === "block" ? "height" : "width"))
    .replace(/^(over[\w-]+)-(block|inline)$/, (_, name, axis) => `${name}-${axis === "block" ? "y" : "x"}`);
}
