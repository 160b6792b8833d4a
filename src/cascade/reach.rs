//! Where the declarations of a rule stand in the cascade, and which elements they may reach.

use std::ops::ControlFlow;

use compact_str::CompactString;
use smallvec::{SmallVec, smallvec};

use super::may_meet;
use super::media_bounds::MediaBounds;
use crate::model::{
    AtRule, AtRuleKind, DeclarationId, ParsedPrelude, Placed, Prelude, Rule, Selector, SelectorId,
    Specificity, Subject, Table, TextKind,
};

/// More subjects or specificities than this in one list are summed up as one.
const MOST_KEPT_APART: usize = 12;

/// The selectors of one rule that have one specificity, with the at-rules around them.
#[derive(Clone, Debug)]
pub(crate) struct Reach {
    /// `None` may tie with anything.
    pub specificity: Option<Specificity>,
    subjects: SmallVec<[Subject; 1]>,
    layer: Option<OutermostLayer>,
    media: MediaBounds,
}

/// The prelude of the outermost `@layer` around a rule.
///
/// Only its first name counts, so that `a.b` and `b` inside `a` come out the same. So do all
/// anonymous layers, which at worst forbids a move that was safe.
#[derive(Clone, Debug)]
struct OutermostLayer(Prelude);

impl OutermostLayer {
    fn name(&self) -> Option<&CompactString> {
        let ParsedPrelude::Layers(names) = self.0.parsed() else { return None };
        names.first()?.parts.first()
    }
}

impl PartialEq for OutermostLayer {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.name() == other.name()
    }
}

impl Reach {
    /// Whether the order of two declarations may decide between them, on some element.
    pub fn may_tie(&self, other: &Reach) -> bool {
        self.layer == other.layer
            && self.specificity.zip(other.specificity).is_none_or(|(a, b)| a == b)
            && self.subjects.iter().any(|&a| other.subjects.iter().any(|&b| may_meet(a, b)))
            && self.media.may_hold_with(&other.media)
    }

    fn add_subject(&mut self, subject: Subject) {
        if self.subjects.contains(&subject) {
            return;
        }
        self.subjects.push(subject);
        if self.subjects.len() > MOST_KEPT_APART {
            self.subjects = smallvec![self.subjects.iter().copied().fold(subject, Subject::or)];
        }
    }
}

pub(super) type Reaches = SmallVec<[Reach; 1]>;

/// The rules around a list of rules.
#[derive(Clone, Debug)]
pub(crate) struct Surroundings {
    /// The reach of a declaration that stands directly in the list.
    reaches: Reaches,
}

/// What [`Surroundings::visit`] finds in a rule.
pub(crate) enum Content<'a> {
    Declarations(&'a Reach, &'a [Placed<DeclarationId>]),
    /// A rule whose order among its like matters apart from the cascade: `@keyframes`, or a layer's name.
    Definition(Definition),
    /// Text that was not read. Nothing moves past it.
    Barrier,
}

impl Default for Surroundings {
    fn default() -> Self {
        let subjects = smallvec![Subject::default()];
        Surroundings {
            reaches: smallvec![Reach {
                specificity: None,
                subjects,
                layer: None,
                media: MediaBounds::default()
            }],
        }
    }
}

impl Surroundings {
    /// Inside a style rule with these selectors, which stands here.
    pub fn inside_style_rule(
        &self,
        list: &[Placed<SelectorId>],
        selectors: &Table<Selector>,
    ) -> Surroundings {
        let mut reaches = Reaches::new();
        self.add_reaches(list, selectors, &mut reaches);
        Surroundings { reaches }
    }

    /// Whether a style rule with this one selector, which stands here, has that reach.
    #[inline]
    pub(super) fn gives(&self, selector: &Selector, reach: &Reach) -> bool {
        let around = &self.reaches[0];
        reach.subjects[..] == [selector.subject]
            && reach.specificity == self.specificity_of(selector)
            && reach.media == around.media
            && reach.layer == around.layer
    }

