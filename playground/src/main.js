// The page's state, and what each event does to it.
import { byId, connectTabs, toast } from "./dom.js";
import { Editor } from "./editor.js";
import { connectFiles, copy, download } from "./files.js";
import { fromFragment, toFragment } from "./link.js";
import { isInPreset, showChanges, showFindings, showPassChoices, showPasses, showSizes } from "./panels.js";
import { Runner } from "./runner.js";
import { SAMPLE } from "./sample.js";
import { fromParameters, toCommand } from "./settings.js";

/** @typedef {import("cssopt/wasm").Finding} Finding */
/** @typedef {Partial<import("cssopt/wasm").Sizes>} Sizes */

const DEFAULT_NAME = "input.css";
/** The pause in typing after which the work starts, in milliseconds. Each megabyte of input adds as much again. */
const TYPING_PAUSE = 120;
/** Safari allows a page 100 changes of its address in 30 seconds. */
const ADDRESS_PAUSE = 400;
/** A longer input goes into a link only on request, since an address of that length slows the browser. */
const LONGEST_IN_ADDRESS = 100_000;

const state = {
  settings: fromParameters(new URLSearchParams()),
  name: DEFAULT_NAME,
  /** The output, exactly: the editor would change its line ends. */
  code: "",
  /** @type {import("cssopt/wasm").Pass[]} */
  passes: [],
  /** @type {{ findings: Finding[], more: number } | undefined} */
  checked: { findings: [], more: 0 },
  /** @type {import("cssopt/wasm").Diagnostic[]} */
  warnings: [],
  /** @type {Sizes} */
  before: {},
  /** @type {Sizes} */
  after: {},
};

/** @type {Record<"typing" | "address", ReturnType<typeof setTimeout> | undefined>} */
const timers = { typing: undefined, address: undefined };

const form = /** @type {HTMLFormElement} */ (byId("options"));
const input = new Editor(byId("input"), "Input stylesheet", afterTyping);
const output = new Editor(byId("output"), "Output stylesheet");
const goTo = input.goTo.bind(input);

const transformer = new Runner("transform", {
  start() {
    const { mode, preset } = state.settings;
    setBusy(mode === "minify" && preset === "aggressive" ? "Searching…" : "Working…");
    byId("changes").ariaBusy = "true";
  },
  part(part) {
    if ("code" in part) {
      showResult(part.code, part.warnings);
    } else {
      showChanges(part.changes ?? "Beautifying changes only whitespace and optional semicolons.", state.passes, goTo);
      byId("changes").ariaBusy = "false";
    }
  },
  fail({ message, line, column }) {
    showResult("", [], line ? `Line ${line}, column ${column}: ${message}` : message);
    showChanges("There is no output.", state.passes, goTo);
    byId("changes").ariaBusy = "false";
  },
});

const checker = new Runner("check", { part: showChecked, fail: () => showChecked(undefined) });
const measurers = { before: measurer("before"), after: measurer("after") };

const lister = new Runner("passes", {
  part(passes) {
    state.passes = passes;
    showPasses(passes, togglePass, () => choose({ enable: [], disable: [] }));
    showPassChoices(passes, state.settings);
  },
  fail: ({ message }) => toast(message),
});

/** @param {"before" | "after"} side */
function measurer(side) {
  const show = (/** @type {Sizes} */ sizes) => {
    state[side] = sizes;
    showSizes(state.before, byId("error").hidden ? state.after : {});
  };
  let text = "";
  // Brotli takes seconds on a large text, so the raw size does not wait for it.
  const runner = new Runner("sizes", { start: () => show({ raw: new Blob([text]).size }), part: show, fail: ({ message }) => toast(message) });
  return (/** @type {string} */ css) => {
    runner.run((text = css));
    show(state[side]);
  };
}

/** @param {string} status */
function setBusy(status) {
  byId("result").ariaBusy = "true";
  byId("status").textContent = status;
  for (const id of ["copy", "download"]) byId(id).toggleAttribute("disabled", true);
}

/**
 * @param {string} code
 * @param {import("cssopt/wasm").Diagnostic[]} warnings
 * @param {string} [error]
 */
function showResult(code, warnings, error = "") {
  if (code !== state.code) output.text = state.code = code;
  state.warnings = warnings;
  byId("result").ariaBusy = "false";
  byId("status").textContent = "";
  Object.assign(byId("error"), { textContent: error, hidden: !error });
  for (const id of ["copy", "download"]) byId(id).toggleAttribute("disabled", !code);
  measurers.after(code);
  showChecked(state.checked);
}

