// Puts the colors and gradients of a computed value into one spelling.

const NEWER_COLOR = /\b(?:(?:ok)?l(?:ab|ch)|color)\([^()]*\)/g;
const COLOR_STOP = /^((?:rgba?|(?:ok)?l(?:ab|ch)|color)\([^()]*\)|currentcolor) ?(.*)$/;

/**
 * Chromium leaves the lengths in some images as they were written. The font is taken to be 16 pixels,
 * and the page 800 by 600.
 * @type {Record<string, number>}
 */
const PIXELS = { px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6, pt: 4 / 3, pc: 16, em: 16, rem: 16, vw: 8, dvh: 6 };

/** @type {Record<string, string | undefined>} */
const ANGLES = { "to top": "0deg", "to right": "90deg", "to bottom": "180deg", "to left": "270deg", "": "180deg" };

/**
 * Splits at each `separator` outside parentheses and strings.
 * @param {string} text
 */
export function splitList(text, separator = ",") {
  const parts = [""];
  let depth = 0;
  for (const [piece] of text.matchAll(/"(?:\\[^]|[^"\\])*"|\\?[^]/g)) {
    depth += Number(piece === "(") - Number(piece === ")");
    if (piece === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += piece;
  }
  return parts.map(part => part.trim()).filter(Boolean);
}

/**
 * Writes a color of a newer notation as `rgb()`, with 8 bits to a channel, when it lies within sRGB.
 * @param {string} value
 * @param {(color: string) => string} compute
 */
export function normalizeColors(value, compute) {
  const legacy = value.replace(NEWER_COLOR, color => {
    const [, ...channels] = compute(`color(from ${color} srgb r g b / alpha)`).replaceAll("none", "0").split(/[ /)]+/);
    const [red, green, blue] = channels.map(channel => Math.round(Number(channel) * 255));
    const inGamut = [red, green, blue].every(channel => channel >= 0 && channel <= 255);
    return inGamut ? compute(`rgb(${red} ${green} ${blue} / ${channels[3] || 1})`) : color;
  });
  return legacy.replace(/rgba\(([^()]*), 1\)/g, "rgb($1)");
}

/**
 * The channels of a color in sRGB, from 0 to 255 or beyond, and its alpha.
 * @param {string} color
 * @param {(color: string) => string} compute
 */
export function channelsOf(color, compute) {
  const [red, green, blue, alpha = 1] = (compute(`color(from ${color} srgb r g b / alpha)`).match(/-?[\d.]+(?:e[-+]?\d+)?|none/g) ?? []).map(it => Number(it) || 0);
  return [red * 255, green * 255, blue * 255, alpha];
}

/** @typedef {{ color: string, position: string }} Stop a hint has no color */

/**
 * A position in pixels along a line of `length`. NaN if it is left out, or more than a sum.
 * @param {string} position
 * @param {number} length
 */
function distanceOf(position, length) {
  const terms = position.replace(/^calc\((.*)\)$/, "$1").replace(/ ([+-]) /g, " $1").split(" ");
  /** @type {Record<string, number>} */
  const scales = { ...PIXELS, "%": length / 100, deg: length / 360 };
  return terms.reduce((sum, term) => {
    const [, number, unit] = /^([-+]?[\d.]+(?:e[-+]?\d+)?)([a-z%]+)$/.exec(term) ?? [];
    return sum + Number(number) * scales[unit];
  }, 0);
}

/**
 * Places the stops on a line of `length` as CSS Images says, and leaves out those that change no color.
 * @param {Stop[]} stops
 * @param {number} length
 * @param {boolean} repeats
 */
