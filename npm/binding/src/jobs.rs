//! Each function of the package, from inputs and JSON options to a JSON result.

use std::borrow::Cow;
use std::fmt::Display;

use cssopt::{DecodeOptions, Diagnostic, Error, Measure, Options, Preset, Severity, Targets};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// A string or a `Uint8Array` of the caller's.
pub enum Input {
    Text(String),
    Bytes(Vec<u8>),
}

impl Input {
    /// The text, and the warnings that decoding it gave.
    fn decode(&self, options: &DecodeOptions) -> (Cow<'_, str>, Vec<Diagnostic>) {
        match self {
            Input::Text(text) => (text.into(), Vec::new()),
            Input::Bytes(bytes) => {
                let decoded = cssopt::decode(bytes, options);
                (decoded.text, decoded.warnings)
            }
        }
    }
}

/// The stylesheet that a job wrote, and the rest of its result. A large text is quicker to hand
/// over outside JSON.
type Reply = Result<(String, Value), Failure>;

/// An object with `error` (a place in the input), `invalid` (a wrong option) or `failure`.
struct Failure(Value);

impl Failure {
    fn option(name: impl Display, reason: impl Display) -> Failure {
        Failure(json!({ "invalid": format!("option \"{name}\": {reason}") }))
    }

    fn of_minifying(error: Error, options: &Options) -> Failure {
        match &error {
            Error::UnknownPass(name) if options.enable.contains(name) => {
                Failure::option("enable", error)
            }
            Error::UnknownPass(name) if options.disable.contains(name) => {
                Failure::option("disable", error)
            }
            _ => error.into(),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure(match error.diagnostic() {
            Some(place) => json!({ "error": diagnostic(place) }),
            None => json!({ "failure": error.to_string() }),
        })
    }
}

/// Gives two strings: the stylesheet that the job wrote, if any, and JSON.
pub fn run(job: &str, inputs: &[Input], options: &str) -> Vec<String> {
    let (code, rest) = dispatch(job, inputs, options).unwrap_or_else(|it| (String::new(), it.0));
    vec![code, rest.to_string()]
}

fn dispatch(job: &str, inputs: &[Input], options: &str) -> Reply {
    match (job, inputs) {
        ("minify", [css]) => minify(css, &parse(options)?),
        ("purge", [css, others @ ..]) => purge(css, others, parse(options)?),
        ("format", [css]) => format(css, parse(options)?),
        ("check", [css]) => check(css, parse(options)?),
        ("sanitize", [css]) => sanitize(css, parse(options)?),
        ("diff", [before, after]) => diff([before, after], parse(options)?),
        ("sizes", [Input::Text(css)]) => Ok((String::new(), sizes(css))),
        ("passes", []) => Ok((String::new(), passes())),
        _ => {
            Err(Failure(json!({ "failure": format!("there is no job `{job}` for these inputs") })))
        }
    }
}

fn parse<T: DeserializeOwned>(options: &str) -> Result<T, Failure> {
    // Through a `Value`, so that no message ends in a line and column of text that the caller never saw.
    let value: Value = serde_json::from_str(options)
        .map_err(|error| Failure(json!({ "invalid": format!("the options: {error}") })))?;
    serde_path_to_error::deserialize(value).map_err(|error| {
        let path = error.path().to_string();
        Failure::option(path.trim_start_matches("minify."), error.inner())
    })
}

fn diagnostic(it: &Diagnostic) -> Value {
    let mut object = json!({ "message": it.message, "line": it.line, "column": it.column, "excerpt": it.excerpt });
    for (key, value) in
        [("file", it.file.as_deref()), ("code", it.code()), ("subject", it.subject())]
    {
        if let Some(value) = value {
            object[key] = value.into();
        }
    }
    object
}

fn diagnostics<'a>(list: impl IntoIterator<Item = &'a Diagnostic>) -> Value {
    list.into_iter().map(diagnostic).collect()
}

