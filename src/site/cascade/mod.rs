//! Explains which declaration wins each property of an element, as the newest Chromium would decide.

mod collect;
mod longhands;
mod rank;
mod supports;

use std::rc::Rc;

use self::collect::{Block, Collector, attribute_block};
use self::longhands::Flow;
use super::document::ElementId;
use super::matching::{Caches, Matcher, States, Steps};
use super::sheets::read_styles;
use super::{ElementState, Page, PageElement, SiteError};
use crate::knowledge::Targets;
use crate::model::PropertyId;
use crate::options::{Options, Preset};
use crate::passes::Context;
use crate::toolkit::Device;

/// The circumstances under which a cascade is explained.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CascadeOptions {
    /// What media queries are tested against. By default a screen of 1280 by 720 pixels.
    pub device: Device,
    /// What the user does to each selected element, one element at a time.
    pub states: Vec<ElementState>,
}

impl Default for CascadeOptions {
    fn default() -> Self {
        CascadeOptions { device: Device::new(1280.0, 720.0), states: Vec::new() }
    }
}

/// The cascade for the elements that a selector finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cascade {
    /// In document order.
    pub elements: Vec<ElementCascade>,
    /// The stylesheets that were not read, each with the reason, and whether a list is cut short.
    pub warnings: Vec<String>,
}

/// The cascade for one element or pseudo-element.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ElementCascade {
    /// The element.
    pub element: PageElement,
    /// The pseudo-element that was selected, such as `::before`.
    pub pseudo_element: Option<String>,
    /// Each longhand that the page declares for it, by name, with custom properties last.
    pub properties: Vec<CascadedProperty>,
}

/// The declarations that compete for one longhand.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CascadedProperty {
    /// The longhand. A logical one goes by the physical name that it has for this element.
    pub name: String,
    /// From the highest rank down: the first 2,000, and the winner.
    pub declarations: Vec<CascadedDeclaration>,
}

impl CascadedProperty {
    /// The declaration that applies, if any does.
    pub fn winner(&self) -> Option<&CascadedDeclaration> {
        self.declarations.iter().find(|declaration| declaration.verdict == Verdict::Wins)
    }
}

/// A declaration that matches an element.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CascadedDeclaration {
    /// Whether it wins, or why not.
    pub verdict: Verdict,
    /// The property as written, which may be a shorthand.
    pub name: String,
    /// The value as written, without comments and `!important`.
    pub value: String,
    /// Whether it is `!important`.
    pub important: bool,
    /// The stylesheet, or the page for a `<style>` or a `style` attribute.
    pub file: String,
    /// The line in that file, from 1.
    pub line: usize,
    /// The selector that matches, after those around it: `.card { &:hover`. `None` for an attribute.
    pub selector: Option<String>,
    /// Ids, classes and elements.
    pub specificity: [u16; 3],
    /// The name of its layer.
    pub layer: Option<String>,
    /// The query of the `@container` that it stands in.
    pub container: Option<String>,
}

/// Whether a declaration wins, or at which step of the cascade it loses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It applies.
    Wins,
    /// The winner is `!important`.
    Importance,
    /// The winner is in a `style` attribute.
    StyleAttribute,
    /// The winner's layer ranks higher.
    Layer,
    /// The winner's selector is more specific.
    Specificity,
    /// The winner's `@scope` is nearer.
    Proximity,
    /// The winner comes later.
    Order,
    /// It is invalid, or not known to work in Chromium.
    Rejected,
    /// It wins if its container query holds, which only layout can tell.
    Undecided,
}

impl Page {
    /// For each element that `selector` finds, the winner of each property and what it beat.
    ///
    /// The browser's own styles and inherited values are not listed.
    ///
    /// ```
    /// let page = cssopt::Page::parse("<style>#a{margin:0} p{margin-top:1em}</style><p id=a>");
    /// let cascade = page.cascade("p", &cssopt::CascadeOptions::default())?;
    /// let top = cascade.elements[0].properties.iter().find(|it| it.name == "margin-top").unwrap();
    /// assert_eq!(top.winner().unwrap().name, "margin");
    /// assert_eq!(top.declarations[1].verdict, cssopt::Verdict::Specificity);
    /// # Ok::<(), cssopt::SiteError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the selector is invalid, a linked stylesheet cannot be read, or the page is past a limit.
    pub fn cascade(&self, selector: &str, options: &CascadeOptions) -> Result<Cascade, SiteError> {
        let (mut elements, mut warnings) = (Vec::new(), Vec::new());
        self.each_cascade::<SiteError>(selector, options, &mut warnings, &mut |element| {
            elements.push(element);
            Ok(())
        })?;
        Ok(Cascade { elements, warnings })
    }

