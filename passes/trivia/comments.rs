//! Drops comments, except those that the options keep.
//!
//! A comment that alone holds two tokens apart stays as `/**/`. A link to a source map never stays,
//! since the map is not the output's.

use crate::options::Comments;
use crate::passes::{Context, Pass};

impl Context<'_> {
    /// `is_first` says that the comment opens the file.
    pub fn keeps_comment(&self, comment: &str, is_first: bool) -> bool {
        let policy = if self.runs(Pass::Comments) { self.options.comments } else { Comments::All };
        match policy {
            Comments::None => false,
            _ if is_source_map_link(comment) => false,
            Comments::All => true,
            Comments::First => is_first || is_license(comment),
            Comments::License => is_license(comment),
        }
    }
}

fn is_license(comment: &str) -> bool {
    let has_tag = || {
        memchr::memchr_iter(b'@', comment.as_bytes()).any(|at| {
            comment[at..].starts_with("@license") || comment[at..].starts_with("@preserve")
        })
    };
    // `/*!*/` says nothing. It is there to keep other minifiers from dropping a space.
    (comment.starts_with("/*!") && comment != "/*!*/") || has_tag()
}

fn is_source_map_link(comment: &str) -> bool {
    let link = comment.strip_prefix("/*#").or_else(|| comment.strip_prefix("/*@"));
    link.is_some_and(|link| link.trim_ascii_start().starts_with("sourceMappingURL="))
}

#[cfg(test)]
mod tests {
    use crate::options::Comments;
    use crate::passes::testing::{assert_minifies, assert_minifies_with, options};

    const CSS: &str =
        "/* one *//*! two */a{/* three */top:1px}/* @license four *//*# sourceMappingURL=a.map */";

    #[test]
    fn keeps_what_each_policy_names() {
        let with = |comments| options(|options| options.comments = comments);
        assert_minifies(CSS, "/*! two */a{top:1px}/* @license four */");
        assert_minifies_with(
            &with(Comments::First),
            CSS,
            "/* one *//*! two */a{top:1px}/* @license four */",
        );
        assert_minifies_with(
            &with(Comments::All),
            CSS,
            "/* one *//*! two */a{/* three */top:1px}/* @license four */",
        );
        assert_minifies_with(&with(Comments::None), CSS, "a{top:1px}");
    }

    #[test]
    fn leaves_a_protected_rule_or_declaration_as_written() {
        assert_minifies(
            "/* cssopt-ignore */\na { top: 0px }\nb { top: 1px }",
            "a { top: 0px }b{top:1px}",
        );
        assert_minifies("a { top: 1px; /* cssopt-ignore */ top : 0px; }", "a{top:1px;top : 0px}");
    }
}
