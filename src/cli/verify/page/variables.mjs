// Which rules can reach an element's values through custom properties. When one of those starts or
// stops applying, the element is read again.

/**
 * @typedef {import("./rules.mjs").Block} Block
 * @typedef {import("./rules.mjs").Entry} Entry
 */

/** @param {string} text */
const namesIn = text => Array.from(text.matchAll(/var\(\s*(--[^\s,)]+)/gi), match => match[1].replaceAll("\\", ""));

export class Variables {
  /** The names that any definition of each name uses. @type {Map<string, string[]>} */ #uses = new Map();
  /** @type {Map<string, Set<Block>>} */ #setters = new Map();
  /** @type {Map<string, Set<Block>>} */ #feeders = new Map();

  /** @param {Block[]} blocks */
  constructor(blocks) {
    for (const block of blocks.filter(it => it.setsVariables)) {
      for (const name of block.longhands.filter(it => it.startsWith("--"))) {
        this.#setters.set(name, (this.#setters.get(name) ?? new Set()).add(block));
        const used = block.usesVariables ? namesIn(block.style.getPropertyValue(name)) : [];
        if (used.length) this.#uses.set(name, [...new Set([...(this.#uses.get(name) ?? []), ...used])]);
      }
    }
  }

  /**
   * The blocks that set a custom property which these declarations use, at any remove.
   * @param {string} text
   */
  #feedersOf(text) {
    let feeders = this.#feeders.get(text);
    if (!feeders) {
      const names = new Set(namesIn(text));
      for (const name of names) for (const used of this.#uses.get(name) ?? []) names.add(used);
      feeders = new Set([...names].flatMap(name => [...(this.#setters.get(name) ?? [])]));
      this.#feeders.set(text, feeders);
    }
    return feeders;
  }

  /**
   * Those of `above` on which an element's own entries or its `style` attribute depend.
   * @param {Entry[]} own
   * @param {Entry[]} above
   */
  feeding(own, above, style = "") {
    const texts = [...own.filter(({ block }) => block.usesVariables).map(({ block }) => block.text), ...(style.includes("var(") ? [style] : [])];
    const feeders = texts.map(text => this.#feedersOf(text));
    return feeders.length ? above.filter(({ block }) => feeders.some(set => set.has(block))) : [];
  }
}
