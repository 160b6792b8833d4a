// What the user has chosen: as the library's options, as a command line, and as a link's parameters.

/**
 * @typedef {object} Settings
 * @property {"minify" | "beautify"} mode
 * @property {"safe" | "default" | "aggressive"} preset
 * @property {"2" | "4" | "tab"} indent
 * @property {string} targets
 * @property {boolean} lower
 * @property {string[]} enable
 * @property {string[]} disable
 */

export const PRESETS = /** @type {const} */ (["safe", "default", "aggressive"]);

/**
 * What is absent or unknown gets its default.
 * @param {URLSearchParams} parameters
 * @returns {Settings}
 */
export function fromParameters(parameters) {
  /** @type {<const Choice>(name: string, ...choices: Choice[]) => Choice} */
  const choice = (name, ...choices) => choices.find(it => it === parameters.get(name)) ?? choices[0];
  const names = (/** @type {string} */ name) => parameters.get(name)?.split(",").filter(it => /^[a-z][a-z\d-]*$/.test(it)) ?? [];
  return {
    mode: choice("mode", "minify", "beautify"),
    preset: choice("preset", "default", "safe", "aggressive"),
    indent: choice("indent", "2", "4", "tab"),
    targets: parameters.get("targets")?.replace(/\s+/g, " ").trim() ?? "",
    lower: parameters.has("lower"),
    enable: names("enable"),
    disable: names("disable"),
  };
}

/**
 * Only what differs from the defaults.
 * @param {Settings} settings
 */
export function toParameters(settings) {
  const defaults = new Map(Object.entries(fromParameters(new URLSearchParams())));
  const changed = Object.entries(settings).filter(([name, value]) => String(value) !== String(defaults.get(name)));
  return new URLSearchParams(changed.map(([name, value]) => [name, String(value)]));
}

/**
 * @param {Settings} settings
 * @returns {import("cssopt/wasm").Options}
 */
export function toOptions({ preset, targets, lower, enable, disable }) {
  return { preset, targets: targets || undefined, lower, enable, disable };
}

/**
 * One word for a POSIX shell.
 * @param {string} word
 */
const quote = word => (/^[\w.,/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/**
 * @param {Settings} settings
 * @param {string} name the input's file
 */
export function toCommand({ mode, preset, indent, targets, lower, enable, disable }, name) {
  const file = name.startsWith("-") ? `./${name}` : name;
  const words =
    mode === "beautify"
      ? ["fmt", file, indent !== "2" && ["--indent", indent]]
      : [
          "minify",
          file,
          preset !== "default" && `--${preset}`,
          targets !== "" && ["--targets", targets],
          lower && "--lower",
          enable.length > 0 && ["--enable", enable.join()],
          disable.length > 0 && ["--disable", disable.join()],
        ];
  return `cssopt ${words.flatMap(word => word || []).map(quote).join(" ")}`;
}
