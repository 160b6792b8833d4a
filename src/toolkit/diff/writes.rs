//! Takes a flat stylesheet apart into writes: one setting for one selector, under a set of conditions.

use std::ops::{ControlFlow, Range};
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::at_rules::{defined_name, has_reserved_name, head_of, requirements, sort_descriptors};
use super::layers::{AnonymousLayers, Layer, LayerKey, Layers, Mention};
use super::names::{Condition, ConditionSets, Conditions, Name, Names};
use super::selectors::normal_forms;
use super::settings::{Role, Setting, Settings};
use crate::cascade::{Content, Reach, Surroundings, footprint_of, may_overlap};
use crate::limits::COMPARED_LONGHANDS;
use crate::model::{
    AtRule, AtRuleKind, Declaration, DeclarationId, DeclarationKind, Declarations, Fact, Footprint,
    LayerName, ParsedPrelude, Placed, PropertyId, Rule, Scope, Selector, SelectorId, Selectors,
    Specificity, StyleRule, Stylesheet, Subject, Table, TextKind, Validity,
};
use crate::passes::{Context, rules_that_order_imports};
use crate::syntax::{Layout, print_rules, tokenize};

/// How many parts of selectors may be written to spread `:is()`, for each stylesheet.
const SPREADING_BUDGET: usize = 4_000_000;

/// A chain of at-rules.
#[derive(Clone)]
pub(super) struct Place {
    /// The place around it, and the head of its innermost at-rule.
    pub outer: Option<(u32, Name)>,
    pub reach: Option<Reach>,
    surroundings: Surroundings,
    conditions: Conditions,
    layer: Layer,
    /// The heads of the `@scope` and `@starting-style` rules around it, which bear on a write's rank.
    ranking: Name,
}

/// What a write styles. Writes with one target reach the same elements, with the same rank.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Target {
    pub layer: Layer,
    ranking: Name,
    selector: Name,
    pub specificity: Option<Specificity>,
    pub subject: Subject,
    /// The number of its rule, where it matters which rule a declaration stands in.
    rule: u32,
    /// For a keyframe, the place inside its `@keyframes`.
    pub animation: Option<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Write {
    pub target: u32,
    pub setting: u32,
    pub conditions: Conditions,
    /// It rises with each declaration and rule.
    pub position: u32,
    pub place: u32,
    /// The selector as it is reported.
    pub label: Name,
    pub at: u32,
}

/// One stylesheet, taken apart.
#[derive(Default)]
pub(super) struct Side {
    pub writes: Vec<Write>,
    pub layers: Vec<Mention>,
}

/// What the numbers in the writes of both stylesheets stand for.
pub(super) struct Shared<'a> {
    context: &'a Context<'a>,
    pub names: Names,
    pub sets: ConditionSets,
    pub settings: Settings,
    pub layers: Layers,
    pub targets: IndexSet<Target, FxBuildHasher>,
    pub places: Vec<Place>,
    place_numbers: FxHashMap<(u32, Name, Layer), u32>,
    /// `revert-rule` gives way to the other rules, so no two rules count as one.
    keeps_rules_apart: bool,
}

impl<'a> Shared<'a> {
    pub fn new(context: &'a Context<'a>, sheets: &[Stylesheet; 2]) -> Self {
        let mut declarations = sheets.iter().flat_map(|sheet| sheet.declarations.entries());
        let surroundings = Surroundings::default();
        let (conditions, layer, ranking) = Default::default();
        let reach = reach_of(&surroundings);
        Shared {
            context,
            names: Names::default(),
            sets: ConditionSets::default(),
            settings: Settings::default(),
            layers: Layers::default(),
            targets: IndexSet::default(),
            places: vec![Place { outer: None, reach, surroundings, conditions, layer, ranking }],
            place_numbers: FxHashMap::default(),
            keeps_rules_apart: declarations.any(|it| it.facts.has(Fact::RevertRule)),
        }
    }

