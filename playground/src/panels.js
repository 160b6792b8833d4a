// Draws the sizes, and the three panels under the editors.
import { byId, count, element } from "./dom.js";
import { PRESETS } from "./settings.js";

/** @typedef {import("cssopt/wasm").Pass} Pass */
/** @typedef {import("./editor.js").Place} Place */
/** @typedef {import("./settings.js").Settings} Settings */

/** A minified rule may be very long. */
const LONGEST_EXAMPLE = 240;

/** @param {string} text */
const note = text => element("p", { className: "empty" }, text);

/**
 * `−12` for what was saved, and `+12` for what was added.
 * @param {number} saved
 * @param {string} amount
 */
const signed = (saved, amount) => `${saved > 0 ? "−" : saved < 0 ? "+" : ""}${amount}`;

/**
 * @param {string} panel
 * @param {string} text
 * @param {string} [kind]
 */
function setCount(panel, text, kind = "") {
  Object.assign(byId(`${panel}-tab`).children[0], { textContent: text, className: `count ${kind}` });
}

/**
 * @param {Partial<import("cssopt/wasm").Sizes>} before
 * @param {Partial<import("cssopt/wasm").Sizes>} after a size that is absent is not known yet
 */
export function showSizes(before, after) {
  const bytes = (/** @type {number | undefined} */ size) => (size === undefined ? "…" : count(size));
  const tiles = /** @type {const} */ (["raw", "gzip", "brotli"]).map(name => {
    const [from, to] = [before[name], after[name]];
    const saved = before.raw && from && to !== undefined ? (100 * (from - to)) / from : undefined;
    const percent = saved === undefined ? "" : signed(saved, `${Math.abs(saved).toFixed(1)}%`);
    return element(
      "div",
      { id: name },
      element("dt", {}, name, element("span", { className: saved && saved > 0 ? "saved" : "" }, percent)),
      element("dd", {}, element("span", {}, `${bytes(from)} → `), element("b", {}, `${bytes(to)}\u00a0B`)),
    );
  });
  byId("sizes").replaceChildren(...tiles);
}

/**
 * A row that leads to a place in the input.
 * @param {Place} place
 * @param {(place: Place) => void} goTo
 * @param {Node[]} children
 */
function row(place, goTo, ...children) {
  const label = element("span", { className: "place" }, `${place.line}:${place.column}`);
  return element("button", { type: "button", className: "row", onclick: () => goTo(place) }, label, ...children);
}

/**
 * @param {import("cssopt/wasm").Change} change
 * @param {(place: Place) => void} goTo
 */
function changeRow(change, goTo) {
  const cut = (/** @type {string} */ text) => (text.length > LONGEST_EXAMPLE ? `${text.slice(0, LONGEST_EXAMPLE)}…` : text);
  const after = change.after ? [" → ", element("ins", {}, cut(change.after))] : [];
  return row(change, goTo, element("code", {}, element("del", {}, cut(change.before)), ...after));
}

/** The passes whose changes are unfolded. They stay so from one edit to the next. */
const unfolded = new Set();

/**
 * @param {import("./worker.js").PassChanges[] | string} groups or why there are none
 * @param {Pass[]} passes
 * @param {(place: Place) => void} goTo
 */
export function showChanges(groups, passes, goTo) {
  if (typeof groups === "string" || groups.length === 0) {
    setCount("changes", "");
    byId("changes").replaceChildren(note(typeof groups === "string" ? groups : "No pass has changed anything."));
    return;
  }
  const most = Math.max(1, groups[0].saved);
  const sections = groups.map(({ pass, saved, count: total, examples }) => {
    const bar = element("span", { className: "share" });
    bar.style.setProperty("--share", `${(100 * Math.max(0, saved)) / most}%`);
    const summary = element(
      "summary",
      {},
      element("b", {}, pass),
      element("span", { className: "summary" }, passes.find(({ name }) => name === pass)?.summary ?? ""),
      bar,
      element("span", { className: "bytes" }, signed(saved, `${count(Math.abs(saved))} B`)),
    );
    const section = element("details", { open: unfolded.has(pass) }, summary);
    const fill = () => {
      if (!section.open || section.children.length > 1) return;
      section.append(...examples.map(change => changeRow(change, goTo)));
      if (total === 0) section.append(note("This pass works on the stylesheet as a whole."));
      if (total > examples.length) section.append(note(`And ${count(total - examples.length)} more.`));
    };
    section.ontoggle = () => {
      unfolded[section.open ? "add" : "delete"](pass);
      fill();
    };
    fill();
    return section;
  });
  setCount("changes", count(groups.length));
  byId("changes").replaceChildren(...sections);
}

/**
 * @param {import("cssopt/wasm").Finding[] | undefined} findings none if the input could not be checked
 * @param {number} more how many are left out
 * @param {(place: Place) => void} goTo
 */
export function showFindings(findings, more, goTo) {
  const rows = (findings ?? []).map(finding =>
    row(
      finding,
      goTo,
      element("span", { className: `severity ${finding.severity}` }, finding.severity),
      // A message quotes CSS in backticks.
      element("span", { className: "message" }, ...finding.message.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part))),
      element("span", { className: "kind" }, finding.code),
    ),
  );
  const last = !findings ? "The input was not checked." : more ? `And ${count(more)} more.` : rows.length ? "" : "No faults found.";
  setCount("findings", rows.length ? count(rows.length + more) : "", findings?.some(it => it.severity === "error") ? "error" : "warning");
  byId("findings").replaceChildren(...rows, last && note(last));
}

/**
 * @param {Pass} pass
 * @param {Settings["preset"]} preset
 */
export const isInPreset = (pass, preset) => PRESETS.indexOf(pass.preset) <= PRESETS.indexOf(preset);

/**
 * Draws a checkbox for each pass, which `showPassChoices` then sets.
 * @param {Pass[]} passes
 * @param {(pass: Pass, isOn: boolean) => void} toggle
 * @param {() => void} reset
 */
export function showPasses(passes, toggle, reset) {
  const boxes = passes.map(pass => {
    const box = element("input", { type: "checkbox", id: `pass-${pass.name}`, onchange: () => toggle(pass, box.checked) });
    return element("label", {}, box, element("b", {}, pass.name), element("span", {}, pass.summary));
  });
  const button = element("button", { type: "button", id: "reset-passes", onclick: reset }, "Reset to the preset");
  byId("passes").replaceChildren(element("div", {}, ...boxes), button);
}

/**
 * @param {Pass[]} passes
 * @param {Settings} settings
 */
export function showPassChoices(passes, { preset, enable, disable }) {
  const running = passes.filter(pass => (isInPreset(pass, preset) || enable.includes(pass.name)) && !disable.includes(pass.name));
  for (const pass of passes) Object.assign(byId(`pass-${pass.name}`), { checked: running.includes(pass) });
  setCount("passes", passes.length ? `${running.length} of ${passes.length}` : "", enable.length + disable.length ? "changed" : "");
}