    /// As [`Self::cascade`], with one element in memory at a time.
    pub(crate) fn each_cascade<E: From<SiteError>>(
        &self,
        selector: &str,
        options: &CascadeOptions,
        warnings: &mut Vec<String>,
        take: &mut dyn FnMut(ElementCascade) -> Result<(), E>,
    ) -> Result<(), E> {
        let subjects = self.find(selector, &options.states)?;
        let styles = read_styles(self, &Targets::newest_chromium(), warnings)?;
        let reading = Options {
            preset: Preset::Safe,
            targets: Targets::newest_chromium(),
            ..Options::default()
        };
        let context = Context::new(&reading).map_err(|error| self.error(None, error))?;
        let mut collector = Collector::new(&context, &options.device);
        for style in styles.iter().filter(|style| options.device.matches(&style.media)) {
            if let Some(sheet) = &style.sheet {
                let owner = self.document.elements[style.element].parent.unwrap_or_default();
                collector.sheet(sheet, owner, &Rc::default())?;
            }
        }
        let explainer = Explainer::new(self, &collector.blocks, &context);
        let lists = collector.blocks.iter().filter_map(Block::list);
        let selector_count = lists.map(|list| list.selectors.len()).sum();
        let (steps, mut caches) = (Steps::for_one_selector(&self.document), Caches::default());
        let mut has_warned = false;
        for (subject, pseudo_element) in subjects {
            let states = States::Given { subject, states: &options.states };
            let epoch = if options.states.is_empty() { 0 } else { subject };
            if !options.states.is_empty() {
                caches = Caches::default();
            }
            steps.allow(selector_count);
            let matcher = Matcher::new(&self.document, states, epoch, &steps);
            let explained = explainer.explain(&matcher, subject, pseudo_element, &mut caches);
            let (element, is_cut_short) =
                steps.check().and(explained).map_err(|it| self.error(Some(subject), it))?;
            if is_cut_short && !std::mem::replace(&mut has_warned, true) {
                let most = rank::MOST_PER_PROPERTY;
                let message = format!(
                    "past the limit of {most} declarations for a property, only its winner is listed"
                );
                warnings.push(self.note(Some(subject), message));
            }
            take(element)?;
        }
        Ok(())
    }
}

struct Explainer<'a> {
    page: &'a Page,
    blocks: &'a [Block<'a>],
    /// The few blocks that can turn the direction of lines.
    flow_blocks: Vec<&'a Block<'a>>,
    context: &'a Context<'a>,
}

impl<'a> Explainer<'a> {
    fn new(page: &'a Page, blocks: &'a [Block<'a>], context: &'a Context<'a>) -> Self {
        let turns_flow = |name: &str| {
            let property = PropertyId::from_name(name).map(|it| it.alias_of().unwrap_or(it));
            matches!(property, Some(PropertyId::DIRECTION | PropertyId::WRITING_MODE))
        };
        let flow_blocks =
            blocks.iter().filter(|it| it.entries.iter().any(|it| turns_flow(it.0.name)));
        Explainer { page, blocks, flow_blocks: flow_blocks.collect(), context }
    }

    /// Also says whether a list is cut short. The error is the message of a limit.
    fn explain(
        &self,
        matcher: &Matcher,
        id: ElementId,
        pseudo_element: String,
        caches: &mut Caches,
    ) -> Result<(ElementCascade, bool), String> {
        let attribute = self.attribute(id);
        let blocks = self.blocks.iter().chain([&attribute]);
        let contenders =
            rank::contenders(blocks, matcher, (id, &pseudo_element), self.context, caches);
        let (properties, is_cut_short) =
            rank::properties(&contenders, self.flow(matcher, id, caches))?;
        let pseudo_element = Some(pseudo_element).filter(|name| !name.is_empty());
        let element = self.page.element(id);
        Ok((ElementCascade { element, pseudo_element, properties }, is_cut_short))
    }

    fn attribute(&self, id: ElementId) -> Block<'a> {
        let element = &self.page.document.elements[id];
        let line = element.tag.as_ref().map_or(1, |tag| self.page.line_at(tag.start));
        attribute_block(
            element.attribute("style").unwrap_or_default(),
            self.page.name().into(),
            line,
        )
    }

    fn flow(&self, matcher: &Matcher, id: ElementId, caches: &mut Caches) -> Flow {
        let (mut writing_mode, mut direction) = (None, None);
        for id in self.page.document.lineage(id) {
            let attribute = self.attribute(id);
            let blocks = self.flow_blocks.iter().copied().chain([&attribute]);
            let contenders = rank::contenders(blocks, matcher, (id, ""), self.context, caches);
            let hinted =
                self.page.document.elements[id].attribute("dir").map(str::to_ascii_lowercase);
            writing_mode = writing_mode.or(rank::keyword_of(&contenders, PropertyId::WRITING_MODE));
            direction =
                direction.or(rank::keyword_of(&contenders, PropertyId::DIRECTION)).or(hinted);
        }
        Flow::new(&writing_mode.unwrap_or_default(), &direction.unwrap_or_default())
    }
}
