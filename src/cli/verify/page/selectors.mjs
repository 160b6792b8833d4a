// Takes apart selectors as the browser prints them, and puts them together with other parts.
//
// It shares nothing with cssopt's own parser, whose results it helps to check.

/**
 * @typedef {object} Simple
 * @property {"type" | "id" | "class" | "attribute" | "pseudo-class" | "pseudo-element" | "nesting"} kind
 * @property {string} name without escapes
 * @property {string} text
 * @property {string} [argument] what stands in its brackets or parentheses, up to `list`
 * @property {Complex[]} [list]
 * @typedef {{ combinator: string, parts: Simple[] }} Compound the combinator is the one before it
 * @typedef {Compound[]} Complex
 * @typedef {(part: Simple) => string | undefined} Rewrite other text for a pseudo-class
 */

const NAME = String.raw`(?:[-\w\u0080-\uffff]|\\[\da-f]{1,6} ?|\\[^])+`;
const SIMPLE = new RegExp(String.raw`(::|[:.#]|)(${NAME})|\[((?:"(?:\\[^]|[^"\\])*"|\\[^]|[^\]])*)\]|[^]`, "iy");
const COMBINATOR = /\s*([>+~,])\s*|\s+/y;
const PIECE = /"(?:\\[^]|[^"\\])*"|\\?[^]/y;
const TAKES_SELECTORS = /^(is|where|not|has|-webkit-any|host|host-context)$/;

/** @type {Record<string, Simple["kind"]>} */
const KINDS = { "": "type", "#": "id", ".": "class", ":": "pseudo-class", "::": "pseudo-element" };

/** Chromium reads these as the standard pseudo-elements, and prints them as written. @type {Record<string, string | undefined>} */
const ALIASES = { "::-webkit-input-placeholder": "::placeholder", "::-webkit-file-upload-button": "::file-selector-button" };

/** The attribute that says which pseudo-element an element's `::backdrop` stands for. */
export const CARRIED = "cssopt-pseudo";

/** @param {string} text */
export const withoutEscapes = text =>
  text.replace(/\\(?:([\da-f]{1,6}) ?|([^]))/gi, (_, hex, plain) => plain ?? String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)));

/**
 * @param {RegExp} pattern
 * @param {string} text
 * @param {number} at
 */