function placeStops(stops, length, repeats) {
  const places = stops.map(({ position }) => distanceOf(position, length));
  let last = 0;
  for (let index = 1; index < stops.length; index++) {
    if (!stops[index].position) continue;
    const [from, to] = [places[last], Math.max(places[last], places[index])];
    for (let at = last + 1; at <= index; at++) places[at] = from + ((to - from) * (at - last)) / (index - last);
    last = index;
  }
  if (places.some(Number.isNaN)) {
    // A stop that repeats its neighbour changes nothing, unless it is placed by counting.
    const written = stops.map(({ color, position }) => `${color} ${position}`);
    return written.filter((stop, index) => !stops[index].position || !stops[index].color || stop !== written[index - 1]);
  }
  const placed = stops
    .map(({ color }, index) => ({ color, place: places[index] }))
    .filter(({ color, place }, index) => color || Math.abs(place * 2 - places[index - 1] - places[index + 1]) > 1e-6);
  /** Beyond its ends, a gradient that does not repeat keeps their colors. @type {(index: number, color: string) => boolean} */
  const hasColorAt = (index, color) => (placed[index] ? placed[index].color === color : !repeats);
  return placed
    .filter(({ color }, index) => !hasColorAt(index - 1, color) || !hasColorAt(index + 1, color))
    .map(({ color, place }) => `${color} ${place}`);
}

/**
 * @param {string} kind
 * @param {string} shape what comes before the stops, less the color space
 */
function normalizeShape(kind, shape) {
  shape = shape.replace(/([\d.]+)(in|cm|mm|q|pt|pc|r?em|vw)\b/g, (_, number, unit) => `${number * PIXELS[unit]}px`);
  if (kind.startsWith("-")) return shape;
  if (!kind.includes("linear")) return shape.replace(/from 0deg|at (50% 50%|center center)/g, "").trim();
  return (ANGLES[shape] ?? shape).replace(/^(.*)deg$/, (_, degrees) => `${((Number(degrees) % 360) + 360) % 360}deg`);
}

/**
 * Spells out what gradients leave to defaults: the direction, the color space and the positions.
 * @param {string} value
 * @param {(value: string) => string} normalizeZeros
 * @returns {string}
 */
export function normalizeGradients(value, normalizeZeros) {
  if (!value.includes("gradient(")) return value;
  const layers = splitList(value).map(layer => {
    const [, kind, inside, share] = /^([\w-]+)\((.*)\)( [\d.]+%)?$/.exec(layer) ?? [];
    if (kind?.endsWith("cross-fade")) return `${kind}(${normalizeGradients(inside, normalizeZeros)})${share ?? ""}`;
    if (kind === "-webkit-gradient") return layer.replace(/(?<![\d.])0%/g, "0");
    if (!kind?.endsWith("-gradient")) return layer;
    const parts = splitList(inside);
    const [shape, space] = (/^(rgb|(ok)?l(ab|ch)|color|currentcolor)/.test(parts[0]) ? "" : String(parts.shift())).split(/ ?\bin /);
    const stops = parts.flatMap(part => {
      const [, color = "", positions = part] = COLOR_STOP.exec(part) ?? [];
      return (positions ? splitList(positions, " ") : [""]).map(position => ({ color, position: position.replace(/^0%$/, "0px") }));
    });
    stops[0].position ||= "0px";
    stops[stops.length - 1].position ||= "100%";
    // One color in a newer notation moves the whole gradient to Oklab, and `none` takes after its neighbour.
    const mixing = `${space ?? (inside.match(NEWER_COLOR) ? "oklab" : "srgb")} ${[...new Set(inside.match(/\w+\([^()]*\bnone\b[^()]*\)/g))]}`;
    // The long way round, even a color and itself have others between them.
    const keepsAll = /longer/.test(mixing) ? stops.map(({ color }) => color) : "";
    const lines = [3, 700].map(length => placeStops(stops, length, kind.includes("repeating")).join(", "));
    return `${kind}(${normalizeZeros(normalizeShape(kind, shape))} in ${mixing}, ${lines.join("; ")}${keepsAll})${share ?? ""}`;
  });
  return layers.join(", ");
}
