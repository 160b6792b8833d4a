//! What may differ from the markup at the first paint: the work of early scripts, and the safelist.
//!
//! No script is run. One that blocks the parser is taken to set on `<html>` or `<body>` each class
//! and attribute that it names, and to remove any.

use std::borrow::Cow;

use crate::load::Files;
use crate::model::escapes::unescape;
use crate::model::{Kind, lowercase};
use crate::passes::purge::Usage;
use crate::site::document::Element;
use crate::site::page::SiteFiles;
use crate::site::{Page, Purge, SiteError};
use crate::syntax::Spans;

/// After one of these, a value that is no string is a class that the script does not name.
const CLASS_SETTERS: &[&str] =
    &["classList.add(", "classList.toggle(", "className=", "className+=", "\"class\",", "'class',"];

pub(super) struct Early {
    /// The text of the scripts.
    pub code: String,
    /// The names in `code`.
    names: Usage,
    /// As in `classList.add(localStorage.theme)`.
    sets_unnamed_class: bool,
    pub safelist: Usage,
}

/// A selector that matches wherever the original may.
pub(super) struct Widened<'a> {
    pub text: Cow<'a, str>,
    /// It needs a name of the safelist, and so counts whether or not it matches.
    pub is_safelisted: bool,
}

impl Early {
    pub fn of(page: &Page, safelist: &[String]) -> Result<Early, SiteError> {
        let mut kept = Purge::default();
        safelist.iter().try_for_each(|entry| kept.safelist(entry))?;
        let scripts = page.document.elements.iter().filter_map(|it| code_of(page, it));
        let code = scripts.collect::<Vec<_>>().join("\n");
        let mut names = Usage::default();
        names.add_content(&code);
        let dense: String = code.split_ascii_whitespace().collect();
        let sets_unnamed_class = CLASS_SETTERS.iter().any(|setter| {
            dense.split(setter).skip(1).any(|value| !value.starts_with(['"', '\'', '=']))
        });
        Ok(Early { code, names, sets_unnamed_class, safelist: kept.usage })
    }

    /// Counts the classes that `selector` puts on the root as named, if a script may set any.
    pub fn learn_from(&mut self, selector: &str) {
        if !self.sets_unnamed_class {
            return;
        }
        // Those in `html.dark`, `.dark:root` and `.dark body`.
        let (mut classes, mut compound_start, mut is_root) = (Vec::new(), 0, false);
        let mut previous = "";
        for (kind, span) in Spans::new(selector) {
            let text = &selector[span];
            match (kind, previous, text) {
                (Some(Kind::Ident), ".", _) => classes.push(text),
                (Some(Kind::Ident), ":", "root") | (Some(Kind::Ident), _, "html" | "body") => {
                    is_root = true
                }
                (None, ..) | (_, _, ">" | "+" | "~") if std::mem::take(&mut is_root) => {
                    compound_start = classes.len()
                }
                _ => {}
            }
            previous = text;
        }
        let count = if is_root { classes.len() } else { compound_start };
        classes[..count].iter().for_each(|class| self.names.keep_name(&unescape(class)));
    }

    /// `.dark p` becomes `:is(.dark,html,body) p`, and `:not(.dark)` becomes `:not(.dark:not(html,body))`.
    pub fn widen<'a>(&self, selector: &'a str) -> Widened<'a> {
        let (mut text, mut copied, mut is_safelisted) = (String::new(), 0, false);
        // For each open function, whether what is in it is negated.
        let mut negations = vec![false];
        let mut tokens = Spans::new(selector);
        let mut previous = "";
        while let Some((kind, mut span)) = tokens.next() {
            let own = &selector[span.clone()];
            let before = std::mem::replace(&mut previous, own);
            let is_negated = negations.last() == Some(&true);
            let (name, is_set) = match kind {
                Some(Kind::Function | Kind::Parentheses) => {
                    negations.push(is_negated != own.eq_ignore_ascii_case("not("));
                    continue;
                }
                Some(Kind::StrayClose) => {
                    negations.pop();
                    continue;
                }
                Some(Kind::Ident) if before == "." => {
                    span.start -= 1;
                    (unescape(own), self.names.has_name(&unescape(own)))
                }
                Some(Kind::Ident) if before != ":" => {
                    is_safelisted |= !is_negated && self.safelist.has_name(&unescape(own));
                    continue;
                }
                Some(Kind::Hash) => (unescape(&own[1..]), false),
                Some(Kind::Brackets) => {
                    let mut name = None;
                    for (kind, inner) in tokens.by_ref() {
                        span.end = inner.end;
                        match kind {
                            Some(Kind::Ident) => _ = name.get_or_insert(&selector[inner]),
                            Some(Kind::StrayClose) => break,
                            _ => {}
                        }
                    }
                    let name = lowercase(unescape(name.unwrap_or_default()));
                    let is_set = self.sets_attribute(&name);
                    (name, is_set)
                }
                _ => continue,
            };
            let is_kept = self.safelist.has_name(&name);
            is_safelisted |= is_kept && !is_negated;
            let simple = &selector[span.clone()];
            let wider = match is_negated {
                false if is_kept => ":is(*)".into(),
                true if is_kept => ":not(*)".into(),
                false if is_set => format!(":is({simple},html,body)"),
                true if !self.code.is_empty() => format!("{simple}:not(html,body)"),
                _ => continue,
            };
            text.extend([&selector[copied..span.start], &wider]);
            copied = span.end;
        }
        let text = if copied == 0 { selector.into() } else { (text + &selector[copied..]).into() };
        Widened { text, is_safelisted }
    }

    /// `data-color-mode` is also `dataset.colorMode`.
    fn sets_attribute(&self, name: &str) -> bool {
        let key = name.strip_prefix("data-").map(|rest| {
            let mut parts = rest.split('-');
            let first = parts.next().unwrap_or_default().to_owned();
            parts.fold(first, |key, part| {
                let (head, tail) = part.split_at_checked(1).unwrap_or(("", part));
                key + &head.to_ascii_uppercase() + tail
            })
        });
        self.names.has_name(name)
            || key.is_some_and(|key| self.names.has_name("dataset") && self.names.has_name(&key))
            || (name == "class"
                && ["className", "classList"].iter().any(|it| self.names.has_name(it)))
    }
}

/// The text of a script that is inline, or that is a local file and blocks the parser before the content.
fn code_of<'a>(page: &'a Page, element: &Element) -> Option<Cow<'a, str>> {
    let kind = element.attribute("type").unwrap_or_default().to_ascii_lowercase();
    let blocks = element.has("blocking");
    let is_classic = kind.is_empty() || kind.ends_with("script");
    if !element.is(&["script"]) || !(is_classic || (kind == "module" && blocks)) {
        return None;
    }
    let Some(url) = element.attribute("src") else {
        let rest = &page.decoded.text[element.tag.as_ref()?.end..];
        return Some(rest[..crate::site::tags::end_tag(rest, "script")].into());
    };
    let elements = &page.document.elements;
    let mut earlier = std::iter::successors(element.previous, |&id| elements[id].previous);
    let parent = &elements[element.parent?];
    let is_early = parent.is(&["head"])
        || (parent.is(&["body"]) && earlier.all(|id| elements[id].is(&["script"])));
    if !is_early || (!blocks && (element.has("async") || element.has("defer"))) {
        return None;
    }
    let file = page.file_of(url, page.base_url()).filter(|file| file.is_file())?;
    Some(String::from_utf8_lossy(&SiteFiles.read(&file).ok()?).into_owned().into())
}