    pub fn setting(&self, write: &Write) -> &Setting {
        &self.settings.all[write.setting as usize]
    }

    pub fn target(&self, write: &Write) -> &Target {
        &self.targets[write.target as usize]
    }

    /// The place inside `rule`, which stands at `outer` and puts its rules into `layer`.
    fn place_inside(&mut self, rule: &AtRule, outer: u32, layer: Layer) -> u32 {
        let head = self.names.of(&head_of(rule));
        if let Some(&known) = self.place_numbers.get(&(outer, head, layer)) {
            return known;
        }
        let around = &self.places[outer as usize];
        let ranking = match rule.kind {
            AtRuleKind::Scope | AtRuleKind::StartingStyle => {
                self.names
                    .of(&[self.names.text(around.ranking), "{", self.names.text(head)].concat())
            }
            _ => around.ranking,
        };
        let required =
            requirements(rule).into_iter().map(|it| Condition::AtRule(self.names.of(&it)));
        let conditions = self.sets.with(around.conditions, required);
        let surroundings = around.surroundings.inside_at_rule(rule);
        let (reach, number) = (reach_of(&surroundings), self.places.len() as u32);
        let place =
            Place { outer: Some((outer, head)), reach, surroundings, conditions, layer, ranking };
        self.places.push(place);
        self.place_numbers.insert((outer, head, layer), number);
        number
    }
}

/// That of a rule that may match anything.
fn reach_of(surroundings: &Surroundings) -> Option<Reach> {
    let mut found = None;
    let run = Rule::Declarations(Declarations::new());
    let _ = surroundings.visit(&run, &Table::default(), &mut |content| {
        if let Content::Declarations(reach, _) = content {
            found = Some(reach.clone());
        }
        ControlFlow::Break(())
    });
    found
}

/// The offset and the message of a limit that was passed.
pub(super) struct Refusal(pub usize, pub String);

/// `size` is that of both sources.
pub(super) fn collect(
    sheet: &Stylesheet,
    size: usize,
    shared: &mut Shared,
) -> Result<Side, Refusal> {
    let mut collector = Collector {
        sheet,
        shared,
        side: Side::default(),
        most_writes: COMPARED_LONGHANDS.for_input(size),
        settings: vec![None; sheet.declarations.entries().len()],
        forms: vec![None; sheet.selectors.entries().len()],
        spreading_budget: SPREADING_BUDGET,
        position: 0,
        rules: 0,
        imports: 0,
        anonymous_layers: AnonymousLayers::default(),
        animations: FxHashMap::default(),
        replaced: Vec::new(),
        barriers: FxHashMap::default(),
    };
    collector.top_level()?;
    let Collector { mut side, replaced, .. } = collector;
    replaced.into_iter().flatten().for_each(|index| side.writes[index].position = 0);
    side.writes.retain(|write| write.position != 0);
    Ok(side)
}

/// A selector in its normal form.
#[derive(Clone, Copy)]
struct Form {
    text: Name,
    label: Name,
    specificity: Option<Specificity>,
    subject: Subject,
    /// A browser that rejects it drops its whole list.
    doubt: Option<Condition>,
}

impl Form {
    fn of_text(text: Name) -> Form {
        Form { text, label: text, specificity: None, subject: Subject::default(), doubt: None }
    }
}

struct Collector<'a, 's> {
    sheet: &'a Stylesheet,
    shared: &'a mut Shared<'s>,
    side: Side,
    most_writes: usize,
    /// By the ids of the stylesheet.
    settings: Vec<Option<Range<usize>>>,
    forms: Vec<Option<Rc<[Form]>>>,
    spreading_budget: usize,
    position: u32,
    rules: u32,
    imports: usize,
    anonymous_layers: AnonymousLayers,
    /// The writes of the latest `@keyframes` by the place inside it, and of those that one replaced.
    animations: FxHashMap<u32, Range<usize>>,
    replaced: Vec<Range<usize>>,
    /// How often each text stood as a barrier. Unlike a declaration, a repeat may mean something.
    barriers: FxHashMap<Name, usize>,
}

