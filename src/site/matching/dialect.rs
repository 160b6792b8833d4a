//! Hands valid selectors to Servo's crate, which takes any name as a pseudo-class or pseudo-element.

use std::fmt;

use compact_str::CompactString;
use cssparser::{CowRcStr, ParseError, ToCss, Token};
use html5ever::Namespace;
use scraper::selector::{CssLocalName, CssString};
use selectors::parser::{NonTSPseudoClass, ParseRelative, SelectorParseErrorKind};
use selectors::{SelectorImpl, SelectorList};

use crate::cascade::{Grammar, implies_parent};
use crate::model::{ComplexSelector, Part};
use crate::syntax::{parse_selector, selector_to_string};

/// Stands for the selectors of the parent rule, whose matches are remembered.
pub(super) const PARENT: &str = "-cssopt-parent";

#[derive(Clone, Debug, PartialEq)]
pub(in crate::site) struct Css;

impl SelectorImpl for Css {
    type ExtraMatchingData<'a> = ();
    type AttrValue = CssString;
    type Identifier = CssLocalName;
    type LocalName = CssLocalName;
    type NamespaceUrl = Namespace;
    type NamespacePrefix = CssLocalName;
    type BorrowedNamespaceUrl = Namespace;
    type BorrowedLocalName = CssLocalName;
    type NonTSPseudoClass = Pseudo;
    type PseudoElement = Pseudo;
}

/// A pseudo-class or pseudo-element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::site) struct Pseudo {
    /// In lowercase.
    pub name: CompactString,
    /// The identifiers and strings between its parentheses.
    pub arguments: Vec<CompactString>,
}

impl ToCss for Pseudo {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        out.write_str(&self.name)?;
        match self.arguments.as_slice() {
            [] => Ok(()),
            arguments => write!(out, "({})", arguments.join(",")),
        }
    }
}

impl NonTSPseudoClass for Pseudo {
    fn is_active_or_hover(&self) -> bool {
        matches!(&*self.name, "active" | "hover")
    }

    fn is_user_action_state(&self) -> bool {
        self.is_active_or_hover() || self.name.starts_with("focus")
    }
}

impl selectors::parser::PseudoElement for Pseudo {
    fn parses_as_element_backed(&self) -> bool {
        true
    }

    fn accepts_state_pseudo_classes(&self) -> bool {
        true
    }
}

/// How the selectors of one stylesheet are read.
#[derive(Clone, Default)]
pub(in crate::site) struct Dialect {
    /// Only what Chromium accepts is valid. Otherwise every pseudo-class and pseudo-element is.
    is_chromium: bool,
    /// Each prefix with its namespace. The default has none.
    namespaces: Vec<(Option<String>, Namespace)>,
}

impl Dialect {
    pub fn chromium() -> Self {
        Dialect { is_chromium: true, namespaces: Vec::new() }
    }

    /// Takes note of an `@namespace` rule.
    pub fn declare(&mut self, rule: &crate::model::Namespace) {
        self.namespaces.push((rule.prefix.clone(), Namespace::from(&*rule.url)));
    }

    /// The parts that the browser keeps, and the same for Servo. `None` if the selector is invalid.
    pub(super) fn compile<'p>(
        &self,
        parts: &'p [Part<'p>],
        relative: ParseRelative,
    ) -> Option<(ComplexSelector<'p>, SelectorList<Css>)> {
        let declares = |prefix: &str| self.namespace(Some(prefix)).is_some();
        let grammar = Grammar { is_chromium: self.is_chromium, declares: &declares };
        if !grammar.accepts(parts, relative != ParseRelative::No) {
            return None;
        }
        let mut kept = grammar.without_skipped_members(parts);
        // A skipped `&` still keeps one from being implied: `:is(&:unknown,a)`.
        if implies_parent(&kept) && !implies_parent(parts) {
            let end = kept.iter().position(Part::is_pseudo_element).unwrap_or(kept.len());
            kept.splice(end..end, parse_selector(":where(&,*)")?);
        }
        // What Servo cannot read matches nothing, and leaves the rest of its list alone.
        let list = self.parse(&selector_to_string(&kept), relative);
        Some((kept, list.or_else(|| self.parse(":not(*)", ParseRelative::No))?))
    }

    pub(super) fn parse(&self, text: &str, relative: ParseRelative) -> Option<SelectorList<Css>> {
        SelectorList::parse(self, &mut cssparser::Parser::new(text), relative).ok()
    }

    pub(super) fn has_default_namespace(&self) -> bool {
        self.namespace(None).is_some()
    }

    fn namespace(&self, prefix: Option<&str>) -> Option<Namespace> {
        self.namespaces.iter().rfind(|it| it.0.as_deref() == prefix).map(|it| it.1.clone())
    }
}

impl Pseudo {
    fn new(name: &str, arguments: Option<&mut cssparser::Parser>) -> Pseudo {
        let mut pseudo = Pseudo { name: name.to_ascii_lowercase().into(), arguments: Vec::new() };
        if let Some(arguments) = arguments {
            while let Ok(token) = arguments.next() {
                if let Token::Ident(text) | Token::QuotedString(text) = token {
                    pseudo.arguments.push((&**text).into());
                }
            }
        }
        pseudo
    }
}

impl<'i> selectors::Parser<'i> for Dialect {
    type Impl = Css;
    type Error = SelectorParseErrorKind;

    fn parse_nth_child_of(&self) -> bool {
        true
    }

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_has(&self) -> bool {
        true
    }

    fn parse_parent_selector(&self) -> bool {
        true
    }

    fn parse_host(&self) -> bool {
        true
    }

    fn is_is_alias(&self, name: &str) -> bool {
        name.eq_ignore_ascii_case("-webkit-any")
    }

    fn parse_non_ts_pseudo_class(
        &self,
        name: CowRcStr<'i>,
    ) -> Result<Pseudo, ParseError<Self::Error>> {
        Ok(Pseudo::new(&name, None))
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        name: CowRcStr<'i>,
        arguments: &mut cssparser::Parser<'i>,
        _after_part: bool,
    ) -> Result<Pseudo, ParseError<Self::Error>> {
        Ok(Pseudo::new(&name, Some(arguments)))
    }

    fn parse_pseudo_element(&self, name: CowRcStr<'i>) -> Result<Pseudo, ParseError<Self::Error>> {
        Ok(Pseudo::new(&name, None))
    }

    fn parse_functional_pseudo_element(
        &self,
        name: CowRcStr<'i>,
        arguments: &mut cssparser::Parser<'i>,
    ) -> Result<Pseudo, ParseError<Self::Error>> {
        Ok(Pseudo::new(&name, Some(arguments)))
    }

    fn default_namespace(&self) -> Option<Namespace> {
        self.namespace(None)
    }

    fn namespace_for_prefix(&self, prefix: &CssLocalName) -> Option<Namespace> {
        self.namespace(Some(&prefix.0))
    }
}
