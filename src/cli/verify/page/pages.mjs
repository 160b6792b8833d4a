// Compares one page of two sites.
import { Animations } from "./animations.mjs";
import { ALL_PROPERTIES, Comparison, Condition, Tally, cancelAnimations } from "./comparison.mjs";
import { DARK, DEFAULT_SIZE, PLAIN, emulation } from "./conditions.mjs";
import { compareDescriptors } from "./descriptors.mjs";
import { closeFrames, openFrame } from "./frames.mjs";
import { Matcher, entriesFor } from "./matching.mjs";
import { Rules } from "./rules.mjs";
import { withoutOrigin } from "./values.mjs";

/**
 * @typedef {import("./main.mjs").Job} Job
 * @typedef {import("./rules.mjs").Entry} Entry
 * @typedef {import("./comparison.mjs").Subject} Subject
 * @typedef {{ elements: Element[], parent?: Pair, properties: string[], seen: Map<string, Set<number>> }} Pair one element on both sides
 */

const CONTROLS = "input, select, textarea, button, fieldset, option";

/**
 * For each state: the elements that can have it, and the pseudo-classes that it turns over.
 * @type {Record<string, { on: string, turns: string[] }>}
 */
const STATES = {
  ":hover": { on: "*", turns: ["hover"] },
  ":focus": { on: "*", turns: ["focus", "focus-visible", "focus-within"] },
  ":active": { on: "*", turns: ["active"] },
  ":checked": { on: "[type=checkbox], [type=radio], option", turns: ["checked"] },
  ":indeterminate": { on: "[type=checkbox], progress", turns: ["indeterminate"] },
  ":disabled": { on: CONTROLS, turns: ["disabled", "enabled"] },
  ":invalid": { on: "input, select, textarea, form", turns: ["invalid", "valid", "user-invalid"] },
  ":placeholder-shown": { on: "[placeholder]", turns: ["placeholder-shown"] },
  ":visited": { on: ":any-link", turns: ["visited", "link"] },
  ":target": { on: "[id]", turns: ["target"] },
  ":popover-open": { on: "[popover]", turns: ["popover-open"] },
};
const FORCED = new Set(Object.values(STATES).flatMap(state => state.turns));
/** Only one of the two frames can have these for real. */
const TRANSIENT = /^(hover|focus|active)/;

const UNRENDERED = "head, script, style, link, meta, noscript, template";
/** These differ between two builds of a site without changing a style. */
const STYLELESS = /^(cssopt-.*|data-.*|aria-.*|id|class|style|href|src|srcset|integrity|nonce)$/;
/** In milliseconds: how long a page must stay unchanged after loading, at first and on a second try, and the longest wait for that. */
const [QUIET, LONG_QUIET, LONGEST_WAIT] = [100, 1000, 3000];

/** @type {import("./selectors.mjs").Rewrite} */
const rewriteStates = ({ name, argument }) => (FORCED.has(name) && argument === undefined ? `[cssopt-${name}]` : undefined);

/**
 * Loads a side, waits for its scripts to finish with it, and stops their timers.
 * @param {Job} job
 * @param {number} side
 * @param {number[]} size
 * @returns {import("./main.mjs").Steps<import("./frames.mjs").Frame>}
 */
async function* load(job, side, size, quiet = QUIET) {
  yield { serve: side };
  const frame = await openFrame({ src: String(job.page) }, size);
  const { page, view } = frame;
  const loaded = () => view.performance.getEntriesByType("resource").map(entry => new URL(entry.name).pathname);
  for (const href of job.stylesheets[side].filter(href => !loaded().includes(href))) {
    const link = Object.assign(page.createElement("link"), { rel: "stylesheet", href });
    await new Promise(resolve => page.head.append(Object.assign(link, { onload: resolve, onerror: resolve })));
  }

  let isChanging = page.scripts.length > 0;
  const observer = new MutationObserver(() => (isChanging = true));
  observer.observe(page, { subtree: true, childList: true, attributes: true });
  for (let [waited, requests] = [0, loaded().length]; isChanging && waited < LONGEST_WAIT; waited += quiet) {
    isChanging = false;
    await new Promise(resolve => setTimeout(resolve, quiet));
    isChanging ||= requests !== (requests = loaded().length);
  }
  observer.disconnect();
  for (let timer = view.setTimeout(() => {}); timer > 0; timer--) view.clearTimeout(timer);
  Object.assign(view, { setTimeout: () => 0, setInterval: () => 0, requestAnimationFrame: () => 0 });
  cancelAnimations(page);
  yield { progress: 0 };
  return frame;
}

