// Compares `@keyframes` by what they do: elements stand still at each keyframe, and between them.
import { blendAlike } from "./equivalence.mjs";
import { withoutEscapes } from "./selectors.mjs";

/**
 * @typedef {import("./comparison.mjs").Comparison} Comparison
 * @typedef {import("./comparison.mjs").Condition} Condition
 * @typedef {{ offset: number, longhands: string[], place: import("./rules.mjs").Place }} Keyframe
 */

/**
 * @param {import("./rules.mjs").AtRule} keyframes
 * @returns {Keyframe[]}
 */
function keyframesIn({ rule, place }) {
  return [...rule.cssRules].flatMap(({ keyText, style }, index) =>
    keyText.split(",").map((/** @type {string} */ key) => ({
      offset: parseFloat(key.replace(/[a-z-]+ /g, "")),
      longhands: [...style],
      place: { ...place, path: [...place.path, index] },
    })),
  );
}

/** It is no keyword's curve, so a keyframe that loses its own timing function shows. */
const EASING = "cubic-bezier(.3,.1,.6,.8)";

/** @param {string} name */
const unquoted = name => withoutEscapes(name.replace(/^"(.*)"$/, "$1"));

export class Animations {
  /** @type {Set<string>} */ #seen = new Set();
  /** @type {Set<string>} */ #names = new Set();

  /**
   * @param {Comparison} comparison
   * @param {(side: number) => { holder: Element, close: () => void }} open gives a place where elements are displayed
   */
  constructor(comparison, open) {
    this.comparison = comparison;
    this.open = open;
    this.rules = comparison.sides.map(side => Map.groupBy(side.rules.keyframes, ({ rule }) => String(rule.name)));
  }

  /**
   * @param {Condition} condition
   * @returns {import("./main.mjs").Steps}
   */
  async *compare(condition) {
    const { comparison } = this;
    const due = [...comparison.animations.values()].flatMap(names => {
      const rules = names.map((name, side) => this.rules[side].get(unquoted(name))?.filter(it => condition.holds(it.context)) ?? []);
      const key = JSON.stringify([names, rules.flat().map(rule => rule.id), condition.environment.definesVariables]);
      return this.#seen.has(key) ? [] : (this.#seen.add(key), [{ names, keyframes: rules.map(list => list.flatMap(keyframesIn)) }]);
    });
    if (!due.length) return;
    comparison.enter(condition);
    const stages = [0, 1].map(this.open);
    const samples = due.flatMap(({ names, keyframes }) => {
      const offsets = [...new Set([0, 100, ...keyframes.flat().map(keyframe => keyframe.offset)])].filter(at => at >= 0 && at <= 100).sort((a, b) => a - b);
      const between = offsets.slice(1).map((offset, index) => offsets[index] * 0.625 + offset * 0.375);
      return [...offsets, ...between].map(offset => ({ names, keyframes, offset, elements: stages.map(({ holder }, side) => standing(holder, names[side], offset)) }));
    });
    for (const { names, keyframes, offset, elements } of samples) {
      comparison.tally.counts.keyframes += Number(this.#names.size < this.#names.add(names[0]).size);
      const styles = elements.map(element => getComputedStyle(element));
      for (const property of new Set(keyframes.flat().flatMap(keyframe => keyframe.longhands))) {
        if (property.startsWith("animation-") || (comparison.job.page && property.startsWith("--"))) continue;
        const values = styles.map(style => style.getPropertyValue(property));
        comparison.tally.counts.values++;
        if (values[0] === values[1] || (yield* comparison.agree(property, values)) || blendAlike(property, values[0], values[1])) continue;
        const element = `@keyframes ${unquoted(names[0])} (${Number(offset.toFixed(2))}%)`;
        const difference = comparison.tally.add(`@keyframes ${names} ${property}`, names[0], () => ({ element, condition: condition.name, property, values }));
        for (const [side, value] of difference ? [difference.before, difference.after].entries() : []) {
          const setters = keyframes[side].filter(keyframe => keyframe.longhands.includes(property)).reverse();
          const [nearest] = setters.sort((a, b) => Math.abs(a.offset - offset) - Math.abs(b.offset - offset));
          if (nearest) yield* comparison.place(value, side, nearest.place, property);
          else value.value = null;
        }
      }
      yield* comparison.pause();
    }
    for (const stage of stages) stage.close();
  }
}

/**
 * @param {Element} holder
 * @param {string} name
 * @param {number} offset in percent
 */
function standing(holder, name, offset) {
  const element = holder.appendChild(holder.ownerDocument.createElement("cssopt-sample"));
  element.setAttribute("cssopt-subject", "");
  const fixed = [`animation:100s ${-offset}s ${EASING} both paused`, `animation-name:${name}`, "animation-composition:replace", "transition:none"];
  element.style.cssText = `display:block;position:absolute;width:200px;height:100px;${fixed.map(it => `${it}!important`).join(";")}`;
  return element;
}
