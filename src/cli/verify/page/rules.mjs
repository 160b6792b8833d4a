// Lists the rules that the browser found in a document's stylesheets.
//
// A page cannot hover, or read `::placeholder`. So each selector is changed on the way, to ask for an
// attribute instead. The browser has parsed it by then, and dropped what is invalid.
import { STARTING, asIf } from "./conditions.mjs";
import { anyOf, hasPart, parseSelectors, print, printTestable, replaceParts, specificityOf, splitPseudo } from "./selectors.mjs";

/**
 * @typedef {import("./selectors.mjs").Complex} Complex
 * @typedef {{ sheet: CSSStyleSheet, path: number[] }} Place the path leads through `cssRules`
 *
 * @typedef {object} Context what the rules around a rule say
 * @property {string[]} media
 * @property {string[]} containers their queries
 * @property {string} layer
 * @property {Complex[] | null} parent what `&` stands for
 * @property {{ start: Complex[], end: Complex[] } | null} scope
 *
 * @typedef {object} Block the declarations of one rule
 * @property {number} id it grows in the order of the cascade
 * @property {number} side
 * @property {CSSStyleDeclaration} style
 * @property {string[]} longhands
 * @property {string} text
 * @property {boolean} setsVariables
 * @property {boolean} usesVariables
 * @property {Context} context
 * @property {Place} place
 *
 * @typedef {object} Entry one selector of a rule, with nesting resolved
 * @property {Block} block
 * @property {Complex} host without its pseudo-element
 * @property {string} pseudo
 * @property {string} text
 * @property {string} query for `querySelectorAll`. Within `@scope` it may match too much.
 * @property {number} specificity
 *
 * @typedef {{ id: number, rule: any, context: Context, place: Place }} AtRule one that has no selector
 */

/** Holds `transform` for pseudo-elements, of which the browser tells nothing while they have no box. */
export const TRANSFORM_COPY = "--cssopt-transform";

/** Any name with this prefix parses, but Chromium has no such pseudo-elements. */
const MATCHES_NOTHING = /^::-webkit-(backdrop|placeholder|selection)( |$)/;

let lastId = 0;

/** @param {import("./selectors.mjs").Simple} part */
const isScope = part => part.kind === "pseudo-class" && part.name === "scope";

export class Rules {
  /** @type {Entry[]} */ entries = [];
  /** @type {Block[]} */ blocks = [];
  /** @type {AtRule[]} */ keyframes = [];
  /** @type {AtRule[]} */ others = [];
  /** @type {Set<Context>} */ contexts = new Set();
  /** @type {Set<string>} */ containerNames = new Set();
  /** The addresses of the stylesheets that could not be read. @type {Set<string>} */ unread = new Set();
  /** @type {Set<string>} */ #missing;
  /** Each layer's sublayers, in order. @type {Map<string, Set<string>>} */ #layers = new Map();
  /** The queries that `emulate` may change, as written. @type {Map<MediaList, string>} */ #emulatedQueries = new Map();

  /**
   * @param {Document} page
   * @param {number} side
   * @param {import("./selectors.mjs").Rewrite} rewrite
   */
  constructor(page, side, rewrite) {
    this.side = side;
    this.rewrite = rewrite;
    const requests = /** @type {PerformanceResourceTiming[]} */ (page.defaultView?.performance.getEntriesByType("resource") ?? []);
    this.#missing = new Set(requests.filter(request => request.responseStatus === 404).map(request => request.name));
    page.defaultView?.CSS.registerProperty({ name: TRANSFORM_COPY, syntax: "*", inherits: false });
    for (const sheet of [...page.styleSheets, ...page.adoptedStyleSheets].filter(sheet => !sheet.disabled)) {
      this.#readSheet(sheet, this.#under(sheet.media, { media: [], containers: [], layer: "", parent: null, scope: null }));
    }
  }

  /** @param {import("./conditions.mjs").Environment} environment */
  emulate(environment) {
    for (const [media, text] of this.#emulatedQueries) {
      const wanted = asIf(text, environment);
      if (media.mediaText !== wanted) media.mediaText = wanted;
    }
  }

  /** The place of each layer in the cascade, from the weakest. */
  layerRanks() {
    /** @type {(layer: string) => string[]} */
    const flatten = layer => [...[...(this.#layers.get(layer) ?? [])].flatMap(flatten), layer];
    return new Map(flatten("").map((layer, rank) => [layer, rank]));
  }

  /**
   * @param {MediaList} media
   * @param {Context} context
   */
  #under(media, context) {
    if (!media.length) return context;
    // The frame stands for the whole screen.
    const text = media.mediaText.replace(/device-(width|height|aspect-ratio)/g, "$1");
    if (text !== media.mediaText) media.mediaText = text;
    if (asIf(text, { touch: true, isStarting: true }) !== text) this.#emulatedQueries.set(media, text);
    return { ...context, media: [...context.media, text] };
  }

  /**
   * @param {string} name empty for an anonymous layer
   * @param {Context} context
   */
  #inLayer(name, context) {
    let { layer } = context;
    for (const word of name.match(/(?:\\.|[^.])+/g) ?? [` ${++lastId}`]) {
      const inner = `${layer}.${word}`;
      this.#layers.set(layer, (this.#layers.get(layer) ?? new Set()).add(inner));
      layer = inner;
    }
    return { ...context, layer };
  }

  /**
   * @param {CSSStyleSheet} sheet
   * @param {Context} context
   */
  #readSheet(sheet, context) {
    let rules;
    try {
      rules = sheet.cssRules;
    } catch {
      return void this.unread.add(String(sheet.href));
    }
    // A file that is missing gives an empty stylesheet.
    if (sheet.href && !rules.length && this.#missing.has(sheet.href)) this.unread.add(sheet.href);
    this.#readRules(rules, context, { sheet, path: [] });
  }

  /**
   * @param {CSSRuleList} rules
   * @param {Context} context
   * @param {Place} parent
   */
  #readRules(rules, context, { sheet, path }) {
    this.contexts.add(context);
    let index = 0;
    for (let at = 0; at < rules.length; at++) {
      if (rules[at].constructor.name === "CSSStartingStyleRule") replaceStartingStyle(rules[at], at);
      const rule = /** @type {any} */ (rules[at]);
      const kind = rule.constructor.name;
      // Imports are not counted, since the copy in which lines are looked up has none.
      const place = { sheet, path: [...path, kind === "CSSImportRule" ? -1 : index++] };
      const inner = this.#readRule(kind, rule, context, place);
      if (inner && rule.cssRules.length) this.#readRules(rule.cssRules, inner, place);
    }
  }

