//! Whether a selector may match, judged by the names that a site holds. In doubt, it may.

use regex_lite::Regex;
use rustc_hash::FxHashMap;

use super::References;
use super::content::Content;
use super::frameworks::{IMPLIED_ELEMENTS, RUN_TIME_NAMES};
use super::vocabulary::Vocabulary;
use crate::cascade::implies_parent;
use crate::model::escapes::unescape;
use crate::model::{
    Attribute, ComplexSelector, Part, Placed, Pseudo, Selector, SelectorId, SelectorScope,
    lowercase,
};

/// How the names start of the pseudo-elements that only an `<input>` has.
const PARTS_OF_INPUTS: &[&str] = &[
    "file-selector-button",
    "-moz-color-swatch",
    "-moz-range-",
    "-webkit-calendar-picker-",
    "-webkit-color-swatch",
    "-webkit-date",
    "-webkit-file-upload-",
    "-webkit-inner-spin-",
    "-webkit-outer-spin-",
    "-webkit-search-",
];

/// All that is known about what a site uses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Usage {
    content: Content,
    patterns: Vec<Regex>,
    /// What the site's other stylesheets refer to.
    pub references: References,
}

impl Usage {
    pub fn add_content(&mut self, text: &str) {
        self.content.add(text);
    }

    /// Takes the names in text that makes no elements itself, such as JSON or an image.
    pub fn add_data(&mut self, text: &str) {
        let had_code = self.content.has_code;
        self.content.add(text);
        self.content.has_code = had_code;
    }

    /// A file that is not named as a page is a template, even if it looks finished: `Layout.cshtml`.
    pub fn add_file(&mut self, name: &str, text: &str) {
        match name.rsplit_once('.').map(|it| it.1.to_ascii_lowercase()).as_deref() {
            Some("svg" | "json" | "webmanifest") => self.add_data(text),
            None | Some("html" | "htm") => self.add_content(text),
            Some(_) => {
                self.add_content(text);
                self.content.has_code = true;
            }
        }
    }

    /// Takes from the content of `other` what can matter to the stylesheets of `vocabulary`.
    pub fn merge(&mut self, other: Usage, vocabulary: &Vocabulary) {
        self.content.merge(other.content, vocabulary);
    }

    /// Keeps all keyframes, fonts and custom properties, for a stylesheet that cannot be read.
    pub fn keep_definitions(&mut self) {
        self.content.has_remote_stylesheet = true;
    }

    pub fn keeps_definitions(&self) -> bool {
        self.content.has_remote_stylesheet
    }

    pub fn keep_name(&mut self, name: &str) {
        self.content.add_name(name);
    }

    pub fn keep_pattern(&mut self, pattern: Regex) {
        self.patterns.push(pattern);
    }

    /// For a name whose letter case matters.
    pub fn has_name(&self, name: &str) -> bool {
        self.content.has_name(name) || self.is_safelisted(name)
    }

    pub(super) fn has_font(&self, family: &str) -> bool {
        self.content.has_in_any_case(family) || self.has_name(family)
    }

    fn is_safelisted(&self, name: &str) -> bool {
        self.patterns.iter().any(|pattern| pattern.is_match(name))
    }

    /// Says whether a selector may match, given whether its parent rule's may.
    pub(super) fn judge(&self) -> impl FnMut(Placed<SelectorId>, &Selector, bool) -> bool {
        let mut verdicts = FxHashMap::default();
        move |placed, selector, parent| {
            *verdicts.entry((placed.id, parent)).or_insert_with(|| {
                selector.parts().is_none_or(|parts| {
                    let needs_parent =
                        selector.scope == SelectorScope::Nested && implies_parent(&parts);
                    (parent || !needs_parent) && self.may_match(&parts, parent)
                })
            })
        }
    }

    fn may_match(&self, parts: &[Part], parent: bool) -> bool {
        // What follows a pseudo-element is in a shadow tree, or a framework's own syntax.
        let last = parts.iter().position(|part| matches!(part, Part::PseudoElement(_)));
        parts[..last.map_or(parts.len(), |at| at + 1)].iter().all(|part| match part {
            Part::PseudoElement(pseudo) => self.may_have_pseudo_element(pseudo),
            Part::Class(name) => self.has_class(&unescape(name)),
            Part::Id(name) => {
                let name = unescape(name);
                self.has_class(&name) || self.content.has_heading(&name)
            }
            Part::Element(name) => self.has_element(&unescape(name)),
            Part::Attribute(attribute) => self.may_have_attribute(attribute),
            Part::PseudoClass(pseudo) => self.may_hold(pseudo, part.inner_selectors(), parent),
            Part::Parent => parent,
            _ => true,
        })
    }

    fn may_hold(&self, pseudo: &Pseudo, list: &[ComplexSelector], parent: bool) -> bool {
        list.is_empty()
            || matches!(&*pseudo.plain_name(), "not" | "host" | "host-context")
            || list.iter().any(|parts| self.may_match(parts, parent))
    }

    fn has_class(&self, name: &str) -> bool {
        self.has_name(name)
            || RUN_TIME_NAMES.iter().any(|(starts, signs)| {
                starts.split(' ').any(|start| name.starts_with(start))
                    && self.content.has_any(signs)
            })
    }

    /// Code makes elements without naming them: `.box` in Pug is a `div`, and a helper writes a form.
    fn has_element(&self, name: &str) -> bool {
        let name = lowercase(name.into());
        self.content.has_code
            || matches!(&*name, "html" | "head" | "body")
            || self.content.has_in_any_case(&name)
            || self.has_name(&name)
            || IMPLIED_ELEMENTS.iter().any(|(made, by)| *made == name && self.content.has_any(by))
    }

    /// Browsers and libraries set attributes that no content names. Only a script sets `data-*`.
    fn may_have_attribute(&self, attribute: &Attribute) -> bool {
        let name = lowercase(unescape(&attribute.name));
        match (&*name, &attribute.test) {
            ("class" | "id", Some((_, value))) => {
                !self.patterns.is_empty()
                    || self
                        .content
                        .has_fragment(&value.string_value().unwrap_or_else(|| value.name()))
            }
            _ if name.starts_with("data-") && self.content.is_static() => {
                self.content.has_in_any_case(&name) || self.is_safelisted(&name)
            }
            _ => true,
        }
    }

    fn may_have_pseudo_element(&self, pseudo: &Pseudo) -> bool {
        let name = pseudo.plain_name();
        !PARTS_OF_INPUTS.iter().any(|start| name.starts_with(start)) || self.has_element("input")
    }
}
