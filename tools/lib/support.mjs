// Turns browser-compat-data into the rows of `Support`; src/knowledge/support.rs explains the fields.
import { bcd } from "./data.mjs";
import { remembered } from "./remembered.mjs";
import { Pool, array } from "./rust.mjs";

/** @typedef {{first: number[], last: number[], until: number[]}} Support */
/** @typedef {{prefix?: string, name?: string, partial?: boolean}} Spelling */

/** Browserslist's name for each browser, and that of the data. */
const BROWSERS = Object.entries({
  chrome: "chrome", edge: "edge", firefox: "firefox", safari: "safari", ios_saf: "safari_ios", opera: "opera",
  samsung: "samsunginternet_android", android: "webview_android", and_chr: "chrome_android",
  and_ff: "firefox_android", op_mob: "opera_android", ie: "ie",
});
const OPEN = 255;

/** @param {string} text */
function versionNumber(text) {
  const [major, minor = 0] = text.replace("≤", "").split(".").map(Number);
  return major * 100 + minor;
}

const RELEASES = BROWSERS.map(([, id]) =>
  [...new Set(Object.keys(bcd.browsers[id].releases).map(versionNumber))].sort((a, b) => a - b));
if (RELEASES.some(releases => releases.length >= OPEN - 1)) throw new Error("a release number no longer fits a byte");

/** @type {(lane: number, version: string) => number} */
function ordinal(lane, version) {
  const number = versionNumber(version);
  return RELEASES[lane].findLastIndex(release => release <= number) + 1;
}

/** @type {(lane: (index: number) => number[]) => Support} */
function fromLanes(lane) {
  const lanes = BROWSERS.map((_, index) => lane(index));
  const [first, last, until] = [0, 1, 2].map(field => lanes.map(values => values[field]));
  return { first, last, until };
}

export const EVERYWHERE = fromLanes(() => [0, OPEN, OPEN]);
export const NOWHERE = fromLanes(() => [OPEN, 0, 0]);
/** No browser is known to accept it, and none is known not to. */
export const UNKNOWN = fromLanes(() => [OPEN, 0, OPEN]);

/** @type {(...all: Support[]) => Support} */
export const and = (...all) => fromLanes(lane => {
  const first = Math.max(0, ...all.map(support => support.first[lane]));
  const last = Math.min(OPEN, ...all.map(support => support.last[lane]));
  const until = Math.min(OPEN, ...all.map(support => support.until[lane]));
  return first > last ? [OPEN, 0, until] : [first, last, until];
});

/**
 * Of ranges with gaps between them, the newest.
 * @param {number[][]} ranges
 */
function newestRun(ranges) {
  let run = [OPEN, 0];
  for (const [first, last] of ranges.filter(([a, b]) => a <= b).sort((a, b) => b[1] - a[1])) {
    if (run[0] > run[1]) run = [first, last];
    else if (last + 1 >= run[0]) run[0] = Math.min(run[0], first);
  }
  return run;
}

/** @type {(...all: Support[]) => Support} */
export const or = (...all) => fromLanes(lane => [
  ...newestRun(all.map(support => [support.first[lane], support.last[lane]])),
  Math.max(...all.map(support => support.until[lane])),
]);

/** @type {(support: Support) => boolean} */
export const isAnywhere = support => support.last.some(last => last > 0);

/**
 * The entry at a path such as `types.color.oklch`, if there is one.
 * @param {string} path
 */
export const entryAt = path => path.split(".").reduce((entry, key) => entry?.[key], bcd.css);

/** @type {(entry: any) => any[]} */
export const statements = entry => BROWSERS.flatMap(([, id]) => entry.__compat.support[id] ?? []);

/**
 * Many entries for Opera on Android say "no" from before its engine gained the feature. It follows Chrome there.
 * @type {(support: any, lane: number) => any}
 */
function statementsOf(support, lane) {
  const [own, chrome] = [support[BROWSERS[lane][1]] ?? [], support.chrome_android];
  const isPlain = chrome?.version_added && Object.keys(chrome).length === 1;
  if (BROWSERS[lane][0] !== "op_mob" || own.version_added !== false || !isPlain) return own;
  const release = RELEASES[lane][firstBuiltOn(lane, "Blink", parseFloat(chrome.version_added)) - 1];
  return release ? { version_added: `${Math.floor(release / 100)}.${release % 100}` } : own;
}

/**
 * Who accepts the entry at `path`. A partial implementation is certain only with `partial`.
 * @param {string} path
 * @param {Spelling} spelling
 */
export function compat(path, { prefix, name, partial = false } = {}) {
  const support = entryAt(path)?.__compat?.support;
  if (!support) throw new Error(`browser-compat-data has no css.${path}`);
  return fromLanes(lane => {
    const ranges = [statementsOf(support, lane)].flat()
      .filter(it => it.version_added && !it.flags && it.prefix === prefix && it.alternative_name === name)
      .map(it => {
        const isReleased = it.version_added !== "preview";
        const isRemoved = it.version_removed && it.version_removed !== "preview";
        const isCertain = isReleased && (partial || !it.partial_implementation);
        return [isCertain ? ordinal(lane, it.version_added) : OPEN + 1, isRemoved ? ordinal(lane, it.version_removed) - 1 : OPEN];
      });
    return [...newestRun(ranges), Math.max(0, ...ranges.map(([, last]) => last))];
  });
}

