//! Checks a list of media queries.

use super::Checker;
use crate::diagnostic::Code;
use crate::knowledge::{Feature, media_feature_names, media_feature_support};
use crate::model::{Condition, FeatureTest, Kind, ListEntry, Test, Token};
use crate::syntax::parse_media_queries;
use crate::toolkit::Node;
use crate::toolkit::media::{feature_type, is_well_typed};
use crate::toolkit::suggest::{hint, quoted};

const CODE: Code = Code::InvalidMediaQuery;

/// All but the first three are valid and match nothing.
const MEDIA_TYPES: [&str; 11] = [
    "all",
    "screen",
    "print",
    "aural",
    "braille",
    "embossed",
    "handheld",
    "projection",
    "speech",
    "tty",
    "tv",
];

impl Checker<'_> {
    pub(super) fn media_queries(&mut self, node: Node, tokens: &[Token]) {
        for ListEntry { tokens, query } in parse_media_queries(tokens.to_vec()) {
            let at = self.place(node, &tokens);
            let Some(query) = query else {
                self.error(
                    CODE.into(),
                    at,
                    "this media query is malformed, so it never matches".into(),
                );
                continue;
            };
            if let Some(token) = &query.media_type {
                let name = token.name().to_ascii_lowercase();
                if !MEDIA_TYPES.contains(&&*name) && !name.starts_with("amzn-") {
                    let hint = hint(&name, "", MEDIA_TYPES.into_iter());
                    let at = self.place(node, std::slice::from_ref(token));
                    self.error(
                        CODE.about(&name),
                        at,
                        format!("unknown media type {}{hint}", quoted(&name)),
                    );
                }
            }
            let Some(condition) = query.condition else { continue };
            condition.walk(&mut |condition| match condition {
                Condition::Test(Test::Feature(test)) => self.media_test(node, test),
                Condition::Or(_) => {
                    self.require(node, at, Feature::MediaOr.support(), "`or` in a media query")
                }
                Condition::Test(Test::Unknown(token)) => {
                    let at = self.place(node, std::slice::from_ref(token));
                    self.error(
                        CODE.into(),
                        at,
                        "expected a media feature such as `(min-width: 30em)`".into(),
                    );
                }
                _ => {}
            });
        }
    }

    fn media_test(&mut self, node: Node, test: &FeatureTest) {
        let name = test.name.name().to_ascii_lowercase();
        let at = self.place(node, std::slice::from_ref(&test.name));
        // A vendor's feature, or the `--name` of a custom query.
        if name.starts_with('-') || test.feature.starts_with('-') {
            return;
        }
        let (support, kind) = (media_feature_support(&name), feature_type(&test.feature));
        let is_bare_bound =
            kind.is_none() && (name.starts_with("min-") || name.starts_with("max-"));
        match kind {
            Some(kind) if !is_well_typed(test) => {
                let compares = test.is_range_form || name != test.feature;
                let wanted =
                    if compares && !kind.is_range() { "no range".into() } else { kind.describe() };
                // Chromium lets `(aspect-ratio: 4px)` through.
                let is_let_through = test.feature.ends_with("aspect-ratio")
                    && test.comparisons.iter().all(
                        |(_, value)| matches!(&value[..], [only] if only.kind == Kind::Dimension),
                    );
                let report = if is_let_through { Self::warn } else { Self::error };
                return report(
                    self,
                    CODE.about(&name),
                    at,
                    format!("`{}` takes {wanted}", test.feature),
                );
            }
            None if support.is_none() => {
                let hint = hint(&name, "", media_feature_names());
                return self.error(
                    CODE.about(&name),
                    at,
                    format!("unknown media feature {}{hint}", quoted(&name)),
                );
            }
            None if is_bare_bound => {
                return self.error(
                    CODE.about(&name),
                    at,
                    format!("`{name}` needs `:` and a value"),
                );
            }
            _ => {}
        }
        if test.is_range_form {
            self.require(
                node,
                at,
                Feature::MediaRange.support(),
                "the range syntax of media queries",
            );
        }
        if let Some(support) = support {
            self.require(node, at, support, format_args!("`{name}`"));
        }
    }
}
