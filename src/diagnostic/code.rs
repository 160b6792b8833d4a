//! The codes of warnings and findings, and the patterns that silence them.
//!
//! A code is for good. Each has a row in docs/warnings.md.

macro_rules! codes {
    ($($variant:ident $text:literal,)*) => {
        /// The kind of a warning or finding.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[cfg_attr(not(feature = "cli"), allow(dead_code))]
        pub(crate) enum Code { $($variant,)* }

        const CODES: &[&str] = &[$($text,)*];
    };
}

codes! {
    AssetNotCopied "asset-not-copied",
    BundleDiffers "bundle-differs",
    DataImport "data-import",
    EmptyContent "empty-content",
    Encoding "encoding",
    Integrity "integrity",
    InvalidAtRule "invalid-at-rule",
    InvalidMediaQuery "invalid-media-query",
    InvalidSelector "invalid-selector",
    InvalidValue "invalid-value",
    MisplacedImport "misplaced-import",
    MissingStylesheet "missing-stylesheet",
    NotChanged "not-changed",
    NotCompared "not-compared",
    NotCopied "not-copied",
    NotInlined "not-inlined",
    NotLowered "not-lowered",
    NotRead "not-read",
    Policy "policy",
    Removed "removed",
    SourceMap "source-map",
    Syntax "syntax",
    UnknownAtRule "unknown-at-rule",
    UnknownProperty "unknown-property",
    Unsupported "unsupported",
    UnusedBudget "unused-budget",
}

impl Code {
    pub fn as_str(self) -> &'static str {
        CODES[self as usize]
    }

    /// The message with the code at its end, unless one of the patterns of `ignore` silences it.
    #[cfg(feature = "cli")]
    pub fn label(self, message: &str, ignore: &[String]) -> Option<String> {
        (!Topic::from(self).is_ignored(ignore)).then(|| format!("{message} [{}]", self.as_str()))
    }

    /// The code with the name of what is reported, such as a property, an at-rule or a file.
    pub fn about(self, subject: &str) -> Topic {
        Topic { code: self, subject: Some(bare(subject).into()) }
    }
}

/// A code, and perhaps the `NAME` of `--ignore CODE:NAME`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Topic {
    pub code: Code,
    pub subject: Option<Box<str>>,
}

impl From<Code> for Topic {
    fn from(code: Code) -> Self {
        Topic { code, subject: None }
    }
}

impl Topic {
    /// Whether one of `patterns`, each a `CODE` or a `CODE:NAME`, silences it.
    pub fn is_ignored(&self, patterns: &[String]) -> bool {
        patterns.iter().any(|pattern| match pattern.split_once(':') {
            None => pattern == self.code.as_str(),
            Some((code, name)) => {
                code == self.code.as_str()
                    && self.subject.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(bare(name)))
            }
        })
    }
}

/// `has` for `:has()`, and `apply` for `@apply`.
fn bare(name: &str) -> &str {
    name.trim_start_matches(['@', ':']).trim_end_matches("()")
}

/// Says what is wrong with a pattern that could silence nothing.
pub(crate) fn validate_pattern(pattern: &str) -> Result<(), String> {
    let (code, name) = pattern.split_once(':').map_or((pattern, None), |(a, b)| (a, Some(b)));
    if !CODES.contains(&code) {
        let nearest = CODES.iter().min_by_key(|known| strsim::osa_distance(code, known));
        let nearest = nearest.copied().unwrap_or_default();
        return Err(format!("there is no warning code `{code}`; the nearest is `{nearest}`"));
    }
    match name.map(bare) {
        Some("") => Err(format!("expected a name after `{code}:`")),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_names_a_code_and_perhaps_a_subject() {
        let topic = Code::InvalidSelector.about(":deep()");
        let silences = |pattern: &str| topic.is_ignored(&[pattern.into()]);
        assert!(silences("invalid-selector") && silences("invalid-selector:DEEP"));
        assert!(silences("invalid-selector::deep()"));
        assert!(!silences("invalid-selector:dee") && !silences("invalid-value:deep"));
        assert!(!Topic::from(Code::Encoding).is_ignored(&["encoding:a".into()]));
    }

    #[test]
    fn the_manual_explains_each_code() {
        let manual = include_str!("../../docs/warnings.md");
        for code in CODES {
            assert!(manual.contains(&format!("\n| `{code}` |")), "docs/warnings.md lacks {code}");
        }
    }
}
