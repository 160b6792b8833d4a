// Selectors, at-rules and media features that the data lacks or misspells, as `parseSupport` reads them.

const GECKO = "firefox 4";
const TRIDENT = "ie 10, edge 12-18";

/** Every pseudo-element that starts with `-webkit-` parses in these, by the standard. */
export const WEBKIT_PSEUDO_ELEMENTS = "chrome 1, safari 3, firefox 63";

export const SELECTORS = {
  ":matches()": "safari 9",
  ":-moz-any()": GECKO, ":-webkit-any()": "chrome 12, safari 5",
  ":-moz-focusring": GECKO, ":-moz-placeholder": GECKO, "::-moz-placeholder": "firefox 19",
  ":-moz-ui-invalid": GECKO, ":-moz-ui-valid": GECKO,
  "::-moz-focus-inner": "firefox 4-128 | ?firefox 4", "::-moz-selection": "firefox 1", "::-moz-meter-bar": "firefox 16",
  ":-moz-meter-optimum": "firefox 16", ":-moz-meter-sub-optimum": "firefox 16", ":-moz-meter-sub-sub-optimum": "firefox 16",
  ":-ms-input-placeholder": "ie 10", "::-ms-input-placeholder": "edge 12-18",
  ...Object.fromEntries(["check", "expand", "fill", "fill-lower", "fill-upper", "thumb", "ticks-after", "ticks-before", "tooltip", "track", "value"]
    .map(part => [`::-ms-${part}`, TRIDENT])),
  // Edge kept these two when it moved to Chromium.
  "::-ms-clear": "ie 10, edge 12", "::-ms-reveal": "ie 10, edge 12",
  // Safari on iOS parses it and paints nothing.
  "::selection": "selectors.selection | safari 1.1",
  ":host()": "selectors.hostfunction", ":heading()": "selectors.headingfunction", "::cue()": "selectors.cue.selector_argument",
  ":not()": "selectors.not",
  // The older implementations were of other syntax.
  ":state()": "selectors.state", ":open": "selectors.open",
};

/** Entries of the data that are not about the pseudo-class of that name in a style rule. */
export const NOT_SELECTORS = new Set([":first", ":left", ":right", ":has-slotted()"]);

/** Names that an engine parses, or that a draft had, and that the data lacks. They are valid, and no target is known to accept them. */
export const UNLISTED_SELECTORS = `:corner-present :decrement :double-button :end :horizontal :increment :no-button :single-button :start
  :vertical :window-inactive :granted :unbounded :target-within ::permission-icon ::select-listbox`.split(/\s+/);

/** The standards list these among the pseudo-classes, but they select pages. */
export const PAGE_SELECTORS = /^:(first|left|right|nth\(\)|.*-of-page(\(\))?)$/;

export const AT_RULES = {
  "-ms-viewport": TRIDENT, "-ms-keyframes": "ie 10", "-o-viewport": "op_mob 11-12.1", viewport: "unknown",
};

export const MEDIA_FEATURES = {
  "min--moz-device-pixel-ratio": GECKO, "max--moz-device-pixel-ratio": GECKO,
  "-o-min-device-pixel-ratio": "opera 10-12.1, op_mob 10.1-12.1", "-o-max-device-pixel-ratio": "opera 10-12.1, op_mob 10.1-12.1",
  "-ms-high-contrast": "ie 10, edge 12-137",
};