/**
 * Shows the findings of `check`, and with them the minifier's warnings about other places.
 * @param {typeof state.checked} checked
 */
function showChecked(checked) {
  state.checked = checked;
  const places = new Set(checked?.findings.map(({ line, column }) => `${line}:${column}`));
  const others = state.warnings.filter(({ line, column }) => !places.has(`${line}:${column}`));
  const findings = checked?.findings
    .concat(others.map(warning => ({ code: "", ...warning, severity: "warning" })))
    .sort((a, b) => a.line - b.line || a.column - b.column);
  input.mark(findings ?? []);
  showFindings(findings, checked?.more ?? 0, goTo);
}

/** A result for older text would put its findings at the wrong places, so the work on it ends at once. */
function afterTyping() {
  transformer.cancel();
  checker.cancel();
  clearTimeout(timers.typing);
  timers.typing = setTimeout(update, TYPING_PAUSE * (1 + input.length / 1e6));
}

/** Shows the settings, and starts whatever work they or the input have outdated. */
function update() {
  clearTimeout(timers.typing);
  const { settings, name, passes } = state;
  for (const part of form.querySelectorAll("[data-mode]")) part.toggleAttribute("hidden", part.getAttribute("data-mode") !== settings.mode);
  byId("name").textContent = name === DEFAULT_NAME ? "" : name;
  byId("command").textContent = toCommand(settings, name);
  showPassChoices(passes, settings);

  const css = input.text;
  transformer.run(css, settings);
  checker.run(css, settings.targets);
  measurers.before(css);
  clearTimeout(timers.address);
  timers.address = setTimeout(async () => {
    const timer = timers.address;
    const address = await link(css.length > LONGEST_IN_ADDRESS ? SAMPLE : css);
    if (timer === timers.address) history.replaceState(null, "", address);
  }, ADDRESS_PAUSE);
}

/** @param {string} css */
async function link(css) {
  const fragment = await toFragment(state.settings, css === SAMPLE ? undefined : css);
  if (fragment === undefined) throw new Error("This stylesheet is too large for a link.");
  return Object.assign(new URL(location.href), { hash: fragment }).href;
}

/** @param {Partial<import("./settings.js").Settings>} changes */
function choose(changes) {
  state.settings = { ...state.settings, ...changes };
  update();
}

/**
 * @param {import("cssopt/wasm").Pass} pass
 * @param {boolean} isOn
 */
function togglePass(pass, isOn) {
  const [enable, disable] = [state.settings.enable, state.settings.disable].map(names => names.filter(name => name !== pass.name));
  if (isOn !== isInPreset(pass, state.settings.preset)) (isOn ? enable : disable).push(pass.name);
  choose({ enable, disable });
}

/**
 * @param {string} css
 * @param {string} [name]
 */
function open(css, name = DEFAULT_NAME) {
  state.name = name;
  input.text = css;
  input.rewind();
  update();
}

async function openLink() {
  clearTimeout(timers.address);
  const { settings, css, isDamaged } = await fromFragment(location.hash);
  if (isDamaged) toast("The stylesheet in this link is damaged, so this is the sample.");
  state.settings = settings;
  for (const name of /** @type {const} */ (["mode", "preset", "indent", "targets"])) form[name].value = settings[name];
  form.lower.checked = settings.lower;
  open(css ?? SAMPLE);
}

form.onsubmit = event => event.preventDefault();
form.oninput = ({ target }) => {
  const { enable, disable } = state.settings;
  const fields = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
  state.settings = { ...fromParameters(new URLSearchParams(fields)), enable, disable };
  if (target === form.targets) afterTyping();
  else update();
};
byId("sample").onclick = () => open(SAMPLE);
byId("clear").onclick = () => {
  open("");
  input.focus();
};
byId("copy").onclick = () => copy(state.code, "the output");
byId("copy-command").onclick = () => copy(toCommand(state.settings, state.name), "the command");
byId("share").onclick = () => copy(link(input.text), "a link to this input and these options");
byId("download").onclick = () =>
  download(state.code, state.name.replace(/(\.min)?(\.css)?$/i, state.settings.mode === "minify" ? ".min.css" : ".css"));
addEventListener("hashchange", openLink);
connectFiles(open);
connectTabs(/** @type {Element} */ (document.querySelector("[role=tablist]")));
lister.run();
openLink();
