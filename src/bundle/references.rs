//! Finds the relative URLs in a stylesheet's declarations.
//!
//! URLs in preludes load nothing (`@namespace`, `@supports`, `@document`) or are imports.

use std::ops::Range;

use cssparser::Token as Lexeme;

use super::splice::Edit;
use crate::load::url::{Relative, has_scheme, path_of};
use crate::model::escapes::unescape;
use crate::model::{AtRuleKind, lowercase};
use crate::syntax::{Contents, Item, Lexer, Scanner, is_custom_property, property_syntax_types};

/// The functions in which a string is a URL.
const URL_FUNCTIONS: [&str; 5] = ["url", "src", "image", "image-set", "-webkit-image-set"];

/// Old Internet Explorer resolves these against the page.
const PAGE_RELATIVE: [&str; 2] = ["behavior", "-ms-behavior"];

pub(crate) struct Reference {
    pub url: String,
    /// The string, or the whole of an unquoted `url()`.
    pub span: Range<usize>,
    is_string: bool,
    /// The custom property that holds it.
    pub holder: Option<String>,
}

impl Reference {
    pub fn replace_with(&self, url: &str) -> Edit {
        let is_plain = |byte: u8| byte > b' ' && !b"\"'()\\\x7f".contains(&byte);
        let text = match self.is_string {
            true => quote(url),
            false if url.bytes().all(is_plain) => format!("url({url})"),
            false => format!("url({})", quote(url)),
        };
        Edit { span: self.span.clone(), text }
    }
}

fn quote(text: &str) -> String {
    use cssparser::ToCss;
    Lexeme::QuotedString(text.into()).to_css_string()
}

/// A `var()`.
pub(crate) struct Use {
    pub name: String,
    /// The custom property in whose value it stands.
    pub holder: Option<String>,
}

#[derive(Default)]
pub(crate) struct References {
    pub urls: Vec<Reference>,
    /// URLs that depend on the stylesheet's address and are never rewritten, each with its holder: those
    /// from the site's root, and initial values, which resolve where they are used.
    pub unmoved: Vec<(String, Option<String>)>,
    pub uses: Vec<Use>,
    /// The custom properties that `@property` gives the type of a URL or an image.
    pub typed: Vec<String>,
}

/// What a token means for the search.
enum Sign {
    Open { function: String },
    Close,
    Url(String),
    String(String),
    Name(String),
    Other,
}

impl References {
    /// Nesting past the limit ends the search. The compiler reports it.
    pub fn of(css: &str) -> References {
        let mut found = References::default();
        let mut scanner = Scanner::new(css, Contents::Rules);
        let mut registered = None;
        while let Ok(Some(item)) = scanner.next_item() {
            match item {
                Item::AtRule { kind: AtRuleKind::Property, prelude, .. } => {
                    registered = Some(unescape(&css[prelude]));
                }
                Item::Close(_) => registered = None,
                Item::Declaration { span, name_end, colon } => {
                    let (name, value) = (&css[span.start..name_end], &css[colon..span.end]);
                    let is_named = |other: &str| name.eq_ignore_ascii_case(other);
                    if let Some(registered) = registered.as_deref() {
                        if is_named("syntax") {
                            let types = property_syntax_types(&value[1..]);
                            let takes_urls = types.iter().any(|it| it == "url" || it == "image");
                            found.typed.extend(takes_urls.then(|| registered.to_owned()));
                        } else if is_named("initial-value") {
                            let moved = found.urls.len();
                            found.search_value(value, colon, Some(registered.to_owned()));
                            found
                                .unmoved
                                .extend(found.urls.drain(moved..).map(|it| (it.url, it.holder)));
                        }
                    } else if value.contains('(')
                        && !PAGE_RELATIVE.into_iter().any(is_named)
                        && !scanner.last_has_template()
                    {
                        let holder = is_custom_property(name).then(|| unescape(name).into_owned());
                        found.search_value(value, colon, holder);
                    }
                }
                _ => {}
            }
        }
        found
    }

    /// For each URL without a scheme, the custom property that holds it, if one does.
    pub(super) fn holders_of_local_urls(&self) -> impl Iterator<Item = Option<&str>> {
        let moved = self.urls.iter().map(|it| it.holder.as_deref());
        moved.chain(self.unmoved.iter().map(|(_, holder)| holder.as_deref()))
    }

    fn search_value(&mut self, value: &str, start: usize, holder: Option<String>) {
        let (mut lexer, mut functions) = (Lexer::new(value), Vec::<String>::new());
        while let Some((sign, range)) = lexer.next_with(sign_of) {
            let inside = functions.last().map_or("", String::as_str);
            let span = start + range.start..start + range.end;
            let mut add = |url: String, is_string| {
                if Relative::parse(&url).is_none() {
                    return self.unmoved.push((url, holder.clone()));
                }
                self.urls.push(Reference {
                    url,
                    span: span.clone(),
                    is_string,
                    holder: holder.clone(),
                });
            };
            match sign {
                Sign::Url(url) => add(url, false),
                Sign::String(url) if URL_FUNCTIONS.contains(&inside) => add(url, true),
                Sign::Name(name) if inside == "var" => {
                    self.uses.push(Use { name, holder: holder.clone() })
                }
                Sign::Open { function } => functions.push(function),
                Sign::Close => drop(functions.pop()),
                _ => {}
            }
        }
    }
}

fn sign_of(lexeme: &Lexeme) -> Sign {
    let is_local = |url: &str| !has_scheme(url.trim()) && !path_of(url).is_empty();
    match lexeme {
        Lexeme::Function(name) => Sign::Open { function: lowercase((**name).into()).into_owned() },
        Lexeme::ParenthesisBlock => Sign::Open { function: String::new() },
        Lexeme::CloseParenthesis => Sign::Close,
        Lexeme::UnquotedUrl(url) if is_local(url) => Sign::Url(url.to_string()),
        Lexeme::QuotedString(url) if is_local(url) => Sign::String(url.to_string()),
        Lexeme::Ident(name) if name.starts_with("--") => Sign::Name(name.to_string()),
        _ => Sign::Other,
    }
}
