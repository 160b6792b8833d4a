// Finds the selectors that compete for a property, and whose contest the two sides decide otherwise.
//
// A stylesheet of 3,000 selectors has millions of pairs. One whose order in the cascade is the same
// on both sides has the same winner, and needs no element of its own.
import { merge } from "./fixtures.mjs";
import { physical } from "./values.mjs";

/**
 * @typedef {import("./rules.mjs").Entry} Entry
 * @typedef {import("./stylesheets.mjs").Fixture} Fixture
 * @typedef {{ name: string, value: string, isImportant: boolean }} Declared under its physical name
 * @typedef {{ fixture: Fixture, ranks: number[], value: string }} Contender
 */

/** How many rivals of one selector get an element, and how many are looked at to find them. */
const [MOST_RIVALS, MOST_TRIED] = [4, 500];

export class Pairs {
  /** @type {Set<string>} */ #built = new Set();
  /** By direction of the text. @type {Map<import("./rules.mjs").Block, Declared[]>[]} */ #declared = [new Map(), new Map()];

  /** @param {import("./comparison.mjs").Comparison} comparison */
  constructor(comparison) {
    this.layers = comparison.sides.map(side => side.rules.layerRanks());
    this.firstId = comparison.blocks[0]?.id ?? 0;
    this.properties = [...new Set(comparison.blocks.flatMap(block => block.longhands))].filter(name => !name.startsWith("--"));
  }

  /**
   * @param {import("./rules.mjs").Block} block
   * @param {boolean} isRightToLeft
   */
  #declarationsOf(block, isRightToLeft) {
    const cache = this.#declared[Number(isRightToLeft)];
    const declared = cache.get(block) ?? block.longhands.flatMap(own => {
      // A longhand has no value of its own while its shorthand holds `var()`.
      const [value, isImportant] = [block.style.getPropertyValue(own) || block.text, block.style.getPropertyPriority(own) !== ""];
      return (own === "all" ? this.properties : [own]).map(name => ({ name: physical(name, isRightToLeft), value, isImportant }));
    });
    cache.set(block, declared);
    return declared;
  }

  /**
   * Importance, layer, specificity and order, as one number.
   * @param {Entry} entry
   * @param {boolean} isImportant
   */
  #rankOf({ block, specificity }, isImportant) {
    const layer = Math.min(this.layers[block.side].get(block.context.layer) ?? 0, 1023);
    return ((isImportant ? 2047 - layer : layer) * 2 ** 18 + specificity) * 2 ** 24 + block.id - this.firstId;
  }

  /**
   * For each property and pseudo-element, the declarations that win on some fixture.
   * @param {Fixture[]} fixtures
   * @param {import("./comparison.mjs").Condition} condition
   */
  #contests(fixtures, condition) {
    /** @type {Map<string, Map<string, Contender>>} */
    const contests = new Map();
    for (const fixture of fixtures) {
      /** @type {Map<string, Contender>} */
      const winners = new Map();
      for (const entry of fixture.entries.filter(({ block }) => condition.stampOf(block))) {
        const { side } = entry.block;
        for (const { name, value, isImportant } of this.#declarationsOf(entry.block, condition.environment.isRightToLeft ?? false)) {
          const winner = winners.get(name) ?? { fixture, ranks: [-1, -1], value };
          const rank = this.#rankOf(entry, isImportant);
          if (rank >= winner.ranks[side] && side === 0) winner.value = value;
          winner.ranks[side] = Math.max(rank, winner.ranks[side]);
          winners.set(name, winner);
        }
      }
      for (const [name, winner] of winners) {
        const contest = contests.get(name + fixture.pseudo) ?? new Map();
        contests.set(name + fixture.pseudo, contest);
        // The selectors of one list may each go with other rivals, as `a` and `b` do in `a,b{}`.
        const key = `${winner.ranks} ${fixture.shape.type} ${fixture.shape.attributes.id}`;
        const known = contest.get(key);
        if (!winner.ranks.includes(-1) && (!known || fixture.label.length < known.fixture.label.length)) contest.set(key, winner);
      }
    }
    return contests.values();
  }

  /**
   * The shapes that match both selectors of a pair that is new.
   * @param {Fixture[]} fixtures
   * @param {import("./comparison.mjs").Condition} condition
   */
  *find(fixtures, condition) {
    for (const contest of this.#contests(fixtures, condition)) {
      /** Those that lose on the first side, in their order on the second. @type {Contender[]} */
      const weaker = [];
      for (const contender of [...contest.values()].sort((a, b) => a.ranks[0] - b.ranks[0] || a.ranks[1] - b.ranks[1])) {
        const start = firstAbove(weaker, contender.ranks[1]);
        let count = 0;
        for (const { fixture, value } of weaker.slice(start, start + MOST_TRIED)) {
          const shape = value !== contender.value && merge(fixture.shape, contender.fixture.shape);
          if (!shape) continue;
          const key = `${fixture.label}\n${contender.fixture.label}`;
          if (this.#built.size < this.#built.add(key).size) yield { shape, pseudo: fixture.pseudo, setup: `${fixture.setup};${contender.fixture.setup}` };
          if (++count === MOST_RIVALS) break;
        }
        weaker.splice(start, 0, contender);
      }
    }
  }
}

/**
 * @param {Contender[]} sorted
 * @param {number} rank on the second side
 */
function firstAbove(sorted, rank) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].ranks[1] > rank) high = middle;
    else low = middle + 1;
  }
  return low;
}
