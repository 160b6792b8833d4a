//! Inlines the rules that a page needs, and makes its stylesheets load without blocking.

mod early;
mod extract;
mod markup;
mod policy;
mod variables;

use self::early::Early;
use self::extract::Extractor;
use self::variables::UrlVariables;
use super::document::ElementId;
use super::matching::Index;
use super::sheets::{Sheet, Style, read_styles};
use super::tags::harmless;
use super::{Page, SiteError};
use crate::cascade::{Environment, Truth, evaluate_media_queries};
use crate::knowledge::Targets;
use crate::model::{MediaQueryList, Test, Token};
use crate::syntax::{parse_media_queries, tokenize};

/// How to write critical CSS into a page.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CriticalOptions {
    /// The `nonce` of the elements that are added, for a Content Security Policy.
    pub nonce: Option<String>,
    /// Only the CSS is wanted: the page is left as it is, and its policy is not checked.
    pub css_only: bool,
    /// Names, or `/regex/`, whose rules are inlined although no element has them yet.
    pub safelist: Vec<String>,
}

/// A page with its critical CSS inlined.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Critical {
    /// The page, in its own encoding.
    pub html: Vec<u8>,
    /// The CSS that was inlined, with URLs that lead from the page.
    pub css: String,
    /// The stylesheets that were not read or still block rendering, each with the reason.
    pub warnings: Vec<String>,
}

impl Page {
    /// Inlines the rules of the page's local stylesheets that match one of its elements, and loads
    /// the full sheets without blocking rendering. What an earlier run inlined is replaced.
    ///
    /// ```no_run
    /// let page = cssopt::Page::read("dist/index.html")?.with_root("dist");
    /// let critical = page.critical(&cssopt::CriticalOptions::default())?;
    /// std::fs::write("dist/index.html", critical.html)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a stylesheet cannot be read, or the page's own Content Security Policy would block the result.
    pub fn critical(&self, options: &CriticalOptions) -> Result<Critical, SiteError> {
        self.inline(options, |inliner| {
            let document = &inliner.page.document;
            inliner.css_for(&[Index::new(document, (0..document.elements.len()).collect(), 0)])
        })
    }

    /// `choose` gives the CSS for each stylesheet that is deferred.
    pub(super) fn inline(
        &self,
        options: &CriticalOptions,
        choose: impl FnOnce(&Inliner) -> Result<Vec<String>, SiteError>,
    ) -> Result<Critical, SiteError> {
        let earlier = markup::undo(self);
        let page = earlier.as_ref().map_or(self, |(original, _)| original);
        let mut warnings = Vec::new();
        let styles = match (read_styles(page, &Targets::newest(), &mut warnings), &earlier) {
            (Ok(styles), _) => styles,
            (Err(error), Some((_, css))) => {
                let warnings =
                    vec![format!("{error}; the page keeps the critical CSS that it has")];
                return Ok(Critical { html: self.bytes.clone(), css: css.clone(), warnings });
            }
            (Err(error), None) => return Err(error),
        };
        let mut links = links_to_defer(page, &styles, options, &mut warnings);
        let variables = UrlVariables::of(page, &styles);
        while !options.css_only
            && let Some(&id) = variables.conflicts(&links).first()
        {
            for link in links.extract_if(.., |link| link.element == id) {
                let cause = "it uses a relative URL from a custom property that it shares";
                let message = format!("{} is left as it is: {cause}", link.sheet.url);
                warnings.push(page.note(Some(id), message));
            }
        }
        if links.is_empty() {
            warnings.push(page.note(None, "it has no local stylesheet to inline"));
            return Ok(Critical { html: self.bytes.clone(), css: String::new(), warnings });
        }
        if !options.css_only {
            policy::check(page, options.nonce.as_deref())?;
        }
        let extractor =
            Extractor::new(page, &styles, &links, &variables, Early::of(page, &options.safelist)?)?;
        let inliner = Inliner { page, links: &links, extractor, nonce: options.nonce.as_deref() };
        let css = choose(&inliner)?;
        let html = if options.css_only {
            self.bytes.clone()
        } else {
            markup::defer(page, inliner.links, &css, inliner.nonce)
        };
        let css =
            links.iter().zip(css).filter(|(_, css)| !css.is_empty()).map(|(link, css)| match link
                .media
                .trim()
            {
                "" | "all" => css,
                media => format!("@media {media}{{{css}}}"),
            });
        Ok(Critical { html, css: harmless(&css.collect::<String>(), true), warnings })
    }
}

