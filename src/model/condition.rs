//! The conditions of `@media`, `@supports` and `@container`, which share `not`, `and` and `or`.

use compact_str::CompactString;

use super::Token;

/// `(a) and (not (b))`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Condition<'a> {
    Test(Test<'a>),
    Not(Box<Condition<'a>>),
    /// Two or more operands.
    And(Vec<Condition<'a>>),
    Or(Vec<Condition<'a>>),
    /// The outer pair in `((a) or (b))`. It changes no meaning, but level 3 of `@media` lacks it.
    Parenthesized(Box<Condition<'a>>),
}

/// A part of a condition that holds no other. A function is kept as its whole token.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Test<'a> {
    /// In `@media` and `@container`.
    Feature(FeatureTest<'a>),
    /// `(display:grid)` in `@supports`.
    Declaration { name: Token<'a>, value: Vec<Token<'a>> },
    /// `selector(a>b)` in `@supports`.
    Selector(Token<'a>),
    /// `font-format(woff2)` in `@supports`.
    FontFormat(Token<'a>),
    /// `font-tech(variations)` in `@supports`.
    FontTech(Token<'a>),
    /// `at-rule(@layer)` in `@supports`.
    AtRule(Token<'a>),
    /// Parentheses or a function around anything else: the standard's `<general-enclosed>`.
    /// `style()` and `scroll-state()` in `@container` are among them, since nothing here evaluates them.
    Unknown(Token<'a>),
}

/// `(color)`, `(min-width:1px)`, `(1px<width<2px)`, or the `(--name)` of a custom media query.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FeatureTest<'a> {
    /// The name as written.
    pub name: Token<'a>,
    /// The name in lowercase, without escapes and without the `min-` or `max-` before a colon.
    pub feature: CompactString,
    /// Each is read with the feature on the left: `1px<width` is `Greater` than `1px`.
    pub comparisons: Vec<(Comparison, Vec<Token<'a>>)>,
    /// Written with `<`, `>` or `=`.
    pub is_range_form: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Less,
    LessOrEqual,
    Equal,
    GreaterOrEqual,
    Greater,
}

/// `not screen and (color)`. It has a type, a condition or both.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MediaQuery<'a> {
    pub modifier: Option<Modifier>,
    pub media_type: Option<Token<'a>>,
    pub condition: Option<Condition<'a>>,
}

/// The word before a media type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Modifier {
    Not,
    Only,
}

/// `sidebar (width>1px)`. It has a name, a condition or both.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ContainerQuery<'a> {
    pub name: Option<Token<'a>>,
    pub condition: Option<Condition<'a>>,
}

/// One of the queries that commas separate.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ListEntry<'a, Query> {
    /// As written, so that an entry that no pass changes is printed as it was read.
    pub tokens: Vec<Token<'a>>,
    /// `None` if it is malformed.
    pub query: Option<Query>,
}

/// It matches if it is empty or any entry does. A malformed entry does not, and spoils no other.
pub(crate) type MediaQueryList<'a> = Vec<ListEntry<'a, MediaQuery<'a>>>;

/// A malformed entry makes the whole rule invalid.
pub(crate) type ContainerQueryList<'a> = Vec<ListEntry<'a, ContainerQuery<'a>>>;

impl<'a> Condition<'a> {
    /// The conditions directly inside this one.
    pub fn operands(&self) -> &[Condition<'a>] {
        match self {
            Condition::Test(_) => &[],
            Condition::Not(inner) | Condition::Parenthesized(inner) => std::slice::from_ref(inner),
            Condition::And(operands) | Condition::Or(operands) => operands,
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Condition<'a>] {
        match self {
            Condition::Test(_) => &mut [],
            Condition::Not(inner) | Condition::Parenthesized(inner) => std::slice::from_mut(inner),
            Condition::And(operands) | Condition::Or(operands) => operands,
        }
    }

    /// Calls `visit` on this condition and on each one inside it, outer ones first.
    pub fn walk<'c>(&'c self, visit: &mut impl FnMut(&'c Condition<'a>)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }

    /// Whether this condition or one inside it passes `test`.
    pub fn contains(&self, test: &impl Fn(&Condition<'a>) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.contains(test))
    }
}

impl Comparison {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Equal => "=",
            Self::GreaterOrEqual => ">=",
            Self::Greater => ">",
        }
    }

    /// The same with its sides swapped: `a<b` is `b>a`.
    pub fn mirrored(self) -> Comparison {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Equal => Self::Equal,
            Self::GreaterOrEqual => Self::LessOrEqual,
            Self::Greater => Self::Less,
        }
    }

    /// The one that holds wherever this does not. `=` has none.
    pub fn negated(self) -> Option<Comparison> {
        match self {
            Self::Less => Some(Self::GreaterOrEqual),
            Self::LessOrEqual => Some(Self::Greater),
            Self::Equal => None,
            Self::GreaterOrEqual => Some(Self::Less),
            Self::Greater => Some(Self::LessOrEqual),
        }
    }

    /// `>` and `>=`.
    pub fn is_lower_bound(self) -> bool {
        matches!(self, Self::Greater | Self::GreaterOrEqual)
    }

    /// `<` and `<=`.
    pub fn is_upper_bound(self) -> bool {
        matches!(self, Self::Less | Self::LessOrEqual)
    }

    /// Whether it holds for equal sides.
    pub fn is_inclusive(self) -> bool {
        !matches!(self, Self::Less | Self::Greater)
    }
}

impl Modifier {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Not => "not",
            Self::Only => "only",
        }
    }
}
