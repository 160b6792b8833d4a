// What is measured.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { generateMarkup } from "../../tests/browser/differential/generate/markup.mjs";
import { generateStylesheet, print } from "../../tests/browser/differential/generate/stylesheet.mjs";
import { withFolder } from "../../tests/browser/harness/files.mjs";
import { installed, readFromPackage } from "./install.mjs";
import { measure, run } from "./measure.mjs";
import { baselineOf, meanRatios, printRatios, printResults, printTable } from "./report.mjs";
import { BASELINE, label } from "./tools.mjs";

/**
 * @typedef {import("./tools.mjs").Tool} Tool
 * @typedef {{ tools: Tool[], toolsWereNamed: boolean, runs: number, only: string[] }} Settings
 * @typedef {{ name: string, head?: string, item: string, tail?: string, count?: number }} Shape
 */

const FRAMEWORKS = [
  { name: "normalize.css", path: "normalize.css/normalize.css" },
  { name: "pico", path: "@picocss/pico/css/pico.css" },
  { name: "animate.css", path: "animate.css/animate.css" },
  { name: "bootstrap", path: "bootstrap/dist/css/bootstrap.css" },
  { name: "uikit", path: "uikit/dist/css/uikit.css" },
  { name: "bulma", path: "bulma/css/bulma.css" },
  { name: "fomantic-ui", path: "fomantic-ui-css/semantic.css" },
  { name: "tailwind", path: "tailwindcss/dist/tailwind.css" },
];

const GENERATED_STYLESHEETS = 1000;

/**
 * @template {{ name: string }} T
 * @param {T[]} items
 * @param {Settings} settings
 */
function chosen(items, { only }) {
  const kept = items.filter(({ name }) => only.some(part => name.includes(part)));
  if (kept.length === 0) throw new Error(`--only matches none of: ${items.map(({ name }) => name).join(", ")}`);
  return kept;
}

/** @param {string} name */
const readFramework = name => readFileSync(installed(String(FRAMEWORKS.find(it => it.name === name)?.path)), "utf8");

/**
 * Returns the mean ratios to the baseline.
 * @template {{ name: string }} T
 * @param {T[]} stylesheets
 * @param {(stylesheet: T) => string} read
 * @param {Settings} settings
 */
async function measureEach(stylesheets, read, settings) {
  const all = [];
  for (const stylesheet of chosen(stylesheets, settings)) {
    const css = read(stylesheet);
    const results = await measure({ "input.css": css }, settings, true);
    printResults(`${stylesheet.name}, ${Buffer.byteLength(css).toLocaleString("en")} bytes`, results);
    all.push(results);
  }
  const ratios = meanRatios(all, baselineOf);
  if (baselineOf(ratios)) printRatios(`Geometric mean of the ratios to ${BASELINE}`, ratios);
  return ratios;
}

/** @param {Settings} settings */
export const frameworks = settings => measureEach(FRAMEWORKS, ({ name }) => readFramework(name), settings);

/** @type {Record<"tuning" | "reporting", { name: string, package: string, path: string }[]>} */
const STYLESHEETS = JSON.parse(readFileSync(new URL("../stylesheets.json", import.meta.url), "utf8"));

/** @param {Settings} settings */
export const tuning = settings => measureEach(STYLESHEETS.tuning, readFromPackage, settings);

/** @param {Settings} settings */
export const reporting = settings => measureEach(STYLESHEETS.reporting, readFromPackage, settings);

const MODERN = "--targets=chrome 123, firefox 124, safari 17.4";

/** Each adds a part of the aggressive preset, or changes its aim. The first is what the others are ratios to. */
const SEARCHES = {
  default: [],
  "spellings only": ["--aggressive", "--disable=search"],
  "effort 1": ["--aggressive", "--effort=1"],
  "effort 5": ["--aggressive"],
  "effort 7": ["--aggressive", "--effort=7"],
  "for gzip": ["--aggressive", "--optimize-for=gzip"],
  "for raw": ["--aggressive", "--optimize-for=raw"],
  "for raw, modern, no nesting": ["--aggressive", "--optimize-for=raw", MODERN, "--disable=nest"],
  "for raw, modern": ["--aggressive", "--optimize-for=raw", MODERN],
};

/** @param {Settings} settings */
export async function search(settings) {
  const cssopt = settings.tools.find(tool => tool.name === "default");
  if (!cssopt) throw new Error("this suite needs the tool named default");
  /** @type {Tool[]} */
  const tools = Object.entries(SEARCHES).map(([name, flags]) => ({
    ...cssopt,
    name,
    command: (files, out) => [...cssopt.command(files, out), ...flags],
  }));
  const all = [];
  for (const { name } of chosen(FRAMEWORKS, settings)) {
    all.push(await measure({ "input.css": readFramework(name) }, { ...settings, tools }, true));
  }
  printRatios("Geometric mean of the ratios to the default preset", meanRatios(all, results => results.get(tools[0])));
}

