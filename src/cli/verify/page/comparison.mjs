// Compares the elements of two frames under each condition, and collects the differences.
//
// Reading a computed value is what takes the time. An element is read only for the properties that
// a rule sets on it, and again only when other rules apply to it. Any other value is inherited from
// an element that is compared too, or is the browser's default.
import { asIf, emulation, environmentsFor, sizesFor } from "./conditions.mjs";
import { resize } from "./frames.mjs";
import { nameIn, positionOf, winners } from "./origins.mjs";
import { UNSET, areAlike, readValues, transitionAlike, withSameAddresses, withoutOrigin } from "./values.mjs";
import { Variables } from "./variables.mjs";

/**
 * @typedef {import("./rules.mjs").Block} Block
 * @typedef {import("./rules.mjs").Entry} Entry
 * @typedef {import("./rules.mjs").Context} Context
 * @typedef {import("./conditions.mjs").Environment} Environment
 * @typedef {import("./frames.mjs").Frame & { rules: import("./rules.mjs").Rules }} Side
 *
 * @typedef {object} Subject an element or a pseudo-element, on both sides
 * @property {Element[]} elements
 * @property {string} pseudo
 * @property {Entry[]} entries those of both sides that match it
 * @property {Entry[]} above those on it and its ancestors that set a custom property which it uses
 * @property {string[]} [properties] more to compare than its rules set
 * @property {Set<number>} seen a hash of each set of rules under which it was compared
 * @property {() => string} name
 *
 * @typedef {{ value: string | null } & import("./origins.mjs").Position} Value
 * @typedef {{ element: string, condition: string, property: string, before: Value, after: Value, count: number }} Difference
 * @typedef {ReturnType<Tally["findings"]>} Findings `Findings` in `report.rs` is the same
 */

const MOST_DIFFERENCES = 500;
/** In milliseconds. Each step must also end within the driver's time limit. */
const STEP = 500;
const VIEWPORT_UNIT = /\d(?:[sld]?v(?:w|h|i|b|min|max)|cq(?:w|h|i|b|min|max))\b/i;
/** `--lower` adds these for `light-dark()`. They count through the colors that use them. */
const SCHEME_SWITCH = /^--cssopt-(light|dark)$/;
const LOGICAL = /inline|-(start|end)-/;

/** Every longhand that the browser has. */
export const ALL_PROPERTIES = Array.from(getComputedStyle(document.documentElement));

/** @type {(hash: number, number: number) => number} */
export const mix = (hash, number) => Math.imul((hash << 13) ^ (hash >>> 19) ^ number, 0x9e3779b1);