    /// Appends those of a style rule with these selectors, which stands here.
    #[inline]
    pub(super) fn add_reaches(
        &self,
        list: &[Placed<SelectorId>],
        selectors: &Table<Selector>,
        reaches: &mut Reaches,
    ) {
        if list.is_empty() {
            return reaches.extend(self.reaches.iter().cloned());
        }
        let Reach { ref layer, media, .. } = self.reaches[0];
        let start = reaches.len();
        for placed in list {
            let (selector, own) = (&selectors[placed.id], &mut reaches[start..]);
            let specificity = self.specificity_of(selector).filter(|_| own.len() < MOST_KEPT_APART);
            match own.iter_mut().find(|reach| reach.specificity == specificity) {
                Some(reach) => reach.add_subject(selector.subject),
                None => {
                    let subjects = SmallVec::from_buf([selector.subject]);
                    reaches.push(Reach { specificity, subjects, layer: layer.clone(), media });
                }
            }
        }
    }

    /// The specificity of a selector that stands here, with what `&` adds.
    #[inline]
    pub fn specificity_of(&self, selector: &Selector) -> Option<Specificity> {
        match selector.parent_references {
            0 => selector.specificity,
            references => self.with_parent(selector.specificity?, references),
        }
    }

    fn with_parent(&self, own: Specificity, references: u8) -> Option<Specificity> {
        // Browsers differ on what a pseudo-element among the parents counts.
        let subjects = || self.reaches.iter().flat_map(|reach| &reach.subjects);
        if self.reaches.len() > 1
            && subjects().any(|it| it.pseudo_element != Subject::NO_PSEUDO_ELEMENT)
        {
            return None;
        }
        let highest = |highest: Specificity, reach: &Reach| Some(highest.max(reach.specificity?));
        let parent = self.reaches.iter().try_fold(Specificity::default(), highest)?;
        Some((0..references).fold(own, |sum, _| sum + parent))
    }

    /// Inside a group rule that stands here.
    pub fn inside_at_rule(&self, rule: &AtRule) -> Surroundings {
        let mut inside = self.clone();
        let (mut layer, mut media) = (self.reaches[0].layer.clone(), self.reaches[0].media);
        match (rule.kind, rule.prelude.parsed()) {
            (_, ParsedPrelude::Media(queries)) => media = media.and_media(queries),
            (AtRuleKind::Layer, _) if layer.is_none() => {
                layer = Some(OutermostLayer(rule.prelude.clone()));
            }
            (AtRuleKind::Scope, _) => inside = Surroundings::default(),
            _ => {}
        }
        for reach in &mut inside.reaches {
            (reach.layer, reach.media) = (layer.clone(), media);
        }
        inside
    }

    /// Shows `visit` all that `rule`, standing here, holds at any depth, in order.
    pub fn visit(
        &self,
        rule: &Rule,
        selectors: &Table<Selector>,
        visit: &mut impl FnMut(Content) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match rule {
            Rule::Declarations(run) => {
                self.reaches.iter().try_for_each(|reach| visit(Content::Declarations(reach, run)))
            }
            Rule::Style(rule) => {
                let inside = self.inside_style_rule(&rule.selectors, selectors);
                inside.reaches.iter().try_for_each(|reach| {
                    visit(Content::Declarations(reach, &rule.declarations))
                })?;
                rule.nested.iter().try_for_each(|nested| inside.visit(nested, selectors, visit))
            }
            Rule::At(group) if group.kind.is_group() && group.body.is_some() => {
                if group.kind == AtRuleKind::Layer {
                    visit(Content::Definition(Definition::Kind(AtRuleKind::Layer)))?;
                }
                let inside = self.inside_at_rule(group);
                rule.children().iter().try_for_each(|nested| inside.visit(nested, selectors, visit))
            }
            Rule::At(rule)
                if matches!(
                    rule.kind,
                    AtRuleKind::Unknown | AtRuleKind::Import | AtRuleKind::Namespace
                ) =>
            {
                visit(Content::Barrier)
            }
            Rule::At(rule) => visit(Content::Definition(Definition::of(rule))),
            Rule::Text(TextKind::Comment, ..) => ControlFlow::Continue(()),
            Rule::Text(..) => visit(Content::Barrier),
        }
    }
}

/// What a rule defines. The order of two rules may matter if this is equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Definition {
    /// Animations and registered properties compete by name.
    Name(CompactString),
    /// The rest compete with all of their kind.
    Kind(AtRuleKind),
}

impl Definition {
    fn of(rule: &AtRule) -> Definition {
        match (rule.kind, rule.prelude.parsed()) {
            (AtRuleKind::Keyframes | AtRuleKind::Property, ParsedPrelude::Name(name)) => {
                Definition::Name(name.clone())
            }
            (AtRuleKind::PageMargin, _) => Definition::Kind(AtRuleKind::Page),
            (kind, _) => Definition::Kind(kind),
        }
    }
}