/**
 * The first version of a browser that is built on `engine` at `version` or later.
 * @type {(lane: number, engine: string, version: number) => number}
 */
function firstBuiltOn(lane, engine, version) {
  const ordinals = Object.entries(bcd.browsers[BROWSERS[lane][1]].releases)
    .filter(([, release]) => release.engine === engine && parseFloat(release.engine_version) >= version)
    .map(([name]) => ordinal(lane, name));
  return Math.min(OPEN, ...ordinals);
}

/** Where the data is silent, these follow the browser whose engine they share. */
const ENGINES = { chrome: "Blink", firefox: "Gecko" };

/**
 * Support written by hand, such as `chrome 4, firefox 3-52, safari 5`. Other browsers on the same
 * engine follow; any browser that is not named rejects it.
 * @param {string} text
 */
function versions(text) {
  const named = new Map(text.split(", ").map(part => [part.split(" ")[0], part.split(" ")[1].split("-")]));
  if (named.has("safari") && !named.has("ios_saf")) named.set("ios_saf", named.get("safari"));
  return fromLanes(lane => {
    const [from, to] = named.get(BROWSERS[lane][0]) ?? [];
    let range = from ? [[ordinal(lane, from), to ? ordinal(lane, to) : OPEN]] : [];
    for (const [browser, engine] of Object.entries(ENGINES)) {
      const [since, upTo] = named.get(browser) ?? [];
      if (!since || BROWSERS[lane][0] === browser || firstBuiltOn(lane, engine, 0) === OPEN) continue;
      range.push([firstBuiltOn(lane, engine, Number(since)), upTo ? firstBuiltOn(lane, engine, Number(upTo) + 1) - 1 : OPEN]);
    }
    range = range.filter(([first, last]) => first <= last);
    return [...newestRun(range), Math.max(0, ...range.map(([, last]) => last))];
  });
}

/**
 * Reads support as the overrides write it: terms joined by ` & ` and, less tightly, ` | `. A term is
 * a path into the data, with `@prefix` after it for a prefixed spelling; a list of versions;
 * `everywhere`, `nowhere` or `unknown`. `~` before a path counts partial implementations, and `?`
 * before a term makes it possible but not certain.
 * @type {(text: string) => Support}
 */
export const parseSupport = remembered(text => {
  if (text.includes(" | ")) return or(...text.split(" | ").map(parseSupport));
  if (text.includes(" & ")) return and(...text.split(" & ").map(parseSupport));
  if (text.startsWith("?")) return and(parseSupport(text.slice(1)), UNKNOWN);
  if (text.includes(" ")) return versions(text);
  const [path, prefix] = text.replace("~", "").split("@");
  return { everywhere: EVERYWHERE, nowhere: NOWHERE, unknown: UNKNOWN }[text]
    ?? compat(path, { prefix, partial: text.startsWith("~") });
});

/** The browsers that may read a name with each prefix, whatever the data says. */
export const PREFIX_READERS = {
  "-webkit-": parseSupport("chrome 1, safari 1, edge 12, firefox 49, android 1, samsung 1, opera 12.1, op_mob 12.1, and_chr 18"),
  "-moz-": parseSupport("firefox 1"),
  "-ms-": parseSupport("ie 1, edge 12-18"),
  "-o-": parseSupport("opera 2-12.1, op_mob 10.1-12.1"),
  "-khtml-": parseSupport("safari 1-5.1, chrome 1-20"),
};

/**
 * Widens who may read a property or a word. Browsers parse more than the data lists, so one counts
 * unless the data says when it gave the name up, or the prefix is another vendor's.
 * @type {(name: string, listed: Support) => Support}
 */
export function unlessRemoved(name, listed) {
  const readers = PREFIX_READERS[name.match(/^-[a-z]+-/)?.[0]] ?? UNKNOWN;
  return { ...listed, until: listed.until.map((until, lane) => until || readers.until[lane]) };
}

/** @type {Pool<Support>} */
const rows = new Pool();
rows.add(EVERYWHERE);

/**
 * The index of `support` in the table.
 * @param {Support} support
 */
export const supportId = ({ first, last, until }) => rows.add({ first, last, until });

export function supportTables() {
  const columns = new Pool();
  const row = ({ first, last, until }) => `[${[first, last, until].map(column => columns.add(column))}]`;
  const indices = rows.items.map(row);
  return `use crate::knowledge::Support;

pub const BROWSERS: [&str; ${BROWSERS.length}] = [${BROWSERS.map(([name]) => `"${name}"`).join(", ")}];

/// Each browser's versions in order, as a hundred times the major number plus the minor one.
pub const RELEASES: [&[u16]; ${BROWSERS.length}] = [
${RELEASES.map(releases => `    &[${releases}],\n`).join("")}];

${array("COLUMNS", `[u8; ${BROWSERS.length}]`, columns.items.map(column => `[${column}]`))}
${array("ROWS", "[u16; 3]", indices)}
pub static SUPPORTS: [Support; ${indices.length}] = Support::table(&ROWS, &COLUMNS);`;
}
