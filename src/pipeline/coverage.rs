//! Tests that the tables know what real stylesheets use, since what they lack is never optimized.

use std::collections::BTreeMap;

use crate::model::{DeclarationKind, Scope, SelectorScope, Validity};
use crate::options::{Options, Preset};
use crate::pipeline;

#[test]
#[ignore = "needs CSSOPT_CORPUS"]
fn the_tables_know_nearly_all_of_a_corpus() {
    let folder = std::env::var_os("CSSOPT_CORPUS").expect("CSSOPT_CORPUS names a folder");
    let options = Options { preset: Preset::Safe, ..Options::default() };
    let (mut total, mut unknown) = (0, BTreeMap::<String, usize>::new());
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_none_or(|extension| extension != "css") {
            continue;
        }
        let css = std::fs::read_to_string(path).unwrap();
        let sheet = pipeline::load(&css, &options, Default::default()).unwrap().sheet;
        let declarations = (sheet.declarations.entries().iter())
            .filter(|it| matches!(it.scope, Scope::Style | Scope::Keyframe))
            .filter(|it| it.kind != DeclarationKind::Comment)
            .map(|it| (&it.text, it.validity));
        let selectors = (sheet.selectors.entries().iter())
            .filter(|it| !matches!(it.scope, SelectorScope::Keyframe | SelectorScope::Unknown))
            .map(|it| (&it.text, it.validity));
        for (text, validity) in declarations.chain(selectors) {
            total += 1;
            if validity == Validity::Unproven {
                *unknown.entry(text.to_string()).or_default() += 1;
            }
        }
    }
    // `--nocapture` shows the list. Much of it is rightly there: hacks, and mistakes.
    for (text, files) in &unknown {
        println!("{files} {text}");
    }
    let count: usize = unknown.values().sum();
    assert!(count * 100 < total, "{count} of {total} declarations and selectors are unknown");
}