impl Collector<'_, '_> {
    /// Whether an `@import` or `@namespace` counts depends on the rules before it, which so are part of it.
    fn top_level(&mut self) -> Result<(), Refusal> {
        let head = rules_that_order_imports(self.sheet);
        let (mut earlier, mut is_past_layers) = (Name::EMPTY, false);
        for (index, rule) in self.sheet.rules.iter().enumerate() {
            let kind = if let Rule::At(it) = rule { Some(it.kind) } else { None };
            if matches!(kind, Some(AtRuleKind::Import | AtRuleKind::Namespace)) {
                self.barrier(rule, 0, "", earlier);
            } else {
                self.rule(rule, 0)?;
            }
            is_past_layers |= !matches!(rule, Rule::At(it) if is_layer_statement(it));
            if index < head && is_past_layers && kind != Some(AtRuleKind::Import) {
                earlier = self.shared.names.of(&format!("{earlier:?}{}", self.print(rule)));
            }
        }
        Ok(())
    }

    fn rule(&mut self, rule: &Rule, place: u32) -> Result<(), Refusal> {
        match rule {
            Rule::Style(style) => self.style_rule(style, place)?,
            Rule::Declarations(run) => {
                let number = self.number_rule();
                self.declarations(run, &[Form::of_text(Name::EMPTY)], place, number, None)?;
            }
            Rule::At(at_rule) => self.at_rule(rule, at_rule, place)?,
            Rule::Text(TextKind::Comment, ..) => {}
            Rule::Text(..) => self.barrier(rule, place, "", Name::EMPTY),
        }
        Ok(())
    }

    fn at_rule(&mut self, whole: &Rule, rule: &AtRule, place: u32) -> Result<(), Refusal> {
        let mut layer = self.shared.places[place as usize].layer;
        match (rule.kind, rule.prelude.parsed(), &rule.body) {
            (_, ParsedPrelude::Layers(names), _) if has_reserved_name(names) => {
                self.barrier(whole, place, "", Name::EMPTY);
                return Ok(());
            }
            (_, ParsedPrelude::Layers(names), None) if !names.is_empty() => {
                for name in names {
                    self.mention(Some(name), place, rule.at);
                }
                return Ok(());
            }
            (_, ParsedPrelude::Layers(names), Some(_)) if names.len() < 2 => {
                layer = self.mention(names.first(), place, rule.at);
            }
            (kind, _, Some(_)) if kind.is_conditional() || kind == AtRuleKind::Scope => {}
            (AtRuleKind::Keyframes, ParsedPrelude::Name(name), Some(frames)) => {
                return self.keyframes(rule, name, frames, place);
            }
            (kind, _, body) => {
                use AtRuleKind::{Charset, Import, Keyframes, Layer, Namespace, Unknown};
                match kind {
                    Unknown | Import | Namespace | Charset | Layer | Keyframes => {
                        self.barrier(whole, place, "", Name::EMPTY)
                    }
                    _ if body.is_none() => self.barrier(whole, place, "", Name::EMPTY),
                    _ => self.descriptors(rule, place),
                }
                return Ok(());
            }
        }
        let inside = self.shared.place_inside(rule, place, layer);
        for child in whole.children() {
            match child {
                // `top:0` in `@scope(a){@media print{top:0}}` styles the root only in some browsers.
                Rule::Declarations(_) if rule.kind != AtRuleKind::Scope => {
                    self.barrier(child, inside, "", Name::EMPTY)
                }
                _ => self.rule(child, inside)?,
            }
        }
        Ok(())
    }