/**
 * Loads both sides. If scripts have left them with other elements, one may not have finished, so both get more time.
 * @param {Job} job
 * @param {number[]} size
 * @returns {import("./main.mjs").Steps<import("./frames.mjs").Frame[]>}
 */
async function* loadBoth(job, size) {
  const frames = [yield* load(job, 0, size), yield* load(job, 1, size)];
  const [before, after] = frames.map(({ page }) => [...page.querySelectorAll(`:not(${UNRENDERED}, head *, noscript *)`)].map(it => it.localName + it.getAttribute("class")).join());
  if (before === after || !frames.some(({ page }) => page.scripts.length)) return frames;
  closeFrames();
  return [yield* load(job, 0, size, LONG_QUIET), yield* load(job, 1, size, LONG_QUIET)];
}

/**
 * As in `main > p.note:nth-child(2)`.
 * @param {Element} element
 * @returns {string}
 */
function describe(element, depth = 3) {
  const { localName, id, classList, parentElement: parent } = element;
  if (id) return `${localName}#${id}`;
  const own = [localName, ...[...classList].slice(0, 3)].join(".");
  if (!parent || localName === "body") return own;
  const siblings = [...parent.children];
  const place = siblings.some(it => it !== element && it.localName === localName) ? `:nth-child(${siblings.indexOf(element) + 1})` : "";
  return (depth > 1 && parent.localName !== "body" ? `${describe(parent, depth - 1)} > ` : "") + own + place;
}

/**
 * Pairs the elements of the two sides. Where their children differ, that is reported, and the
 * children at both ends that agree are still compared.
 * @param {Comparison} comparison
 * @param {string} condition
 */
function pairElements({ sides, tally }, condition) {
  /** @type {(elements: Element[], parent?: Pair) => Pair} */
  const pairOf = (elements, parent) => {
    const [before, after] = elements.map(element => [...element.attributes].filter(it => !STYLELESS.test(it.name)).map(it => `${it.name}=${it.value}`).sort().join());
    // The rules of a shadow tree are not listed, and attributes such as `hidden` set styles of their own.
    const isOpaque = before !== after || elements[0].shadowRoot || elements[0].getRootNode() !== sides[0].page;
    const inline = elements.flatMap(element => [.../** @type {HTMLElement} */ (element).style ?? []]);
    return { elements, parent, properties: isOpaque ? ALL_PROPERTIES : inline, seen: new Map() };
  };
  const pairs = [pairOf(sides.map(side => side.page.documentElement))];
  for (const parent of pairs) {
    const [before, after] = parent.elements.map(element => [...(element.shadowRoot?.children ?? []), ...element.children].filter(child => !child.matches(UNRENDERED)));
    let [head, tail] = [0, 0];
    const shortest = Math.min(before.length, after.length);
    /** @param {number} index */
    const agreeAt = index => before.at(index)?.localName === after.at(index)?.localName && (before.length === after.length || before.at(index)?.getAttribute("class") === after.at(index)?.getAttribute("class"));
    while (head < shortest && agreeAt(head)) pairs.push(pairOf([before[head], after[head++]], parent));
    while (head + tail < shortest && agreeAt(-1 - tail)) pairs.push(pairOf([before[before.length - ++tail], after[after.length - tail]], parent));
    const values = [before, after].map(children => children.slice(head, children.length - tail).map(child => `<${child.localName}>`).join(""));
    if (values.some(Boolean)) tally.add(`children ${values}`, describe(parent.elements[0]), () => ({ element: describe(parent.elements[0]), condition, property: "child elements", values }));
  }
  return pairs;
}

