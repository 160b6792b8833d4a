//! Cuts stylesheets down to the rules that match some elements, and to the definitions those use.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::early::Early;
use super::variables::UrlVariables;
use super::{Link, is_never_on_screen};
use crate::bundle::References as Urls;
use crate::error::Error;
use crate::load::url;
use crate::model::{AtRuleKind, ImportLayer, ParsedPrelude, Rule, Stylesheet, TextKind, walk};
use crate::options::{Comments, Options, Preset};
use crate::passes::purge::{
    Ignored, References, Usage, drop_definitions, drop_rules, may_share_names,
};
use crate::pipeline::{self, Job};
use crate::site::matching::{Dialect, Index, List, NestingContext};
use crate::site::sheets::{Imported, Sheet, Style};
use crate::site::{Page, SiteError};
use crate::syntax::{Contents, Item, Layout, Scanner, import_blocks, print_rules};

/// What a stylesheet and its imports hold that limits how they can be inlined.
#[derive(Default)]
pub(super) struct Traits {
    pub has_unnamed_layer: bool,
    pub has_unread_import: bool,
    /// `@namespace` would spread to the other files once they are joined.
    pub mixes_namespaces: bool,
}

pub(super) fn traits_of(outermost: &Sheet) -> Traits {
    let mut traits = Traits::default();
    for sheet in outermost.with_imports() {
        for Imported { rule, sheet } in &sheet.imports {
            traits.has_unnamed_layer |=
                rule.import.conditions.layer == Some(ImportLayer::Anonymous);
            traits.has_unread_import |= sheet.is_none();
        }
        let mut scanner = Scanner::new(&sheet.text, Contents::Rules);
        while let Ok(Some(item)) = scanner.next_item() {
            let Item::AtRule { kind, prelude, has_block, .. } = item else { continue };
            traits.has_unnamed_layer |=
                kind == AtRuleKind::Layer && has_block && prelude.is_empty();
        }
        traits.mixes_namespaces |= !sheet.namespaces.is_empty() && !outermost.imports.is_empty();
    }
    traits
}

/// A stylesheet with its URLs rebased onto the page, and with what it imports.
struct Model<'a> {
    source: &'a Sheet,
    sheet: Stylesheet,
    /// What comments ask to have inlined.
    included: Ignored,
    /// One for each import of `source`.
    imports: Vec<Option<Model<'a>>>,
}

pub(super) struct Extractor<'a> {
    links: &'a [Link<'a>],
    variables: &'a UrlVariables,
    /// One for each link. An extraction uses them up, and the next loads them again: a copy would
    /// double the memory of the usual run, which has only one.
    models: Cell<Vec<Model<'a>>>,
    /// The names in the page and in its other stylesheets.
    usage: Usage,
    early: Early,
}

impl<'a> Extractor<'a> {
    pub fn new(
        page: &Page,
        styles: &[Style],
        links: &'a [Link<'a>],
        variables: &'a UrlVariables,
        mut early: Early,
    ) -> Result<Self, SiteError> {
        let mut usage = early.safelist.clone();
        usage.add_content(&page.decoded.text);
        usage.add_content(&early.code);
        let sheets = styles.iter().filter_map(|it| it.sheet.as_ref()).flat_map(Sheet::with_imports);
        if sheets.flat_map(|it| &it.imports).any(|it| may_share_names(&it.rule.import.url)) {
            usage.keep_definitions();
        }
        let others =
            styles.iter().filter(|it| !links.iter().any(|link| link.element == it.element));
        for sheet in others.filter_map(|style| style.sheet.as_ref()).flat_map(Sheet::with_imports) {
            usage.add_content(&sheet.text);
        }
        let mut models = load_all(links, variables)?;
        for model in &mut models {
            model.each(&mut |sheet, _| {
                walk(&sheet.rules, &mut |rule| {
                    let Rule::Style(rule) = rule else { return };
                    (rule.selectors.iter())
                        .for_each(|it| early.learn_from(&sheet.selectors[it.id].text));
                })
            });
        }
        Ok(Extractor { links, variables, models: models.into(), usage, early })
    }

    pub fn extract(&self, indexes: &[Index]) -> Result<Vec<String>, SiteError> {
        let mut models = self.models.take();
        if models.is_empty() {
            models = load_all(self.links, self.variables)?;
        }
        let mut references = References::default();
        for (model, link) in models.iter_mut().zip(self.links) {
            model.each(&mut |sheet, included| {
                if !link.is_replaced {
                    keep_matching(sheet, included, indexes, &self.early);
                }
                references.add(sheet, included, &self.usage);
            });
        }
        let used = references.reachable();
        let finish = |(mut model, link): (Model, &Link)| {
            if !link.is_replaced {
                model.each(&mut |sheet, included| _ = drop_definitions(sheet, included, &used));
            }
            let mut css = String::new();
            model.print(&mut css);
            let source = model.source;
            drop(model);
            let minified = crate::minify::minify(&css, &options(Preset::Default));
            minified.map(|it| it.code).map_err(|error| failure(source, error))
        };
        models.into_iter().zip(self.links).map(finish).collect()
    }
}

fn load_all<'a>(links: &[Link<'a>], variables: &UrlVariables) -> Result<Vec<Model<'a>>, SiteError> {
    links.iter().map(|it| Model::load(it.sheet, &|name| variables.base_of(name, links))).collect()
}

fn options(preset: Preset) -> Options {
    Options { preset, comments: Comments::None, ..Options::default() }
}