    /// Notes the layer and those around it, and gives the innermost.
    fn mention(&mut self, name: Option<&LayerName>, place: u32, at: u32) -> Layer {
        let Place { mut layer, conditions, .. } = self.shared.places[place as usize];
        let keys: Vec<_> = match name {
            Some(name) => {
                name.parts.iter().map(|it| LayerKey::Named(self.shared.names.of(it))).collect()
            }
            None => vec![self.anonymous_layers.next_in(layer)],
        };
        for key in keys {
            let parent = layer;
            layer = self.shared.layers.child(parent, key);
            let imports_before = self.imports;
            self.side.layers.push(Mention { parent, layer, conditions, imports_before, at });
        }
        layer
    }

    fn style_rule(&mut self, rule: &StyleRule, place: u32) -> Result<(), Refusal> {
        if !rule.declarations.is_empty() {
            let mut forms = Vec::with_capacity(rule.selectors.len());
            for placed in &rule.selectors {
                forms.extend_from_slice(&self.forms_of(placed.id));
            }
            let number = self.number_rule();
            self.declarations(&rule.declarations, &forms, place, number, None)?;
        }
        // These are what flattening did not understand.
        for nested in &rule.nested {
            self.barrier(nested, place, &self.list_to_string(&rule.selectors), Name::EMPTY);
        }
        Ok(())
    }

    fn number_rule(&mut self) -> u32 {
        self.rules += u32::from(self.shared.keeps_rules_apart);
        self.rules
    }

    fn forms_of(&mut self, id: SelectorId) -> Rc<[Form]> {
        let (selector, shared) = (&self.sheet.selectors[id], &mut *self.shared);
        let forms = self.forms[id.0 as usize].get_or_insert_with(|| {
            let others = normal_forms(selector, shared.context, &mut self.spreading_budget);
            let forms = others.as_deref().unwrap_or(std::slice::from_ref(selector));
            let describe = |form: &Selector| {
                let text = shared.names.of(&form.text);
                let is_respelled = others.is_some() && forms.len() == 1;
                Form {
                    text,
                    label: if is_respelled { shared.names.of(&selector.text) } else { text },
                    specificity: form.specificity.filter(|_| form.parent_references == 0),
                    subject: form.subject,
                    doubt: match form.validity {
                        Validity::Supported => None,
                        Validity::Valid => Some(Condition::AcceptsSelectors(form.acceptance)),
                        Validity::Unproven => Some(Condition::AcceptsSelector(text)),
                    },
                }
            };
            forms.iter().map(describe).collect()
        });
        forms.clone()
    }

    fn declarations(
        &mut self,
        run: &[Placed<DeclarationId>],
        forms: &[Form],
        place: u32,
        rule: u32,
        animation: Option<u32>,
    ) -> Result<(), Refusal> {
        let Shared { context, names, sets, settings, targets, places, .. } = &mut *self.shared;
        let Place { layer, ranking, conditions, .. } = places[place as usize];
        let conditions = sets.with(conditions, forms.iter().filter_map(|form| form.doubt));
        let number = |&Form { text: selector, label, specificity, subject, .. }: &Form| {
            let target = Target { layer, ranking, selector, specificity, subject, rule, animation };
            (targets.insert_full(target).0 as u32, label)
        };
        let reached: Vec<_> = forms.iter().map(number).collect();
        for &Placed { id, at } in run {
            self.position += 1;
            let own = self.settings[id.0 as usize].get_or_insert_with(|| {
                settings.of(&self.sheet.declarations[id], names, sets, context)
            });
            if self.side.writes.len() + own.len() * reached.len() > self.most_writes {
                let limit = COMPARED_LONGHANDS.describe("that can be compared");
                let message = format!("selectors times longhands are past {limit}");
                return Err(Refusal(at as usize, message));
            }
            for setting in own.clone() {
                let conditions = sets.union(conditions, settings.all[setting].conditions);
                let (setting, position) = (setting as u32, self.position);
                self.side.writes.extend(reached.iter().map(|&(target, label)| Write {
                    target,
                    setting,
                    conditions,
                    position,
                    place,
                    label,
                    at,
                }));
            }
        }
        Ok(())
    }

