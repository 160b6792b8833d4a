//! `diff` on other minifiers' faults, and on real stylesheets beside their output.

use cssopt::{DiffOptions, Options, Preset, diff, minify};

use crate::corpus::corpus;

#[test]
#[ignore = "needs CSSOPT_SUITES"]
fn diff_sees_each_broken_output_of_another_minifier() {
    let folder = std::env::var("CSSOPT_SUITES").expect("CSSOPT_SUITES names a folder");
    let text = std::fs::read_to_string(format!("{folder}/broken-pairs.json")).unwrap();
    let pairs: Vec<serde_json::Value> = serde_json::from_str(&text).unwrap();
    assert!(!pairs.is_empty());
    for pair in pairs {
        let [before, after] = ["before", "after"].map(|side| pair[side].as_str().unwrap());
        assert!(!diff(before, after, &DiffOptions::default()).unwrap().is_empty(), "{pair}");
    }
}

/// The files of the corpus whose output is not proven the same.
fn unproven(preset: Preset) -> (Vec<String>, usize) {
    let mut options = Options::default();
    options.preset = preset;
    let mut files = corpus();
    // A debug build searches for minutes. `.ci/long/diff` takes every file.
    files.retain(|(_, css)| {
        !cfg!(debug_assertions) || preset != Preset::Aggressive || css.len() < 10_000
    });
    assert!(!files.is_empty());
    let first_difference = |(name, css): &(String, String)| {
        let output = minify(css, &options).unwrap().code;
        let differences = diff(css, &output, &DiffOptions::default()).unwrap();
        differences.first().map(|first| format!("{name}: {first:?}"))
    };
    (files.iter().filter_map(first_difference).collect(), files.len())
}

#[test]
#[ignore = "needs CSSOPT_CORPUS"]
fn diff_proves_the_output_of_the_corpus_the_same() {
    for (preset, percent_allowed) in
        [(Preset::Safe, 0), (Preset::Default, 5), (Preset::Aggressive, 5)]
    {
        let (unproven, count) = unproven(preset);
        assert!(unproven.len() * 100 <= count * percent_allowed, "{preset:?}: {unproven:#?}");
    }
}
