// The sizes and devices that can change what the stylesheets do.

/**
 * @typedef {object} Environment
 * @property {string[]} names for the report
 * @property {string} [media]
 * @property {{ name: string, value: string }[]} [features]
 * @property {number} [scale]
 * @property {boolean} [touch]
 * @property {boolean} [isStarting] `@starting-style` applies
 * @property {boolean} [isRightToLeft]
 * @property {boolean} [definesVariables]
 */

export const DEFAULT_SIZE = [1280, 800];
const LARGEST_SIDE = 16384;
/** Widths by heights, beyond which each is varied alone. */
const MOST_SIZES = 400;

/** @type {(label: string, name: string, value: string) => Environment} */
const feature = (label, name, value) => ({ names: [label], features: [{ name, value }] });

/** @type {Environment} */
export const PLAIN = { names: [] };
export const DARK = feature("dark", "prefers-color-scheme", "dark");

/** The media query that stands for `@starting-style`, whose values a page cannot read. */
export const STARTING = "(cssopt-starting)";

/** Each with the words of a query that asks for it. @type {[RegExp, Environment][]} */
const DEVICES = [
  [/prefers-color-scheme/, DARK],
  [/\b(print|screen)\b/, { names: ["print"], media: "print" }],
  [/prefers-reduced-motion/, feature("reduced motion", "prefers-reduced-motion", "reduce")],
  [/prefers-reduced-transparency/, feature("reduced transparency", "prefers-reduced-transparency", "reduce")],
  [/prefers-contrast(?!: less)/, feature("more contrast", "prefers-contrast", "more")],
  [/prefers-contrast: less/, feature("less contrast", "prefers-contrast", "less")],
  [/forced-colors/, feature("forced colors", "forced-colors", "active")],
  [/color-gamut: p3/, feature("P3 colors", "color-gamut", "p3")],
  [/color-gamut: rec2020/, feature("Rec. 2020 colors", "color-gamut", "rec2020")],
  [/hover|pointer/, { names: ["touch"], touch: true }],
  [/cssopt-starting/, { names: ["starting style"], isStarting: true }],
  ...[1.5, 2, 3].map(scale => /** @type {[RegExp, Environment]} */ ([/resolution|pixel-ratio/, { names: [`${scale}x`], scale }])),
];

/** @type {Record<string, string>} */
const ON_TOUCH = { hover: "none", none: "hover", fine: "coarse", coarse: "fine" };

/**
 * A query that holds with a mouse when this one holds on a touch screen. Chromium can emulate touch,
 * but has no mouse afterwards.
 * @param {string} query
 */
const asIfTouched = query =>
  query.replace(/hover\)(?<!: hover\))/g, "hover: hover)").replace(/(?<=hover: )(hover|none)|(?<=pointer: )(fine|coarse)/g, value => ON_TOUCH[value]);

/**
 * The query to give the browser for what it cannot emulate.
 * @param {string} query
 * @param {Partial<Environment>} environment
 */
export function asIf(query, { touch, isStarting }) {
  if (query === STARTING) return isStarting ? "all" : query;
  return touch ? asIfTouched(query) : query;
}

/** @type {(a: Environment, b: Environment) => Environment} */
export const combine = (a, b) => ({ ...a, ...b, names: [...new Set([...a.names, ...b.names])], features: [...(a.features ?? []), ...(b.features ?? [])] });

/**
 * Each device that a query names, and those that the queries around one rule name together.
 * @param {string[]} chains for each rule, its media queries
 */
export function environmentsFor(chains) {
  const found = new Map([["", PLAIN]]);
  for (const chain of new Set(chains)) {
    const named = DEVICES.filter(([words]) => words.test(chain)).map(([, environment]) => environment);
    const together = named.filter(environment => environment.media === undefined || /\bprint\b/.test(chain));
    for (const environment of [...named, together.reduce(combine, PLAIN)]) found.set(environment.names.join(), environment);
  }
  return [...found.values()];
}

/**
 * The lengths in pixels that the queries compare with one side of the viewport.
 * @param {string[]} queries
 * @param {RegExp} side
 */
function breakpoints(queries, side) {
  const probe = document.body.appendChild(document.createElement("div"));
  const tests = queries.flatMap(query => query.split(/\b(?:and|or|not)\b|\), /)).filter(test => side.test(test));
  const lengths = tests.flatMap(test => test.match(/(?<![\w-])(?:calc|min|max|clamp)\((?:[^()]|\([^()]*\))*\)|[\d.]+(?:e\+?\d+)?[a-z]+/g) ?? []);
  const pixels = [...new Set(lengths)].map(length => {
    probe.style.cssText = `display:none;width:${length}`;
    return parseFloat(getComputedStyle(probe).width);
  });
  probe.remove();
  const around = pixels.flatMap(at => [Math.ceil(at) - 1, Math.round(at), Math.floor(at) + 1]);
  return [...new Set(around)].filter(at => at >= 1 && at <= LARGEST_SIDE).sort((a, b) => a - b);
}

/**
 * A laptop, a phone and a large screen, then both sides of each breakpoint.
 * @param {string[]} queries
 */
export function sizesFor(queries) {
  const [width, height] = DEFAULT_SIZE;
  const widths = [width, 375, 1920, ...breakpoints(queries, /width|inline-size/)];
  const heights = breakpoints(queries, /height|block-size/);
  if (queries.some(query => /orientation|aspect-ratio/.test(query))) heights.push(240, 2400);
  const crossed = widths.length * heights.length > MOST_SIZES ? [width] : widths;
  return [...widths.map(at => [at, height]), ...heights.flatMap(at => crossed.map(across => [across, at]))];
}

/**
 * @param {Environment} environment
 * @param {number[]} size of the tab
 * @returns {import("./main.mjs").Request}
 */
export function emulation({ media = "", features = [], scale = 1 }, [width, height] = DEFAULT_SIZE) {
  // Without these, the machine's own settings would count.
  const defaults = { "prefers-color-scheme": "light", "prefers-reduced-motion": "no-preference", "forced-colors": "none" };
  const values = { ...defaults, ...Object.fromEntries(features.map(({ name, value }) => [name, value])) };
  return { emulate: { media, features: Object.entries(values).map(([name, value]) => ({ name, value })), scale, width, height } };
}
