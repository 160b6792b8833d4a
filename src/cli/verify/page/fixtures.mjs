// Describes and builds the elements that a selector matches, or that two selectors both match.
import { hasPart, print, printSimple, withoutEscapes } from "./selectors.mjs";

/**
 * @typedef {import("./selectors.mjs").Complex} Complex
 * @typedef {import("./selectors.mjs").Simple} Simple
 * @typedef {{ shape: Shape, isDirect: boolean }} Link
 *
 * @typedef {object} Shape an element and what surrounds it
 * @property {string} [type]
 * @property {Record<string, string>} attributes
 * @property {string[]} [places] selectors such as `:last-child`, which its siblings must make true
 * @property {Link} [parent]
 * @property {Link} [previous]
 * @property {Complex[]} [has]
 * @property {string} [breaks] the argument of a `:not()` that it matches on purpose
 */

/** For an element whose selector names no type. No rule for `div` gets in its way. */
const ANY_TYPE = "x-any";
/** The most shapes for one selector, whose `:is()` lists multiply. */
const MOST_SHAPES = 256;
/** Starts the value of an attribute to which `[a~=b]` may add words. */
const WORDS = "x ";
const STRUCTURAL = /^((first|last|only)-(child|of-type)|nth-.*|empty)$/;

/** @type {Record<string, string | undefined>} */
const SYNONYMS = { "-webkit-any-link": "any-link", "-webkit-autofill": "autofill", "-webkit-full-screen": "fullscreen" };
const OPPOSITES = ["link visited", "enabled disabled", "valid invalid", "read-only read-write", "required optional", "in-range out-of-range"];

/** @param {Simple} part */
const isStructural = part => part.kind === "pseudo-class" && STRUCTURAL.test(part.name);

/** @type {Map<string, boolean>} */
const supported = new Map();

/** @param {Simple} part */
function stateOf({ name, text, argument }) {
  if (argument !== undefined || STRUCTURAL.test(name) || name === "scope") return;
  if (!supported.has(text)) supported.set(text, CSS.supports(`selector(${text})`));
  return supported.get(text) ? (SYNONYMS[name] ?? name) : undefined;
}

/**
 * Makes each pseudo-class that the tree cannot express ask for an attribute.
 * @type {import("./selectors.mjs").Rewrite}
 */
export function rewriteStates(part) {
  if (part.name === "host" && part.list) return `[cssopt-host]:is(${part.list.map(it => print(it, rewriteStates))})`;
  const state = stateOf(part);
  if (state === "root") return ":is(:root, [cssopt-root])";
  if (state === "any-link") return ":is([cssopt-link], [cssopt-visited])";
  return state && `[cssopt-${state}]`;
}

/**
 * @param {Link | undefined} a
 * @param {Link | undefined} b
 * @param {"parent" | "previous"} direction
 * @returns {Link | undefined | null} null if no element can have both
 */
function mergeLinks(a, b, direction) {
  if (!a || !b) return a ?? b;
  if (b.isDirect && !a.isDirect) [a, b] = [b, a];
  const together = b.isDirect ? null : merge(a.shape, { attributes: {}, [direction]: b });
  // Both may name an ancestor that there is only one of, such as `body`.
  const shape = b.isDirect || (!a.isDirect && a.shape.type && a.shape.type === b.shape.type) ? (merge(a.shape, b.shape) ?? together) : together;
  return shape && { shape, isDirect: a.isDirect };
}

/**
 * An element that has both shapes, if there can be one.
 * @param {Shape} a
 * @param {Shape} b
 * @returns {Shape | null}
 */
export function merge(a, b) {
  if (a.type && b.type && a.type !== b.type) return null;
  const attributes = { ...a.attributes };
  for (const [name, value] of Object.entries(b.attributes)) {
    const own = Object.hasOwn(attributes, name) ? attributes[name] : "";
    const areWords = name === "class" || (own.startsWith(WORDS) && value.startsWith(WORDS));
    if (own && value && own !== value && !areWords) return null;
    attributes[name] = own && value && own !== value ? `${own} ${value}` : own || value;
  }
  if (OPPOSITES.some(pair => pair.split(" ").every(state => `cssopt-${state}` in attributes))) return null;
  const [parent, previous] = [mergeLinks(a.parent, b.parent, "parent"), mergeLinks(a.previous, b.previous, "previous")];
  if (parent === null || previous === null) return null;
  /** @type {<T>(a?: T[], b?: T[]) => T[] | undefined} */
  const join = (a, b) => (a && b ? [...a, ...b] : (a ?? b));
  return { type: a.type ?? b.type, attributes, places: join(a.places, b.places), parent, previous, has: join(a.has, b.has), breaks: a.breaks ?? b.breaks };
}

