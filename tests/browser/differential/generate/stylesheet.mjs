// Writes a small stylesheet from a seed, as a tree that can be shrunk.
import { Dice } from "./dice.mjs";
import { FAMILIES } from "./families.mjs";
import { PRELUDE_TYPES } from "./preludes.mjs";
import { VALUE_TYPES } from "./values.mjs";

/**
 * @typedef {string | Block} Item a text is a declaration, a statement or garbage, with its semicolon
 * @typedef {{ prelude: string[], items: Item[] }} Block the prelude is a list, as of selectors
 */

const TYPES = { ...VALUE_TYPES, ...PRELUDE_TYPES };

const BROKEN_DECLARATIONS = [
  ...["*zoom: 1;", "_height: 1px;", "*color: red;", "color: red\\9;", "color red;", ": red;", "color:;", ";", "!;", "top: 1px"],
  ...["filter: progid:DXImageTransform.Microsoft.Alpha(Opacity=50);", "top: expression(1 + 1);", "@unknown;", "unknown: 0.50px;"],
  ...["color: {red};", "top: (1px; left: 1px);", 'content: "open\n;', "top: url(a b);", "top: 1px !important !important;"],
  ...["--one: { a: 1.0; b: 2 };", "--one:;", "--two: );", "c\\6flor: red;", "/* note */", "/*! licence */", "// note\n"],
];

const BROKEN_RULES = [
  ...[";", "}", "{}", "<!--", "-->", "color: red;", "@unknown 0.50px;", "@media;", '@import "late.css";', '@charset "utf-8";'],
  ...["/* note */", "/*! licence */", "/* cssopt-ignore */", "--one: {}", ".card,", "(", "@namespace url(other);", "@layer;"],
];

const PREFIXED = Object.entries({
  transform: "none|<transform>", order: "<integer>", perspective: "<length>|500", "box-sizing": "border-box|content-box",
  "border-radius": "<size>{| <size>}", "background-size": "<size>{| <size>}|cover", "column-gap": "<size>", "tab-size": "2|4",
  appearance: "none|auto", "user-select": "none|text", "animation-delay": "<time>", "box-shadow": "none|<shadow>",
});

class Author {
  #dice;
  /** @type {import("./families.mjs").Family[]} */
  #families;
  /** How often a declaration is invalid, a keyword, a variable or important. Some sheets have none. */
  #oddness;
  #nesting;
  /** In a crowded sheet, many rules draw on these few declarations, which makes regrouping them pay. */
  #stock = /** @type {string[][]} */ ([]);
  /** @type {string[][]} */
  #selectorLists = [];