/** @param {string} text */
function hashOf(text) {
  let [low, high] = [1, 2];
  for (let at = 0; at < text.length; at++) [low, high] = [mix(low, text.charCodeAt(at)), mix(high, low)];
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** What was covered and found, over all loads of a page. */
export class Tally {
  counts = { pages: 0, stylesheets: 0, elements: 0, pairs: 0, keyframes: 0, values: 0 };
  /** @type {Set<string>} */ conditions = new Set();
  /** @type {Set<string>} */ selectors = new Set();
  /** @type {Set<string>} */ matchedSelectors = new Set();
  /** @type {Set<string>} */ warnings = new Set();
  /** @type {Map<string, { difference: Difference, members: Set<unknown> }>} */ groups = new Map();
  /** Where the first difference shows. @type {{ condition: Condition, state: string, elements: Element[] } | undefined} */ first;

  /**
   * Counts `member` in the group `key`. Returns the difference if it is the group's first.
   * @param {string} key
   * @param {unknown} member
   * @param {() => { element: string, condition: string, property: string, values: (string | null)[] }} describe
   */
  add(key, member, describe) {
    const known = this.groups.get(key);
    if (known) return void (known.difference.count = known.members.add(member).size);
    if (this.groups.size >= MOST_DIFFERENCES) return void this.warnings.add(`only the first ${MOST_DIFFERENCES} differences of a file are listed`);
    const { values, ...rest } = describe();
    const [before, after] = values.map(value => ({ value: value && withoutOrigin(value) }));
    /** @type {Difference} */
    const difference = { ...rest, before, after, count: 1 };
    this.groups.set(key, { difference, members: new Set([member]) });
    return difference;
  }

  findings() {
    return {
      covered: {
        ...this.counts,
        conditions: [...this.conditions],
        selectors: [...this.selectors].map(hashOf),
        matched_selectors: [...this.matchedSelectors].map(hashOf),
      },
      differences: [...this.groups.values()].map(group => group.difference),
      warnings: [...this.warnings],
    };
  }
}

/** A device and a size, and the media queries that hold for them. */
export class Condition {
  /** @type {Map<Block, number>} */ #stamps = new Map();

  /**
   * @param {Environment} environment
   * @param {number[]} size
   * @param {Set<string>} holding
   */
  constructor(environment, size, holding) {
    this.environment = environment;
    this.size = size;
    this.holding = holding;
    this.name = [size.join("x"), ...environment.names].join(", ");
    /** Lengths in `vw` are compared on a small, a middling and a large screen. */
    this.sizeClass = Number(size[0] > 500) + Number(size[0] > 1500);
  }

  /** @param {Context} context */
  holds(context) {
    return context.media.every(query => this.holding.has(query));
  }

  /**
   * Zero if the block does not apply. Otherwise it changes whenever the block's values may.
   * @param {Block} block
   */
  stampOf(block) {
    let stamp = this.#stamps.get(block);
    if (stamp === undefined) {
      const { names, isRightToLeft, definesVariables } = this.environment;
      const inputs = [
        block.context.containers.length && mix(this.size[0], this.size[1]),
        VIEWPORT_UNIT.test(block.text) && this.sizeClass + 1,
        names.includes("dark") && block.text.includes("light-dark("),
        isRightToLeft && block.longhands.some(name => LOGICAL.test(name)),
        definesVariables && block.usesVariables,
      ];
      stamp = this.holds(block.context) ? inputs.map(Number).map(it => it || 0).reduce(mix, block.id) || 1 : 0;
      this.#stamps.set(block, stamp);
    }
    return stamp;
  }

  /** @param {Entry[]} entries */
  #hashOf(entries) {
    return entries.reduce((hash, { block }) => (this.stampOf(block) ? mix(hash, this.stampOf(block)) : hash), 0);
  }

  /** @param {Subject} subject */
  signatureOf({ entries, above }) {
    return mix(this.#hashOf(entries), this.#hashOf(above));
  }
}

export class Comparison {
  #lastPause = performance.now();
  #share = 0;
  /** The animations that elements name: for each, its name on both sides. @type {Map<string, string[]>} */ animations = new Map();
  /** The values of `font-family` that were read. @type {Set<string>} */ fonts = new Set();
  /** The pseudo-classes that are forced on the elements. */ state = "";
  /** Whether the elements are laid out. */ hasBoxes = false;

  /**
   * @param {import("./main.mjs").Job} job
   * @param {Side[]} sides
   * @param {Tally} tally
   */
  constructor(job, sides, tally) {
    this.job = job;
    this.sides = sides;
    this.tally = tally;
    tally.counts[job.page ? "pages" : "stylesheets"] = 1;
    this.blocks = sides.flatMap(side => side.rules.blocks);
    this.variables = new Variables(this.blocks);
    this.contexts = sides.flatMap(side => [...side.rules.contexts]);
    this.bases = job.stylesheets.map(([sheet]) => new URL(job.page ?? sheet, location.href).href);
    for (const entry of sides[0].rules.entries) tally.selectors.add(entry.text);
  }

  /** The devices that the stylesheets ask about. */
  environments() {
    const hasLightDark = this.blocks.some(block => block.text.includes("light-dark("));
    return environmentsFor([...this.contexts.map(context => context.media.join(" and ")), hasLightDark ? "prefers-color-scheme" : ""]);
  }

  /**
   * Lets the command show progress, if it has not for a while.
   * @returns {Generator<import("./main.mjs").Request>}
   */
  *pause() {
    if (performance.now() - this.#lastPause < STEP) return;
    yield { progress: this.#share };
    this.#lastPause = performance.now();
  }

  /**
   * Calls `visit` for each device and size under which other queries hold than under any before.
   * @param {Environment[]} environments
   * @param {(conditions: Condition[]) => import("./main.mjs").Steps} visit gets the sizes of one device
   * @returns {import("./main.mjs").Steps}
   */
  async *sweep(environments, visit) {
    // A container is as large as the viewport when stylesheets are compared, and grows with it on most pages.
    /** @param {string} query */
    const asMedia = query => query.replaceAll("inline-size", "width").replaceAll("block-size", "height");
    const queries = [...new Set(this.contexts.flatMap(({ media, containers }) => [...media, ...containers.map(asMedia)]))];
    const sizes = this.job.viewports.length ? this.job.viewports : sizesFor(queries);
    const hasViewportUnits = this.blocks.some(block => VIEWPORT_UNIT.test(block.text));
    const ruler = document.body.appendChild(document.createElement("iframe"));
    const seen = new Set();
    for (const [index, environment] of environments.entries()) {
      this.#share = index / environments.length;
      yield emulation(environment);
      for (const { rules } of this.sides) rules.emulate(environment);
      const conditions = sizes.flatMap(size => {
        resize(ruler, size);
        const holding = queries.filter(query => ruler.contentWindow?.matchMedia(asIf(query, environment)).matches);
        const condition = new Condition(environment, size, new Set(holding));
        const { names, isRightToLeft, definesVariables } = environment;
        const place = this.job.viewports.length || this.hasBoxes ? size : hasViewportUnits && condition.sizeClass;
        const key = JSON.stringify([[...condition.holding], place, names.includes("dark"), isRightToLeft, definesVariables]);
        return seen.has(key) ? [] : (seen.add(key), [condition]);
      });
      yield* visit(conditions);
    }
    ruler.remove();
  }

  /** @param {Condition} condition */
  nameOf(condition) {
    return this.state ? `${condition.name}, ${this.state}` : condition.name;
  }

  /**
   * Gives the frames this condition's size.
   * @param {Condition} condition
   */
  enter(condition) {
    for (const { frame } of this.sides) resize(frame, condition.size);
  }

  /**
   * @param {Subject[]} subjects
   * @param {Condition} condition
   * @returns {import("./main.mjs").Steps}
   */
  async *compare(subjects, condition) {
    this.tally.conditions.add(this.nameOf(condition));
    const due = subjects.filter(subject => subject.seen.size < subject.seen.add(condition.signatureOf(subject)).size);
    if (!due.length) return;
    this.enter(condition);
    if (this.hasBoxes) for (const { page } of this.sides) cancelAnimations(page);
    const found = [];
    for (const subject of due) {
      const blocks = this.#blocksOf(subject, condition);
      const properties = this.#propertiesOf(subject, blocks);
      const [before, after] = subject.elements.map(element => readValues(element, subject.pseudo, properties, this.hasBoxes));
      this.tally.counts.values += properties.length;
      for (const [index, property] of properties.entries()) {
        const values = [before[index], after[index]];
        if (property === "font-family") this.fonts.add(values[0]);
        if (property === "animation-name" && this.job.page && this.#noteAnimations(values)) continue;
        if (values[0] === values[1] || !this.#matters(property, subject) || (yield* this.agree(property, values))) continue;
        if (property.startsWith("transition-") && transitionAlike(subject)) continue;
        const setters = blocks.filter(block => nameIn(block.longhands, property));
        const key = JSON.stringify([property, values, setters.map(block => block.id)]);
        const difference = this.tally.add(key, subject.seen, () => ({ element: subject.name(), condition: this.nameOf(condition), property, values }));
        if (difference) found.push({ difference, subject, setters });
        this.tally.first ??= { condition, state: this.state, elements: subject.elements };
      }
      yield* this.pause();
    }
    for (const side of [0, 1]) yield* this.#locate(side, found);
  }

  /**
   * Whether two values that differ as text mean the same.
   * @param {string} property
   * @param {string[]} values
   * @returns {import("./main.mjs").Steps<boolean>}
   */
  async *agree(property, [before, after]) {
    // A site may rename its custom properties.
    if (this.job.page && property === "transition-property") [before, after] = [before, after].map(value => value.replace(/--[^\s,]+/g, "--"));
    if (/url\(/i.test(after)) after = yield* withSameAddresses(before, after, this.bases);
    return areAlike(property, before, after);
  }

  /**
   * @param {Subject} subject
   * @param {Condition} condition
   */
  #blocksOf(subject, condition) {
    const entries = subject.entries.filter(entry => condition.stampOf(entry.block));
    for (const entry of entries) if (entry.block.side === 0) this.tally.matchedSelectors.add(entry.text);
    return [...new Set(entries.map(entry => entry.block))];
  }

  /**
   * @param {Subject} subject
   * @param {Block[]} blocks
   */
  #propertiesOf(subject, blocks) {
    const names = new Set([...(subject.properties ?? []), ...blocks.flatMap(block => block.longhands)]);
    const properties = [...(names.delete("all") ? names.union(new Set(ALL_PROPERTIES)) : names)];
    // A site is whole, so its custom properties count only through the values that use them.
    return properties.filter(name => (this.job.page ? !name.startsWith("--") : !SCHEME_SWITCH.test(name)));
  }

  /**
   * The properties of the flexbox of 2009 do nothing under any other `display`.
   * @param {string} property
   * @param {Subject} subject
   */
  #matters(property, { elements, pseudo }) {
    if (!/^-webkit-box-(align|direction|flex|ordinal-group|orient|pack)$/.test(property)) return true;
    return elements.some(element => {
      const [display, clamp] = readValues(element, pseudo, ["display", "-webkit-line-clamp"]);
      const outer = pseudo ? element : (element.parentElement ?? element);
      return (property.endsWith("orient") && clamp !== "none") || /-webkit-(inline-)?box/.test(display + getComputedStyle(outer).display);
    });
  }

  /**
   * A site may rename its keyframes, so they are compared by what they do. False if the lists do not pair up.
   * @param {string[]} values
   */
  #noteAnimations(values) {
    const [before, after] = values.map(value => value.split(", "));
    if (before.length !== after.length || before.some((name, index) => (name === "none") !== (after[index] === "none"))) return false;
    for (const [index, name] of before.entries()) if (name && name !== "none") this.animations.set(`${name} ${after[index]}`, [name, after[index]]);
    return true;
  }

  /**
   * @param {number} side
   * @param {{ difference: Difference, subject: Subject, setters: Block[] }[]} found
   * @returns {import("./main.mjs").Steps}
   */
  async *#locate(side, found) {
    const questions = found.map(({ difference: { property }, subject: { elements, pseudo }, setters }) => (
      { element: elements[side], pseudo, property, blocks: setters.filter(block => block.side === side) }));
    for (const [index, block] of winners(questions).entries()) {
      const { element, pseudo, property } = questions[index];
      const value = found[index].difference[side ? "after" : "before"];
      const own = pseudo ? undefined : /** @type {HTMLElement} */ (element).style;
      if (own && nameIn(own, property) && (own.getPropertyPriority(property) || !block?.style.getPropertyPriority(property))) {
        const file = this.job.page ?? "";
        const source = yield { source: { side, path: file, inline: element.getAttribute("style") } };
        Object.assign(value, { file, line: source?.line, column: source?.column });
      } else if (block) {
        yield* this.place(value, side, block.place, property);
      } else if (!this.job.page && (!property.startsWith("--") || value.value === UNSET)) {
        value.value = null;
      }
    }
  }

  /**
   * Adds to `value` where it was declared.
   * @param {Value} value
   * @param {number} side
   * @param {import("./rules.mjs").Place} place
   * @param {string} property
   * @returns {import("./main.mjs").Steps}
   */
  async *place(value, side, place, property) {
    Object.assign(value, yield* positionOf(side, place, property, this.job.page ?? ""));
  }
}

/**
 * Brings each element to the values that it would rest at. One transition's end may start another.
 * @param {Document} page
 */
export function cancelAnimations(page) {
  for (let round = 0; round < 16 && page.getAnimations().length; round++) {
    for (const animation of page.getAnimations()) animation.cancel();
  }
}
