//! A complex selector: as parts, for passes that rewrite it, and as a summary, for those that move it.

use std::borrow::Cow;

use compact_str::CompactString;

use super::{Outline, Token, Validity};

/// The place of a rule, which decides how its prelude is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SelectorScope {
    TopLevel,
    /// Inside a style rule: relative to the parent's selectors.
    Nested,
    /// Directly inside `@scope`: relative to the scope's root.
    Scoped,
    /// `from`, `to` or a percentage.
    Keyframe,
    /// Inside an at-rule that nothing is known about, or that holds no rules.
    Unknown,
}

/// Ids, then classes, then elements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Specificity(pub [u16; 3]);

impl Specificity {
    /// Browsers stop counting somewhere above this.
    pub const HIGHEST_SURE_COUNT: u16 = 250;
}

impl std::ops::Add for Specificity {
    type Output = Specificity;

    #[inline]
    fn add(self, other: Specificity) -> Specificity {
        let (Specificity([a, b, c]), Specificity([x, y, z])) = (self, other);
        Specificity([a.saturating_add(x), b.saturating_add(y), c.saturating_add(z)])
    }
}

/// What a selector demands of the element that it styles, as hashes. Zero demands nothing.
///
/// The hashes are a filter and no identity: only a difference proves anything. If `#a` and `#b` had
/// one hash, they would be taken to match one element, and their rules would keep their order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Subject {
    pub element: u32,
    pub id: u32,
    /// [`Subject::NO_PSEUDO_ELEMENT`], or the hash of a pseudo-element that no other name can reach.
    pub pseudo_element: u32,
}

impl Subject {
    pub const NO_PSEUDO_ELEMENT: u32 = 1;

    /// What both demand.
    pub fn or(self, other: Subject) -> Subject {
        let shared = |a: u32, b: u32| if a == b { a } else { 0 };
        Subject {
            element: shared(self.element, other.element),
            id: shared(self.id, other.id),
            pseudo_element: shared(self.pseudo_element, other.pseudo_element),
        }
    }
}

/// A distinct selector in the spelling that is printed, shared by every rule that lists it.
#[derive(Clone, Debug)]
pub(crate) struct Selector {
    pub text: CompactString,
    /// Where its parts are in the text.
    pub outline: Outline,
    pub scope: SelectorScope,
    pub validity: Validity,
    /// Equal for selectors that the same targets accept, as a 64-bit hash; zero when all do.
    pub acceptance: u64,
    /// Without what `&` adds. `None` where browsers may disagree or the selector is not understood.
    pub specificity: Option<Specificity>,
    /// How often the parent's specificity counts: once per `&`, written or implied.
    pub parent_references: u8,
    pub subject: Subject,
}

/// The parts of one complex selector, from left to right.
pub(crate) type ComplexSelector<'a> = Vec<Part<'a>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Combinator {
    Descendant,
    Child,
    NextSibling,
    LaterSibling,
}