  /** @param {number} seed */
  constructor(seed) {
    const dice = (this.#dice = new Dice(seed, TYPES));
    this.#families = dice.several(1, 2, () => dice.pick(Object.values(FAMILIES)));
    if (dice.chance(0.3)) this.#families = [this.#families[0], FAMILIES.plain, FAMILIES.plain];
    this.#oddness = dice.pick([0, 0.02, 0.05, 0.1]);
    this.#nesting = dice.pick([0, 0, 0.15, 0.35]);
  }

  /** @returns {Item[]} */
  stylesheet() {
    const dice = this.#dice;
    if (dice.chance(0.25)) return this.#crowdedStylesheet();
    if (dice.chance(0.1)) return this.#responsiveStylesheet();
    const items = dice.several(2, 7, () => this.#rule(0));
    if (dice.chance(0.04)) items.push(...this.#twinRules());
    if (dice.chance(0.08)) items.push(...dice.several(1, 3, () => this.#keyframes()));
    if (JSON.stringify(items).includes("var(")) items.push(...dice.several(0, 2, () => this.#variables()));
    return dice.shuffled(items);
  }

  /** The rules keep their order, so that one often follows the rule whose selectors it extends. */
  #crowdedStylesheet() {
    const dice = this.#dice;
    this.#families = [this.#families[0], FAMILIES.lengthy, FAMILIES.plain];
    this.#oddness /= 2;
    this.#nesting /= 2;
    this.#stock = dice.several(4, 9, () => this.#declarations());
    return dice.several(6, 16, () => this.#rule(0));
  }

  /** Rules with much the same declarations of several families, each in an order of its own. */
  shuffledStylesheet() {
    const dice = this.#dice;
    this.#families = [...this.#families, FAMILIES.plain, ...dice.several(1, 3, () => dice.pick(Object.values(FAMILIES)))];
    const stock = dice.several(6, 10, () => this.#declarations()).flat().slice(0, 16);
    const body = () => dice.shuffled([...stock.filter(() => dice.chance(0.8)), ...this.#declarations()]);
    // These start and end alike, and differ in more than one compound.
    const alike = () => {
      const [start, end] = [dice.expand("<class>"), dice.expand("<combinator><class><class>{|<pseudo-class>|<pseudo-element>}")];
      return dice.several(2, 4, () => start + dice.expand("<combinator><class><combinator><class>") + end);
    };
    return dice.several(5, 9, () => ({ prelude: dice.chance(0.3) ? alike() : this.#selectors(), items: body() }));
  }

  /** Rows of a rule and its variants under the same few conditions, as utility classes are written. */
  #responsiveStylesheet() {
    const dice = this.#dice;
    this.#families = [this.#families[0], FAMILIES.plain, FAMILIES.plain];
    const conditions = dice.several(2, 4, () => dice.expand("@media (min-width: {1|300|600|800}px)|<group-prelude>"));
    const row = () => {
      const member = dice.pick(dice.pick(dice.pick(this.#families)));
      const rule = () => ({
        prelude: [dice.expand("<class>")],
        items: [this.#declaration(member), ...(dice.chance(0.15) ? this.#declarations() : [])],
      });
      return [rule(), ...conditions.filter(() => dice.chance(0.9)).map(condition => ({ prelude: [condition], items: [rule()] }))];
    };
    return dice.several(2, 4, row).flat();
  }

  /**
   * @param {number} depth
   * @returns {Item}
   */
  #rule(depth) {
    const dice = this.#dice;
    if (dice.chance(this.#oddness / 3)) return dice.pick(BROKEN_RULES);
    if (dice.chance(0.03)) return `${dice.expand("@layer <layer>{|, <layer>}")};`;
    if (depth < 2 && dice.chance(0.22)) {
      return { prelude: [dice.expand("<group-prelude>")], items: dice.several(dice.chance(0.1) ? 0 : 1, 3, () => this.#rule(depth + 1)) };
    }
    const extendsEarlier = this.#selectorLists.length > 0 && dice.chance(this.#stock.length > 0 ? 0.4 : 0.1);
    const prelude = extendsEarlier ? this.#extendedSelectors() : dice.recurring("selectors", () => this.#selectors(), 0.2);
    this.#selectorLists.push(prelude);
    return { prelude, items: this.#body(0) };
  }

  /** Some or all of a recent list, each with the same addition, as Sass unfolds a nested rule. */
  #extendedSelectors() {
    const dice = this.#dice;
    const parents = dice.pick(this.#selectorLists.slice(-3)).filter((_, index) => index === 0 || dice.chance(0.9));
    const patterns = dice.several(1, parents.length > 2 ? 1 : dice.pick([1, 1, 2]), () => dice.expand("<extension>"));
    return parents.flatMap(parent => patterns.map(pattern => pattern.replaceAll("&", () => parent)));
  }

  #selectors() {
    const dice = this.#dice;
    if (dice.chance(0.85)) return dice.several(1, dice.pick([1, 1, 2, 3]), () => dice.expand("<selector>"));
    // A list that differs in one place, which `:is()` or nesting could fold.
    const before = dice.expand("|<class> |<class> <compound><combinator>|<compound><combinator>|<class>");
    const after = dice.expand("||<combinator><compound>| <class> <class>|<pseudo-class>|<pseudo-element>");
    const middle = dice.pick(["{.card|.title|.is-selected}", "{div|ul|b}", "<compound>", "<pseudo-class>", "<complex>"]);
    return dice.several(2, 4, () => before + dice.expand(middle) + after);
  }

  /**
   * @param {number} depth
   * @returns {Item[]}
   */
  #body(depth) {
    const dice = this.#dice;
    if (dice.chance(0.03)) return [];
    const declarations = () => (this.#stock.length > 0 ? dice.pick(this.#stock) : this.#declarations());
    /** @type {Item[]} */
    const body = [...dice.recurring("body", () => dice.several(1, this.#stock.length > 0 ? 4 : 3, declarations).flat())];
    while (depth < 2 && dice.chance(this.#nesting)) {
      const prelude = dice.chance(0.3) ? [dice.expand("<group-prelude>")] : dice.several(1, 2, () => dice.expand("<nested-selector>"));
      body.splice(dice.between(0, body.length), 0, { prelude, items: this.#body(depth + 1) });
    }
    return body;
  }

  /** One property under several prefixes, mostly with one value and with the standard name last. */
  #prefixedTwins() {
    const dice = this.#dice;
    const [property, template] = dice.pick(PREFIXED);
    const value = dice.expand(template);
    const prefixes = [...dice.several(1, 3, () => dice.pick(["-webkit-", "-webkit-", "-moz-", "-ms-", "-o-"])), ""];
    return (dice.chance(0.7) ? prefixes : dice.shuffled(prefixes)).map(
      prefix => `${prefix}${property}: ${dice.chance(0.8) ? value : dice.expand(template)}${dice.chance(0.1) ? " !important" : ""};`,
    );
  }

  /** A rule for a vendor's pseudo-class beside one for the standard's, mostly with the same body. */
  #twinRules() {
    const dice = this.#dice;
    const [subject, body] = [dice.expand("<class>"), this.#body(2)];
    const pseudos = dice.pick([[":-moz-read-only", ":read-only"], [":-webkit-any-link", ":any-link"], ["::-moz-selection", "::selection"]]);
    return pseudos.map(pseudo => ({ prelude: [subject + pseudo], items: dice.chance(0.8) ? [...body] : this.#body(2) }));
  }

  /** One declaration, or a whole group of them. */
  #declarations() {
    const dice = this.#dice;
    if (dice.chance(this.#oddness / 2)) return [dice.pick(BROKEN_DECLARATIONS)];
    if (dice.chance(this.#oddness / 5)) return [`${dice.expand("all: <css-wide>")};`];
    const group = dice.pick(dice.pick(this.#families));
    if (dice.chance(0.05)) return this.#prefixedTwins();
    if (dice.chance(0.7)) return [dice.recurring("declaration", () => this.#declaration(dice.pick(group)))];

    const members = (dice.chance(0.5) ? group : dice.shuffled(group)).filter(() => dice.chance(0.95));
    const alike = dice.chance(0.25) && group.every(({ template }) => template === group[0].template);
    const shared = alike ? dice.expand(group[0].template) : dice.chance(this.#oddness) ? dice.expand("<css-wide>") : undefined;
    const important = dice.chance(this.#oddness);
    return members.map(member => this.#declaration(member, shared, important));
  }

  /**
   * @param {{ property: string, template: string }} member
   * @param {string} [given] the value to use
   */
  #declaration({ property, template }, given, important = false) {
    const dice = this.#dice;
    let value = given ?? dice.expand(template);
    if (dice.chance(this.#oddness * 2)) value = dice.expand("<css-wide>|<variable>|<invalid>");
    else if (dice.chance(this.#oddness)) value = value.replace(/(?<=^| )[\w.%#-]+(?= |$)/, () => dice.expand("<variable>"));
    if (dice.chance(this.#oddness / 3)) value = value.replace(" ", dice.pick(["/**/", " /* note */ ", "\n\t"]));
    const priority = important || dice.chance(this.#oddness) ? dice.expand(" !important|!important| ! IMPORTANT") : "";
    const text = `${property}: ${value}${priority};`;
    return dice.chance(this.#oddness / 3) ? text.toUpperCase() : text;
  }

  /** @returns {Item} */
  #keyframes() {
    const dice = this.#dice;
    const frame = () => ({
      prelude: [dice.expand("<keyframe-selector>")],
      items: [
        ...dice.recurring("frame", () => this.#declarations()),
        ...(dice.chance(0.15) ? [`${dice.expand("animation-timing-function: <easing>")};`] : []),
      ],
    });
    const prelude = [dice.expand('@{|||-webkit-|-moz-}keyframes {spin|spin|fade|"spin"}')];
    const rule = { prelude, items: dice.recurring("frames", () => dice.several(0, 4, frame)) };
    return dice.chance(0.25) ? { prelude: [dice.expand("<group-prelude>")], items: [rule] } : rule;
  }

  /** @returns {Item} */
  #variables() {
    const dice = this.#dice;
    const name = dice.expand("--one|--one|--two");
    if (dice.chance(0.85)) return { prelude: [dice.expand(":root|*|<class>")], items: [`${name}: ${dice.expand("<anything>")};`] };
    const [syntax, initial] = dice.pick([["<length>", "<length>"], ["<color>", "<color>"], ["<integer>", "<integer>"], ["*", "<anything>"]]);
    const items = [`syntax: "${syntax}";`, `inherits: ${dice.expand("true|false")};`, `initial-value: ${dice.expand(initial)};`];
    return { prelude: [`@property ${name}`], items };
  }
}

/** @param {number} seed */
export function generateStylesheet(seed) {
  const author = new Author(seed);
  return seed % 16 === 15 ? author.shuffledStylesheet() : author.stylesheet();
}

/**
 * @param {Item[]} items
 * @returns {string}
 */
export function print(items, separator = "\n") {
  return items.map(item => (typeof item === "string" ? item : `${item.prelude.join(", ")} { ${print(item.items, " ")} }`)).join(separator);
}
