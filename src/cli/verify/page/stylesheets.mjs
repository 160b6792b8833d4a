// Compares two stylesheets on elements that are built for their selectors.
//
// The elements are not displayed: they need no layout, start no transition, and report computed
// values rather than used ones.
import { Animations } from "./animations.mjs";
import { Comparison, Tally } from "./comparison.mjs";
import { DEFAULT_SIZE, PLAIN, emulation } from "./conditions.mjs";
import { compareDescriptors } from "./descriptors.mjs";
import { build, describe, rewriteStates, shapesOf } from "./fixtures.mjs";
import { closeFrames, openFrame } from "./frames.mjs";
import { Matcher, entriesFor } from "./matching.mjs";
import { unusualDeclarations, variablesFor } from "./neighbour.mjs";
import { Pairs } from "./pairs.mjs";
import { Rules } from "./rules.mjs";
import { anyOf } from "./selectors.mjs";
import { withSameAddresses, withoutOrigin } from "./values.mjs";

/**
 * @typedef {import("./rules.mjs").Entry} Entry
 * @typedef {{ shape: import("./fixtures.mjs").Shape, pseudo: string, setup: string }} Plan `setup` is the style of what holds it
 * @typedef {import("./comparison.mjs").Subject & Plan & { label: string }} Fixture
 */

/** Fixtures that are matched together. */
const BATCH = 24;
const MOST_PAIRS = 20_000;
/** The neighbour leaves these alone, since they change how other properties compute. */
const SHAPING = /^(--.*|all|direction|(-webkit-)?writing-mode|zoom|float|overflow-.*|-webkit-line-clamp|container-.*|content-visibility)$/;

/** @param {string} declarations */
const important = declarations => declarations.replaceAll(";", "!important;");
const FIXED = important("display:block;transition:none;animation:none;container:none;content-visibility:visible;writing-mode:horizontal-tb;");

/** @param {string[]} sheets */
const markup = sheets => `<html style="${FIXED}"><style>@layer cssopt-neighbour;</style>
  ${sheets.map(href => `<link rel=stylesheet href="${href}">`).join("")}
  <body style="${FIXED}"><cssopt-stage style="${important("all:unset;display:block;width:100vw;height:100vh;container-type:size;")}"
    ><cssopt-shown style="${important("all:unset;display:block;position:relative;width:400px;height:300px;")}"></cssopt-shown
    ><cssopt-hidden style="${important("display:none;")}"></cssopt-hidden></cssopt-stage>`;

/** @type {(page: Document, selector: string) => HTMLElement} */
const find = (page, selector) => /** @type {HTMLElement} */ (page.querySelector(selector));

/**
 * What to build for a selector. In `@scope` that includes an element beyond the limit.
 * @param {Entry} entry
 * @returns {Plan[]}
 */