/** @param {Settings} settings */
export async function tiny(settings) {
  printResults("One rule", await measure({ "input.css": "a { color: #ff0000; margin: 0px; }\n" }, settings));
}

/**
 * Measures an input at one size and at ten times that.
 * @param {string} title
 * @param {(scale: number) => Record<string, string>} contents
 * @param {Settings} settings
 * @param {Tool["kind"][]} kinds the tools to run unless some were named; the others take minutes here
 */
async function growth(title, contents, settings, kinds) {
  const tools = settings.tools.filter(tool => settings.toolsWereNamed || kinds.includes(tool.kind));
  const small = await measure(contents(1), { ...settings, tools });
  const full = await measure(contents(10), { ...settings, tools });
  printResults(title, full);
  printRatios(`${title}, as a multiple of a tenth of it`, meanRatios([full], (_, tool) => small.get(tool)));
}

/** @param {Settings} settings */
export function large(settings) {
  const tailwind = readFramework("tailwind");
  /** @param {number} copy */
  const renamed = copy => tailwind.replace(/^( *)\.(?=[^\n]*[{,]$)/gm, `$1.c${copy}-`);
  /** @param {number} length */
  const copies = length => ({ "input.css": Array.from({ length }, (_, copy) => renamed(copy)).join("\n") });
  return growth("Ten copies of Tailwind", copies, settings, ["cssopt", "native"]);
}

/** @param {Settings} settings */
export function many(settings) {
  const rules = readFramework("bootstrap").match(/^\.[^{}]*\{[^{}]*\}/gm) ?? [];
  /** @param {number} index */
  const file = index => [`${index}.css`, Array.from({ length: 8 }, (_, at) => rules[(index * 7 + at) % rules.length]).join("\n")];
  /** @param {number} scale */
  const files = scale => Object.fromEntries(Array.from({ length: scale * 1000 }, (_, index) => file(index)));
  return growth("10,000 files of eight rules", files, settings, ["cssopt", "native"]);
}

/** @param {Settings} settings */
export async function shapes(settings) {
  /** @type {Shape[]} */
  const all = JSON.parse(readFileSync(new URL("../../tests/properties/shapes.json", import.meta.url), "utf8"));
  for (const { name, head = "", item, tail = "", count = 200_000 } of chosen(all, settings)) {
    /** @param {number} scale */
    const items = scale => Array.from({ length: (count * scale) / 10 }, (_, at) => item.replaceAll("@@", String(at))).join("");
    await growth(`Shape: ${name}`, scale => ({ "input.css": head + items(scale) + tail }), settings, ["cssopt"]);
  }
}

/**
 * Each input minified, or nothing where the tool refuses it.
 * @param {Tool} tool
 * @param {string[]} inputs
 */
function outputsOf(tool, inputs) {
  const files = inputs.map((_, index) => `${index}.css`);
  return withFolder(Object.fromEntries(files.map((file, index) => [file, inputs[index]])), folder => {
    /** @param {string[]} some */
    const minify = some => {
      run(tool, folder, some);
      return some.map(file => join(folder, "out", file)).map(path => (existsSync(path) ? readFileSync(path, "utf8") : undefined));
    };
    // A native tool may give up on all files when one fails.
    return tool.kind === "native" ? files.flatMap(file => minify([file])) : minify(files);
  });
}

/**
 * Returns the share of stylesheets that each tool changes.
 * @param {Settings} settings
 */
export async function fidelity({ tools }) {
  // Only this suite needs a browser, and the packages at the project's root.
  const { withComparers } = await import("../../tests/browser/differential/search.mjs");
  const seeds = Array.from({ length: GENERATED_STYLESHEETS }, (_, index) => index + 1);
  const inputs = seeds.map(seed => print(generateStylesheet(seed)));
  const rows = [["", "same", "changed", "refused"]];
  /** @type {Map<Tool, number>} */
  const shares = new Map();
  await withComparers(["chromium"], async ({ chromium }) => {
    for (const tool of tools) {
      const trials = (await outputsOf(tool, inputs)).flatMap((output, index) =>
        output === undefined ? [] : [{ input: inputs[index], outputs: [output], markup: generateMarkup(seeds[index]) }],
      );
      const changed = (await chromium(trials)).filter(([difference]) => difference).length;
      rows.push([label(tool), ...[trials.length - changed, changed, inputs.length - trials.length].map(String)]);
      shares.set(tool, changed / inputs.length);
    }
  });
  printTable(`Computed styles of ${inputs.length.toLocaleString("en")} generated stylesheets`, rows);
  return shares;
}
