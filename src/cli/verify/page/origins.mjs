// Finds the declaration that set a value, and its line.
import { physical, readValues } from "./values.mjs";

/**
 * @typedef {import("./rules.mjs").Block} Block
 * @typedef {import("./rules.mjs").Place} Place
 * @typedef {{ file?: string, line?: number, column?: number }} Position the file is a path of the server
 * @typedef {{ element: Element, pseudo: string, property: string, blocks: Block[] }} Question
 */

let lastMarker = 0;

/**
 * The name under which `style` sets a property: that name, its logical or physical twin, or `all`.
 * @param {Iterable<string>} longhands
 * @param {string} property
 */
export const nameIn = (longhands, property) =>
  [...longhands].findLast(name => physical(name) === physical(property) || (name === "all" && !property.startsWith("--")));

/**
 * Which of its blocks wins each question. Each block is given a custom property with its number, as
 * important as its declaration, and the browser's cascade picks one.
 * @param {Question[]} questions
 */
export function winners(questions) {
  const markers = questions.map(({ element, property, blocks }) => {
    const name = `--cssopt-winner-${++lastMarker}`;
    element.ownerDocument.defaultView?.CSS.registerProperty({ name, syntax: "*", inherits: false });
    for (const { id, style, longhands } of blocks) style.setProperty(name, String(id), style.getPropertyPriority(nameIn(longhands, property) ?? ""));
    return name;
  });
  const found = questions.map(({ element, pseudo, blocks }, index) => {
    const [id] = readValues(element, pseudo, [markers[index]]);
    return blocks.find(block => String(block.id) === id);
  });
  questions.forEach(({ blocks }, index) => blocks.forEach(block => block.style.removeProperty(markers[index])));
  return found;
}

/** @type {WeakMap<CSSStyleSheet, { line: number, column: number, parsed: CSSStyleSheet, declarations: [number, number, string][] } | null>} */
const copies = new WeakMap();

/**
 * The place of the last valid declaration of a property in a rule. See `declarations.rs`.
 * @param {number} side
 * @param {Place} place
 * @param {string} property
 * @param {string} pagePath
 * @returns {import("./main.mjs").Steps<Position>}
 */
export async function* positionOf(side, { sheet, path }, property, pagePath) {
  const file = sheet.href ? new URL(sheet.href).pathname : pagePath;
  const inline = sheet.href ? null : sheet.ownerNode?.textContent;
  if (!copies.has(sheet)) {
    const source = inline === undefined ? null : yield { source: { side, path: file, inline } };
    const parsed = new CSSStyleSheet();
    parsed.replaceSync(source?.copy?.marked ?? "");
    copies.set(sheet, source?.copy ? { ...source, ...source.copy, parsed } : null);
  }
  const copy = copies.get(sheet);
  /** @type {CSSStyleDeclaration | undefined} */
  const style = path.reduce((/** @type {any} */ rule, index) => rule?.cssRules?.[index], copy?.parsed)?.style;
  if (!copy || !style) return { file };

  // The `style` of `@position-try` lists no names.
  const written = [...style].flatMap(name => (name?.startsWith("--cssopt-at-") ? [copy.declarations[Number(name.slice(12))]] : []));
  const tried = document.createElement("div").style;
  const setters = written.filter(([, , text]) => {
    tried.cssText = text;
    return nameIn(tried, property);
  });
  // A descriptor such as `src` is no property, and is found by its name.
  const found = setters.findLast(([, , text]) => /!\s*important/i.test(text)) ?? setters.at(-1) ?? written.findLast(([, , text]) => text.startsWith(property)) ?? written[0];
  if (!found) return { file };
  const [line, column] = found;
  return { file, line: copy.line + line - 1, column: line === 1 ? copy.column + column - 1 : column };
}
