//! Flattens nested rules: `a{top:0;b{top:1px}left:0}` becomes `a{top:0}a b{top:1px}a{left:0}`.
//!
//! Everything keeps its order. What is not understood stays nested in its parent, with a warning.

use super::gaps::Gaps;
use super::parent::{Parents, is_marker, is_parent, with_implied_parent};
use super::rewrite::Lowering;
use super::selectors::{call, is_standard, nothing};
use crate::diagnostic::Code;
use crate::knowledge::{Feature, Targets};
use crate::limits::{FLATTENED_SHEET_BYTES, MAX_FLATTENED_RULE_BYTES, MAX_NESTING};
use crate::model::{
    AtRule, AtRuleKind, Combinator, ComplexSelector, Kind, Part, Placed, Pseudo, Rule, Selector,
    SelectorScope, Selectors, StyleRule, Stylesheet, Table, TextKind, Validity, walk,
};
use crate::passes::{Context, Notice, Pass, selector_from_parts};
use crate::syntax::{
    parse_prelude, parse_selector_list, selector_to_string, tokenize, tokens_to_string,
};

pub(super) fn flatten(sheet: &mut Stylesheet, lowering: &mut Lowering) -> Result<(), Notice> {
    let Lowering { context, targets, gaps } = lowering;
    let size = sheet.selectors.entries().iter().map(|it| it.text.len()).sum();
    let most_written = FLATTENED_SHEET_BYTES.for_input(size);
    Flattener { table: &mut sheet.selectors, context, targets, gaps, written: 0, most_written }
        .list(&mut sheet.rules)
}

struct Flattener<'a, 'w> {
    table: &'a mut Table<Selector>,
    context: &'a Context<'a>,
    targets: &'a Targets,
    gaps: &'a mut Gaps<'w>,
    /// The bytes of the selectors that flattening wrote.
    written: usize,
    most_written: usize,
}

impl Flattener<'_, '_> {
    /// For rules that no style rule holds.
    fn list(&mut self, rules: &mut Vec<Rule>) -> Result<(), Notice> {
        for mut rule in std::mem::replace(rules, Vec::with_capacity(rules.len())) {
            match &mut rule {
                // Inside a block, the stray `}` or `;` that voids this rule would no longer do so.
                Rule::Style(style) if self.has_syntax_error(&style.selectors) => {}
                Rule::Style(style) => {
                    self.replace_outermost_parents(&mut style.selectors);
                    if !style.nested.is_empty() {
                        self.style_rule(std::mem::take(style), rules)?;
                        continue;
                    }
                }
                Rule::At(group) if group.kind.is_group() => {
                    group.body.iter_mut().try_for_each(|body| self.list(body))?
                }
                _ => {}
            }
            rules.push(rule);
        }
        Ok(())
    }

    fn has_syntax_error(&self, selectors: &Selectors) -> bool {
        selectors.iter().any(|placed| self.table[placed.id].scope == SelectorScope::Unknown)
    }

    /// Outside a style rule, `&` is the root of the scope.
    fn replace_outermost_parents(&mut self, selectors: &mut Selectors) {
        for placed in selectors.iter_mut() {
            if self.table[placed.id].parent_offsets().next().is_none() {
                continue;
            }
            let selector = self.table[placed.id].clone();
            let (Some(parts), scope) = (selector.parts(), selector.scope) else { continue };
            if let [parts] = &*Parents::new(vec![vec![self.scope_root()]], true).resolve(parts) {
                placed.id =
                    self.table.intern(selector_from_parts(parts.clone(), scope, self.context));
            }
        }
    }

