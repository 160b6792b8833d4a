// Types of values, in the template language of dice.mjs. Most are valid; some are just out of range.

/** @param {string[]} alternatives */
export const either = (...alternatives) => alternatives.join("|");

const NUMBERS = {
  integer: "0|1|1|2|3|+2|02|-1|10|1000|100000|1.0|1e1|calc(1 + 1)|calc(3 / 2)",
  number: "0|1|1|2|0.0|1.0|0.50|.5|+.25|1.5|-1|1e2|1e-3|0.0001|1000|10.10|calc(1 / 4)|calc(2 * 3)|calc(1 / 3)|calc(0 - 1)",
  alpha: "1|1.0|0|0.5|.50|50%|100%|0%|.2|0.25|.333|0.004|0.999|2|1%",
  percentage: "0%|0%|50%|100%|25.0%|10%|33.333%|0.50%|150%",
  length: either(
    "0|0|0px|0px|1px|1px|2px|3px|10px|1em|0.5rem|<odd-length>|<odd-length>|<length-math>",
  ),
  "odd-length": either(
    "0em|0.0px|-0px|+0rem|0vw|-1px|-0.50em|+1.50px|010px|1e1px|1000px|0.001px|1PX|1.23456789px|16777217px",
    "96px|16px|12pt|72pt|0.75pt|1in|0.5in|2.54cm|10mm|25.4mm|1pc|40Q|10vw|2ch|1dvh|1cqw",
  ),
  "length-math": either(
    "calc(<term>)|calc(<term> {+|-} <term>)|calc( <term> {+|-} <term> {+|-} <term> )|calc(<term> {*|/} <factor>)",
    "calc(<factor>*<term>)|calc(<term> - (<term> {+|-} <term>))|calc((<term> + <term>) {*|/} <factor>)",
    "calc(<term> / (<factor> {*|/} <factor>))|calc(<term> - calc(<term> * <factor>))|{min|max}(<term>, <term>{|, <term>})|clamp(<term>, <term>, <term>)",
    "{min|max}(<term> + <term>, calc(<term>))|calc({0|1px + 0|1px+2px|1px -2px|1px / 0|2})|-webkit-calc(<term> + <term>)",
  ),
  term: "0px|1px|2px|10px|-3px|0.5px|1em|2em|0em|1rem|1in|6pt|10vw|50%|100%|0%|var(--one)",
  factor: "1|2|3|4|-1|0|0.5|10|(1 + 1)",
  size: "<length>|<length>|<length>|<percentage>",
  "size-or-auto": "<size>|<size>|<size>|auto",
  time: "0s|0s|0ms|1s|1.0s|0.3s|300ms|1000ms|50ms|1ms|.005s|1500ms|-1s|2S|0|calc(1s + 500ms)|calc(1s - 2s)",
  angle: "0deg|0|90deg|180deg|360deg|-90deg|45.0deg|270deg|720deg|0.5turn|.25turn|1turn|100grad|0rad|1rad|calc(45deg * 2)",
};

const COLORS = {
  color: "<plain-color>|<plain-color>|<plain-color>|<srgb-color>|<srgb-color>|<wide-color>",
  "plain-color": either(
    "red|red|blue|white|black|BLACK|tan|fuchsia|magenta|lightgoldenrodyellow|rebeccapurple|transparent|currentColor",
    "#f00|#FF0000|#ffffff|#000080|#d2b48c|#aabbcc|#aabbcd|#ff000080|#11223344|#112233ff|#f00f|#0000|#ffffff00|#12345|Canvas",
  ),
  channel: "0|0|255|255|128|17|51|127.5|133.5|0.4|300|-5",
  share: "0%|100%|100%|50%|50%|20%|25%|33.3%|120%",
  hue: "0|60|180|300|120|240|360|30|210|-120|480|17.5|120deg|0.5turn|200grad|1rad",
  "srgb-color": either(
    "rgb{|a}(<channel>, <channel>, <channel>{|, <alpha>})|rgb{|a}(<channel> <channel> {<channel>|none}{| / <alpha>})",
    "rgba(<channel>,<channel>,<channel>,<alpha>)|rgb(<share>, <share>, <share>)|rgb(<share>{,| }<channel>{,| }<channel>)",
    "hsl{|a}(<hue>, <share>, <share>{|, <alpha>})|hsl({<hue>|none} <share> <share>{| / <alpha>})|hsl(<hue>{, 100, 50| 100 50})",
    "hwb(<hue> <share> <share>{| / <alpha>})|rgba(0, 0, 0, {0|1|var(--two)})|rgb(var(--one))",
  ),
  "wide-color": either(
    "color({srgb|srgb|srgb-linear|display-p3|xyz|xyz-d65} {0|1|0.2|1.2|120%} {0|1|0.50} {0|1|0.4|none}{| / <alpha>})",
    "lab({0|50|100|50%} {0|20|-120} {0|30.0})|lch({0|60|100%} {0|30|140} <hue>)",
    "oklab({0|0.5|1|60%} {0|0.1|-0.3} {0|0.05})|oklch({0|0.70|1|50%} {0|0.1|0.35|25%} <hue>{| / <alpha>})",
    "color-mix(in {srgb|oklab|hsl}, <plain-color>{| 50%| 25%| 0%}, <plain-color>{|| 50%| 75%})|light-dark(<plain-color>, <plain-color>)",
    "color-mix(in {oklch|hsl} {shorter|longer} hue, <srgb-color> 50%, CanvasText 50%)",
    "rgb(from <plain-color> r g {b|0|calc(b + 10)}{| / <alpha>})",
  ),
};