/**
 * Turns a state over, or back, on every element that can have it.
 * @param {Document} page
 * @param {string} state such as `:checked:focus`
 */
function turn(page, state) {
  for (const { on, turns } of (state.match(/:[\w-]+/g) ?? []).map(name => STATES[name])) {
    for (const element of page.querySelectorAll(on)) for (const name of turns) element.toggleAttribute(`cssopt-${name}`);
  }
}

/**
 * @param {import("./frames.mjs").Frame} frame
 * @param {number} side
 */
function readRules({ page }, side) {
  for (const name of [...FORCED].filter(name => !TRANSIENT.test(name) && CSS.supports(`selector(:${name})`))) {
    for (const element of page.querySelectorAll(`:${name}`)) element.setAttribute(`cssopt-${name}`, "");
  }
  return new Rules(page, side, rewriteStates);
}

/**
 * The states that selectors name, alone and together, after none at all.
 * @param {Entry[]} entries
 */
function statesIn(entries) {
  const named = entries.filter(entry => entry.query.includes("[cssopt-")).map(({ query }) =>
    Object.keys(STATES).filter(state => STATES[state].turns.some(name => query.includes(`[cssopt-${name}]`))));
  return [...new Set(["", ...named.flat(), ...named.map(states => states.join(""))])];
}

/**
 * @param {Pair[]} pairs
 * @param {Map<Element, Entry[]>[]} matches
 * @param {import("./variables.mjs").Variables} variables
 * @returns {Subject[]}
 */
function subjectsOf(pairs, matches, variables) {
  /** @type {Map<Pair | undefined, Entry[]>} */
  const passedDown = new Map();
  return pairs.flatMap(pair => {
    const { elements, properties, seen } = pair;
    const entries = elements.flatMap((element, side) => matches[side].get(element) ?? []);
    const [inherited, own] = [passedDown.get(pair.parent) ?? [], entries.filter(entry => entry.block.setsVariables && !entry.pseudo)];
    const above = own.length ? [...new Set([...inherited, ...own])] : inherited;
    passedDown.set(pair, above);
    return [...new Set(["", ...entries.map(entry => entry.pseudo)])].flatMap(pseudo => {
      const applying = entriesFor(entries, pseudo);
      if (/^::(before|after)$/.test(pseudo) && !applying.some(({ block }) => block.longhands.includes("content")) && elements[0].localName !== "q") return [];
      const known = seen.get(pseudo) ?? new Set();
      seen.set(pseudo, known);
      const name = () => describe(elements[0]) + pseudo.replaceAll(" ", "");
      return [{ elements, pseudo, entries: applying, above: variables.feeding(applying, above, pseudo ? "" : elements.map(it => it.getAttribute("style")).join()), properties: pseudo ? [] : properties, seen: known, name }];
    });
  });
}

/**
 * Hides an element by a rule that no other overrides, and returns the way to undo that.
 * @param {import("./frames.mjs").Frame} frame
 * @param {string} selector
 */
function hide({ page, view }, selector) {
  const sheet = new view.CSSStyleSheet();
  sheet.replaceSync(`@layer{${selector}{display:none!important}}`);
  page.adoptedStyleSheets.push(sheet);
  return sheet;
}

/**
 * @param {Comparison} comparison
 * @param {import("./conditions.mjs").Environment[]} environments
 * @param {number[]} size
 * @returns {import("./main.mjs").Steps}
 */
