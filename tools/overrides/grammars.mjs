// Grammars of properties and descriptors, where browsers read less, more or otherwise than the standard says.
import { entryAt } from "../lib/support.mjs";
import { GRID, LP, SIZE, oneOf, uncertain } from "./types.mjs";

/** @type {(names: string, syntax: string) => Record<string, string>} */
const each = (names, syntax) => Object.fromEntries(names.trim().split(/\s+/).map(name => [name, syntax]));

/** Keywords with one support, and without the vendors' spellings of them. @type {(words: string, support: string) => string} */
const since = (words, support) => oneOf(words).replace(/[\w-]+/g, `$&@{${support}}`);

/** Keywords as old as their property, whatever the data says of a newer twin. @type {(words: string) => string} */
const always = words => since(words, "everywhere");

const BACKGROUND = `[none | <image>] || <bg-position> [/ <bg-size>]?@{properties.background.background-size}
  || <repeat-style> || <attachment>
  || <visual-box>@{properties.background.background-origin}
  || [<visual-box>@{properties.background.background-clip} | text@{unknown} | border-area@{unknown}]`;
const TRANSITION = "<time [0,∞]> || <easing-function> || <time> || [normal | allow-discrete]@{properties.transition-behavior}";
const FONT_STRETCHES = oneOf("ultra-condensed extra-condensed condensed semi-condensed semi-expanded expanded extra-expanded ultra-expanded");
const FONT_WEIGHTS = `bold | bolder | lighter | <font-weight-absolute>`;
const COUNTER_STYLES = Object.keys(entryAt("properties.list-style-type")).filter(key => !/^(__compat|none|string|symbols)$/.test(key));
// Firefox 78 takes only a URL here. The data has no entry, so the version leaves a margin.
const LIST_IMAGE = "[<url> | <image>@{chrome 1, safari 1, firefox 91, edge 12, ie 10}]";
const LIST_MARKER = `[${COUNTER_STYLES.map(name => `${name}@{~properties.list-style-type.${name}}`).join(" | ")} | <custom-ident !none !inside !outside>@{at-rules.counter-style}
  | <string>@{properties.list-style-type.string} | symbols(<any>)@{unknown}]`;
const COUNTER_STYLE = `[${oneOf("disc circle square decimal decimal-leading-zero lower-roman upper-roman lower-alpha upper-alpha lower-latin upper-latin lower-greek")}
  | <custom-ident>@{at-rules.counter-style} | none@{unknown} | symbols(<any>)@{unknown}]`;
const COUNTERS = `counter(<counter-name> [',' ${COUNTER_STYLE}]?)@{types.counter} | counters(<counter-name> ',' <string> [',' ${COUNTER_STYLE}]?)@{types.counters}`;
const OVERFLOW = "[visible | hidden | scroll | auto | clip@{types.overflow.clip} | overlay@{~types.overflow.overlay}]";
const LINE = `[${always("none")} | ${["underline", "overline", "line-through", "blink"].map(always).join(" || ")} | spelling-error | grammar-error]`;
const BOX = "[border-box | padding-box | content-box]";
const MASK_BOX = `[${BOX} | [fill-box | stroke-box | view-box]@{unknown}]`;
const OLD_MASK_BOX = `[${BOX} | ${since("border padding content", "chrome 1, safari 4")}]`;
const OLD_MASK_COMPOSITE = `${oneOf("clear copy source-over source-in source-out source-atop destination-over destination-in destination-out destination-atop xor")}@{chrome 1, safari 4}`;
const SVG_LENGTH = `[<number [0,∞] literal> | ${SIZE}]`;
const DEPTH = "<length>?@{properties.transform-origin.three_value_syntax}";
const AXIS = "[block | inline | x | y]";
const TIMELINE = `[none | <dashed-ident>] ${AXIS}?`;
const BORDER_IMAGE = "<'border-image-source'> || <'border-image-slice'> [/ <'border-image-width'> | / <'border-image-width'>? / <'border-image-outset'>]? || <'border-image-repeat'>";
const FONT_SOURCE = `<url> format(<string> | [woff | woff2 | truetype | opentype]@{at-rules.font-face.src.format_keyword}
  | <string>#@{unknown} | <ident>@{unknown})? [tech(<any>)@{unknown}]? | local(<font-family-name>)`;

