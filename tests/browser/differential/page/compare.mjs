// Runs in the browser: puts a stylesheet and each of its outputs on a page, and compares what they compute.
import { areEquivalent, blendAlike } from "../../../../src/cli/verify/page/equivalence.mjs";
import { neighbourFor } from "./neighbour.mjs";

/**
 * @typedef {{ input: string, outputs: string[], markup: string }} Trial
 * @typedef {{ element: Element, pseudo: string }} Subject
 */

const [container, hidden, shown] = ["main", "article", "aside"].map(
  name => /** @type {HTMLElement} */ (document.querySelector(name)),
);

/** @param {string} declarations */
const important = declarations => declarations.replaceAll(";", "!important;");

// No rule may set what surrounds the elements in motion, or resize the container that queries ask about.
for (const element of [document.documentElement, document.body, container, shown]) {
  element.style.cssText = important("display:block;transition:none;animation:none;container:none;writing-mode:horizontal-tb;");
}
container.style.cssText += important(
  "container:page/inline-size;min-width:400px;max-width:400px;box-sizing:content-box;font-size:16px;overflow:visible;",
);

/** Elements that stand still at points along each animation that the generator names. */
const ANIMATED = ["spin", "fade"]
  .flatMap(name => [0, 20, 50, 90].map(time => `animation:${name} 100s -${time}s linear paused;`))
  .map(animation => `<span data-neighbour="below" style="${important(`${animation}transition:none;display:block;`)}"></span>`)
  .join("");

/** One property that inherits and one that does not stand for the many that only `all` sets. */
const WITNESSES_OF_ALL = ["word-spacing", "shape-margin"];

/** `getComputedStyle` tells too little of these, so they are read through the typed model where there is one. */
const RESOLVED_WITH_LOSS = new Set(
  "computedStyleMap" in Element.prototype ? ["transform", "line-height", "min-width", "min-inline-size"] : [],
);

/** @param {string} css */
function parse(css) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  return sheet;
}

/**
 * Adds the longhands that the browser found in `parent`. No other property can differ, except
 * through one of these.
 * @param {{ cssRules?: CSSRuleList, style?: CSSStyleDeclaration }} parent
 * @param {Set<string>} properties
 */
function collectProperties({ cssRules, style }, properties) {
  for (const name of style ? longhandsOf(style) : []) properties.add(name);
  for (const rule of cssRules ?? []) collectProperties(/** @type {CSSStyleRule} */ (rule), properties);
}

/**
 * Firefox lists the hundreds of longhands of `all`, which are put back under that name.
 * @param {CSSStyleDeclaration} style
 */
function longhandsOf(style) {
  if (style.length < 200) return style;
  const keyword = style.getPropertyValue(WITNESSES_OF_ALL[1]);
  return ["all", ...Array.from(style).filter(name => style.getPropertyValue(name) !== keyword)];
}

/** @param {CSSStyleSheet[]} sheets */
function propertiesIn(sheets) {
  /** @type {Set<string>} */
  const properties = new Set();
  for (const sheet of sheets) collectProperties(sheet, properties);
  return properties.delete("all") ? [...properties, ...WITNESSES_OF_ALL] : [...properties];
}

/** @param {Subject} subject */
function nameOf({ element, pseudo }) {
  /** @param {Element | null} of */
  const startTag = of => of?.outerHTML.match(/^.*?>/)?.[0] ?? "the animations";
  return `${startTag(element)}${pseudo} in ${startTag(element.closest("section"))}`;
}

/**
 * For each output, the first value that it computes differently from the input, or null.
 * @param {Trial} trial
 */
export function compare({ input, outputs, markup }) {
  document.adoptedStyleSheets = [];
  hidden.innerHTML = markup;
  const sheets = [input, ...outputs].map(parse);
  const properties = propertiesIn(sheets);
  const neighbour = parse(neighbourFor(properties));
  const text = [input, ...outputs].join().toLowerCase();
  const pseudos = ["", ...["::before", "::after"].filter(pseudo => text.includes(pseudo.slice(1)))];
  const resting = [...hidden.querySelectorAll("[data-neighbour]")].flatMap(element => pseudos.map(pseudo => ({ element, pseudo })));

  /** @type {Subject[]} */
  let subjects = [];
  const [expected, ...readings] = sheets.map(sheet => {
    document.adoptedStyleSheets = [neighbour, sheet];
    shown.innerHTML = text.includes("keyframes") ? ANIMATED : "";
    subjects = [...resting, ...Array.from(shown.children, element => ({ element, pseudo: "" }))];
    const values = [];
    for (const { element, pseudo } of subjects) {
      const style = getComputedStyle(element, pseudo);
      for (const property of properties) {
        const typed = !pseudo && RESOLVED_WITH_LOSS.has(property) && element.parentNode !== shown;
        values.push(typed ? String(element.computedStyleMap().get(property)) : style.getPropertyValue(property));
      }
    }
    return values;
  });

  document.adoptedStyleSheets = [];
  return readings.map(actual => {
    /** @param {number} index */
    const propertyAt = index => properties[index % properties.length];
    /** @param {number} index */
    const subjectAt = index => subjects[Math.floor(index / properties.length)];
    /** @type {(value: string, index: number) => boolean} */
    const isRightAt = (value, index) =>
      areEquivalent(propertyAt(index), expected[index], value) ||
      (subjectAt(index).element.localName === "span" && blendAlike(propertyAt(index), expected[index], value));
    const index = actual.findIndex((value, at) => value !== expected[at] && !isRightAt(value, at));
    if (index < 0) return null;
    const subject = subjectAt(index);
    return `${propertyAt(index)}: ${expected[index]} -> ${actual[index]} on ${nameOf(subject)}`;
  });
}