function matchAt(pattern, text, at) {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/**
 * @param {string} text
 * @param {number} start
 * @returns {Simple}
 */
function parseSimple(text, start) {
  const [head, sigil, escaped, attribute] = matchAt(SIMPLE, text, start) ?? [""];
  if (attribute !== undefined) return { kind: "attribute", name: withoutEscapes(/^(?:\\.|[^~|^$*=])*/.exec(attribute)?.[0] ?? ""), text: head, argument: attribute };
  if (escaped === undefined) return { kind: head === "&" ? "nesting" : "type", name: "*", text: head };
  const [kind, name] = [KINDS[sigil], withoutEscapes(escaped)];
  let end = start + head.length;
  if (text[end] !== "(") return { kind, name, text: head };
  let depth = 0;
  do {
    const [piece] = matchAt(PIECE, text, end) ?? [")"];
    depth += Number(piece === "(") - Number(piece === ")");
    end += piece.length;
  } while (depth > 0);
  const inside = text.slice(start + head.length + 1, end - 1);
  const listed = kind !== "pseudo-class" ? null : TAKES_SELECTORS.test(name) ? [""] : /^[^"]*? of /.exec(inside);
  const list = listed ? parseSelectors(inside.slice(listed[0].length)) : undefined;
  return { kind, name, text: text.slice(start, end), argument: listed?.[0] ?? inside, list };
}

/** @param {string} text */
export function parseSelectors(text) {
  /** @type {Complex[]} */
  const list = [];
  /** What stands before the next compound, or nothing inside one. A comma starts a selector. */
  let pending = [","];
  for (let at = 0; at < text.length; ) {
    const gap = matchAt(COMBINATOR, text, at);
    if (gap) {
      pending.push(gap[1] ?? " ");
      at += gap[0].length;
      continue;
    }
    if (pending.includes(",")) list.push([]);
    const complex = list[list.length - 1];
    if (pending.length) complex.push({ combinator: pending[pending.length - 1].replace(",", ""), parts: [] });
    pending = [];
    const part = parseSimple(text, at);
    complex[complex.length - 1].parts.push(part);
    at += part.text.length;
  }
  return list;
}

/**
 * @param {Simple} part
 * @param {Rewrite} [rewrite]
 * @returns {string}
 */
export function printSimple(part, rewrite) {
  const rewritten = part.kind === "pseudo-class" ? rewrite?.(part) : undefined;
  return rewritten ?? (part.list ? `:${part.name}(${part.argument}${part.list.map(it => print(it, rewrite)).join(", ")})` : part.text);
}

/**
 * @param {Complex} complex
 * @param {Rewrite} [rewrite]
 */
export function print(complex, rewrite) {
  const compounds = complex.map(({ combinator, parts }) => `${combinator} ${parts.map(part => printSimple(part, rewrite)).join("")}`.trim());
  return compounds.join(" ");
}

/**
 * Takes the pseudo-element off a selector: `::thumb :hover` for `a::thumb:hover`.
 * @param {Complex} complex
 * @returns {{ host: Complex, pseudo: string }}
 */
export function splitPseudo(complex) {
  const { combinator, parts } = complex[complex.length - 1];
  const at = parts.findIndex(part => part.kind === "pseudo-element");
  if (at < 0) return { host: complex, pseudo: "" };
  /** @param {string} kind */
  const texts = kind => parts.slice(at).filter(part => part.kind === kind).map(part => ALIASES[part.text] ?? part.text.replace(/\s/g, ""));
  return {
    host: [...complex.slice(0, -1), { combinator, parts: at ? parts.slice(0, at) : [{ kind: "type", name: "*", text: "*" }] }],
    pseudo: [texts("pseudo-element").join(""), ...texts("pseudo-class")].join(" "),
  };
}

/**
 * `getComputedStyle` cannot read most pseudo-elements, so their rules are moved to `::backdrop`.
 * @param {string} pseudo
 */
export const isCarried = pseudo => !["", "::before", "::after"].includes(pseudo);

/**
 * The selector that the browser is given in place of `complex`. Its specificity is the same.
 * @param {Complex} complex
 * @param {Rewrite} rewrite
 */
export function printTestable(complex, rewrite) {
  const { host, pseudo } = splitPseudo(complex);
  if (!isCarried(pseudo)) return print(complex, rewrite);
  const [name, ...states] = pseudo.split(" ").map(word => `[${CARRIED}~=${JSON.stringify(word)}]`);
  return `${print(host, rewrite)}:where(${name})${states.join("")}::backdrop`;
}

/**
 * @param {string} name
 * @param {Complex[]} list
 * @returns {Simple}
 */
export const anyOf = (name, list) => ({ kind: "pseudo-class", name, text: "", argument: "", list });

/**
 * @param {Complex} complex
 * @param {(part: Simple) => boolean} test
 * @returns {boolean}
 */
export const hasPart = (complex, test) => complex.some(({ parts }) => parts.some(part => test(part) || part.list?.some(it => hasPart(it, test))));

/**
 * @param {Complex} complex
 * @param {(part: Simple) => Simple | false} replace
 * @returns {Complex}
 */
export function replaceParts(complex, replace) {
  /** @param {Simple} part */
  const replaced = part => replace(part) || (part.list ? { ...part, list: part.list.map(it => replaceParts(it, replace)) } : part);
  return complex.map(({ combinator, parts }) => ({ combinator, parts: parts.map(replaced) }));
}

/**
 * As one number, with six bits for each of its three counts.
 * @param {Complex} complex
 * @returns {number}
 */
export function specificityOf(complex) {
  let sum = 0;
  for (const { kind, name, list } of complex.flatMap(compound => compound.parts)) {
    if (kind === "id") sum += 4096;
    else if (kind === "type" || kind === "pseudo-element") sum += Number(name !== "*");
    else if (!list || !/^(is|where|not|has)$/.test(name)) sum += 64;
    if (list && name !== "where") sum += Math.max(0, ...list.map(specificityOf));
  }
  return Math.min(sum, 2 ** 18 - 1);
}