export const GRAMMARS = {
  all: "<css-wide-keyword>",
  animation: `[<time [0,∞]> || <easing-function> || <time> || <single-animation-iteration-count> || <single-animation-direction>
    || <single-animation-fill-mode> || <single-animation-play-state> || auto@{unknown} || [none | <keyframes-name>]]#`,
  "animation-delay": "<time>#",
  transition: `${TRANSITION} || [none | <single-transition-property>] | [${TRANSITION} || <single-transition-property>]#`,

  background: `${BACKGROUND} || <color> | [[[${BACKGROUND}] ',']+ [${BACKGROUND} || <color>]]@{properties.background.multiple_backgrounds}`,
  "background-clip": `[${BOX} | text@{properties.background-clip.text | firefox 49} | border-area | [border-area && text]@{unknown}]#`,
  "-webkit-background-clip": `[${BOX} | ${since("border padding content", "safari 4 | ?chrome 1")} | text@{chrome 3, safari 4, firefox 49, edge 15}]#`,
  "background-position-x": `[center | left | right | ${LP} | [[left | right] ${LP}]@{properties.background-position-x.side-relative_values}]#`,
  "background-position-y": `[center | top | bottom | ${LP} | [[top | bottom] ${LP}]@{properties.background-position-y.side-relative_values}]#`,
  "background-blend-mode": "<blend-mode>#",
  ...each("border-top-color border-right-color border-bottom-color border-left-color border-block-start-color border-block-end-color border-inline-start-color border-inline-end-color", "<color>"),
  "border-color": "<color>{1,4}",
  "border-image": BORDER_IMAGE,
  "box-shadow": "none | [<color>? && [<length>{2} [<length [0,∞]> <length>?]?] && inset?]#",
  "text-shadow": "none | [<color>? && [<length>{2} <length [0,∞]>?]]#",
  "outline-color": "<color> | -webkit-focus-ring-color@{chrome 1, safari 3} | auto@{unknown} | invert@{ie 8, edge 12-18}",
  "caret-color": "auto | <color>",

  mask: `[[none | <image>] || <position> [/ <bg-size>]? || <repeat-style> || ${MASK_BOX} || [${MASK_BOX} | no-clip]
    || <compositing-operator> || <masking-mode>]#`,
  "-webkit-mask": `[[none | <image>] || <position> [/ <bg-size>]? || <repeat-style> || ${BOX} || ${BOX}
    || [<compositing-operator> | <masking-mode> | ${OLD_MASK_COMPOSITE} | text | no-clip]@{unknown}]#`,
  ...each("-webkit-mask-clip -webkit-mask-origin", `[${OLD_MASK_BOX} | [text | no-clip | fill-box | stroke-box | view-box]@{unknown}]#`),
  "-webkit-mask-composite": `[${OLD_MASK_COMPOSITE} | <compositing-operator>@{firefox 53}]#`,
  "-webkit-mask-repeat": "[repeat-x | repeat-y | [repeat@{everywhere} | no-repeat@{everywhere} | [space | round]@{chrome 120, firefox 53, safari 15.4}]{1,2}]#",
  "-webkit-box-reflect": "[above | below | left | right] <length>? <any>@{unknown}",
  clip: "auto | rect([<length> | auto]#{4} | [<length> | auto]{4})",
  "clip-path": "none | <url> | <basic-shape>@{~properties.clip-path.basic_shape} || <geometry-box>@{chrome 119, firefox 54, safari 13.1}",

  display: `${oneOf(`none block inline inline-block list-item flex inline-flex grid inline-grid flow-root contents table inline-table
      table-row-group table-header-group table-footer-group table-row table-cell table-column-group table-column table-caption
      ruby ruby-base ruby-text ruby-base-container ruby-text-container math`)}
    | [run-in | grid-lanes | inline-grid-lanes]@{unknown} | flow@{properties.display.multi-keyword_values}
    | -webkit-box@{chrome 1, safari 3, firefox 64, edge 12} | -webkit-inline-box@{chrome 1, safari 3, firefox 64, edge 12}
    | -moz-box@{firefox 1-63} | -moz-inline-box@{firefox 1-63} | -moz-inline-stack@{firefox 1-61} | -moz-flex@{firefox 18-19}
    | [[block | inline] && ${always("flow flow-root table flex grid")}]@{properties.display.multi-keyword_values}
    | [[block | inline] || [flow | flow-root | ruby | math | grid-lanes] || list-item]@{unknown}`,
  ...each("overflow-x overflow-y overflow-block overflow-inline", OVERFLOW),
  overflow: `${OVERFLOW} ${OVERFLOW}?@{properties.overflow.multiple_keywords}`,
  "overflow-clip-margin": "<length [0.1,∞] literal> | [<visual-box> || <length>]@{unknown}",
  "object-fit": oneOf("fill none contain cover scale-down"),
  cursor: `[[<url>@{properties.cursor.url} | image-set(<any>)@{unknown} | -webkit-image-set(<any>)@{unknown}]
    [<number>{2}]?@{properties.cursor.url_positioning_syntax} ',']* [<cursor-predefined> | hand@{ie 5.5}]`,
  content: `normal | none | [<string> | <url> | <image>@{unknown} | attr(<ident>) | ${COUNTERS} | <quote>]+
    [/ [<string> | attr(<ident>) | [${COUNTERS}]@{unknown}]+]?@{properties.content.alt_text}`,
  quotes: "none | auto | [<string> <string>]+",
  "list-style-type": `none | ${LIST_MARKER}`,
  // `none` stands for whichever of the image and the type is not given.
  "list-style": `[inside | outside] || none || [none | ${LIST_IMAGE} | ${LIST_MARKER}] | [inside | outside] || ${LIST_IMAGE} || ${LIST_MARKER}`,
  "list-style-image": `none | ${LIST_IMAGE}`,
  "color-scheme": "normal | [light | dark | <custom-ident !normal !only>]+ && only?@{chrome 98, firefox 96, safari 13}",
  "container-name": "none | <custom-ident !none !and !or !not>+",
  "container-type": "normal | [size | inline-size] || scroll-state || anchored",
  "view-transition-name": "none | match-element | <custom-ident !auto> | auto@{unknown}",
  "view-transition-class": "none | <custom-ident !none>+",
  ...each("page-break-before page-break-after", "auto | always | avoid | left | right"),
  "page-break-inside": "auto | avoid",
  ...each("-webkit-column-break-before -webkit-column-break-after", "auto | always | avoid"),
  "-webkit-column-break-inside": "auto | avoid",

  // A bare zero is a factor, unless two factors come before it.
  flex: `none | <number [0,∞]>{1,2} <'flex-basis'>? | <'flex-basis'> <number [0,∞]>?
    | [<'flex-basis'> <number [0,∞]>{2}]@{unknown}`,
  "flex-basis": `auto | content | -webkit-fill-available@{safari 7 | ?chrome 22} | <box-size>`,
  "align-items": `stretch | normal@{${GRID}} | <baseline-position> | <overflow-position>? <self-position> | anchor-center@{unknown}`,
  "align-self": `auto | stretch | normal@{${GRID}} | <baseline-position> | <overflow-position>? <self-position> | anchor-center`,
  "align-content": `normal@{${GRID}} | <content-distribution> | <overflow-position>? <content-position> | [[first | last]? baseline]@{unknown}`,
  "justify-content": `normal@{${GRID}} | stretch@{${GRID}} | <content-distribution>
    | <overflow-position>? [<content-position> | [left | right]@{chrome 93, firefox 52, safari 15.4}]`,
  "justify-items": `normal | stretch | start | end | <baseline-position> | <overflow-position>? [<self-position> | left | right]
    | [legacy && [left | right | center]? | anchor-center]@{unknown}`,
  "justify-self": "auto | normal | stretch | start | end | <baseline-position> | <overflow-position>? [<self-position> | left | right] | anchor-center",
  ...each("row-gap column-gap", `normal | <length [0,∞]> | ${SIZE}@{chrome 66, firefox 61, safari 12.1, edge 16} | <line-width>@{unknown}`),
  ...each("grid-row-gap grid-column-gap", `${SIZE} | normal@{chrome 66, firefox 61, safari 12}`),
  "grid-gap": "<'grid-row-gap'>{1,2}",
  "grid-template-areas": "none | <area-string>+",
  "grid-template": `none | <'grid-template-rows'> / <'grid-template-columns'>
    | [<line-names>? <area-string> <track-size>? <line-names>?]+ [/ <explicit-track-list>]?`,
  grid: `<'grid-template'> | <'grid-template-rows'> / [auto-flow && dense?] <'grid-auto-columns'>?
    | [auto-flow && dense?] <'grid-auto-rows'>? / <'grid-template-columns'>`,
  ...each("grid-auto-rows grid-auto-columns", "<track-size> <track-size>*@{chrome 57, firefox 70, safari 10.1, edge 16}"),
  ...each("-ms-grid-rows -ms-grid-columns", "none | <track-size>+"),
  ...each("-ms-grid-row -ms-grid-column -ms-grid-row-span -ms-grid-column-span", "<integer [1,∞]>"),
  ...each("-ms-flex-align -ms-flex-item-align", always("start end center baseline stretch")),
  ...each("-ms-flex-pack -ms-flex-line-pack", always("start end center justify distribute")),
  "-ms-interpolation-mode": "nearest-neighbor | bicubic",
  "-ms-scroll-chaining": "chained | none@{everywhere}",
  "-ms-high-contrast-adjust": "auto@{everywhere} | none@{everywhere}",
  "box-align": always("start end center baseline stretch"),
  "box-direction": always("normal reverse"),
  "box-orient": always("horizontal vertical inline-axis block-axis"),
  "box-pack": always("start end center justify"),
  "box-flex": "<number [0,∞]>",
  "box-ordinal-group": "<integer [1,∞]>",

  "column-width": "auto | <length [0.1,∞]> | <length [0,∞]>@{unknown}",
  columns: `[auto || [auto | <integer [1,∞]> | <'column-width'>] | <integer [1,∞]> || <'column-width'>] [/ <'column-height'>]?`,
  "column-span": "none | all",
  "column-rule": "<line-width> || <line-style> || <color> | [<gap-rule-list> | <gap-auto-rule-list>]@{properties.row-rule}",
  ...Object.fromEntries([["color", "color"], ["style", "line-style"], ["width", "line-width"]].map(([part, type]) =>
    [`column-rule-${part}`, `<${type}> | [<${type}> | repeat(<any>)@{unknown}]#@{properties.row-rule}`])),

  font: `[normal || normal || normal || normal || [italic | oblique <angle [-90,90]>?@{unknown}] || small-caps || [${FONT_WEIGHTS}]
      || ${FONT_STRETCHES}@{properties.font.font-width_keyword_values}]≤4? <'font-size'> [/ <'line-height'>]? <'font-family'>
    | ${oneOf("caption icon menu message-box small-caption status-bar")}`,
  "font-family": "[<generic-font-family> | <font-family-name>]#",
  "font-stretch": `normal | ${FONT_STRETCHES} | <percentage [0,∞]>@{properties.font-stretch.percentage}`,
  "font-style": "normal | italic | oblique <angle [-90,90]>?@{~properties.font-style.oblique-angle}",
  "font-size-adjust": `none | <number [0,∞]> | from-font
    | [[ex-height | cap-height | ch-width | ic-width | ic-height] [from-font | <number [0,∞]>]]@{properties.font-size-adjust.two-values}`,
  // Firefox wants the words of one longhand side by side.
  "font-variant": `normal | small-caps | [none
    | [<common-lig-values> || <discretionary-lig-values> || <historical-lig-values> || <contextual-alt-values>]
    || ${oneOf("small-caps all-small-caps petite-caps all-petite-caps unicase titling-caps")}
    || [<numeric-figure-values> || <numeric-spacing-values> || <numeric-fraction-values> || ordinal || slashed-zero]
    || [<east-asian-variant-values> || <east-asian-width-values> || ruby]
    || [sub | super | text | emoji | unicode | historical-forms | ${uncertain("stylistic styleset character-variant swash ornaments annotation")}]+@{unknown}
    ]@{properties.font-variant.css_fonts_shorthand}`,
  "font-language-override": "normal | <string>@{unknown}",
  "-webkit-font-smoothing": "auto@{everywhere} | none@{everywhere} | antialiased | subpixel-antialiased",
  "-moz-osx-font-smoothing": "auto@{everywhere} | grayscale",
  "letter-spacing": `normal | <length> | ${LP}@{properties.letter-spacing.percentages}`,
  "word-spacing": `normal | <length> | ${LP}@{properties.word-spacing.percentages}`,
  "tab-size": "<integer [0,∞]> | <number [0,∞]>@{unknown} | <length [0,∞]>@{properties.tab-size.length}",
  "text-align": `${oneOf("left right center justify start end match-parent")} | justify-all@{unknown}
    | ${["left", "right", "center"].map(side => `-webkit-${side}@{chrome 1, safari 1.3} | -moz-${side}@{firefox 1}`).join(" | ")}`,
  // Safari before 26.2 reads only the line.
  "text-decoration": `${LINE} | [${LINE} || <'text-decoration-style'> || <color>]@{properties.text-decoration.includes_color-and-style}
    | [${LINE} || <'text-decoration-style'> || <color> || <'text-decoration-thickness'>]@{properties.text-decoration.includes_thickness}`,
  "-webkit-text-decoration": "<'text-decoration-line'> || <'text-decoration-style'> || <color>",
  "text-decoration-thickness": `auto | from-font | <length> | ${LP}@{properties.text-decoration-thickness.percentage} | <line-width>@{unknown}`,
  "text-underline-offset": `auto | <length> | ${LP}@{properties.text-underline-offset.percentage}`,
  "text-overflow": "clip | ellipsis | <string>@{properties.text-overflow.string} | [clip | ellipsis | <string>]{2}@{properties.text-overflow.two_value_syntax}",
  "text-size-adjust": "auto | none | <percentage [0,∞]>@{properties.text-size-adjust.percentages}",
  "vertical-align": `${oneOf("baseline sub super top text-top middle bottom text-bottom")} | ${LP}
    | [[first | last] || <'alignment-baseline'> || <'baseline-shift'>]@{unknown}`,
  "white-space": `normal | pre | nowrap | pre-wrap | pre-line | break-spaces
    | [<'white-space-collapse'> || <'text-wrap-mode'>]@{~properties.white-space.shorthand_values}`,
  "text-wrap": "wrap | nowrap | balance | stable | pretty | <'text-wrap-mode'> || <'text-wrap-style'>",
  "-webkit-line-clamp": "<integer [1,∞]> | none@{chrome 131, firefox 68, safari 18.2}",
  "writing-mode": `${oneOf("horizontal-tb vertical-rl vertical-lr sideways-rl sideways-lr lr-tb rl-tb tb-rl lr rl tb")}`,
  "-webkit-writing-mode": `${always("horizontal-tb vertical-rl vertical-lr")} | <ident>@{unknown}`,
  "-webkit-line-break": `${always("auto loose normal strict")} | <ident>@{unknown}`,
  "hyphenate-limit-chars": "[auto | <integer [1,∞]>]{1,3}",
  "text-decoration-inset": `auto | <length>{1,2} | ${LP}{1,2}@{unknown}`,
  "image-orientation": "from-image | none | [<angle> || flip]@{unknown}",
  "image-rendering": oneOf("auto smooth pixelated crisp-edges optimizeQuality optimizeSpeed"),

  "stroke-width": SVG_LENGTH,
  "stroke-dasharray": `none | [${SVG_LENGTH}+]#`,
  "stroke-dashoffset": `<number literal> | ${LP}`,
  "stroke-linejoin": "miter | round | bevel",
  "stroke-miterlimit": "<number [1,∞]> | <number [0,∞]>@{unknown}",
  r: SIZE,
  ...each("rx ry", `${SIZE} | auto`),
  "scroll-snap-type": "none | [x | y | block | inline | both | pair] [mandatory | proximity]?",
  d: "none | path(<any>)@{unknown}",
  scale: "none | [<number> | <percentage>]{1,3}",
  "transform-origin": `[left | center | right | ${LP}] [[top | center | bottom | ${LP}] ${DEPTH}]?
    | [top | center | bottom] [[left | center | right] ${DEPTH}]?`,
  "offset-path": "none | <any>@{unknown}",
  "scroll-timeline": `[${TIMELINE}]#`,
  "view-timeline": `[${TIMELINE} | [[none | <dashed-ident>] [${AXIS} || [auto | ${LP}]{1,2}]]@{unknown}]#`,
  ...each("interest-delay-start interest-delay-end", "normal | <time [0,∞]>"),
  ...each("-moz-user-select -webkit-user-select", `${always("auto text none")} | all | -moz-none@{firefox 1} | <ident>@{unknown}`),
  "-webkit-user-drag": always("auto element none"),
  // Browsers take other values for these than the standard or their unprefixed twins do.
  ...each(`-webkit-mask-box-image -webkit-ruby-position -webkit-text-combine -webkit-text-orientation
    text-fit timeline-trigger timeline-trigger-source`, "<any>@{unknown}"),
  zoom: "<number [0,∞]> | <percentage [0,∞]> | normal | reset@{unknown}",
};

