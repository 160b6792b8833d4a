// Runs in a current browser, and says whether values that another browser computed are the same.
import { areEquivalent } from "../../../../src/cli/verify/page/equivalence.mjs";
import { compare } from "../../differential/page/compare.mjs";

/** @param {import("../../differential/page/compare.mjs").Trial[]} trials */
export const compareAll = trials => trials.map(compare);

/**
 * A value as a current browser prints it. Old ones keep `z 90deg`, `at center center`, `turn` and grid rows as they were written.
 * @param {string} property
 * @param {string} value
 */
function reprinted(property, value) {
  if (!["rotate", "grid-template-areas"].includes(property) && !value.includes("gradient(")) return value;
  const probe = document.body.appendChild(document.createElement("span"));
  probe.style.setProperty(property, value);
  const printed = probe.style.length > 0 ? getComputedStyle(probe).getPropertyValue(property) : value;
  probe.remove();
  return printed;
}

/**
 * For each list, its first difference that is more than one of spelling.
 * @param {import("./read.mjs").Difference[][][]} differences
 */
export function firstChanges(differences) {
  return differences.map(outputs => outputs.map(list => {
    const change = list.find(({ property, expected, actual }) =>
      !areEquivalent(property, expected, actual) && !areEquivalent(property, reprinted(property, expected), reprinted(property, actual)));
    return change ? `${change.property}: ${change.expected} -> ${change.actual} on ${change.element}` : null;
  }));
}

/**
 * Red, green, blue and alpha from 0 to 255 for each color, not clipped to sRGB.
 * @param {string[]} colors
 */
export function channelsOf(colors) {
  const probe = document.body.appendChild(document.createElement("span"));
  const all = colors.map(color => {
    probe.style.color = `color(from ${color} srgb r g b / alpha)`;
    const [, red, green, blue, alpha] = getComputedStyle(probe).color.split(/[ /)]+/);
    return [red, green, blue, alpha || "1"].map(share => Number(share) * 255);
  });
  probe.remove();
  return all;
}