    /// `:scope`, with no specificity if the targets can say so.
    fn scope_root(&self) -> Part<'static> {
        let root =
            Part::PseudoClass(Pseudo { name: "scope".into(), single_colon: true, argument: None });
        if self.may_use_is() { call("where", vec![vec![root]]) } else { root }
    }

    fn may_use_is(&self) -> bool {
        self.targets.support(Feature::IsSelector)
    }

    /// For a rule whose selectors are already flat.
    fn style_rule(&mut self, mut rule: StyleRule, out: &mut Vec<Rule>) -> Result<(), Notice> {
        let (nested, parents) = (std::mem::take(&mut rule.nested), rule.selectors.clone());
        if !rule.declarations.is_empty() || nested.is_empty() {
            out.push(Rule::Style(rule));
        }
        self.nested_rules(nested, &parents, out)
    }

    fn nested_rules(
        &mut self,
        rules: Vec<Rule>,
        parents: &Selectors,
        out: &mut Vec<Rule>,
    ) -> Result<(), Notice> {
        for rule in rules {
            let kept = match rule {
                Rule::Style(rule) if self.may_outlive_pseudo_element(&rule, parents) => {
                    Rule::Style(rule)
                }
                Rule::Style(rule) => match self.resolve(&rule.selectors, parents)? {
                    Some(selectors) if selectors.is_empty() => continue,
                    Some(selectors) => {
                        self.style_rule(StyleRule { selectors, ..rule }, out)?;
                        continue;
                    }
                    None => Rule::Style(rule),
                },
                Rule::Declarations(declarations) => {
                    let selectors = self.repeat(parents)?;
                    out.push(Rule::Style(StyleRule {
                        selectors,
                        declarations,
                        nested: Vec::new(),
                    }));
                    continue;
                }
                Rule::At(mut rule) => {
                    if self.hoist(&mut rule, parents)? {
                        out.push(Rule::At(rule));
                        continue;
                    }
                    Rule::At(rule)
                }
                Rule::Text(TextKind::Comment, ..) => {
                    out.push(rule);
                    continue;
                }
                Rule::Text(..) => rule,
            };
            let selectors = self.repeat(parents)?;
            // An unknown statement such as `@apply` is no nested rule to whatever reads it.
            if !matches!(&kept, Rule::At(rule) if rule.body.is_none()) {
                self.gaps.lacks(
                    place_of(parents),
                    "nesting of this form",
                    Feature::Nesting.support(),
                );
            }
            out.push(Rule::Style(StyleRule {
                selectors,
                nested: vec![kept],
                ..Default::default()
            }));
        }
        Ok(())
    }

    /// `&.b` in `a::after{&.b{…}}` matches nothing, but `:not(&)` inside it does, and a layer keeps its place.
    fn may_outlive_pseudo_element(&self, rule: &StyleRule, parents: &Selectors) -> bool {
        let any_part = |list: &Selectors, test: &dyn Fn(&Part) -> bool| {
            list.iter().any(|it| self.table[it.id].parts().unwrap_or_default().iter().any(test))
        };
        if rule.nested.is_empty()
            || !any_part(parents, &|part| part.is_pseudo_element() && !is_marker(part))
        {
            return false;
        }
        let mut is_found = false;
        walk(&rule.nested, &mut |inner| {
            is_found |= match inner {
                Rule::Style(inner) => any_part(&inner.selectors, &holds_parent),
                Rule::At(inner) => matches!(inner.kind, AtRuleKind::Layer | AtRuleKind::Scope),
                _ => false,
            }
        });
        is_found
    }

    /// Makes an at-rule fit to stand outside its parent, if it can be.
    fn hoist(&mut self, rule: &mut AtRule, parents: &Selectors) -> Result<bool, Notice> {
        let Some(body) = rule.body.as_mut().filter(|_| rule.kind.is_group()) else {
            return Ok(false);
        };
        if rule.kind != AtRuleKind::Scope {
            let nested = std::mem::take(body);
            return self.nested_rules(nested, parents, body).map(|()| true);
        }
        let tokens = tokenize(rule.prelude.text());
        let Some((start, limit)) = tokens.split_first() else { return Ok(false) };
        let Some(roots) =
            parse_selector_list(&start.children).filter(|_| start.kind == Kind::Parentheses)
        else {
            return Ok(false);
        };
        let intern = |parts| Placed {
            id: self.table.intern(selector_from_parts(parts, SelectorScope::Nested, self.context)),
            at: rule.at,
        };
        let roots = roots.into_iter().map(intern).collect();
        let Some(roots) = self.resolve(&roots, parents)? else { return Ok(false) };
        let roots: Vec<_> =
            roots.iter().map(|placed| self.table[placed.id].text.as_str()).collect();
        let text = format!("({}){}", roots.join(","), tokens_to_string(limit));
        rule.prelude = parse_prelude(rule.kind, &text);
        self.list(body).map(|()| true)
    }

    /// The flat selectors for a nested rule, or `None` if it or its parent is not understood.
    fn resolve(
        &mut self,
        own: &Selectors,
        parents: &Selectors,
    ) -> Result<Option<Selectors>, Notice> {
        let copies = |list: &Selectors| -> Vec<_> {
            list.iter().map(|it| self.table[it.id].clone()).collect()
        };
        let (children, outer) = (copies(own), copies(parents));
        let root = self.scope_root();
        let list: Option<Vec<_>> = outer.iter().map(|parent| absolute(parent, &root)).collect();
        let (Some(list), Some(scope)) = (list, outer.first().map(|parent| parent.scope)) else {
            return Ok(None);
        };
        // A browser that rejects one parent drops the whole rule, which `:is()` would forgive.
        // A list that is split for such a browser is not dropped.
        let has_marker = list.iter().flatten().any(is_marker);
        let is_split = self.context.runs(Pass::SplitLists) && list.iter().all(|it| is_standard(it));
        let guards: Vec<_> = (list.iter().zip(&outer))
            .filter(|(_, it)| it.validity != Validity::Supported && !is_split && !has_marker)
            .map(|(parts, _)| parts.clone())
            .collect();
        let parent_bytes: usize = outer.iter().map(|parent| parent.text.len() + 1).sum();
        let longest = outer.iter().map(|parent| parent.text.len()).max().unwrap_or(0);
        let has_pseudo_element =
            list.iter().flatten().any(|it| matches!(it, Part::PseudoElement(_)));
        let is_unsure = |(parts, parent): (&ComplexSelector, &Selector)| {
            parent.specificity.is_none() && !parts.iter().any(Part::is_pseudo_element)
        };
        let may_differ = list.len() > 1 && list.iter().zip(&outer).any(is_unsure);
        let mut resolver = Parents::new(list, self.may_use_is());
        resolver.have_one_specificity &= !may_differ;
        let (mut resolved, mut bytes) = (Selectors::new(), 0);
        for (child, placed) in children.iter().zip(own) {
            let Some(parts) = child.parts().filter(|_| !child.has_unread_parent()) else {
                return Ok(None);
            };
            // Browsers differ on what `:not(&)` makes of a pseudo-element.
            if has_pseudo_element && parts.iter().any(holds_parent) {
                return Ok(None);
            }
            let parts = with_implied_parent(parts);
            let (count, uses) = (resolver.count_for(&parts), child.parent_offsets().count().max(1));
            let each = child.text.len()
                + uses.saturating_mul(if count > 1 { longest } else { parent_bytes });
            self.check(count.saturating_mul(each) / 2, placed.at)?;
            for parts in resolver.resolve(parts) {
                if parts.iter().map(depth_of).max() > Some(MAX_NESTING / 2) {
                    return Err(refusal(
                        placed.at,
                        format!("{} levels of `:is()`", MAX_NESTING / 2),
                    ));
                }
                let selector = selector_from_parts(parts, scope, self.context);
                bytes += selector.text.len() + 1;
                resolved.push(Placed { id: self.table.intern(selector), at: placed.at });
            }
            self.check(bytes, placed.at)?;
        }
        let at = place_of(own);
        self.written += bytes + parent_bytes;
        let is_forgiving = |placed: &Placed<_>| {
            let selector = &self.table[placed.id];
            has_pseudo_element || selector.has_pseudo("is") || selector.has_pseudo("where")
        };
        if resolved.iter().any(is_forgiving) {
            for mut guard in guards {
                let text = selector_to_string(&guard);
                if resolved.iter().any(|placed| self.table[placed.id].starts_with_parts(&text)) {
                    continue;
                }
                if guard.first() != Some(&nothing()) {
                    guard.splice(..0, [nothing(), Part::Combinator(Combinator::Descendant)]);
                }
                let id = self.table.intern(selector_from_parts(guard, scope, self.context));
                resolved.push(Placed { id, at });
            }
        }
        Ok(Some(resolved))
    }

    /// The parent's selectors once more, for a later run of its declarations.
    fn repeat(&mut self, parents: &Selectors) -> Result<Selectors, Notice> {
        self.written += parents.iter().map(|it| self.table[it.id].text.len() + 1).sum::<usize>();
        self.check(0, place_of(parents)).map(|()| parents.clone())
    }

    fn check(&self, rule_bytes: usize, at: u32) -> Result<(), Notice> {
        if rule_bytes > MAX_FLATTENED_RULE_BYTES {
            let limit = format!("{} KiB of selectors for one rule", MAX_FLATTENED_RULE_BYTES >> 10);
            return Err(refusal(at, limit));
        }
        if self.written > self.most_written {
            let limit = format!("{} MiB of selectors in all", self.most_written >> 20);
            return Err(refusal(at, limit));
        }
        Ok(())
    }
}