/// A simple selector or a combinator. Names are as spelled, escapes included.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Part<'a> {
    Combinator(Combinator),
    /// `&`.
    Parent,
    /// The `svg|`, `*|` or `|` before an element name or `*`, without the bar.
    Namespace(Cow<'a, str>),
    Universal,
    Element(Cow<'a, str>),
    Id(Cow<'a, str>),
    Class(Cow<'a, str>),
    Attribute(Box<Attribute<'a>>),
    PseudoClass(Pseudo<'a>),
    PseudoElement(Pseudo<'a>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Attribute<'a> {
    pub namespace: Option<Cow<'a, str>>,
    pub name: Cow<'a, str>,
    /// The operator, such as `^=`, and the identifier or string after it.
    pub test: Option<(&'static str, Token<'a>)>,
    /// `i` or `s`.
    pub flag: Option<char>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pseudo<'a> {
    pub name: Cow<'a, str>,
    /// Written with one colon: every pseudo-class, and optionally the four oldest pseudo-elements.
    pub single_colon: bool,
    pub argument: Option<Box<Argument<'a>>>,
}

/// What stands between the parentheses of a pseudo-class or pseudo-element.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Argument<'a> {
    Selectors(Vec<ComplexSelector<'a>>),
    /// `An+B of …`, with the formula also as spelled.
    Nth {
        step: i32,
        offset: i32,
        spelling: String,
        of: Vec<ComplexSelector<'a>>,
    },
    /// What should be selectors or a formula, and is not: `:is(a,1)`. It is printed as its tokens.
    Malformed {
        tokens: Vec<Token<'a>>,
        /// The members of the list that are selectors.
        members: Vec<ComplexSelector<'a>>,
    },
    /// Anything else, such as a language.
    Tokens(Vec<Token<'a>>),
}

impl Attribute<'_> {
    /// All but `=`.
    pub const OPERATORS: [&'static str; 5] = ["~=", "|=", "^=", "$=", "*="];
}

impl<'a> Argument<'a> {
    /// Its tokens, if it is printed as it was read.
    pub fn tokens(&self) -> Option<&[Token<'a>]> {
        match self {
            Argument::Tokens(tokens) | Argument::Malformed { tokens, .. } => Some(tokens),
            _ => None,
        }
    }

    /// Whether it is kept as tokens, with an `&` among them.
    pub fn has_unread_parent(&self) -> bool {
        self.tokens().into_iter().flatten().any(|token| token.contains(&|it| it.is_delim('&')))
    }

    /// A copy that outlives the text it was read from.
    pub fn to_static(&self) -> Argument<'static> {
        let copy_tokens = |tokens: &[Token]| tokens.iter().map(Token::to_static).collect();
        let copy_list = |list: &[ComplexSelector]| {
            list.iter().map(|parts| parts.iter().map(Part::to_static).collect()).collect()
        };
        match *self {
            Argument::Selectors(ref list) => Argument::Selectors(copy_list(list)),
            Argument::Nth { step, offset, ref spelling, ref of } => {
                Argument::Nth { step, offset, spelling: spelling.clone(), of: copy_list(of) }
            }
            Argument::Malformed { ref tokens, ref members } => {
                Argument::Malformed { tokens: copy_tokens(tokens), members: copy_list(members) }
            }
            Argument::Tokens(ref tokens) => Argument::Tokens(copy_tokens(tokens)),
        }
    }
}

impl<'a> Part<'a> {
    pub fn pseudo(&self) -> Option<&Pseudo<'a>> {
        match self {
            Part::PseudoClass(pseudo) | Part::PseudoElement(pseudo) => Some(pseudo),
            _ => None,
        }
    }

    pub fn argument(&self) -> Option<&Argument<'a>> {
        self.pseudo()?.argument.as_deref()
    }

    /// As [`Self::inner_selectors`], and also the selectors of a list that is malformed in part.
    pub fn well_formed_members(&self) -> &[ComplexSelector<'a>] {
        match self.argument() {
            Some(Argument::Malformed { members, .. }) => members,
            _ => self.inner_selectors(),
        }
    }

    /// The selectors among the arguments of a pseudo-class or pseudo-element.
    pub fn inner_selectors(&self) -> &[ComplexSelector<'a>] {
        match self.argument() {
            Some(Argument::Selectors(list) | Argument::Nth { of: list, .. }) => list,
            _ => &[],
        }
    }

    pub fn inner_selectors_mut(&mut self) -> &mut [ComplexSelector<'a>] {
        let (Part::PseudoClass(pseudo) | Part::PseudoElement(pseudo)) = self else {
            return &mut [];
        };
        match pseudo.argument.as_deref_mut() {
            Some(Argument::Selectors(list) | Argument::Nth { of: list, .. }) => list,
            _ => &mut [],
        }
    }

    /// Whether this part or one inside it passes `test`.
    pub fn contains(&self, test: &impl Fn(&Part) -> bool) -> bool {
        test(self) || self.inner_selectors().iter().flatten().any(|part| part.contains(test))
    }

    pub fn is_combinator(&self) -> bool {
        matches!(self, Part::Combinator(_))
    }

    pub fn is_pseudo_element(&self) -> bool {
        matches!(self, Part::PseudoElement(_))
    }

    /// A copy that outlives the text it was read from.
    pub fn to_static(&self) -> Part<'static> {
        let own = |name: &str| Cow::Owned(name.to_owned());
        let copy = |pseudo: &Pseudo| Pseudo {
            name: own(&pseudo.name),
            single_colon: pseudo.single_colon,
            argument: pseudo.argument.as_ref().map(|argument| argument.to_static().into()),
        };
        match self {
            Part::Combinator(combinator) => Part::Combinator(*combinator),
            Part::Parent => Part::Parent,
            Part::Namespace(prefix) => Part::Namespace(own(prefix)),
            Part::Universal => Part::Universal,
            Part::Element(name) => Part::Element(own(name)),
            Part::Id(name) => Part::Id(own(name)),
            Part::Class(name) => Part::Class(own(name)),
            Part::Attribute(attribute) => Part::Attribute(Box::new(Attribute {
                namespace: attribute.namespace.as_deref().map(own),
                name: own(&attribute.name),
                test: attribute.test.as_ref().map(|(operator, it)| (*operator, it.to_static())),
                flag: attribute.flag,
            })),
            Part::PseudoClass(pseudo) => Part::PseudoClass(copy(pseudo)),
            Part::PseudoElement(pseudo) => Part::PseudoElement(copy(pseudo)),
        }
    }
}

impl Pseudo<'_> {
    /// The name in lowercase and without escapes.
    pub fn plain_name(&self) -> Cow<'_, str> {
        super::lowercase(super::escapes::unescape(&self.name))
    }
}
