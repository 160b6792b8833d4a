//! Keeps the classes that CSS Modules add to an element: with `.a{composes:b}`, using `a` uses `b`.

use rustc_hash::FxHashMap;

use crate::model::escapes::unescape;
use crate::model::{Declaration, Kind, Part, Rule, Stylesheet, walk};
use crate::syntax::tokenize;

/// The classes that each class composes. `None` stands for a selector that is no single class.
#[derive(Clone, Debug, Default)]
pub(super) struct Compositions(FxHashMap<Option<String>, Vec<String>>);

impl Compositions {
    pub fn of(sheet: &Stylesheet) -> Compositions {
        let mut found = Compositions::default();
        walk(&sheet.rules, &mut |rule| {
            let declarations = rule.declarations().iter().map(|it| &sheet.declarations[it.id]);
            let composed: Vec<String> = declarations.flat_map(composed_by).collect();
            let composers = match rule {
                _ if composed.is_empty() => return,
                Rule::Style(rule) => Vec::from_iter(rule.selectors.iter().map(|placed| {
                    match sheet.selectors[placed.id].parts().as_deref() {
                        Some([Part::Class(name)]) => Some(unescape(name).into_owned()),
                        _ => None,
                    }
                })),
                _ => vec![None],
            };
            for composer in composers {
                found.0.entry(composer).or_default().extend_from_slice(&composed);
            }
        });
        found
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn merge(&mut self, other: Compositions) {
        for (composer, composed) in other.0 {
            self.0.entry(composer).or_default().extend(composed);
        }
    }

    /// The classes that a used one composes, directly or through others.
    pub fn composed(mut self, is_used: impl Fn(&str) -> bool) -> Vec<String> {
        let used = self.0.extract_if(|class, _| class.as_deref().is_none_or(&is_used));
        let mut pending: Vec<String> = used.flat_map(|(_, composed)| composed).collect();
        let mut classes = Vec::new();
        while let Some(class) = pending.pop() {
            pending.extend(self.0.remove(&Some(class.clone())).into_iter().flatten());
            classes.push(class);
        }
        classes
    }
}

/// `a` and `b` for `composes:a b from "c.css"`.
fn composed_by(declaration: &Declaration) -> Vec<String> {
    // One that is kept as written has no name of its own.
    let Some(rest) = declaration.text.strip_prefix("composes") else { return Vec::new() };
    let tokens = tokenize(rest);
    let names =
        tokens.iter().filter(|token| token.kind == Kind::Ident && !token.is_keyword("from"));
    names.map(|token| token.name().into_owned()).collect()
}