    /// An animation replaces an earlier one of its name as a whole.
    fn keyframes(
        &mut self,
        rule: &AtRule,
        name: &str,
        frames: &[Rule],
        place: u32,
    ) -> Result<(), Refusal> {
        let start = self.side.writes.len();
        let inside =
            self.shared.place_inside(rule, place, self.shared.places[place as usize].layer);
        let head = head_of(rule);
        let identity = [head.as_str(), &inside.to_string()];
        self.whole_rule(Role::Definition, named(name), &head, identity, "", place, rule.at);
        let is_ordered = self.order_of_frames_matters(frames);
        for (number, whole) in (1..).zip(frames) {
            let frame = match whole {
                Rule::Style(frame) if !is_ordered => {
                    let offset = |it: &Placed<SelectorId>| {
                        Form::of_text(self.shared.names.of(&self.sheet.selectors[it.id].text))
                    };
                    let offsets: Vec<_> = frame.selectors.iter().map(offset).collect();
                    self.declarations(&frame.declarations, &offsets, inside, 0, Some(inside))?;
                    continue;
                }
                Rule::Style(frame) if frame.nested.is_empty() => frame,
                _ => {
                    let text = self.print(whole);
                    self.frame_marker(number, "", &text, inside, rule.at);
                    continue;
                }
            };
            let list = self.list_to_string(&frame.selectors);
            self.frame_marker(
                number,
                &list,
                "",
                inside,
                frame.selectors.first().map_or(0, |it| it.at),
            );
            let offsets = [Form::of_text(self.shared.names.of(&list))];
            self.declarations(&frame.declarations, &offsets, inside, number, Some(inside))?;
        }
        self.replaced.extend(self.animations.insert(inside, start..self.side.writes.len()));
        Ok(())
    }

    /// Says that the animation has this as its entry of that number, even if it sets nothing.
    fn frame_marker(&mut self, number: u32, offsets: &str, text: &str, place: u32, at: u32) {
        let identity = format!("{place} {number} {text}");
        let footprint = named(&identity);
        self.whole_rule(Role::Definition, footprint, offsets, [&identity, ""], text, place, at);
    }

    /// Keyframes at one offset join, unless one has its own easing. Offsets that were not read may be equal.
    fn order_of_frames_matters(&self, frames: &[Rule]) -> bool {
        let Stylesheet { declarations, selectors, .. } = self.sheet;
        let sets_timing = |it: &Declaration| {
            it.important
                || it.property().is_some_and(PropertyId::is_of_animations)
                || may_overlap(it.footprint, PropertyId::ANIMATION.footprint())
        };
        let (mut offsets, mut repeats, mut is_timed) = (FxHashMap::default(), false, false);
        for frame in frames {
            let Rule::Style(StyleRule { selectors: list, declarations: run, nested }) = frame
            else {
                return true;
            };
            if !nested.is_empty()
                || list.iter().any(|it| selectors[it.id].validity != Validity::Supported)
            {
                return true;
            }
            for offset in list {
                match offsets.insert(rounded_offset(&selectors[offset.id].text), offset.id) {
                    Some(other) if other != offset.id => return true,
                    other => repeats |= other.is_some(),
                }
            }
            is_timed |= run.iter().any(|it| sets_timing(&declarations[it.id]));
        }
        repeats && (is_timed || self.shared.keeps_rules_apart)
    }

    /// `@font-face`, `@page` and their like.
    fn descriptors(&mut self, rule: &AtRule, place: u32) {
        use AtRuleKind::{CounterStyle, FontFace, Property};
        let (table, mut body) = (&self.sheet.declarations, rule.body.clone().unwrap_or_default());
        if let (FontFace | Property | CounterStyle, [Rule::Declarations(run)]) =
            (rule.kind, &mut body[..])
        {
            sort_descriptors(run, table);
        }
        let mut text = String::new();
        print_rules(&body, self.sheet, Layout::default(), &mut text, None);
        let (role, footprint) = match defined_name(rule, table) {
            Some(name) => (Role::Definition, named(&name)),
            None => (Role::Barrier, Footprint::UNKNOWN),
        };
        let head = head_of(rule);
        let identity = format!("{head}{{{text}}}");
        self.whole_rule(role, footprint, &head, [&identity; 2], &text, place, rule.at);
    }

