//! Gathers the declarations that can apply on a device, each with its selectors, layer and place.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::longhands::{Written, longhands_of};
use super::supports::{is_accepted, supports};
use crate::error::Error;
use crate::limits::Allowance;
use crate::model::{
    AtRule, AtRuleKind, Declaration, DeclarationId, ImportLayer, LayerName, ParsedPrelude, Placed,
    Rule, Scope, SelectorId, StyleRule,
};
use crate::passes::{Context, declare};
use crate::site::SiteError;
use crate::site::document::ElementId;
use crate::site::matching::{Dialect, List, NestingContext};
use crate::site::page::line_starts;
use crate::site::sheets::Sheet;
use crate::syntax::{self, Contents, Parsed, RawShape, tokenize, tokens_to_string};
use crate::toolkit::Device;

/// The style rules, layers, scopes and containers of a page's stylesheets. Each takes most of a kilobyte.
const RULES: Allowance = Allowance { base: 50_000, count: 1, bytes: 20 };
/// These count as one more rule, and so does being nested.
const SELECTORS_PER_RULE: usize = 4;
const NAME_BYTES_PER_RULE: usize = 64;

/// Declarations that share their selectors and all else but their order.
pub(super) struct Block<'a> {
    pub surroundings: Rc<Surroundings>,
    pub file: Rc<str>,
    /// Each with its line.
    pub entries: Box<[(Rc<Entry<'a>>, usize)]>,
}

impl Block<'_> {
    /// `None` for a `style` attribute.
    pub fn list(&self) -> Option<&List> {
        self.surroundings.place.parent.as_deref()
    }
}

/// What the rules around a block make of it.
#[derive(Clone, Default)]
pub(super) struct Surroundings {
    place: NestingContext,
    head: Option<Rc<Head>>,
    /// For each level, when that layer was first declared.
    pub layer: Rc<[usize]>,
    pub layer_name: Option<Rc<str>>,
    /// The container query that must hold, which only layout can decide.
    pub container: Option<Rc<str>>,
}

/// The selectors of a style rule or the prelude of `@scope`, as they are written.
struct Head {
    texts: Box<[String]>,
    outer: Option<Rc<Head>>,
}

impl Surroundings {
    /// A selector of the innermost style rule, after the rules around it: `.card { &:hover`.
    pub fn selector(&self, index: usize) -> Option<String> {
        let head = self.head.as_deref()?;
        let mut pieces = vec![head.texts.get(index)?.as_str()];
        for outer in std::iter::successors(head.outer.as_deref(), |it| it.outer.as_deref()) {
            pieces.extend([
                if outer.texts.len() > 1 { ", … { " } else { " { " },
                outer.texts.first()?,
            ]);
        }
        Some(pieces.into_iter().rev().collect())
    }

    fn inside(&self, place: NestingContext, texts: Box<[String]>) -> Surroundings {
        let head = Some(Head { texts, outer: self.head.clone() }.into());
        Surroundings { place, head, ..self.clone() }
    }
}

/// One spelling of a declaration, which all its uses in a stylesheet share.
pub(super) struct Entry<'a> {
    pub name: &'a str,
    pub value: &'a str,
    facts: OnceCell<Box<Facts>>,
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
            Box::new(Facts {
                is_accepted: is_accepted(&declaration),
                longhands: longhands.unwrap_or_default(),
                declaration,
            })
        })
    }
}

pub(super) struct Collector<'a> {
    context: &'a Context<'a>,
    device: &'a Device,
    /// The layers by their parent and their name.
    layers: FxHashMap<(Option<usize>, String), usize>,
    layer_count: usize,
    /// What counts toward [`RULES`], and the bytes of the stylesheets so far.
    rule_count: usize,
    size: usize,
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
    /// By the ids of `parsed`.
    entries: Vec<Option<Rc<Entry<'a>>>>,
    /// For a first selector, the last rule that had it: what is around it, its list, and what is inside it.
    recent_rules: FxHashMap<SelectorId, (Rc<Surroundings>, &'p StyleRule, Rc<Surroundings>)>,
}

/// The block of a `style` attribute.
pub(super) fn attribute_block(text: &str, file: Rc<str>, line: usize) -> Block<'_> {
    let parsed = syntax::parse(text, Contents::Declarations, &|_, _| false).unwrap_or_default();
    let placed = parsed.rules.iter().flat_map(Rule::declarations);
    let entries = placed.filter_map(|placed| Some((entry(&parsed, placed.id)?, line))).collect();
    Block { surroundings: Rc::default(), file, entries }
}