const IMAGES = {
  image: "none|<url>|<url>|<gradient>|<gradient>|<gradient>|{|-webkit-}image-set(<url> 1x, \"b.png\" 2.0x)",
  url: either(
    String.raw`url(a.png)|url( "a.png" )|url('b.png')|URL(red.png)|url("a b.png")|url("a(1).png")|url("it's.png")|url(a\ b.png)`,
    String.raw`url("#ffffff")|url("0.50px")|url("")|url("data:image/svg+xml,%3Csvg%20fill=%22%23f00%22%20x='100%25'/%3E")`,
  ),
  "x-position": "left|center|right|<size>|0|50%|100%",
  "y-position": "top|center|bottom|<size>|0|50%|100%",
  position: either(
    "<x-position>|<x-position> <y-position>|<x-position> <y-position>|{top|bottom}{| left| center| right}",
    "{left|right} <size> {top|bottom} <size>|{top|bottom} <size> {left|right} <size>|{left|right} {top|bottom} <size>",
  ),
  stop: "<color>|<color> <percentage>|<color> <size>|<color> {0%|25%} {50%|100%}",
  stops: either(
    "<color>{| 0%| 0| 0px}, {|<color> 50%, |<stop>, |50%, |30%, }<color>{| 100%}",
    "<stop>, <stop>{|, <stop>}|<color> 0%, <color> 25%, <color> 50%, <color> {75%|0}, <color> 100%",
  ),
  gradient: either(
    "{||repeating-}linear-gradient({|to bottom, |to {top|left|right}, |to {top right|left bottom}, |<angle>, }<stops>)",
    "linear-gradient({|to bottom |180deg }in {srgb|oklab|hsl longer hue}, <stops>)",
    "{|repeating-}radial-gradient({|{{circle|ellipse};{farthest-corner|closest-side}}{| at <position>}, |at <position>, }<stops>)",
    "conic-gradient({|from <angle>, |at <position>, }<color>{| 0deg| 0%| 0}, <color>{| 360deg| 100%| 0.5turn})",
    "-webkit-gradient(linear, left top, {left bottom|right center}, color-stop({0%|0|50%}, <color>), {to(|color-stop(100%, }<color>))",
    "-{webkit|moz}-linear-gradient({|top, |left, |<angle>, }<stops>)",
  ),
  repeat: "repeat|no-repeat|repeat-x|{repeat|no-repeat|space|round} {repeat|no-repeat|round}",
  "image-size": "auto|cover|auto auto|<size>|<size> auto|auto <size>|<size> <size>",
  box: "border-box|padding-box|content-box",
};

