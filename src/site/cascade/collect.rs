//! Gathers the declarations that can apply on a device, each with its selectors, layer and place.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::longhands::{Written, longhands_of};
use super::supports::{is_accepted, supports};
use crate::error::Error;
use crate::model::{
    AtRule, AtRuleKind, Declaration, DeclarationId, ImportLayer, LayerName, ParsedPrelude, Placed,
    Rule, Scope,
};
use crate::passes::{Context, declare};
use crate::site::SiteError;
use crate::site::document::ElementId;
use crate::site::matching::{Dialect, List, NestingContext};
use crate::site::page::line_starts;
use crate::site::sheets::Sheet;
use crate::syntax::{self, Contents, Parsed, RawShape, tokenize, tokens_to_string};
use crate::toolkit::Device;

/// Declarations that share their selectors and all else but their order.
pub(super) struct Block<'a> {
    /// `None` for a `style` attribute.
    pub list: Option<Rc<List>>,
    pub surroundings: Surroundings,
    pub file: Rc<str>,
    pub entries: Vec<Entry<'a>>,
}

/// What the rules around a block make of it.
#[derive(Clone, Default)]
pub(super) struct Surroundings {
    place: NestingContext,
    /// The selectors of the innermost style rule as they are written, each after those around it.
    pub selectors: Rc<[String]>,
    /// For each level, when that layer was first declared.
    pub layer: Rc<[usize]>,
    pub layer_name: Option<Rc<str>>,
    /// The container query that must hold, which only layout can decide.
    pub container: Option<Rc<str>>,
}

pub(super) struct Entry<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub line: usize,
    facts: OnceCell<Facts>,
}

pub(super) struct Facts {
    pub declaration: Declaration,
    pub is_accepted: bool,
    pub longhands: Vec<Written>,
}

impl Entry<'_> {
    /// Worked out on first use, since few declarations match.
    pub fn facts(&self, context: &Context) -> &Facts {
        self.facts.get_or_init(|| {
            let declaration = declare(self.name, self.value, Scope::Style, context);
            let longhands = declaration.property().map(|it| longhands_of(it, context.targets()));
            Facts {
                is_accepted: is_accepted(&declaration),
                longhands: longhands.unwrap_or_default(),
                declaration,
            }
        })
    }
}

pub(super) struct Collector<'a> {
    context: &'a Context<'a>,
    device: &'a Device,
    /// The layers by their parent and their name.
    layers: FxHashMap<(Rc<[usize]>, String), usize>,
    layer_count: usize,
    pub blocks: Vec<Block<'a>>,
}

/// One stylesheet while it is being walked.
struct Source<'a, 'p> {
    sheet: &'a Sheet,
    parsed: &'p Parsed<'a>,
    name: Rc<str>,
    line_starts: Vec<usize>,
    dialect: Dialect,
    /// The parent of the `<style>` or `<link>`, which is the root of a bare `@scope`.
    owner: ElementId,
}

/// The block of a `style` attribute.
pub(super) fn attribute_block(text: &str, file: Rc<str>, line: usize) -> Block<'_> {
    let parsed = syntax::parse(text, Contents::Declarations, &|_, _| false).unwrap_or_default();
    let placed = parsed.rules.iter().flat_map(Rule::declarations);
    let entries = placed.filter_map(|placed| entry(&parsed, placed.id, line)).collect();
    Block { list: None, surroundings: Surroundings::default(), file, entries }
}

fn entry<'a>(parsed: &Parsed<'a>, id: DeclarationId, line: usize) -> Option<Entry<'a>> {
    let raw = parsed.declarations[id.0 as usize];
    let RawShape::Pair { name_end, colon } = raw.shape else { return None };
    let (name, value) = (&raw.text[..name_end as usize], &raw.text[colon as usize + 1..]);
    Some(Entry { name, value, line, facts: OnceCell::new() })
}

/// The text on one line, without its comments.
pub(super) fn tidy(text: &str) -> String {
    tokens_to_string(&tokenize(text)).trim().to_owned()
}

impl<'a> Collector<'a> {
    pub fn new(context: &'a Context<'a>, device: &'a Device) -> Self {
        Collector {
            context,
            device,
            layers: FxHashMap::default(),
            layer_count: 0,
            blocks: Vec::new(),
        }
    }

    pub fn sheet(
        &mut self,
        sheet: &'a Sheet,
        owner: ElementId,
        around: &Surroundings,
    ) -> Result<(), SiteError> {
        let parsed =
            syntax::parse(&sheet.text, Contents::Rules, &|_, _| false).map_err(|limit| {
                SiteError::new(format!("{}:{}", sheet.name, Error::past_limit(&sheet.text, limit)))
            })?;
        let mut source = Source {
            sheet,
            parsed: &parsed,
            name: sheet.name.as_str().into(),
            line_starts: line_starts(&sheet.text),
            dialect: Dialect::chromium(),
            owner,
        };
        self.rules(&parsed.rules, &mut source, around)
    }