fn minify(css: &Input, options: &Options) -> Reply {
    let minified = match css {
        Input::Text(text) => cssopt::minify(text, options),
        Input::Bytes(bytes) => cssopt::minify_slice(bytes, options),
    }
    .map_err(|error| Failure::of_minifying(error, options))?;
    let cssopt::Minified { code, map, warnings, changes, .. } = minified;
    let mut rest = json!({ "map": map, "warnings": diagnostics(&warnings) });
    if options.explain {
        rest["changes"] = json!(changes);
    }
    Ok((code, rest))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct PurgeOptions {
    minify: Options,
    safelist: Vec<String>,
    /// The names of the inputs that are content. The site's other stylesheets come after those.
    content_names: Vec<String>,
}

fn purge(css: &Input, others: &[Input], options: PurgeOptions) -> Reply {
    let PurgeOptions { minify: options, safelist, content_names } = options;
    let mut purge = cssopt::Purge::default();
    for (name, content) in content_names.iter().zip(others) {
        match content {
            Input::Text(text) => purge.add_file(name, text.as_bytes()),
            Input::Bytes(bytes) => purge.add_file(name, bytes),
        }
    }
    for entry in safelist {
        purge.safelist(&entry).map_err(|error| Failure::option("safelist", error))?;
    }
    for sheet in others.iter().skip(content_names.len()) {
        let text = sheet.decode(&options.decoding).0;
        purge.add_stylesheet(&text).map_err(|error| Failure::option("stylesheets", error))?;
    }
    let purged = match css {
        Input::Text(text) => purge.minify(text, &options),
        Input::Bytes(bytes) => purge.minify_slice(bytes, &options),
    }
    .map_err(|error| Failure::of_minifying(error, &options))?;
    let rejected: Value =
        purged.rejected.iter().map(|it| json!({ "text": it.text, "line": it.line })).collect();
    let warnings = diagnostics(&purged.warnings);
    let mut rest = json!({ "map": purged.map, "warnings": warnings, "rejected": rejected });
    if options.explain {
        rest["changes"] = json!(purged.changes);
    }
    Ok((purged.code, rest))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FormatOptions {
    decoding: DecodeOptions,
    /// None for a tab.
    spaces: Option<u8>,
}

fn format(css: &Input, FormatOptions { decoding, spaces }: FormatOptions) -> Reply {
    let mut options = cssopt::FormatOptions::default();
    options.indent = spaces.map_or(cssopt::Indent::Tab, cssopt::Indent::Spaces);
    let (text, warnings) = css.decode(&decoding);
    let formatted = cssopt::format(&text, &options)?;
    let warnings = diagnostics(warnings.iter().chain(&formatted.warnings));
    Ok((formatted.code, json!({ "warnings": warnings })))
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
struct CheckOptions {
    decoding: DecodeOptions,
    targets: Targets,
    ignore: Vec<String>,
    style_attribute: bool,
}

fn check(css: &Input, given: CheckOptions) -> Reply {
    let mut options = cssopt::CheckOptions::default();
    options.targets = given.targets;
    options.style_attribute = given.style_attribute;
    options.ignore = given.ignore;
    let (text, mut warnings) = css.decode(&given.decoding);
    warnings.retain(|it| !options.ignore.iter().any(|code| Some(&**code) == it.code()));
    let findings = cssopt::check(&text, &options)?;
    let findings: Value = (warnings.iter().chain(findings.iter().map(|it| &it.diagnostic)))
        .map(|it| {
            let mut finding = diagnostic(it);
            finding["severity"] =
                if it.severity == Severity::Error { "error" } else { "warning" }.into();
            finding
        })
        .collect();
    Ok((String::new(), json!({ "findings": findings })))
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
struct SanitizeOptions {
    decoding: DecodeOptions,
    /// As TOML.
    policy: Option<String>,
    style_attribute: bool,
}

fn sanitize(css: &Input, options: SanitizeOptions) -> Reply {
    let policy = match &options.policy {
        Some(text) => {
            cssopt::Policy::from_toml(text).map_err(|error| match error.diagnostic() {
                Some(place) => Failure::option("policy", &place.message),
                None => Failure::option("policy", error),
            })?
        }
        None => cssopt::Policy::default(),
    };
    let text = css.decode(&options.decoding).0;
    let sanitized = match options.style_attribute {
        true => cssopt::sanitize_style_attribute(&text, &policy)?,
        false => cssopt::sanitize(&text, &policy)?,
    };
    Ok((sanitized.code, json!({ "removed": diagnostics(&sanitized.removed) })))
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct DiffOptions {
    decoding: DecodeOptions,
    targets: Targets,
}

fn diff(sheets: [&Input; 2], given: DiffOptions) -> Reply {
    let mut options = cssopt::DiffOptions::default();
    options.targets = given.targets;
    let [before, after] = sheets.map(|sheet| sheet.decode(&given.decoding).0);
    Ok((String::new(), json!({ "differences": cssopt::diff(&before, &after, &options)? })))
}

fn sizes(css: &str) -> Value {
    let [raw, gzip, brotli] =
        [Measure::Raw, Measure::Gzip, Measure::Brotli].map(|it| it.size_of(css));
    json!({ "raw": raw, "gzip": gzip, "brotli": brotli })
}

fn passes() -> Value {
    let passes = cssopt::passes().iter().map(|pass| {
        let preset = match pass.preset {
            Preset::Safe => "safe",
            Preset::Aggressive => "aggressive",
            _ => "default",
        };
        json!({ "name": pass.name, "preset": preset, "summary": pass.summary })
    });
    json!({ "passes": passes.collect::<Value>() })
}
