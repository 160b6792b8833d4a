// Where browsers' properties differ from the standard's data. tests/browser/tables.test.mjs finds most of these.

const BORDER_PARTS = ["", "-width", "-style", "-color"];
const LOGICAL_SIDES = Object.entries({ before: "block-start", after: "block-end", start: "inline-start", end: "inline-end" });

/** Direct longhands, in the order of the shorthand's grammar. An empty list makes a longhand of it. */
export const LONGHANDS = {
  // The standard splits these up; browsers do not.
  "animation-delay": [], "box-shadow": [], "line-clamp": [], "overflow-clip-margin": [], "text-align": [],
  "vertical-align": [], "text-decoration-skip": [], size: [], "color-adjust": [], "grid-gap": [],
  animation: ["name", "duration", "timing-function", "delay", "iteration-count", "direction", "fill-mode", "play-state"]
    .map(part => `animation-${part}`),
  columns: ["column-width", "column-count"],
  "rule-inset-cap": ["column-rule-inset-cap", "row-rule-inset-cap"],
  "rule-inset-junction": ["column-rule-inset-junction", "row-rule-inset-junction"],
  "rule-visibility-items": ["column-rule-visibility-items", "row-rule-visibility-items"],
  "text-box": ["text-box-trim", "text-box-edge"],
};

/** What a shorthand resets without a way to set it, in place of the standard's list. */
export const RESETS = {
  animation: ["animation-timeline", "animation-range", "animation-trigger"],
  columns: ["column-height", "column-wrap"],
  "font-synthesis": ["font-synthesis-position"],
  "text-decoration-skip": ["self", "box", "spaces", "ink"].map(part => `text-decoration-skip-${part}`),
  "vertical-align": ["alignment-baseline", "baseline-shift", "baseline-source"],
  "view-timeline": ["view-timeline-inset"],
  "white-space": ["text-wrap-style"],
  "line-clamp": ["max-lines", "block-ellipsis", "continue"],
  size: ["width", "height"],
};

/** Longhands that some browser knows and yet leaves alone when it reads the shorthand. All resets are, but for `border`. */
export const NOT_ALWAYS_SET = {
  font: ["ligatures", "alternates", "numeric", "east-asian", "position", "emoji"].map(part => `font-variant-${part}`),
  // Safari before 26.2 reads the shorthand as `text-decoration-line`.
  "text-decoration": ["text-decoration-thickness", "text-decoration-style", "text-decoration-color"],
};

/** Second names of one property: either overrides the other wherever both are known. */
export const SYNONYMS = {
  "word-wrap": "overflow-wrap", "font-width": "font-stretch", "color-adjust": "print-color-adjust",
  "grid-gap": "gap", "grid-row-gap": "row-gap", "grid-column-gap": "column-gap",
  "page-break-after": "break-after", "page-break-before": "break-before", "page-break-inside": "break-inside",
};

/** Vendors' names for a standard property, other than its own name with a prefix. */
export const ALIASES = {
  ...Object.fromEntries(LOGICAL_SIDES.flatMap(([old, side]) => [
    ...["margin", "padding"].map(box => [`-webkit-${box}-${old}`, `${box}-${side}`]),
    ...BORDER_PARTS.map(part => [`-webkit-border-${old}${part}`, `border-${side}${part}`]),
    ...(side.startsWith("inline") ? BORDER_PARTS : []).map(part => [`-moz-border-${old}${part}`, `border-${side}${part}`]),
  ])),
  ...Object.fromEntries(["after", "before", "inside"].map(place => [`-webkit-column-break-${place}`, `break-${place}`])),
  ...Object.fromEntries(["min", "max"].flatMap(end =>
    [[`-webkit-${end}-logical-width`, `${end}-inline-size`], [`-webkit-${end}-logical-height`, `${end}-block-size`]])),
  "-webkit-mask-source-type": "mask-mode",
  "-ms-flex-align": "align-items", "-ms-flex-item-align": "align-self", "-ms-flex-line-pack": "align-content",
  "-ms-flex-negative": "flex-shrink", "-ms-flex-order": "order", "-ms-flex-pack": "justify-content",
  "-ms-flex-preferred-size": "flex-basis", "-ms-grid-columns": "grid-template-columns", "-ms-grid-rows": "grid-template-rows",
  "-ms-interpolation-mode": "image-rendering", "-ms-scroll-chaining": "overscroll-behavior",
};