fn failure(sheet: &Sheet, error: Error) -> SiteError {
    let space = if error.diagnostic().is_some() { "" } else { " " };
    SiteError::new(format!("{}:{space}{error}", sheet.name))
}

impl<'a> Model<'a> {
    /// `base_of` gives the address against which the URLs in a custom property are resolved.
    fn load<'b>(
        source: &'a Sheet,
        base_of: &dyn Fn(&str) -> Option<&'b str>,
    ) -> Result<Model<'a>, SiteError> {
        let mut text = String::with_capacity(source.text.len());
        let mut copied = 0;
        // The offsets just after each URL, in the new text and in the source.
        let mut anchors = vec![(0, 0)];
        for reference in Urls::of(&source.text).urls {
            let base = reference.holder.as_deref().and_then(base_of).unwrap_or(&source.url);
            let edit = reference.replace_with(&url::join(base, &reference.url));
            text.extend([&source.text[copied..edit.span.start], &edit.text]);
            copied = edit.span.end;
            anchors.push((text.len() as u32, copied as u32));
        }
        text += &source.text[copied..];
        let options = options(Preset::Safe);
        let loaded = pipeline::load(&text, &options, Job::default());
        let mut sheet = loaded.map_err(|error| failure(source, error))?.sheet;
        let in_source = |at: u32| {
            let (new, old) = anchors[anchors.partition_point(|anchor| anchor.0 <= at) - 1];
            at - new + old
        };
        sheet.rules.retain(|rule| match rule {
            Rule::At(rule) if rule.kind == AtRuleKind::Import => {
                source.import_at(in_source(rule.at)).is_some()
            }
            Rule::At(rule) if rule.kind == AtRuleKind::Namespace => {
                source.has_namespace_at(in_source(rule.at))
            }
            other => !matches!(other, Rule::Text(TextKind::Garbage, ..)),
        });
        let imports = source
            .imports
            .iter()
            .map(|it| it.sheet.as_ref().map(|it| Model::load(it, base_of)).transpose());
        Ok(Model {
            source,
            sheet,
            included: Ignored::find_critical(&text),
            imports: imports.collect::<Result<_, _>>()?,
        })
    }

    fn each(&mut self, visit: &mut impl FnMut(&mut Stylesheet, &Ignored)) {
        visit(&mut self.sheet, &self.included);
        self.imports.iter_mut().flatten().for_each(|model| model.each(visit));
    }

    /// An import that was not read leaves only its layer, since loading it would block.
    fn print(&self, out: &mut String) {
        let mut imports = self.source.imports.iter().zip(&self.imports);
        for rule in &self.sheet.rules {
            let is_import = matches!(rule, Rule::At(rule) if rule.kind == AtRuleKind::Import);
            let Some((import, model)) = is_import.then(|| imports.next()).flatten() else {
                print_rules(std::slice::from_ref(rule), &self.sheet, Layout::default(), out, None);
                continue;
            };
            let blocks = import_blocks(&import.rule.inlined_conditions());
            out.push_str(&blocks.concat());
            model.iter().for_each(|model| model.print(out));
            out.push_str(&"}".repeat(blocks.len()));
        }
    }
}

fn keep_matching(sheet: &mut Stylesheet, included: &Ignored, indexes: &[Index], early: &Early) {
    let mut search =
        Search { sheet, indexes, early, dialect: Dialect::default(), found: FxHashSet::default() };
    search.rules(&sheet.rules, &NestingContext::default());
    let found = search.found;
    drop_rules(sheet, included, &mut |placed, _, _| found.contains(&placed.at));
    sheet.rules.retain(|rule| !matches!(rule, Rule::At(rule) if rule.kind == AtRuleKind::Page));
}

struct Search<'a> {
    sheet: &'a Stylesheet,
    indexes: &'a [Index<'a>],
    early: &'a Early,
    dialect: Dialect,
    /// The offsets of the selectors that match.
    found: FxHashSet<u32>,
}

impl Search<'_> {
    fn rules(&mut self, rules: &[Rule], place: &NestingContext) {
        for rule in rules {
            match rule {
                Rule::Style(rule) => {
                    let texts = rule.selectors.iter().map(|it| &*self.sheet.selectors[it.id].text);
                    let widened: Vec<_> = texts.map(|text| self.early.widen(text)).collect();
                    let texts = widened.iter().map(|it| &*it.text);
                    let Some(list) = List::parse(texts, place, &self.dialect) else { continue };
                    for ((placed, selector), widened) in
                        rule.selectors.iter().zip(&list.selectors).zip(&widened)
                    {
                        if widened.is_safelisted
                            || self.indexes.iter().any(|index| index.has_match(&list, selector))
                        {
                            self.found.insert(placed.at);
                        }
                    }
                    self.rules(&rule.nested, &place.inside_rule(Rc::new(list)));
                }
                Rule::At(at_rule) => match at_rule.kind {
                    AtRuleKind::Namespace => {
                        if let ParsedPrelude::Namespace(namespace) = at_rule.prelude.parsed() {
                            self.dialect.declare(namespace);
                        }
                    }
                    AtRuleKind::Media if matches!(at_rule.prelude.parsed(), ParsedPrelude::Media(it) if is_never_on_screen(it)) =>
                        {}
                    AtRuleKind::Scope => {
                        if let Some(inside) =
                            place.inside_scope(at_rule.prelude.text(), 0, &self.dialect)
                        {
                            self.rules(rule.children(), &inside);
                        }
                    }
                    kind if kind.is_group() => self.rules(rule.children(), place),
                    _ => {}
                },
                Rule::Declarations(_) | Rule::Text(..) => {}
            }
        }
    }
}