fn entry<'a>(parsed: &Parsed<'a>, id: DeclarationId) -> Option<Rc<Entry<'a>>> {
    let raw = parsed.declarations[id.0 as usize];
    let RawShape::Pair { name_end, colon } = raw.shape else { return None };
    let (name, value) = (&raw.text[..name_end as usize], &raw.text[colon as usize + 1..]);
    Some(Entry { name, value, facts: OnceCell::new() }.into())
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
            rule_count: 0,
            size: 0,
            blocks: Vec::new(),
        }
    }

    pub fn sheet(
        &mut self,
        sheet: &'a Sheet,
        owner: ElementId,
        around: &Rc<Surroundings>,
    ) -> Result<(), SiteError> {
        self.size += sheet.text.len();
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
            entries: (0..parsed.declarations.len() as u32)
                .map(|id| entry(&parsed, DeclarationId(id)))
                .collect(),
            recent_rules: FxHashMap::default(),
        };
        self.rules(&parsed.rules, &mut source, around)
    }

    fn rules<'p>(
        &mut self,
        rules: &'p [Rule],
        source: &mut Source<'a, 'p>,
        around: &Rc<Surroundings>,
    ) -> Result<(), SiteError> {
        for rule in rules {
            if self.rule_count > RULES.for_input(self.size) {
                let (name, limit) = (&source.name, RULES.describe("rules"));
                return Err(SiteError::new(format!("{name}: the page's CSS is past {limit}")));
            }
            match rule {
                Rule::Style(rule) if rule.declarations.is_empty() && rule.nested.is_empty() => {}
                Rule::Style(rule) => {
                    if let Some(inside) = self.inside_style_rule(rule, source, around) {
                        self.block(&rule.declarations, source, &inside);
                        self.rules(&rule.nested, source, &inside)?;
                    }
                }
                Rule::Declarations(declarations) if around.place.parent.is_some() => {
                    self.block(declarations, source, around)
                }
                Rule::Declarations(declarations) if around.place.is_scoped() => {
                    if let Some(inside) =
                        self.inside_selectors([":where(:scope)"].into_iter(), source, around)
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

    /// Rules with the same selectors in the same place share the result. `None` if a selector is invalid.
    fn inside_style_rule<'p>(
        &mut self,
        rule: &'p StyleRule,
        source: &mut Source<'a, 'p>,
        around: &Rc<Surroundings>,
    ) -> Option<Rc<Surroundings>> {
        let first = rule.selectors.first()?.id;
        if let Some((outside, earlier, inside)) = source.recent_rules.get(&first)
            && Rc::ptr_eq(outside, around)
            && earlier.selectors == rule.selectors
        {
            return Some(inside.clone());
        }
        let texts = rule.selectors.iter().map(|it| source.parsed.selectors[it.id.0 as usize].text);
        let inside = self.inside_selectors(texts, source, around)?;
        source.recent_rules.insert(first, (around.clone(), rule, inside.clone()));
        Some(inside)
    }

    fn inside_selectors<'t>(
        &mut self,
        texts: impl Iterator<Item = &'t str> + Clone,
        source: &Source,
        around: &Surroundings,
    ) -> Option<Rc<Surroundings>> {
        let list = List::parse(texts.clone(), &around.place, &source.dialect)?;
        self.rule_count +=
            1 + usize::from(around.head.is_some()) + list.selectors.len() / SELECTORS_PER_RULE;
        Some(around.inside(around.place.inside_rule(list.into()), texts.map(tidy).collect()).into())
    }

    fn block(
        &mut self,
        declarations: &[Placed<DeclarationId>],
        source: &Source<'a, '_>,
        around: &Rc<Surroundings>,
    ) {
        let entries = declarations.iter().filter_map(|placed| {
            let line = source.line_starts.partition_point(|&start| start <= placed.at as usize);
            Some((source.entries[placed.id.0 as usize].clone()?, source.sheet.first_line + line))
        });
        let (surroundings, file) = (around.clone(), source.name.clone());
        self.blocks.push(Block { surroundings, file, entries: entries.collect() });
    }

    fn import(
        &mut self,
        rule: &AtRule,
        source: &Source<'a, '_>,
        around: &Rc<Surroundings>,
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
        around: &Rc<Surroundings>,
    ) -> Option<Rc<Surroundings>> {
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
                self.rule_count += 1;
                let container = Some(tidy(prelude).into());
                Some(Surroundings { container, ..Surroundings::clone(around) }.into())
            }
            (AtRuleKind::Scope, _) => {
                self.rule_count += 1;
                let place = around.place.inside_scope(prelude, source.owner, &source.dialect)?;
                Some(around.inside(place, [format!("@scope {}", tidy(prelude))].into()).into())
            }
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
    fn layer(&mut self, name: Option<&LayerName>, around: &Surroundings) -> Rc<Surroundings> {
        let mut layer = around.layer.to_vec();
        let parts = name.map_or(vec![None], |name| name.parts.iter().map(Some).collect());
        for part in parts {
            self.layer_count += 1;
            let rank = part.map_or(self.layer_count, |part| {
                let key = (layer.last().copied(), part.to_string());
                *self.layers.entry(key).or_insert(self.layer_count)
            });
            layer.push(rank);
        }
        let name = name.map_or("(unnamed)", |name| &name.text);
        let outer = around.layer_name.as_ref().map(|outer| format!("{outer}.")).unwrap_or_default();
        self.rule_count += 1 + outer.len() / NAME_BYTES_PER_RULE;
        let (layer, layer_name) = (layer.into(), Some((outer + name).into()));
        Surroundings { layer, layer_name, ..around.clone() }.into()
    }
}
