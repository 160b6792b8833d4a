//! What can be wrong with a stylesheet's syntax, before it has a line and a column.

use crate::diagnostic::{Code, Topic};

/// A syntax error that browsers recover from, at a byte offset of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub kind: ProblemKind,
    pub at: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProblemKind {
    UnclosedBlock,
    UnclosedBracket,
    UnclosedComment,
    UnclosedString,
    BadUrl,
    StrayClose,
    StraySemicolon,
    ByteOrderMark,
    LineComment,
    MissingBlock,
    NotADeclaration,
    MissingValue,
    MissingSemicolon,
    BadSelector,
    MisplacedImport,
    Template,
    Sass,
    Less,
}

impl ProblemKind {
    pub fn topic(self) -> Topic {
        Code::Syntax.about(match self {
            Self::MisplacedImport => return Code::MisplacedImport.into(),
            Self::UnclosedBlock => "unclosed-block",
            Self::UnclosedBracket => "unclosed-bracket",
            Self::UnclosedComment => "unclosed-comment",
            Self::UnclosedString => "unclosed-string",
            Self::BadUrl => "bad-url",
            Self::StrayClose => "stray-close",
            Self::StraySemicolon => "stray-semicolon",
            Self::ByteOrderMark => "byte-order-mark",
            Self::LineComment => "line-comment",
            Self::MissingBlock => "missing-block",
            Self::NotADeclaration => "not-a-declaration",
            Self::MissingValue => "missing-value",
            Self::MissingSemicolon => "missing-semicolon",
            Self::BadSelector => "bad-selector",
            Self::Template => "template",
            Self::Sass => "sass",
            Self::Less => "less",
        })
    }

    pub fn message(self) -> &'static str {
        match self {
            Self::UnclosedBlock => "this `{` is never closed; the end of the file closes it",
            Self::UnclosedBracket => {
                "this bracket is never closed, so it swallows the rest of the file"
            }
            Self::UnclosedComment => {
                "this comment is never closed, so it swallows the rest of the file"
            }
            Self::UnclosedString => "this string is not closed before the end of its line",
            Self::BadUrl => "an unquoted url() cannot hold spaces, quotes or `(`; browsers drop it",
            Self::StrayClose => {
                "this bracket closes nothing; browsers drop the rule or declaration it runs into"
            }
            Self::StraySemicolon => "unexpected `;`; browsers drop the rule that follows",
            Self::ByteOrderMark => {
                "a byte-order mark in mid-file, as joining files leaves it, becomes part of what follows, \
                 so browsers do not apply that; remove it"
            }
            Self::LineComment => {
                "`//` is no comment in CSS, as it is in Sass or Less; browsers drop what it runs into"
            }
            Self::MissingBlock => "expected a `{` after this selector",
            Self::NotADeclaration => "expected a declaration such as `name: value`",
            Self::MissingValue => "this declaration has no value",
            Self::MissingSemicolon => {
                "a `;` seems to be missing in this declaration; browsers drop it"
            }
            Self::BadSelector => "this is not a selector; browsers drop its rule",
            Self::MisplacedImport => "browsers ignore an @import that comes after other rules",
            Self::Template => {
                "this looks like a template placeholder; the text around it is kept as written"
            }
            Self::Sass => "this looks like Sass source; compile it to CSS first",
            Self::Less => "this looks like Less source; compile it to CSS first",
        }
    }
}

impl Problem {
    /// Problems are listed by place, after the sign of Sass or Less that may explain them all.
    pub fn rank(&self) -> (bool, usize) {
        (!matches!(self.kind, ProblemKind::Sass | ProblemKind::Less), self.at)
    }
}