const OTHERS = {
  "line-width": "<length>|<length>|medium|thin|thick",
  "line-style": "none|solid|solid|dashed|hidden",
  line: "{<line-width>;<line-style>;<color>}|<line-width> <line-style> <color>|none|0",
  easing: either(
    "ease|ease|linear|ease-in|step-end|cubic-bezier(0.25, 0.1, 0.25, 1.0)|cubic-bezier(0, 0, 1, 1)",
    "cubic-bezier({0.42|0}, 0, {0.58|1}, 1)|cubic-bezier(0.1, -0.60, 0.2, 0)|linear(0, {|0.25 75%, }1)",
    "steps({1|1|4}{|, start|, end|, jump-start|, jump-end|, jump-both})",
  ),
  "keyframes-name": 'spin|spin|fade|"spin"|Spin|none|ease|red|"none"|infinite',
  shadow: "{<shadow-lengths>;<color>;inset}|<shadow-lengths> <color>|<shadow-lengths>",
  "shadow-lengths": "<length> <length>{| <length>| 0| <length> <length>| 0 0| 0px <length>}",
  transform: either(
    "translate(<size>{|, 0|, <size>})|translate(0, <size>)|translate{X|Y}(<size>)|translateZ(<length>)",
    "translate3d({0|<size>}, {0|<size>}, {0|<length>})|scale(<scale>{|, <scale>})|scale{X|Y|Z}(<scale>)",
    "scale3d(<scale>, <scale>, <scale>)|rotate{||X|Y|Z}(<angle>)|rotate3d({0|1}, {0|1}, {0|1|-1}, <angle>)",
    "skew({0|10deg}{|, 0|, 20deg})|skew{X|Y}({0deg|10deg})|matrix(1, 0, 0, 1.0, 0, {0|5})|perspective(100px)",
    "matrix3d(1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1, 0, 3, 4, {0|5}, 1)",
  ),
  scale: "1|1|2|0.50|150%|-1|0",
  filter: "blur(<length>)|{brightness|grayscale|opacity|invert}({|<alpha>})|hue-rotate(<angle>)|drop-shadow(1px 1px{| 0} <color>)",
  family: either(
    String.raw`Arial|"Arial"|'Helvetica Neue'|Helvetica   Neue|serif|"serif"|monospace|"inherit"|"Font 3"|"a  b"|"Red"|Black`,
    String.raw`"default"|"Noto Sans Bold"|"\5FAE\8F6F"|-apple-system|"system-ui"|""|"a,b"|"serif Pro"`,
  ),
  families: "<family>{||, <family>|, <family>, <family>}",
  weight: "normal|bold|400|700|bolder|550.0",
  string: either(
    String.raw`"a"|'a'|""|"it's"|'say "x"'|"\"'"|'\''|"\41 b"|"\000041"|"\a"|"\a 1"|"\\"|"é"|"\e9"|"\f101 a"|"\201C"`,
    String.raw`"a  b"|"/* c */"|"0.50px"|"#ffffff"|"\0"|"\d800"|"\9 "`,
  ),
  track: "auto|1fr|0fr|<size>|minmax(<size>, 1fr)|min-content|repeat(2, {1fr|<size>})|[a] 1fr [b  c]|fit-content(<size>)",
  tracks: "none|<track>|<track> <track>",
  areas: `"a"|"a  b"|"a a" 'b  ...'|". ."|"a ." "a b"`,
  "grid-line": "auto|auto|1|2|-1|span 2|span 1|a|a|b|span a|2 a|0",
  alignment: "normal|center|center|start|end|stretch|baseline|first baseline|last baseline|safe center|flex-end",
  overflow: "visible|hidden|auto|scroll|clip|overlay",
};

const CUSTOM = {
  variable: "var(--{one|one|two|One|unset})|var( --{one|two|unset} , <anything> )|var(--unset,{| })|env(unknown, <length>)|if(style(--one: <anything>): 1px; else: 0px)",
  anything: either(
    "<length>|<length>|<number>|<integer>|<color>|<color>|<percentage>|<time>|<string>|<url>|<length> <length>",
    "0px|0|1.0|255 , 0 , 0| |solid|BLUE|1px/**/2px|1/**/px|+ 1px|a+b|var(--two)|calc( var(--two) * 2 )",
  ),
  "css-wide": "inherit|inherit|initial|initial|unset|revert|revert-layer",
  invalid: String.raw`bogus|1px 1px 1px 1px 1px|-5px|5|1.5|red|10%|auto|none|0|0px|1xx|unknown(1.0px)|inherit 1px||1px,|1px\9|red !ie`,
};

export const VALUE_TYPES = { ...NUMBERS, ...COLORS, ...IMAGES, ...OTHERS, ...CUSTOM };