/**
 * A value that this selector matches, and a stricter one does not.
 * @param {string} argument as in `href^="a" i`
 */
function valueFor(argument) {
  const [, operator, quoted, flag] = /([~|^$*]?)="(.*)"( i)?/s.exec(argument) ?? [];
  const value = flag ? withoutEscapes(quoted).toUpperCase() : withoutEscapes(quoted ?? "");
  return { "~": WORDS + value, "|": `${value}-x`, "^": `${value}x`, $: `x${value}`, "*": `x${value}x` }[operator] ?? value;
}

/**
 * @param {Simple} part
 * @returns {Shape[]}
 */
function shapesOfPart(part) {
  const { kind, name, argument = "", list } = part;
  const root = { type: "html", attributes: { "cssopt-root": "" } };
  if (kind === "type") return [name === "html" ? root : { type: name === "*" ? undefined : name.toLowerCase(), attributes: {} }];
  if (kind === "id" || kind === "class") return [{ attributes: { [kind]: name } }];
  if (kind === "attribute") return [{ attributes: { [name]: valueFor(argument) } }];
  if (name === "lang" || name === "dir") return [{ attributes: { [name]: argument.replace(/,.*|["*]/g, "") } }];
  if (name === "has") return (list ?? []).map(complex => ({ attributes: {}, has: [complex] }));

  const inner = list?.flatMap(shapesOf) ?? [{ attributes: {} }];
  const places = hasPart([{ combinator: "", parts: [part] }], isStructural) ? [printSimple(part, rewriteStates)] : undefined;
  // An element that fails the test shows whether the test is still there.
  if (name === "not") return [{ attributes: {}, places }, ...inner.map(shape => ({ ...shape, breaks: list?.map(it => print(it)).join(", ") }))];
  if (isStructural(part)) return inner.map(shape => ({ ...shape, places }));
  const state = name === "host" ? name : stateOf(part);
  if (state === "root") return [root];
  return state ? inner.map(shape => ({ ...shape, attributes: { ...shape.attributes, [`cssopt-${state.replace("any-", "")}`]: "" } })) : inner;
}

/**
 * One shape for each choice that the selector's lists leave.
 * @param {Complex} complex
 * @returns {Shape[]}
 */
export function shapesOf(complex) {
  /** @type {Shape[]} */
  let shapes = [];
  for (const [index, { combinator, parts }] of complex.entries()) {
    const isDirect = combinator === ">" || combinator === "+";
    /** @type {(shape: Shape) => Shape} */
    const after = ({ breaks, ...shape }) =>
      combinator === "+" || combinator === "~"
        ? { attributes: {}, parent: shape.parent, previous: { shape: { ...shape, parent: undefined }, isDirect }, breaks }
        : { attributes: {}, parent: { shape, isDirect }, breaks };
    shapes = index ? shapes.map(after) : [{ attributes: {} }];
    for (const choices of parts.map(shapesOfPart)) {
      shapes = shapes.flatMap(shape => choices.flatMap(choice => (shape.breaks && choice.breaks ? [] : (merge(shape, choice) ?? []))));
      shapes = [...shapes.filter(shape => !shape.breaks), ...shapes.filter(shape => shape.breaks)].slice(0, MOST_SHAPES);
    }
  }
  return shapes;
}

/**
 * As a selector that the user can read.
 * @param {Shape} shape
 * @returns {string}
 */
export function describe({ type = "", attributes, places = [], parent, previous, has = [] }) {
  const parts = Object.entries(attributes).map(([name, value]) => {
    if (name === "class" || name === "id") return value.split(" ").map(word => (name === "id" ? "#" : ".") + CSS.escape(word)).join("");
    if (name.startsWith("cssopt-")) return name === "cssopt-root" ? "" : `:${name.slice(7)}`;
    return value ? `[${name}=${JSON.stringify(value)}]` : `[${name}]`;
  });
  const own = [type, ...new Set([...parts, ...places]), ...has.map(complex => `:has(${print(complex)})`)].join("") || "*";
  const above = parent ? `${describe(parent.shape)} ${parent.isDirect ? "> " : ""}` : "";
  return above + (previous ? `${describe(previous.shape)} ${previous.isDirect ? "+" : "~"} ` : "") + own;
}

/**
 * @param {Document} page
 * @param {Shape} shape
 */
function create(page, { type = ANY_TYPE, attributes, places }) {
  const element = page.createElement(/^[a-z][\w-]*$/.test(type) ? type : ANY_TYPE);
  for (const [name, value] of Object.entries(attributes)) {
    try {
      element.setAttribute(name, value);
    } catch {
      // No attribute can have this name, so the selector counts as unmatched.
    }
  }
  if (!places?.includes(":empty")) element.append(" ");
  return element;
}

/**
 * Adds what `:has()` asks for.
 * @param {Element} element
 * @param {Shape} shape
 */
function addRelatives(element, { has = [] }) {
  for (const complex of has) {
    let anchor = element;
    for (const compound of complex) {
      const [shape = { attributes: {} }] = shapesOf([compound]);
      const relative = create(element.ownerDocument, shape);
      if (compound.combinator === "+" || compound.combinator === "~") anchor.after(relative);
      else anchor.append(relative);
      addRelatives(relative, shape);
      anchor = relative;
    }
  }
}

/**
 * How many siblings to try before and after. One each comes first, since a rule for `:first-child`
 * would hide the plain one.
 * @param {string[]} places
 */
function* paddings(places) {
  yield* [[1, 1], [0, 1], [1, 0], [0, 0]];
  const named = (places.join().match(/\d+/g) ?? []).map(Number).filter(number => number > 12 && number < 1000);
  for (const count of [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, ...named.flatMap(number => [number - 1, number])]) {
    yield* [[count, 1], [1, count], [count, 0], [0, count]];
  }
}

/**
 * Builds an element of this shape inside the empty `holder`, and returns it.
 * @param {Element} holder
 * @param {Shape} shape
 * @returns {Element}
 */
export function build(holder, shape) {
  const page = holder.ownerDocument;
  const plain = () => page.createElement(ANY_TYPE);
  // An element in between tells `a b` from `a > b`, and `a ~ b` from `a + b`.
  let parent = shape.parent ? build(holder, shape.parent.shape) : holder;
  if (shape.parent && !shape.parent.isDirect) parent = parent.appendChild(plain());
  /** @type {{ element: Element, shape?: Shape }[]} */
  const row = [];
  /** @type {Link | undefined} */
  let link = { shape, isDirect: true };
  for (; link; link = link.shape.previous) {
    if (!link.isDirect) row.unshift({ element: plain() });
    row.unshift({ element: create(page, link.shape), shape: link.shape });
  }
  const elements = row.map(({ element }) => element);
  const [first, last] = [elements[0], elements[elements.length - 1]];
  const others = [...parent.childNodes];

  /** @type {(counts: number[], areCopies: boolean) => boolean} */
  const arrange = (counts, areCopies) => {
    const [before, after] = [first, last].map((edge, end) => Array.from({ length: counts[end] }, () => (areCopies ? edge.cloneNode() : plain())));
    parent.replaceChildren(...before, ...elements, ...after, ...others);
    return row.every(({ element, shape }) => shape?.places?.every(place => matches(element, place)) ?? true);
  };
  const places = row.flatMap(({ shape }) => shape?.places ?? []);
  if (!paddings(places).some(counts => arrange(counts, false) || arrange(counts, true))) arrange([1, 1], false);
  for (const { element, shape } of row) if (shape) addRelatives(element, shape);
  return last;
}

/**
 * @param {Element} element
 * @param {string} selector
 */
function matches(element, selector) {
  try {
    return element.matches(selector);
  } catch {
    return true;
  }
}
