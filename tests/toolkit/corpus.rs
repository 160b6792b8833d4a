//! The printers and the checker on real stylesheets.

use cssopt::{CheckOptions, FormatOptions, Options, Stylesheet};

pub fn corpus() -> Vec<(String, String)> {
    let folder =
        std::env::var("CSSOPT_CORPUS").expect("CSSOPT_CORPUS names a folder of stylesheets");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: std::path::PathBuf| {
        (
            path.file_name().unwrap().to_string_lossy().into(),
            std::fs::read_to_string(&path).unwrap(),
        )
    };
    let files: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "css")).map(read).collect();
    assert!(!files.is_empty());
    files
}

#[test]
#[ignore = "needs CSSOPT_CORPUS"]
fn prints_and_formats_the_corpus_without_loss() {
    let format = |css: &str| cssopt::format(css, &FormatOptions::default()).unwrap().code;
    let minify = |css: &str| cssopt::minify(css, &Options::default()).unwrap().code;
    let mut faults = Vec::new();
    for (name, css) in corpus() {
        let formatted = format(&css);
        let checks = [
            ("exact printing", Stylesheet::parse(&css).unwrap().to_string() == css),
            ("formatting twice", format(&formatted) == formatted),
            ("minifying the formatted text", minify(&formatted) == minify(&css)),
        ];
        faults.extend(
            checks.iter().filter(|check| !check.1).map(|check| format!("{name}: {}", check.0)),
        );
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
#[ignore = "needs CSSOPT_CORPUS"]
fn raises_no_false_alarm_on_three_frameworks() {
    let mut found = Vec::new();
    let is_framework =
        |name: &str| ["bootstrap-5", "bulma", "pico"].iter().any(|it| name.starts_with(it));
    let frameworks = Vec::from_iter(corpus().into_iter().filter(|(name, _)| is_framework(name)));
    assert_eq!(frameworks.len(), 3);
    for (_, css) in frameworks {
        let findings = cssopt::check(&css, &CheckOptions::default()).unwrap();
        found.extend(findings.into_iter().map(|finding| finding.diagnostic.message));
    }
    found.sort();
    found.dedup();
    // Chromium and Firefox both reject these.
    let rejected = ["-bottom", "-left", "-right", "-top", ""]
        .map(|side| format!("`auto` is not a valid value for `padding{side}`"));
    assert_eq!(found, rejected);
}