async function* compareLoaded(comparison, environments, size) {
  const { sides, tally } = comparison;
  const atLoad = new Condition(environments[0], size, new Set());
  const pairs = pairElements(comparison, atLoad.name);
  tally.counts.elements = Math.max(tally.counts.elements, pairs.length);
  yield* comparison.compare([{ elements: pairs[0].elements, pseudo: "", entries: [], above: [], properties: ["display"], seen: new Set(), name: () => "html" }], atLoad);
  // A page with no styles has still had nothing compared.
  tally.counts.values--;

  // A page that is not displayed needs no layout and starts no transition. Container queries need the layout.
  comparison.hasBoxes = comparison.contexts.some(context => context.containers.length);
  const covers = comparison.hasBoxes ? [] : sides.map(side => hide(side, ":root"));
  const animations = new Animations(comparison, side => {
    const holder = sides[side].page.documentElement.appendChild(sides[side].page.createElement("cssopt-shown"));
    const cover = /** @type {CSSStyleRule | undefined} */ (/** @type {CSSGroupingRule} */ (covers[side]?.cssRules[0])?.cssRules[0]);
    if (cover) cover.selectorText = ":root > body";
    return { holder, close: () => (holder.remove(), cover && (cover.selectorText = ":root")) };
  });

  const all = sides.map(side => side.rules.entries);
  const atRest = sides.map(({ page }, side) => new Matcher(all[side].filter(entry => !entry.query.includes("[cssopt-"))).match(page));
  const stateful = all.map(entries => new Matcher(entries.filter(entry => entry.query.includes("[cssopt-"))));
  /** @type {Map<string, Subject[]>} */
  const subjects = new Map();
  const states = statesIn(all.flat());
  yield* comparison.sweep(environments, async function* (conditions) {
    for (const state of conditions.length ? states : []) {
      comparison.state = state;
      for (const { page } of sides) turn(page, state);
      if (!subjects.has(state)) {
        const matches = sides.map(({ page }, side) => {
          const merged = new Map(atRest[side]);
          for (const [element, entries] of stateful[side].match(page)) merged.set(element, [...(merged.get(element) ?? []), ...entries]);
          return merged;
        });
        subjects.set(state, subjectsOf(pairs, matches, comparison.variables));
      }
      for (const condition of conditions) yield* comparison.compare(subjects.get(state) ?? [], condition);
      for (const { page } of sides) turn(page, state);
      yield* comparison.pause();
    }
    for (const condition of conditions) {
      yield* animations.compare(condition);
      yield* compareDescriptors(comparison, condition);
    }
  });
}

/**
 * Loads each side anew, under the condition of the first difference and scrolled to its element.
 * @param {Job} job
 * @param {Tally["first"]} first
 * @param {number[]} indexes of that element among those of each side
 * @returns {import("./main.mjs").Steps}
 */
async function* takeScreenshots(job, first, indexes) {
  const size = first?.condition.size ?? job.viewports[0] ?? DEFAULT_SIZE;
  yield emulation(first?.condition.environment ?? PLAIN, size);
  for (const side of [0, 1]) {
    closeFrames();
    const frame = yield* load(job, side, size);
    readRules(frame, side).emulate(first?.condition.environment ?? PLAIN);
    turn(frame.page, first?.state ?? "");
    await frame.page.fonts.ready;
    cancelAnimations(frame.page);
    frame.page.querySelectorAll("*")[indexes[side]]?.scrollIntoView({ block: "nearest", behavior: "instant" });
    yield { screenshot: side };
  }
}

/**
 * @param {Job} job
 * @returns {import("./main.mjs").Steps<import("./comparison.mjs").Findings>}
 */
export async function* comparePages(job) {
  const [tally, size] = [new Tally(), job.viewports[0] ?? DEFAULT_SIZE];
  /** @type {number[] | undefined} */
  let indexes;
  for (const scheme of [PLAIN, DARK]) {
    closeFrames();
    yield emulation(scheme);
    const frames = yield* loadBoth(job, size);
    const sides = frames.map((frame, side) => ({ ...frame, rules: readRules(frame, side) }));
    for (const href of sides.flatMap(side => [...side.rules.unread])) tally.warnings.add(`cannot load ${withoutOrigin(href)}, so its rules are not compared`);
    const comparison = new Comparison(job, sides, tally);
    yield* compareLoaded(comparison, scheme === PLAIN ? comparison.environments() : [scheme], size);
    indexes ??= tally.first?.elements.map(element => [...element.ownerDocument.querySelectorAll("*")].indexOf(element));
    // A script that picks a theme does so as the page loads.
    if (!frames.some(({ view }) => "cssoptAsksForScheme" in view)) break;
  }
  if (job.takesScreenshots && tally.groups.size) yield* takeScreenshots(job, tally.first, indexes ?? []);
  closeFrames();
  return tally.findings();
}