/** Properties that write a part of what browsers otherwise treat as one longhand. */
export const PARTS = {
  "animation-delay": ["animation-delay-start", "animation-delay-end"],
  "background-repeat": ["x", "y", "block", "inline"].map(axis => `background-repeat-${axis}`),
  "border-spacing": ["-webkit-border-horizontal-spacing", "-webkit-border-vertical-spacing"],
  "box-shadow": ["color", "offset", "blur", "spread", "position"].map(part => `box-shadow-${part}`),
  "mask-position": ["mask-position-x", "mask-position-y", "-webkit-mask-position-x", "-webkit-mask-position-y"],
  "mask-repeat": ["-webkit-mask-repeat-x", "-webkit-mask-repeat-y"],
  "overflow-clip-margin": ["top", "right", "bottom", "left", "block", "inline", "block-start", "block-end", "inline-start", "inline-end"]
    .map(side => `overflow-clip-margin-${side}`),
  "perspective-origin": ["-webkit-perspective-origin-x", "-webkit-perspective-origin-y"],
  "text-align": ["text-align-all"],
  "transform-origin": ["x", "y", "z"].map(axis => `-webkit-transform-origin-${axis}`),
};

const OLD_FLEXBOX = "ie 10, edge 12-18";
const WEBKIT = "chrome 8, safari 5.1";

/** Support that the data lacks or has wrong, as `parseSupport` reads it. */
export const SUPPORT = {
  ...Object.fromEntries(Object.keys(ALIASES).filter(name => /^-webkit-(border|padding)-/.test(name)).map(name => [name, WEBKIT])),
  ...Object.fromEntries(Object.keys(ALIASES).filter(name => name.startsWith("-moz-border-")).map(name => [name, "firefox 3"])),
  ...Object.fromEntries(Object.keys(ALIASES).filter(name => name.startsWith("-ms-flex-")).map(name => [name, OLD_FLEXBOX])),
  "-ms-flex-wrap": OLD_FLEXBOX, "-ms-flex-flow": OLD_FLEXBOX, "-ms-flex-direction": OLD_FLEXBOX,
  ...Object.fromEntries(["row", "column"].flatMap(axis => ["", "-span", "-align"].map(part => [`-ms-grid-${axis}${part}`, OLD_FLEXBOX]))),
  "-ms-interpolation-mode": "ie 7", "-ms-overflow-style": OLD_FLEXBOX, "-ms-scroll-chaining": OLD_FLEXBOX,
  "-ms-text-size-adjust": "?ie 10, edge 12-18", "-ms-filter": "ie 8-9", "-ms-word-break": "ie 8",
  "-webkit-column-gap": "chrome 1, safari 3, edge 12",
  "-webkit-opacity": "chrome 1, safari 1.1",
  "-webkit-shape-outside": "chrome 37, safari 8", "-webkit-shape-image-threshold": "chrome 37, safari 8",
  "-webkit-overflow-scrolling": "ios_saf 5 | ?safari 5",
  "-webkit-font-variant-ligatures": "safari 7 | ?chrome 31", "-webkit-hyphens": "safari 5.1 | ?chrome 13",
  "-webkit-text-decoration": "safari 8", "-moz-column-gap": "firefox 1.5-73", "-o-object-fit": "opera 11.6-12.1, op_mob 11.5-12.1",
  ...Object.fromEntries(["delay", "duration", "property", "timing-function"].map(part => [`-moz-transition-${part}`, "firefox 4"])),
  ...Object.fromEntries(["motion", "motion-distance", "motion-path", "motion-rotation", "offset-rotation"].map(name => [name, "?chrome 46-57"])),
  "text-decoration-skip-spaces": "unknown",
  // Only on macOS.
  "-moz-osx-font-smoothing": "?firefox 25",
  "app-region": "?chrome 1",
  "mask-position-x": "?firefox 53", "mask-position-y": "?firefox 53",
  "word-wrap": "chrome 1, firefox 3.5, safari 1, ie 5.5, edge 12, opera 10.5",
  ...Object.fromEntries(["gap", "row-gap", "column-gap"].map(gap => [`grid-${gap}`, "chrome 57, firefox 52, safari 10.1, edge 16"])),
  // The data dates these from multi-column layout or from `grid-gap`.
  gap: "chrome 66, firefox 61, safari 12, edge 16", "row-gap": "chrome 66, firefox 61, safari 12, edge 16",
  // Older versions know the name from SVG alone.
  mask: "properties.mask",
};

/** Initial values that browsers disagree on, or that no written value stands for in all of them. */
export const NO_INITIAL_VALUE = new Set([
  "alignment-baseline", "all", "baseline-shift", "color", "font-family", "glyph-orientation-vertical", "image-orientation",
  "justify-items", "outline-color", "position-anchor", "position-visibility", "quotes", "ruby-align", "ruby-position", "size",
  "speak", "stroke-color", "text-autospace", "text-decoration-skip", "text-emphasis-position", "text-size-adjust",
  "transform-box", "user-select", "zoom",
  // WebKit starts these at `auto`, which does not act as 2.
  "orphans", "widows",
]);

/** Initial values that the data lacks or spells at length. */
export const INITIAL_VALUES = {
  "animation-delay": "0s", "animation-duration": "0s", "border-spacing": "0", "box-shadow": "none", "column-width": "auto",
  "font-stretch": "normal", "stop-color": "black", "stop-opacity": "1", "text-align": "start", "vertical-align": "baseline",
};