/// A `<link>` whose rules are inlined.
struct Link<'a> {
    element: ElementId,
    media: &'a str,
    sheet: &'a Sheet,
    /// All of it is inlined, and it is not loaded.
    is_replaced: bool,
}

/// A page that is ready to have rules chosen for it.
pub(super) struct Inliner<'a> {
    /// Without what an earlier run added.
    pub page: &'a Page,
    links: &'a [Link<'a>],
    extractor: Extractor<'a>,
    nonce: Option<&'a str>,
}

impl Inliner<'_> {
    /// For each link, the rules that match an element of one of `indexes`.
    pub fn css_for(&self, indexes: &[Index]) -> Result<Vec<String>, SiteError> {
        self.extractor.extract(indexes)
    }

    /// The page as it is before the full stylesheets arrive.
    #[cfg(feature = "cli")]
    pub fn page_without_sheets(&self, css: &[String]) -> Vec<u8> {
        markup::withhold(self.page, self.links, css, self.nonce)
    }
}

fn links_to_defer<'a>(
    page: &Page,
    styles: &'a [Style],
    options: &CriticalOptions,
    warnings: &mut Vec<String>,
) -> Vec<Link<'a>> {
    let mut links = Vec::new();
    for Style { element: id, media, sheet } in styles {
        let element = &page.document.elements[*id];
        let may_block = !is_never_on_screen(&parse_media_queries(tokenize(media)));
        let Some(sheet) = sheet.as_ref().filter(|_| element.is(&["link"]) && may_block) else {
            continue;
        };
        let is_in_head = element.parent.is_some_and(|it| page.document.elements[it].is(&["head"]));
        let traits = extract::traits_of(sheet);
        let obstacle = if traits.mixes_namespaces {
            Some("it has both @import and @namespace")
        } else if options.css_only {
            None
        } else if !is_in_head {
            Some("it is outside <head>, where added elements would change what selectors match")
        } else if element.has("title") || element.has("blocking") {
            Some("it has a `title` or `blocking` attribute")
        } else {
            None
        };
        let mut warn =
            |what: &str| warnings.push(page.note(Some(*id), format!("{} {what}", sheet.url)));
        if let Some(obstacle) = obstacle {
            warn(&format!("is left as it is: {obstacle}"));
            continue;
        }
        // Each copy of a layer without a name is a layer of its own, which would change the cascade.
        let is_replaced = traits.has_unnamed_layer && !options.css_only;
        if is_replaced && traits.has_unread_import {
            warn("is left as it is: it has a layer without a name, and an import that is not read");
            continue;
        } else if is_replaced {
            warn("is inlined whole, since a layer without a name cannot be loaded twice");
        }
        links.push(Link { element: *id, media, sheet, is_replaced });
    }
    links
}

/// Whether the list matches no screen, as `print` and `not all` do not.
pub(super) fn is_never_on_screen(queries: &MediaQueryList) -> bool {
    evaluate_media_queries(queries, &AnyScreen) == Truth::No
}

struct AnyScreen;

impl Environment for AnyScreen {
    fn test(&self, _: &Test) -> Truth {
        Truth::Unknown
    }

    fn media_type(&self, name: &Token) -> Truth {
        (name.is_keyword("all") || name.is_keyword("screen")).into()
    }
}
