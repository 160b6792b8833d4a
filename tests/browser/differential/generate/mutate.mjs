// Makes small edits to a generated stylesheet. Some change what it means, and some do not.
import { Dice } from "./dice.mjs";
import { FAMILIES } from "./families.mjs";
import { PRELUDE_TYPES } from "./preludes.mjs";
import { VALUE_TYPES } from "./values.mjs";

/**
 * @typedef {import("./stylesheet.mjs").Item} Item
 * @typedef {(list: Item[], at: number, dice: Dice, lists: Item[][]) => unknown} Edit changes `list` at an index
 */

const GROUPS = Object.values(FAMILIES).flat();

/**
 * The stylesheet's own list, and that of each block in it.
 * @param {Item[]} items
 * @returns {Item[][]}
 */
function listsOf(items) {
  return [items, ...items.flatMap(item => (typeof item === "string" ? [] : listsOf(item.items)))];
}

/**
 * An edit of a declaration's text.
 * @param {(text: string, dice: Dice) => string} change
 * @returns {Edit}
 */
function ofText(change) {
  return (list, at, dice) => {
    const item = list[at];
    if (typeof item === "string") list[at] = change(item, dice);
  };
}

/**
 * An edit that puts other items in the place of a block.
 * @param {(block: import("./stylesheet.mjs").Block, dice: Dice) => Item[]} change
 * @returns {Edit}
 */
function ofBlock(change) {
  return (list, at, dice) => {
    const item = list[at];
    if (typeof item !== "string") list.splice(at, 1, ...structuredClone(change(item, dice)));
  };
}

/**
 * Declarations of the properties that belong with the one in `text`.
 * @param {string} text
 * @param {Dice} dice
 */
function relatives(text, dice) {
  const groups = GROUPS.filter(group => group.some(({ property }) => text.startsWith(`${property}:`)));
  if (groups.length === 0) return text;
  const members = dice.pick(groups).filter(() => dice.chance(0.7));
  return members.map(({ property, template }) => `${property}: ${dice.expand(template)};`).join(" ");
}

/** @type {Edit[]} */
const EDITS = [
  (list, at) => list.splice(at, 1),
  (list, at, dice) => list.splice(dice.between(0, list.length - 1), 0, ...list.splice(at, 1)),
  (list, at) => list.splice(at, 2, ...list.slice(at, at + 2).reverse()),
  (list, at, dice) => list.splice(0, list.length, ...dice.shuffled(list)),
  (list, at, dice) => list.splice(dice.between(0, list.length), 0, structuredClone(list[at])),
  (list, at, dice, lists) => {
    const other = dice.pick(lists);
    other.splice(dice.between(0, other.length), 0, structuredClone(list[at]));
  },
  (list, at, dice) => (list[at] = { prelude: [dice.expand("<group-prelude>|&|@media all")], items: [list[at]] }),
  ofText(text => (text.includes("!") ? text.replace(/!.*;/, ";") : text.replace(/;$/, " !important;"))),
  ofText(relatives),
  ofText((text, dice) => `${relatives(text, dice)} ${text}`),
  ofText((text, dice) => text.replace(/:.*;/, `: ${dice.expand("<css-wide>|initial|none|0|auto")};`)),
  ofText((text, dice) => {
    const [name, ...words] = text.replace(/;$/, "").split(" ");
    const at = dice.between(0, Math.max(0, words.length - 1));
    const edited = dice.pick([dice.shuffled(words), words.toSpliced(at, 1), words.toSpliced(at, 0, words[at])]);
    return `${[name, ...edited].join(" ")};`;
  }),
  ofText((text, dice) => text.replace(/\b0(px|%|s|deg)?(?![\w.])/, dice.expand("0|0px|0%|0.0"))),
  ofText((text, dice) => (dice.chance(0.5) ? text.toUpperCase() : `-webkit-${text}`)),
  ofBlock(({ items }) => items),
  ofBlock(({ prelude, items }) => prelude.map(selector => ({ prelude: [selector], items }))),
  ofBlock(({ prelude, items }) => items.map(item => ({ prelude, items: [item] }))),
  ofBlock(({ prelude, items }, dice) => [{ prelude: dice.shuffled(prelude).slice(dice.between(0, 1)), items }]),
  ofBlock(({ prelude, items }, dice) => [{ prelude: [...prelude, dice.expand("<selector>")], items }]),
  ofBlock(({ prelude, items }, dice) => [{ prelude: [`:${dice.expand("is|is|where")}(${prelude.join(", ")})`], items }]),
  ofBlock(({ prelude, items }) => [{ prelude: prelude.map(it => it.replace(/(?<= )[^>+~(),]+$/, ":is($&)")), items }]),
  (list, at) => {
    const [first, second] = list.slice(at, at + 2);
    if (typeof first !== "object" || typeof second !== "object") return;
    list.splice(at, 2, { prelude: [...new Set([...first.prelude, ...second.prelude])], items: [...first.items, ...second.items] });
  },
];

/**
 * A copy of `items` after an edit or two.
 * @param {Item[]} items
 * @param {number} seed
 */
export function mutate(items, seed) {
  const dice = new Dice(seed, { ...VALUE_TYPES, ...PRELUDE_TYPES });
  // Through JSON, since the generator uses one block in several places.
  const original = JSON.stringify(items);
  const copy = /** @type {Item[]} */ (JSON.parse(original));
  for (let edits = dice.pick([1, 1, 2]), tries = 0; tries < 20 && (edits-- > 0 || JSON.stringify(copy) === original); tries++) {
    const lists = listsOf(copy).filter(list => list.length > 0);
    if (lists.length === 0) break;
    const list = dice.chance(0.3) ? lists[0] : dice.pick(lists);
    dice.pick(EDITS)(list, dice.between(0, list.length - 1), dice, lists);
  }
  return copy;
}