/// Whether it has `&` in an argument, as `:not(&)` does.
fn holds_parent(part: &Part) -> bool {
    !is_parent(part) && part.contains(&is_parent)
}

fn refusal(at: u32, limit: String) -> Notice {
    let message = format!(
        "flattening this nested rule passes the limit of {limit}; nested selector lists multiply"
    );
    Notice { topic: Code::NotLowered.into(), at: at as usize, message: message.into() }
}

fn place_of(selectors: &Selectors) -> u32 {
    selectors.first().map_or(0, |first| first.at)
}

/// A parent's parts, with the root that it implies inside `@scope`. `None` if it is malformed.
fn absolute<'a>(parent: &'a Selector, root: &Part<'a>) -> Option<ComplexSelector<'a>> {
    let mut parts = parent.parts()?;
    let is_root = |part: &Part| part.pseudo().is_some_and(|it| it.plain_name() == "scope");
    let is_relative = parts.first().is_some_and(Part::is_combinator);
    if parent.scope != SelectorScope::Scoped {
        return (!is_relative).then_some(parts);
    }
    if is_relative {
        parts.insert(0, root.clone());
    } else if !parts.iter().any(|part| part.contains(&is_root)) {
        parts.splice(..0, [root.clone(), Part::Combinator(Combinator::Descendant)]);
    }
    Some(parts)
}

fn depth_of(part: &Part) -> usize {
    part.inner_selectors().iter().flatten().map(|inner| depth_of(inner) + 1).max().unwrap_or(0)
}