/** Properties and `<types>` of the standard whose keywords are all as old as the property, unless the data says more. */
export const VOUCHED_FOR = new Set(`
  -ms-overflow-style -webkit-mask-position-x -webkit-mask-position-y -webkit-overflow-scrolling -webkit-touch-callout
  border-image-slice contain-intrinsic-block-size contain-intrinsic-height contain-intrinsic-inline-size contain-intrinsic-size
  contain-intrinsic-width rotate scrollbar-gutter touch-action <feature-tag-value>
`.trim().split(/\s+/));

export const DESCRIPTORS = {
  "font-face src": `[${FONT_SOURCE}]#`,
  "font-face font-weight": "<font-weight-absolute> <font-weight-absolute>?@{properties.font-weight.number} | auto@{unknown}",
  "font-face font-style": "normal | italic | oblique <angle [-90,90]>{0,2}@{~properties.font-style.oblique-angle} | auto@{unknown}",
  "font-face font-stretch": `normal | ${FONT_STRETCHES} | <percentage [0,∞]>{1,2}@{properties.font-stretch.percentage} | auto@{unknown}`,
  "font-face font-variation-settings": "normal | [<opentype-tag> <number>]#",
  ...Object.fromEntries(["ascent", "descent", "line-gap"].map(metric => [`font-face ${metric}-override`, "normal | <percentage [0,∞]>"])),
};

/** Descriptors whose values are not made of ordinary tokens, or that depend on another descriptor. */
export const UNMATCHED_DESCRIPTORS = ["font-face unicode-range", "function result", "property initial-value"];