function plansFor({ host, pseudo, block: { context } }) {
  const [root, next, ...rest] = host;
  const limit = { combinator: " ", parts: [anyOf("is", context.scope?.end ?? [])] };
  const beyond = context.scope?.end.length && next ? shapesOf([root, limit, next, ...rest]) : [];
  const setup = context.containers.flatMap(query => query.match(/(?<=style\()--[^:()]+:(?:[^()]|\([^()]*\))*/g) ?? []).join(";");
  return [...shapesOf(host), ...beyond].map(shape => ({ shape, pseudo, setup }));
}

class Stage {
  /** @type {Set<string>} */ #labels = new Set();

  /** @param {Comparison} comparison */
  constructor(comparison) {
    this.comparison = comparison;
    this.matchers = comparison.sides.map(side => new Matcher(side.rules.entries));
    this.hidden = comparison.sides.map(side => find(side.page, "cssopt-hidden"));
    this.atRoot = comparison.sides.flatMap(({ page }, side) => [...this.matchers[side].match(page).values()].flat()).filter(entry => entry.block.setsVariables && !entry.pseudo);
  }

  /**
   * Builds the plans that are new, on both sides.
   * @param {Iterable<Plan>} plans
   * @returns {import("./main.mjs").Steps<Fixture[]>}
   */
  async *add(plans) {
    const fresh = [...plans].flatMap(plan => {
      const label = describe(plan.shape) + plan.pseudo.replaceAll(" ", "");
      return this.#labels.size < this.#labels.add(label + plan.setup).size ? [{ ...plan, label }] : [];
    });
    const fixtures = [];
    // Many siblings would make `a ~ b` slow.
    let shelves = this.hidden;
    for (let start = 0; start < fresh.length; start += BATCH) {
      if (start % (BATCH * BATCH) === 0) shelves = this.hidden.map(holder);
      fixtures.push(...this.#addBatch(shelves, fresh.slice(start, start + BATCH)));
      yield* this.comparison.pause();
    }
    this.comparison.tally.counts.elements += fixtures.length;
    return fixtures;
  }

  /**
   * @param {Element[]} shelves
   * @param {(Plan & { label: string })[]} plans
   * @returns {Fixture[]}
   */
  #addBatch(shelves, plans) {
    const batch = holder(shelves[0]);
    for (const { shape, setup } of plans) {
      const own = holder(batch);
      if (setup) own.style.cssText = setup;
      build(own, shape).setAttribute("cssopt-subject", "");
    }
    const batches = [batch, shelves[1].appendChild(shelves[1].ownerDocument.importNode(batch, true))];
    const subjects = batches.map(it => it.querySelectorAll("[cssopt-subject]"));
    const matches = batches.map((it, side) => this.matchers[side].match(it));
    return plans.map((plan, index) => {
      const elements = subjects.map(list => list[index]);
      const all = entriesFor(elements.flatMap((element, side) => matches[side].get(element) ?? []), plan.pseudo);
      // The rules for `*` have a fixture of their own, and need not be read on every other.
      const entries = plan.label.startsWith("*") ? all : all.filter(entry => entry.query !== "*");
      const nearer = elements.flatMap((element, side) => ancestorsOf(element).flatMap(it => matches[side].get(it) ?? [])).filter(entry => entry.block.setsVariables && entry.query !== "*");
      const above = this.comparison.variables.feeding(entries, [...this.atRoot, ...nearer]);
      return { ...plan, elements, entries, above, seen: new Set(), name: () => plan.label };
    });
  }
}

/** @param {Element} parent */
const holder = parent => parent.appendChild(parent.ownerDocument.createElement("cssopt-holder"));

/**
 * With the element itself, from which its pseudo-elements inherit.
 * @param {Element} element
 * @returns {Element[]}
 */
const ancestorsOf = element => (element.parentElement && element.localName !== "cssopt-holder" ? [element, ...ancestorsOf(element.parentElement)] : []);

/**
 * Stands for the other stylesheets of a page: below every rule, it gives each property an unusual value,
 * so that a lost `margin:0` shows.
 * @param {Comparison} comparison
 */
function addNeighbour({ sides, blocks }) {
  const animated = sides.flatMap(side => side.rules.keyframes).flatMap(({ rule }) => [...rule.cssRules].flatMap(keyframe => [...keyframe.style]));
  const properties = [...new Set([...blocks.flatMap(block => block.longhands), ...animated])].filter(name => !SHAPING.test(name));
  const root = getComputedStyle(sides[0].page.documentElement);
  const variables = variablesFor(blocks.filter(block => block.usesVariables).map(block => block.text), name => !root.getPropertyValue(name));
  const subjects = ["", "::before", "::after", "::backdrop"].map(pseudo => `[cssopt-subject]${pseudo}`);
  const css = `@layer cssopt-neighbour{:root{color-scheme:light dark}${subjects}{${unusualDeclarations(properties)}}[cssopt-variables]{${variables}}}`;
  for (const { page } of sides) {
    find(page, "style").textContent = css;
    find(page, "cssopt-stage").style.setProperty("container-name", sides.flatMap(side => [...side.rules.containerNames]).join(" "), "important");
  }
  return { hasVariables: variables !== "" };
}

/**
 * An import that the browser cannot load must be on both sides.
 * @param {Comparison} comparison
 * @returns {import("./main.mjs").Steps}
 */
async function* compareUnread({ sides, tally, bases }) {
  const [before, after] = sides.map(side => [...side.rules.unread].map(href => `url("${href}")`).join(", "));
  for (const href of sides[0].rules.unread) tally.warnings.add(`cannot load ${withoutOrigin(href)}, so its rules are not compared`);
  if (before === (yield* withSameAddresses(before, after, bases))) return;
  tally.add("@import", "", () => ({ element: "@import", condition: "any size", property: "not loaded", values: [before || null, after || null] }));
}

/**
 * @param {import("./main.mjs").Job} job
 * @returns {import("./main.mjs").Steps<import("./comparison.mjs").Findings>}
 */
export async function* compareStylesheets(job) {
  closeFrames();
  const [sides, tally] = [/** @type {import("./comparison.mjs").Side[]} */ ([]), new Tally()];
  yield emulation(PLAIN);
  for (const side of [0, 1]) {
    yield { serve: side };
    const frame = await openFrame({ srcdoc: markup(job.stylesheets[side]) }, DEFAULT_SIZE);
    sides.push({ ...frame, rules: new Rules(frame.page, side, rewriteStates) });
  }
  const comparison = new Comparison(job, sides, tally);
  yield* compareUnread(comparison);
  const { hasVariables } = addNeighbour(comparison);

  const stage = new Stage(comparison);
  const entries = new Map(sides.flatMap(side => side.rules.entries).map(entry => [entry.text + entry.block.context.containers, entry]));
  const fixtures = yield* stage.add([...entries.values()].flatMap(plansFor));
  // A registered custom property has its initial value where no rule sets it.
  const registered = sides.flatMap(side => side.rules.others).flatMap(({ rule }) => (rule.constructor.name === "CSSPropertyRule" ? [rule.name] : []));
  const bare = { elements: stage.hidden, pseudo: "", entries: [], above: [], properties: registered, seen: new Set(), name: () => "*" };
  /** @type {import("./comparison.mjs").Subject[]} */
  let subjects = [bare, ...fixtures];

  for (const { rule } of sides.flatMap(side => side.rules.keyframes)) comparison.animations.set(rule.name, [0, 1].map(() => `"${CSS.escape(rule.name)}"`));
  const animations = new Animations(comparison, side => {
    const shown = find(sides[side].page, "cssopt-shown");
    return { holder: shown, close: () => shown.replaceChildren() };
  });
  const pairs = new Pairs(comparison);
  const environments = comparison.environments();
  if (comparison.blocks.some(block => block.longhands.some(name => /inline-(start|end)|-(start|end)-radius/.test(name)))) environments.push({ names: ["right to left"], isRightToLeft: true });
  if (hasVariables) environments.push({ names: ["with all variables set"], definesVariables: true });

  yield* comparison.sweep(environments, async function* (conditions) {
    for (const condition of conditions) {
      const { isRightToLeft, definesVariables = false } = condition.environment;
      for (const element of sides.map(side => find(side.page, "cssopt-stage"))) {
        element.toggleAttribute("cssopt-variables", definesVariables);
        if (element.dir !== (isRightToLeft ? "rtl" : "")) element.dir = isRightToLeft ? "rtl" : "";
      }
      if (!definesVariables) {
        const found = yield* stage.add(pairs.find(fixtures, condition).take(Math.max(0, MOST_PAIRS - tally.counts.pairs)));
        tally.counts.pairs += found.length;
        subjects = subjects.concat(found);
      }
      yield* comparison.compare(subjects, condition);
      yield* animations.compare(condition);
      yield* compareDescriptors(comparison, condition);
    }
  });
  closeFrames();
  return tally.findings();
}
