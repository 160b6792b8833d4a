//! The comments that protect a part of a stylesheet: `/* cssopt-ignore */`, and those of other tools.

use super::scanner::{Contents, Item, Scanner};

const IGNORE: &str = "cssopt-ignore";

/// What a comment says, without its marks and the space around it.
fn words_of(comment: &str) -> &str {
    comment.trim_matches(['/', '*', '!', ' ', '\t', '\r', '\n', '\x0c'])
}

fn is_ignore_comment(comment: &str) -> bool {
    words_of(comment) == IGNORE
}

/// Follows the items of one list. An ignore comment protects the next item that is no comment.
#[derive(Default)]
pub(crate) struct Protection(bool);

impl Protection {
    pub fn pass_comment(&mut self, comment: &str) {
        self.0 = self.0 || is_ignore_comment(comment);
    }

    /// Passes an item that is no comment, and tells whether it is protected.
    pub fn pass_item(&mut self) -> bool {
        std::mem::take(&mut self.0)
    }

    pub fn covers_next(&self) -> bool {
        self.0
    }
}

/// The stylesheet with its ignore comments disabled, so that the parser reads the rules after them.
/// No offset moves.
pub(crate) fn without_ignore_comments(css: &str) -> String {
    let mut plain = css.to_owned();
    if css.contains(IGNORE) {
        let mut scanner = Scanner::new(css, Contents::Rules);
        while let Ok(Some(item)) = scanner.next_item() {
            if let Item::Comment(span) = item
                && is_ignore_comment(&css[span.clone()])
            {
                plain.replace_range(span.clone(), &css[span].replace('-', " "));
            }
        }
    }
    plain
}

/// What a comment of PurgeCSS protects from purging, or one of Critters from being deferred.
pub(crate) enum PurgeDirective {
    Next,
    Current,
    Start,
    End,
}

impl PurgeDirective {
    /// A quick test that is false for most stylesheets.
    pub fn may_be_in(css: &str) -> bool {
        css.contains("purgecss")
    }

    /// As [`Self::may_be_in`], for [`Self::of_critical`].
    pub fn critical_may_be_in(css: &str) -> bool {
        css.contains("critters:") || css.contains("beasties:")
    }

    pub fn of_critical(comment: &str) -> Option<PurgeDirective> {
        let words: Vec<_> = words_of(comment).split_ascii_whitespace().take(2).collect();
        let ["critters:include" | "beasties:include", rest @ ..] = &words[..] else { return None };
        Some(match rest {
            ["start"] => PurgeDirective::Start,
            ["end"] => PurgeDirective::End,
            _ => PurgeDirective::Next,
        })
    }

    pub fn of(comment: &str) -> Option<PurgeDirective> {
        let words: Vec<_> = words_of(comment).split_ascii_whitespace().take(3).collect();
        match words[..] {
            ["purgecss", "ignore", "current"] => Some(PurgeDirective::Current),
            ["purgecss", "ignore", ..] => Some(PurgeDirective::Next),
            ["purgecss", "start", "ignore"] => Some(PurgeDirective::Start),
            ["purgecss", "end", "ignore"] => Some(PurgeDirective::End),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn protects_one_item_past_other_comments() {
        let mut protection = Protection::default();
        protection.pass_comment("/* see cssopt-ignore */");
        assert!(!protection.covers_next());
        protection.pass_comment("/*! cssopt-ignore */");
        protection.pass_comment("/* why */");
        assert_eq!([protection.pass_item(), protection.pass_item()], [true, false]);
    }

    #[test]
    fn disables_the_comment_and_nothing_else() {
        assert_eq!(
            without_ignore_comments("/*cssopt-ignore!*/a{b:url(cssopt-ignore/c.png)}"),
            "/*cssopt ignore!*/a{b:url(cssopt-ignore/c.png)}"
        );
    }
}
