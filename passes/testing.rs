//! Helpers for the tests of passes. Each also checks that a second run changes nothing.

use crate::minify::minify;
use crate::options::{Options, Preset};

pub(crate) fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

pub(crate) fn safe() -> Options {
    options(|options| options.preset = Preset::Safe)
}

#[track_caller]
pub(crate) fn assert_minifies(input: &str, expected: &str) {
    assert_minifies_with(&Options::default(), input, expected);
}

#[track_caller]
pub(crate) fn assert_unchanged(css: &str) {
    assert_minifies(css, css);
}

#[track_caller]
pub(crate) fn assert_minifies_with(options: &Options, input: &str, expected: &str) {
    assert_eq!(minify(input, options).unwrap().code, expected, "from {input}");
    if !input.contains("cssopt-ignore") {
        assert_eq!(minify(expected, options).unwrap().code, expected, "on a second run");
    }
}

/// For one declaration.
#[track_caller]
pub(crate) fn assert_respells(input: &str, expected: &str) {
    assert_minifies(&format!("a{{{input}}}"), &format!("a{{{expected}}}"));
}

#[track_caller]
pub(crate) fn assert_stays(declaration: &str) {
    assert_respells(declaration, declaration);
}

#[track_caller]
pub(crate) fn assert_respells_for(query: &str, input: &str, expected: &str) {
    let options = options(|options| options.targets = query.parse().unwrap());
    assert_minifies_with(&options, &format!("a{{{input}}}"), &format!("a{{{expected}}}"));
}
