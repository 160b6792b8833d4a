// The other stylesheet on the page. It sets every property that is being compared, to a value that is
// not the initial one, on the elements that ask for it:
//
//   below      loses to every rule, and shows a property that is reset where it was not before
//   rival-N    wins or loses by specificity, and shows a selector whose specificity changed
import { unusualDeclarations } from "../../../../src/cli/verify/page/neighbour.mjs";

const RIVALS = ["b", ".a", ".a b", ".a.a", ".a.a.a", "#a"];

/**
 * Call it while no stylesheet is in the document.
 * @param {string[]} properties
 */
export function neighbourFor(properties) {
  const body = unusualDeclarations(properties);
  /** @type {(name: string, specificity?: string) => string[]} */
  const selectors = (name, specificity = "*") =>
    ["", "::before", "::after"].map(pseudo => `:where([data-neighbour=${name}]):is(*,${specificity})${pseudo}`);
  const rivals = RIVALS.flatMap((specificity, index) => selectors(`rival-${index}`, specificity));
  return `@layer neighbour{${selectors("below")}{${body}}}${rivals}{${body}}`;
}