    fn rules(
        &mut self,
        rules: &[Rule],
        source: &mut Source<'a, '_>,
        around: &Surroundings,
    ) -> Result<(), SiteError> {
        for rule in rules {
            match rule {
                Rule::Style(rule) => {
                    let parsed = source.parsed;
                    let texts =
                        rule.selectors.iter().map(|it| parsed.selectors[it.id.0 as usize].text);
                    if let Some(inside) = inside_rule(texts, source, around) {
                        self.block(&rule.declarations, source, &inside);
                        self.rules(&rule.nested, source, &inside)?;
                    }
                }
                Rule::Declarations(declarations) if around.place.parent.is_some() => {
                    self.block(declarations, source, around)
                }
                Rule::Declarations(declarations) if around.place.is_scoped() => {
                    if let Some(inside) =
                        inside_rule([":where(:scope)"].into_iter(), source, around)
                    {
                        self.block(declarations, source, &inside);
                    }
                }
                Rule::At(at_rule) if at_rule.kind == AtRuleKind::Import => {
                    self.import(at_rule, source, around)?
                }
                Rule::At(at_rule) => {
                    if let Some(inside) = self.inside_at_rule(at_rule, source, around) {
                        self.rules(rule.children(), source, &inside)?;
                    }
                }
                Rule::Declarations(_) | Rule::Text(..) => {}
            }
        }
        Ok(())
    }

    fn block(
        &mut self,
        declarations: &[Placed<DeclarationId>],
        source: &Source<'a, '_>,
        around: &Surroundings,
    ) {
        let entries = declarations.iter().filter_map(|placed| {
            let line = source.line_starts.partition_point(|&start| start <= placed.at as usize);
            entry(source.parsed, placed.id, source.sheet.first_line + line)
        });
        self.blocks.push(Block {
            list: around.place.parent.clone(),
            surroundings: around.clone(),
            file: source.name.clone(),
            entries: entries.collect(),
        });
    }

    fn import(
        &mut self,
        rule: &AtRule,
        source: &Source<'a, '_>,
        around: &Surroundings,
    ) -> Result<(), SiteError> {
        let Some(import) = source.sheet.import_at(rule.at) else { return Ok(()) };
        let conditions = &import.rule.import.conditions;
        if !self.device.matches_list(&conditions.media)
            || !conditions.supports.as_ref().is_none_or(|it| supports(it, self.context))
        {
            return Ok(());
        }
        let inside = match &conditions.layer {
            Some(ImportLayer::Named(name)) => self.layer(Some(name), around),
            Some(ImportLayer::Anonymous) => self.layer(None, around),
            None => around.clone(),
        };
        import.sheet.as_ref().map_or(Ok(()), |sheet| self.sheet(sheet, source.owner, &inside))
    }

    /// `None` if nothing inside the rule applies.
    fn inside_at_rule(
        &mut self,
        rule: &AtRule,
        source: &mut Source,
        around: &Surroundings,
    ) -> Option<Surroundings> {
        let prelude = rule.prelude.text();
        match (rule.kind, rule.prelude.parsed()) {
            (_, ParsedPrelude::Media(queries)) => {
                self.device.matches_list(queries).then(|| around.clone())
            }
            (_, ParsedPrelude::Supports(condition)) => {
                supports(condition, self.context).then(|| around.clone())
            }
            (_, ParsedPrelude::Container(queries))
                if queries.iter().all(|it| it.query.is_some()) =>
            {
                Some(Surroundings { container: Some(tidy(prelude).into()), ..around.clone() })
            }
            (AtRuleKind::Scope, _) => Some(Surroundings {
                place: around.place.inside_scope(prelude, source.owner, &source.dialect)?,
                selectors: [format!("{}@scope {}", prefix(around), tidy(prelude))].into(),
                ..around.clone()
            }),
            (_, ParsedPrelude::Layers(names)) if rule.body.is_some() => {
                (names.len() <= 1).then(|| self.layer(names.first(), around))
            }
            (_, ParsedPrelude::Layers(names)) if around.place.parent.is_none() => {
                names.iter().for_each(|name| _ = self.layer(Some(name), around));
                None
            }
            (_, ParsedPrelude::Namespace(namespace)) if source.sheet.has_namespace_at(rule.at) => {
                source.dialect.declare(namespace);
                None
            }
            _ => None,
        }
    }

    /// Declares the layer, if it is new. Without a name it is one that nothing else can name.
    fn layer(&mut self, name: Option<&LayerName>, around: &Surroundings) -> Surroundings {
        let mut layer = around.layer.clone();
        let parts = name.map_or(vec![None], |name| name.parts.iter().map(Some).collect());
        for part in parts {
            self.layer_count += 1;
            let rank = part.map_or(self.layer_count, |part| {
                *self.layers.entry((layer.clone(), part.to_string())).or_insert(self.layer_count)
            });
            layer = layer.iter().copied().chain([rank]).collect();
        }
        let name = name.map_or("(unnamed)", |name| &name.text);
        let outer = around.layer_name.as_ref().map(|outer| format!("{outer}.")).unwrap_or_default();
        Surroundings { layer, layer_name: Some((outer + name).into()), ..around.clone() }
    }
}

/// `None` if a selector is invalid.
fn inside_rule<'t>(
    texts: impl Iterator<Item = &'t str> + Clone,
    source: &Source,
    around: &Surroundings,
) -> Option<Surroundings> {
    let list = List::parse(texts.clone(), &around.place, &source.dialect)?;
    let prefix = prefix(around);
    Some(Surroundings {
        place: around.place.inside_rule(Rc::new(list)),
        selectors: texts.map(|text| format!("{prefix}{}", tidy(text))).collect(),
        ..around.clone()
    })
}

/// The rules around a nested one, as they are shown before it: `.card { `.
fn prefix(around: &Surroundings) -> String {
    match &*around.selectors {
        [] => String::new(),
        [only] => format!("{only} {{ "),
        [first, ..] => format!("{first}, … {{ "),
    }
}
