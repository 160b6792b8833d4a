import type { Plugin } from "vite" with { "resolution-mode": "import" };
import type { PluginOptions } from "./index.cjs";

interface ViteOptions extends PluginOptions {
  /** Give a warning for each feature that cannot be lowered, in place of one line for all. */
  verbose?: boolean;
}

/** Takes the place of Vite's CSS minifier. */
declare function cssopt(options?: ViteOptions): Plugin[];
export = cssopt;
