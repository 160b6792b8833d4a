//! Checks that hold for any text. The fuzz targets use them too.

use std::sync::LazyLock;

use cssopt::{Comments, Measure, Options, Preset, Targets, minify};

fn options(preset: Preset, targets: Option<&str>, lower: bool) -> Options {
    let mut options = Options::default();
    options.preset = preset;
    options.targets = targets.map(|query| Targets::from_query(query).unwrap()).unwrap_or_default();
    options.lower = lower;
    // Raw bytes are what `assert_second_run_is_no_larger` counts.
    options.optimize_for = Measure::Raw;
    options.effort = 1;
    options
}

/// Each preset, without targets and with them. Between them they run every pass.
pub static OPTION_SETS: LazyLock<[Options; 6]> = LazyLock::new(|| {
    let modern = Some("chrome 123, firefox 124, safari 17.4");
    [
        options(Preset::Safe, None, false),
        options(Preset::Default, None, false),
        options(Preset::Aggressive, None, false),
        options(Preset::Default, modern, false),
        options(Preset::Aggressive, modern, false),
        options(Preset::Default, Some("chrome 60, firefox 60, safari 11"), true),
    ]
});

/// Why an invariant says nothing about an input. Tests count these, so that none passes by skipping.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skipped {
    /// The input is past a limit, which is the only way for minifying to fail.
    PastLimit,
    /// How a template is read again is only a guess. `a{ {}}` looks like one once its space is gone.
    Template,
    /// Inside nesting that cannot be flattened, a second run may add a prefixed copy again.
    NotFlattened,
}

fn minified(css: &str, options: &Options) -> Result<String, Skipped> {
    minify(css, options).map(|minified| minified.code).map_err(|error| {
        assert!(error.diagnostic().is_some() && error.to_string().contains("limit"), "{error}");
        Skipped::PastLimit
    })
}

/// The output, if it and the input are both CSS.
fn minified_css(css: &str, options: &Options) -> Result<String, Skipped> {
    let is_template = |text: &str| {
        let warnings = minify(text, &OPTION_SETS[0]).map(|it| it.warnings).unwrap_or_default();
        warnings.iter().any(|warning| warning.message.contains("placeholder"))
    };
    let output = minified(css, options)?;
    if is_template(css) || is_template(&output) { Err(Skipped::Template) } else { Ok(output) }
}

/// The parsed model written out, each rule and declaration on its own line at its own depth.
fn structure(css: &str) -> String {
    let mut options = options(Preset::Safe, None, false);
    options.disable.push("whitespace".into());
    options.comments = Comments::None;
    let text = minified(css, &options).expect("the text was within the limits before");
    text.lines().map(without_inner_spaces).collect()
}

fn without_inner_spaces(line: &str) -> String {
    let indent = line.len() - line.trim_start_matches(' ').len();
    format!("{indent} {}\n", line.replace(' ', ""))
}

/// The safe preset's output is read back as the same rules and declarations, and is not respelled again.
pub fn assert_structure_survives(css: &str) -> Result<(), Skipped> {
    let safe = &OPTION_SETS[0];
    let once = minified_css(css, safe)?;
    assert_eq!(structure(css), structure(&once), "from {css:?} to {once:?}");
    assert_eq!(minified(&once, safe).as_ref(), Ok(&once), "from {css:?}");
    Ok(())
}

pub fn assert_second_run_is_no_larger(css: &str, options: &Options) -> Result<(), Skipped> {
    let once = minified_css(css, options)?;
    let again = minify(&once, options).expect("the output is within the limits");
    if again.warnings.iter().any(|warning| warning.message.contains("nesting of this form")) {
        return Err(Skipped::NotFlattened);
    }
    let twice = again.code;
    assert!(twice.len() <= once.len(), "from {css:?} to {once:?} to {twice:?}");
    Ok(())
}
