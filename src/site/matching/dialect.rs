//! Tells Servo's selector parser which pseudo-classes and pseudo-elements there are.

use std::fmt;

use compact_str::CompactString;
use cssparser::{CowRcStr, ParseError, ToCss, Token};
use html5ever::Namespace;
use scraper::selector::{CssLocalName, CssString};
use selectors::parser::{NonTSPseudoClass, ParseRelative, SelectorParseErrorKind};
use selectors::{SelectorImpl, SelectorList};

use crate::knowledge::{Support, Targets, pseudo_class_support, pseudo_element_support};
use crate::model::{AtRule, Kind};
use crate::syntax::tokenize;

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
        self.name.starts_with("-webkit-") || matches!(&*self.name, "part" | "details-content")
    }

    fn accepts_state_pseudo_classes(&self) -> bool {
        !matches!(&*self.name, "before" | "after" | "first-line" | "first-letter" | "marker")
    }

    fn is_before_or_after(&self) -> bool {
        matches!(&*self.name, "before" | "after")
    }

    fn valid_after_before_or_after(&self) -> bool {
        self.name == "marker"
    }
}

/// How the selectors of one stylesheet are read.
#[derive(Clone, Default)]
pub(in crate::site) struct Dialect<'a> {
    /// The browser whose pseudo-classes and pseudo-elements are known. Without one, all are.
    browser: Option<&'a Targets>,
    /// Each prefix with its namespace. The default has none.
    namespaces: Vec<(Option<String>, Namespace)>,
}

impl<'a> Dialect<'a> {
    pub fn of(browser: &'a Targets) -> Self {
        Dialect { browser: Some(browser), namespaces: Vec::new() }
    }

    /// Takes note of an `@namespace` rule.
    pub fn declare(&mut self, rule: &AtRule) {
        let tokens = tokenize(&rule.prelude);
        let prefix = tokens.first().filter(|it| it.kind == Kind::Ident).map(|it| it.name().into());
        if let Some(url) = tokens.last().and_then(|token| token.string_value()) {
            self.namespaces.push((prefix, Namespace::from(&*url)));
        }
    }

    pub(super) fn parse(&self, text: &str, relative: ParseRelative) -> Option<SelectorList<Css>> {
        SelectorList::parse(self, &mut cssparser::Parser::new(text), relative).ok()
    }

    fn namespace(&self, prefix: Option<&str>) -> Option<Namespace> {
        self.namespaces.iter().rfind(|it| it.0.as_deref() == prefix).map(|it| it.1.clone())
    }

    fn pseudo(
        &self,
        name: &str,
        arguments: Option<&mut cssparser::Parser>,
        support: fn(&str, bool) -> Option<Support>,
    ) -> Result<Pseudo, ParseError<SelectorParseErrorKind>> {
        let name = CompactString::from(name.to_ascii_lowercase());
        let is_known = |browser: &Targets| {
            support(&name, arguments.is_some()).is_some_and(|it| !browser.none_accepts(it))
        };
        if name != PARENT && !self.browser.is_none_or(is_known) {
            return Err(ParseError::custom(
                SelectorParseErrorKind::UnsupportedPseudoClassOrElement,
            ));
        }
        let mut pseudo = Pseudo { name, arguments: Vec::new() };
        if let Some(arguments) = arguments {
            while let Ok(token) = arguments.next() {
                if let Token::Ident(text) | Token::QuotedString(text) = token {
                    pseudo.arguments.push((&**text).into());
                }
            }
        }
        Ok(pseudo)
    }
}

impl<'i> selectors::Parser<'i> for Dialect<'_> {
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
        self.pseudo(&name, None, pseudo_class_support)
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        name: CowRcStr<'i>,
        arguments: &mut cssparser::Parser<'i>,
        _after_part: bool,
    ) -> Result<Pseudo, ParseError<Self::Error>> {
        self.pseudo(&name, Some(arguments), pseudo_class_support)
    }

    fn parse_pseudo_element(&self, name: CowRcStr<'i>) -> Result<Pseudo, ParseError<Self::Error>> {
        self.pseudo(&name, None, |name, is_function| {
            let is_always_valid = name.starts_with("-webkit-");
            is_always_valid
                .then_some(Support::EVERYWHERE)
                .or(pseudo_element_support(name, is_function))
        })
    }

    fn parse_functional_pseudo_element(
        &self,
        name: CowRcStr<'i>,
        arguments: &mut cssparser::Parser<'i>,
    ) -> Result<Pseudo, ParseError<Self::Error>> {
        self.pseudo(&name, Some(arguments), pseudo_element_support)
    }

    fn default_namespace(&self) -> Option<Namespace> {
        self.namespace(None)
    }

    fn namespace_for_prefix(&self, prefix: &CssLocalName) -> Option<Namespace> {
        self.namespace(Some(&prefix.0))
    }
}
