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
  /** Also list what each pass did, in `changes`. That takes one more run for each pass. */
  explain?: boolean;
}

/** A message about a place in a stylesheet. */
export interface Diagnostic {
  message: string;
  /** A lasting name for its kind, such as `"syntax"`, which `ignore` takes. An error may have none. */
  code?: string;
  /** The name of what it reports, such as a property: the `NAME` of an ignored `CODE:NAME`. */
  subject?: string;
  /** `filename`, or a source of `inputSourceMap`. */
  file: string | undefined;
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
  /** The line of the input, cut around the place if it is long. */
  excerpt: string;
}

/** What a pass did at one place. An entry with line 0 sums up the rest of a pass, and has no texts. */
export interface Change {
  /** The name of a pass, or `"lower"`. */
  pass: string;
  /** In the input, from 1. */
  line: number;
  column: number;
  /** The text as the earlier passes left it. */
  before: string;
  /** Empty for what the pass dropped. */
  after: string;
  /** In bytes. Over all changes they add up to what the input lost. */
  saved: number;
}

export interface Result {
  code: string;
  /** The version 3 source map as JSON, if one was asked for. */
  map: string | undefined;
  /** The syntax errors that were recovered from as a browser does, and other things worth a look. */
  warnings: Diagnostic[];
  /** Under `explain`, ordered by pass and then by place. */
  changes?: Change[];
}

/** The stylesheet was refused because of what stands at one place. */
export class CssoptError extends Error {
  private constructor();
  /** The message without its place. */
  reason: string;
  /** Under `strict`, those of the warning. */
  code: string | undefined;
  subject: string | undefined;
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

export interface PurgeOptions extends Options {
  /** The pages, scripts and templates that use the stylesheet. A `name` tells a template from a finished page. */
  content: readonly (string | Uint8Array | { name: string; content: string | Uint8Array })[];
  /** Names to count as used. A regular expression, or a string such as `"/^is-/"`, counts each name that it finds. */
  safelist?: readonly (string | RegExp)[];
  /** The site's other stylesheets. The keyframes, fonts and custom properties that they use stay. */
  stylesheets?: readonly (string | Uint8Array)[];
}

export interface PurgeResult extends Result {
  /** What went, in the order of the source: a selector, a custom property, or an at-rule such as `@keyframes spin`. */
  rejected: { text: string; line: number }[];
}

/** Drops the rules that the content does not use, and minifies the rest. */
export function purge(css: string | Uint8Array, options: PurgeOptions): PurgeResult;

/** As `purge`, off the main thread. Every failure is a rejection. */
export function purgeAsync(css: string | Uint8Array, options: PurgeOptions): Promise<PurgeResult>;

export interface FormatOptions extends Pick<Options, "encoding" | "filename"> {
  /** The spaces per level, from 0 to 16, or a tab. The default is 2. */
  indent?: number | "tab";
}

/** Lays a stylesheet out for reading. Only whitespace and optional semicolons change. */
export function format(css: string | Uint8Array, options?: FormatOptions): { code: string; warnings: Diagnostic[] };

/** With `targets`, each feature that one of them lacks is a warning. */
export type CheckOptions = Pick<Options, "targets" | "ignore" | "styleAttribute" | "encoding" | "filename">;

export interface Finding extends Diagnostic {
  code: string;
  severity: "error" | "warning";
}

/** Finds what browsers reject, in the order of the source. */
export function check(css: string | Uint8Array, options?: CheckOptions): Finding[];

export interface PolicyLists {
  properties?: readonly string[];
  atRules?: readonly string[];
  functions?: readonly string[];
  protocols?: readonly string[];
}

/** It allows only what it lists, unless it extends the default. */
export interface Policy extends PolicyLists {
  extends?: "default";
  comments?: boolean;
  hacks?: boolean;
  /** These win over what is allowed. */
  deny?: PolicyLists;
}

export interface SanitizeOptions extends Pick<Options, "styleAttribute" | "encoding" | "filename"> {
  /** A policy, or the TOML text of one. The default allows ordinary presentation, and no URL. */
  policy?: Policy | string;
}

/** Keeps of untrusted CSS only what the policy allows. `removed` has the reason for each removal. */
export function sanitize(css: string | Uint8Array, options?: SanitizeOptions): { code: string; removed: Diagnostic[] };

/** `targets` are the browsers in which the two must mean the same. They decide which fallbacks count. */
export type DiffOptions = Pick<Options, "targets" | "encoding">;

/** The subject of a difference in one of the stylesheets. */
export interface Occurrence {
  line: number;
  column: number;
  /** The longhand's value, with `!important` if it has that. For a whole rule, its text. */
  value: string;
  /** The shorthand that gives the longhand this value, if one does. */
  shorthand?: string;
}

export interface Difference {
  kind: "added" | "removed" | "changed" | "reordered";
  /** The at-rules around it, outermost first. */
  conditions: string[];
  /** One selector, a keyframe's offset, or the head of an at-rule that is compared as a whole. */
  selector: string;
  /** The longhand. It is empty for a rule that is compared as a whole. */
  property: string;
  before: Occurrence | null;
  after: Occurrence | null;
  /** Why it is listed, where the values do not show that. */
  note?: string;
  /** After a change of order, what now wins over it. */
  rival?: Difference;
}

/**
 * Lists what two stylesheets may do differently. What cannot be proven the same is a difference.
 * @throws if one is past a limit; the error's `file` is `"before"` or `"after"`
 */
export function diff(before: string | Uint8Array, after: string | Uint8Array, options?: DiffOptions): Difference[];

/** In bytes: as UTF-8, after gzip at level 9, and after brotli at quality 11. */
export interface Sizes {
  raw: number;
  gzip: number;
  brotli: number;
}

/** Measures a text as a server would send it. Brotli takes far longer than minifying. */
export function sizes(css: string): Sizes;

export interface Pass {
  /** As `enable` and `disable` take it. */
  name: string;
  /** The mildest preset that runs it. */
  preset: "safe" | "default" | "aggressive";
  summary: string;
}

/** Every pass, in the order in which they run. */
export function passes(): Pass[];