    /// `earlier` stands for the rules that decide whether it counts.
    fn barrier(&mut self, rule: &Rule, place: u32, parents: &str, earlier: Name) {
        let text = self.print(rule);
        let own_head;
        let (label, at) = match rule {
            Rule::At(rule) => {
                own_head = ["@", &rule.name].concat();
                (if parents.is_empty() { own_head.as_str() } else { parents }, rule.at)
            }
            Rule::Text(.., at) => (parents, *at),
            Rule::Style(rule) => (parents, rule.selectors.first().map_or(0, |it| it.at)),
            Rule::Declarations(run) => (parents, run.first().map_or(0, |it| it.at)),
        };
        let count = self.barriers.entry(self.shared.names.of(&text)).or_default();
        *count += 1;
        // An import does not count inside any rule, even `@media all`.
        let identity = format!("{count} {} {earlier:?} {text}", place == 0);
        let may_name_layers = match rule {
            Rule::At(rule) => rule.kind != AtRuleKind::Unknown,
            rule => !matches!(rule, Rule::Text(TextKind::Garbage, ..)),
        };
        self.imports += usize::from(may_name_layers);
        self.whole_rule(Role::Barrier, Footprint::UNKNOWN, label, [&identity; 2], &text, place, at);
    }

    /// A rule that is one write. `text` is what a report shows of it.
    #[expect(clippy::too_many_arguments, reason = "each is one field of the write")]
    fn whole_rule(
        &mut self,
        role: Role,
        footprint: Footprint,
        label: &str,
        [slot, value]: [&str; 2],
        text: &str,
        place: u32,
        at: u32,
    ) {
        let Shared { names, settings, targets, places, .. } = &mut *self.shared;
        let Place { layer, ranking, conditions, .. } = places[place as usize];
        let label = names.of(label);
        let target = Target { layer, ranking, selector: label, ..Target::default() };
        settings.all.push(Setting {
            role,
            property: Name::EMPTY,
            slot: names.of(slot),
            value: names.of(value),
            important: false,
            footprint,
            conditions: Conditions::NONE,
            origin: names.of(text),
        });
        self.position += 1;
        self.side.writes.push(Write {
            target: targets.insert_full(target).0 as u32,
            setting: settings.all.len() as u32 - 1,
            conditions,
            position: self.position,
            place,
            label,
            at,
        });
    }

    fn print(&self, rule: &Rule) -> String {
        let mut text = String::new();
        print_rules(std::slice::from_ref(rule), self.sheet, Layout::default(), &mut text, None);
        text
    }

    fn list_to_string(&self, list: &Selectors) -> String {
        let texts: Vec<_> =
            list.iter().map(|it| self.sheet.selectors[it.id].text.as_str()).collect();
        texts.join(",")
    }
}

/// The same for offsets that a browser may not tell apart, such as `33.3333333%` and `33.33333333%`.
fn rounded_offset(text: &str) -> Option<u32> {
    let percent = match &tokenize(text)[..] {
        [keyword] if keyword.is_keyword("from") => 0.0,
        [keyword] if keyword.is_keyword("to") => 100.0,
        [offset] => offset.approximate()?,
        _ => return None,
    };
    Some((percent as f32).to_bits())
}

fn is_layer_statement(rule: &AtRule) -> bool {
    rule.kind == AtRuleKind::Layer && rule.body.is_none()
}

/// A footprint that overlaps those of the same name.
fn named(name: &str) -> Footprint {
    footprint_of(DeclarationKind::Custom, name, Scope::Style)
}
