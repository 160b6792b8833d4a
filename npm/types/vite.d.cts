import type { Plugin } from "vite" with { "resolution-mode": "import" };
import type { PluginOptions } from "./index.cjs";

interface ViteOptions extends PluginOptions {
  /** Give a warning for each feature that cannot be lowered, in place of one line for all. */
  verbose?: boolean;
  /**
   * Drop the rules that the build's modules, pages and public files never use.
   * `content` has globs of more files, from the root. An array is short for it.
   */
  purge?: boolean | readonly string[] | { content?: readonly string[]; safelist?: readonly (string | RegExp)[] };
}

/** Takes the place of Vite's CSS minifier. */
declare function cssopt(options?: ViteOptions): Plugin[];
export = cssopt;
