/** The options that the plugins take too. */
export interface PluginOptions {
  /** Which passes run. Every preset keeps the styles that each element computes. */
  preset?: "safe" | "default" | "aggressive";
  /** Short for `preset: "safe"`. */
  safe?: boolean;
  /** Short for `preset: "aggressive"`. */
  aggressive?: boolean;
  /** The size that the aggressive preset makes smallest. The default is `"brotli"`. */
  optimizeFor?: "brotli" | "gzip" | "raw";
  /** How long the aggressive preset searches, from 1 to 9. The default is 5. */
  effort?: number;
  /** Passes to run although the preset does not. `npx cssopt passes` lists them. */
  enable?: readonly string[];
  /** Passes not to run. */
  disable?: readonly string[];
  /** Which comments stay. The default is `"license"`. */
  comments?: "license" | "first" | "all" | "none";
  /** What is written after each rule. The default is `"none"`. */
  afterRule?: "none" | "space" | "newline";
  /** The browsers that the output must work in, as a browserslist query. */
  targets?: string | readonly string[];
  /** Also rewrite syntax that a target lacks, and add the vendor prefixes that it needs. */
  lower?: boolean;
  /** Fail at the first warning. */
  strict?: boolean;
  /** The warnings to leave out, each as `CODE` or `CODE:NAME`. */
  ignore?: readonly string[];
  /** The encoding of bytes that have neither a byte-order mark nor `@charset`. */
  encoding?: string;
}

export interface Options extends PluginOptions {
  /** The input is a bare list of declarations, as in a `style` attribute. */
  styleAttribute?: boolean;
  /** The name of the input in warnings and in the source map. No file is read. */
  filename?: string;
  /** Make a source map. `"inline"` also embeds it in `code`; `"hidden"` is the same as `true`. */
  sourceMap?: boolean | "inline" | "hidden";
  /** The input's own map, as JSON or parsed. The new map and the warnings then lead to its sources. */
  inputSourceMap?: string | object;
}

/** A message about a place in a stylesheet. */
export interface Diagnostic {
  message: string;
  /** `filename`, or a source of `inputSourceMap`. */
  file: string | undefined;
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
  /** The line of the input, cut around the place if it is long. */
  excerpt: string;
}

export interface Result {
  code: string;
  /** The version 3 source map as JSON, if one was asked for. */
  map: string | undefined;
  /** The syntax errors that were recovered from as a browser does, and other things worth a look. */
  warnings: Diagnostic[];
}

/** The stylesheet was refused because of what stands at one place. */
export class CssoptError extends Error {
  private constructor();
  /** The message without its place. */
  reason: string;
  file: string | undefined;
  line: number;
  column: number;
  excerpt: string;
}

/**
 * Minifies a stylesheet. Bytes are decoded as a browser decodes them.
 * @throws if an option is wrong, if the input is past a limit, and under `strict` at a warning
 */
export function minify(css: string | Uint8Array, options?: Options): Result;

/** As `minify`, off the main thread. Every failure is a rejection. */
export function minifyAsync(css: string | Uint8Array, options?: Options): Promise<Result>;
