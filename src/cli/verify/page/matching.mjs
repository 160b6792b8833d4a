// Finds the rules that match each element, so that only the properties that they set need be read.

/**
 * @typedef {import("./rules.mjs").Entry} Entry
 * @typedef {{ query: string, names: string[], entries: Entry[] }} Query
 */

/**
 * The classes, ids, types and attributes without which a selector matches nothing.
 * @param {import("./selectors.mjs").Complex} complex
 * @returns {string[]}
 */
function namesIn(complex) {
  return complex.flatMap(({ parts }) => {
    if (parts.some(part => part.text === "|")) return [];
    return parts.flatMap(({ kind, name, list }) => {
      if (list) return list.length === 1 && (name === "is" || name === "where") ? namesIn(list[0]) : [];
      return kind === "pseudo-class" || name === "*" ? [] : [`${kind} ${name.toLowerCase()}`];
    });
  });
}

export class Matcher {
  /** Each query under the rarest of its names. @type {Map<string, Query[]>} */
  #index = new Map();

  /** @param {Entry[]} entries */
  constructor(entries) {
    /** @type {Query[]} */
    const queries = [...Map.groupBy(entries, entry => entry.query)].map(([query, entries]) => ({ query, entries, names: namesIn(entries[0].host) }));
    /** @type {Map<string, number>} */
    const counts = new Map();
    for (const name of queries.flatMap(query => query.names)) counts.set(name, (counts.get(name) ?? 0) + 1);
    /** @type {(a: string, b: string) => string} */
    const rarer = (a, b) => ((counts.get(a) ?? Infinity) <= (counts.get(b) ?? Infinity) ? a : b);
    this.#index = Map.groupBy(queries, query => query.names.reduce(rarer, ""));
  }

  /**
   * The entries that match each element inside `root`, whether or not their conditions hold.
   * @param {ParentNode} root
   */
  match(root) {
    const names = new Set(["", "type html", "type head", "type body"]);
    for (const element of root.querySelectorAll("*")) {
      names.add(`type ${element.localName.toLowerCase()}`);
      if (!element.hasAttributes()) continue;
      names.add(`id ${element.id.toLowerCase()}`);
      for (const name of element.classList) names.add(`class ${name.toLowerCase()}`);
      for (const name of element.getAttributeNames()) names.add(`attribute ${name.toLowerCase()}`);
    }
    /** @type {Map<Element, Entry[]>} */
    const matches = new Map();
    for (const name of names) {
      for (const query of this.#index.get(name) ?? []) {
        if (!query.names.every(it => names.has(it))) continue;
        for (const element of select(root, query.query)) {
          const entries = matches.get(element) ?? [];
          matches.set(element, entries);
          for (const entry of query.entries) entries.push(entry);
        }
      }
    }
    return matches;
  }
}

/**
 * @param {ParentNode} root
 * @param {string} query
 */
function select(root, query) {
  try {
    return root.querySelectorAll(query);
  } catch {
    // `svg|a`: only a stylesheet can declare a namespace.
    try {
      return root.querySelectorAll(query.replace(/[\w-]+\|(?!=)/g, "*|"));
    } catch {
      return [];
    }
  }
}

/**
 * The entries that apply to one pseudo-element. Those for `::thumb` apply to `::thumb :hover` too.
 * @param {Entry[]} entries
 * @param {string} pseudo
 */
export function entriesFor(entries, pseudo) {
  const words = pseudo.split(" ");
  return entries.filter(entry => entry.pseudo === pseudo || (words.length > 1 && entry.pseudo.split(" ").every(word => words.includes(word))));
}