  /**
   * @param {string} kind
   * @param {any} rule
   * @param {Context} context
   * @param {Place} place
   * @returns {Context | false | void} the context of the rules inside it, if they can apply
   */
  #readRule(kind, rule, context, place) {
    switch (kind) {
      case "CSSStyleRule": {
        const written = parseSelectors(rule.selectorText);
        const testable = written.map(complex => printTestable(complex, this.rewrite)).join(", ");
        if (testable !== rule.selectorText) rule.selectorText = testable;
        const parent = written.map(complex => resolve(complex, context));
        this.#addBlock(rule.style, parent, context, place);
        return { ...context, parent };
      }
      case "CSSNestedDeclarations":
        return this.#addBlock(rule.style, context.parent ?? context.scope?.start ?? [], context, place);
      case "CSSImportRule": {
        if (rule.supportsText && !CSS.supports(rule.supportsText)) return;
        const inner = this.#under(rule.media, rule.layerName === null ? context : this.#inLayer(rule.layerName, context));
        if (rule.styleSheet) this.#readSheet(rule.styleSheet, inner);
        return;
      }
      case "CSSMediaRule":
        return this.#under(rule.media, context);
      case "CSSSupportsRule":
        return CSS.supports(rule.conditionText) && context;
      case "CSSContainerRule":
        if (rule.containerName) this.containerNames.add(rule.containerName);
        return { ...context, containers: [...context.containers, rule.containerQuery] };
      case "CSSLayerBlockRule":
        return this.#inLayer(rule.name, context);
      case "CSSLayerStatementRule":
        return rule.nameList.forEach((/** @type {string} */ name) => this.#inLayer(name, context));
      case "CSSScopeRule": {
        const start = parseSelectors(rule.start ?? "*").map(complex => resolve(complex, context));
        return { ...context, parent: null, scope: { start, end: parseSelectors(rule.end ?? "") } };
      }
      default:
        (kind === "CSSKeyframesRule" ? this.keyframes : this.others).push({ id: ++lastId, rule, context, place });
    }
  }

  /**
   * @param {CSSStyleDeclaration} style
   * @param {Complex[]} selectors
   * @param {Context} context
   * @param {Place} place
   */
  #addBlock(style, selectors, context, place) {
    if (!style.length) return;
    const [longhands, text] = [Array.from(style), style.cssText];
    const [setsVariables, usesVariables] = [longhands.some(name => name.startsWith("--")), /var\(/i.test(text)];
    const block = { id: ++lastId, side: this.side, style, longhands, text, setsVariables, usesVariables, context, place };
    this.blocks.push(block);
    for (const complex of selectors) {
      const { host, pseudo } = splitPseudo(complex);
      if (MATCHES_NOTHING.test(pseudo)) continue;
      this.entries.push({ block, host, pseudo, text: print(complex), query: print(host, this.rewrite), specificity: specificityOf(complex) });
      if (pseudo && longhands.includes("transform")) {
        style.setProperty(TRANSFORM_COPY, style.getPropertyValue("transform"), style.getPropertyPriority("transform"));
      }
    }
  }
}

/**
 * Puts `@media` with the same rules in its place.
 * @param {CSSRule} rule
 * @param {number} index among its siblings
 */
function replaceStartingStyle({ cssText, parentRule, parentStyleSheet }, index) {
  const parent = /** @type {CSSGroupingRule | CSSStyleSheet} */ (parentRule ?? parentStyleSheet);
  parent.insertRule(cssText.replace("@starting-style", `@media ${STARTING}`), index);
  parent.deleteRule(index + 1);
}

/**
 * Puts the selectors of the rules around it in the place of `&` and `:scope`.
 * @param {Complex} complex
 * @param {Context} context
 */
function resolve(complex, { parent, scope }) {
  if (!parent && !scope) return replaceParts(complex, part => part.kind === "nesting" && anyOf("where", parseSelectors(":root")));
  const root = anyOf("where", scope?.start ?? []);
  const outer = parent ? anyOf("is", parent.filter(it => !splitPseudo(it).pseudo)) : root;
  const [first, ...rest] = replaceParts(complex, part => (part.kind === "nesting" ? outer : Boolean(scope) && isScope(part) && root));
  const isRelative = first.combinator || !hasPart(complex, part => part.kind === "nesting" || (!parent && isScope(part)));
  return isRelative ? [{ combinator: "", parts: [outer] }, { ...first, combinator: first.combinator || " " }, ...rest] : [first, ...rest];
}
