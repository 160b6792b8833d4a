//! Lowers `:is()`, `:not()`, `:dir()` and `:lang()`, and splits the lists that a target would drop.
//!
//! Older selectors take the place of a newer one if they match the same elements with the same
//! specificity. If they only come close, they go inside `@supports not`, and the source stays.

mod custom;
mod direction;
mod expand;
mod in_place;
mod intersect;
mod parts;
mod spread;

use rustc_hash::FxHashMap;

use super::rewrite::{Lowering, replace_style_rules, style_rule};
use crate::cascade::{is_supported_everywhere, specificity_if_accepted, specificity_of};
use crate::knowledge::{Feature, Support, pseudo_class_support};
use crate::model::{
    ComplexSelector, Part, Placed, Rule, Selector, SelectorId, SelectorScope, Selectors,
    Specificity, Stylesheet, Table, Validity,
};
use crate::passes::{Pass, selector_from_parts};
pub(super) use custom::substitute_custom_selectors;
pub(super) use direction::{Direction, in_direction};
pub(super) use expand::has_nested_not;
use expand::{Expander, Lacking};
pub(super) use in_place::language_list;
use in_place::{replace_parts, with_dir_attributes, with_is_in_not, with_plain_languages};
use parts::split_at_pseudo_element;
pub(super) use parts::{call, is_standard, is_type, last_compound, nothing, padding};
use spread::spread_inner_is;

/// One selector becomes at most this many.
const MOST_SELECTORS: usize = 256;

/// A list is split into at most this many rules, since each repeats the declarations.
const MOST_RULES: usize = 8;

/// What stands for one selector.
#[derive(Default)]
struct Lowered {
    own: Vec<SelectorId>,
    /// For the browsers that reject `own`.
    fallbacks: Vec<SelectorId>,
    /// Those are the ones without `:dir()`, and not only those without `:is()`.
    has_dir: bool,
}

pub(super) fn lower_selectors(sheet: &mut Stylesheet, lowering: &mut Lowering) {
    let (table, mut known) = (&mut sheet.selectors, FxHashMap::default());
    replace_style_rules(&mut sheet.rules, &mut |mut rule, out| {
        if rule.selectors.iter().all(|it| table[it.id].validity == Validity::Supported) {
            return out.push(Rule::Style(rule));
        }
        let (mut fallbacks, mut has_dir) = (Selectors::new(), false);
        for placed in std::mem::take(&mut rule.selectors) {
            let lowered =
                known.entry(placed.id).or_insert_with(|| lower_selector(placed, table, lowering));
            let place = |&id: &SelectorId| Placed { id, at: placed.at };
            rule.selectors.extend(lowered.own.iter().map(place));
            fallbacks.extend(lowered.fallbacks.iter().map(place));
            has_dir |= lowered.has_dir;
        }
        // In `a,:-moz-any-link` the second selector is there to void the first in other browsers.
        let is_meant_for_all = rule.nested.is_empty()
            && (rule.selectors.len() == 1
                || rule.selectors.iter().all(|it| is_standard_selector(&table[it.id])));
        if !is_meant_for_all {
            return out.push(Rule::Style(rule));
        }
        if !fallbacks.is_empty() {
            let test =
                if has_dir { "not selector(:is(a):dir(ltr))" } else { "not selector(:is(a))" };
            let rules = by_acceptance(&fallbacks, table, lowering)
                .into_iter()
                .map(|list| style_rule(list, rule.declarations.clone()));
            out.push(lowering.group("supports", test, rules.collect()));
        }
        let lists = by_acceptance(&rule.selectors, table, lowering);
        if lowering.context.runs(Pass::SplitLists) && lists.len() > 1 {
            out.extend(lists.into_iter().map(|list| style_rule(list, rule.declarations.clone())));
        } else {
            out.push(Rule::Style(rule));
        }
    });
}

pub(super) fn is_standard_selector(selector: &Selector) -> bool {
    let is_relative =
        |parts: &[Part]| selector.scope == SelectorScope::TopLevel && parts[0].is_combinator();
    selector.validity == Validity::Supported
        || selector.parts().is_some_and(|parts| is_standard(&parts) && !is_relative(&parts))
}

/// The list in parts, each of which a target accepts whole or not at all.
fn by_acceptance(list: &Selectors, table: &Table<Selector>, lowering: &Lowering) -> Vec<Selectors> {
    let mut lists: Vec<(u64, Selectors)> = Vec::new();
    for placed in list {
        let selector = &table[placed.id];
        // Every current engine accepts any `::-webkit-` name.
        let is_accepted = selector.acceptance == 0
            || selector.parts().is_some_and(|parts| match split_at_pseudo_element(&parts) {
                (element, [only])
                    if only.pseudo().is_some_and(|it| it.name.starts_with("-webkit-")) =>
                {
                    !lowering.targets.reach_back_to("ie", 11)
                        && is_supported_everywhere(element, lowering.targets)
                }
                _ => is_supported_everywhere(&parts, lowering.targets),
            });
        let class = if is_accepted { 0 } else { selector.acceptance };
        match lists.iter().position(|(other, _)| *other == class) {
            Some(at) => lists[at].1.push(*placed),
            None if class != 0 && lists.len() >= MOST_RULES => {
                lists.iter_mut().rfind(|it| it.0 != 0).into_iter().for_each(|it| it.1.push(*placed))
            }
            None => lists.push((class, Selectors::from_slice(&[*placed]))),
        }
    }
    lists.into_iter().map(|(_, list)| list).collect()
}

fn lower_selector(
    placed: Placed<SelectorId>,
    table: &mut Table<Selector>,
    lowering: &mut Lowering,
) -> Lowered {
    let (selector, context, targets) =
        (table[placed.id].clone(), lowering.context, lowering.targets);
    let Some(written) = selector.parts().filter(|_| selector.validity != Validity::Supported)
    else {
        return Lowered { own: vec![placed.id], ..Lowered::default() };
    };
    let lacks = |pass, support: Support| context.runs(pass) && !targets.all_accept(support);
    let (is, not) = (Feature::IsSelector.support(), Feature::NotSelectorList.support());
    let (has_is, mut parts) = (targets.all_accept(is), written.clone());
    let lacking = Lacking {
        is: lacks(Pass::LowerIs, is),
        not: lacks(Pass::LowerNot, not),
        dir: pseudo_class_support("dir", true).is_some_and(|it| lacks(Pass::LowerDir, it)),
    };
    if lacks(Pass::LowerLang, Feature::LanguageList.support()) {
        replace_parts(&mut parts, &with_plain_languages);
    }
    if has_is && lacking.dir {
        replace_parts(&mut parts, &with_dir_attributes);
    }
    let may_expand =
        !has_is && selector.scope == SelectorScope::TopLevel && !context.has_namespaces;
    let older = may_expand.then(|| Older::of(&parts, lacking, lowering)).flatten();
    if lacking.not && ["firefox", "and_ff"].iter().any(|browser| targets.reach_back_to(browser, 83))
    {
        replace_parts(&mut parts, &|part| with_is_in_not(part, targets));
    }
    let mut intern = |parts| table.intern(selector_from_parts(parts, selector.scope, context));
    let own = if parts == written { placed.id } else { intern(parts) };
    let Some(older) = older else { return Lowered { own: vec![own], ..Lowered::default() } };
    if !older.has_same_specificity && !older.has_dir {
        let feature = if selector.has_pseudo("is") { "`:is()`" } else { "`:not()`" };
        let support = if selector.has_pseudo("is") { is } else { not };
        lowering.gaps.lacks(
            placed.at,
            &format!("the exact specificity of this {feature}"),
            support,
        );
    }
    let ids = older.selectors.into_iter().map(intern).collect();
    if older.is_exact || !lowering.may_guard() {
        return Lowered { own: ids, ..Lowered::default() };
    }
    lowering.gaps.served_selectors.insert(own);
    Lowered { own: vec![own], fallbacks: ids, has_dir: older.has_dir }
}

/// A selector as browsers without `:is()` can read it.
struct Older<'a> {
    selectors: Vec<ComplexSelector<'a>>,
    /// They mean the same in every browser.
    is_exact: bool,
    has_same_specificity: bool,
    has_dir: bool,
}

impl<'a> Older<'a> {
    fn of(parts: &[Part<'a>], lacking: Lacking, lowering: &Lowering) -> Option<Older<'a>> {
        let Some(alternatives) = spread_inner_is(parts, lacking, lowering.targets) else {
            return Older::of_element(parts, lacking, lowering);
        };
        // Browsers differ on what may follow a pseudo-element, so the source stays for current ones.
        let mut all = Older {
            selectors: Vec::new(),
            is_exact: false,
            has_same_specificity: true,
            has_dir: false,
        };
        for alternative in alternatives {
            all.has_same_specificity &=
                specificity_if_accepted(&alternative) == specificity_if_accepted(parts);
            match Older::of_element(&alternative, lacking, lowering) {
                Some(older) => {
                    all.has_same_specificity &= older.has_same_specificity;
                    all.has_dir |= older.has_dir;
                    all.selectors.extend(older.selectors);
                }
                None => all.selectors.push(alternative),
            }
        }
        (1..=MOST_SELECTORS).contains(&all.selectors.len()).then_some(all)
    }

    /// Rewrites what comes before the pseudo-element.
    fn of_element(parts: &[Part<'a>], lacking: Lacking, lowering: &Lowering) -> Option<Older<'a>> {
        let (element, pseudo_element) = split_at_pseudo_element(parts);
        let is_unreachable = |part: &Part| matches!(part, Part::Parent | Part::Namespace(_));
        if !element.iter().any(|part| lacking.includes(part))
            || element[0].is_combinator()
            || element.iter().any(|part| part.contains(&is_unreachable))
        {
            return None;
        }
        let has_dir = lacking.dir
            && element.iter().any(|part| part.contains(&|it| Direction::of(it).is_some()));
        let (expander, wanted) =
            (Expander::new(lacking, lowering.targets), specificity_of(element, None));
        let mut selectors = expander.expand(element).filter(|list| list.len() <= MOST_SELECTORS);
        let fits = |list: &Vec<ComplexSelector>| {
            list.iter().all(|it| padding(specificity_if_accepted(it), wanted).is_some())
        };
        let is_exact =
            selectors.as_ref().is_some_and(fits) && !has_dir && !expander.has_unsure_member.get();
        if !selectors.as_ref().is_some_and(fits) {
            selectors = with_each_any(element, lacking, lowering).filter(fits).or(selectors);
        }
        let mut selectors = selectors?;
        if selectors.is_empty() {
            selectors.push(vec![nothing()]);
        }
        let has_same_specificity = fits(&selectors);
        for selector in &mut selectors {
            let own = specificity_if_accepted(selector);
            selector.extend(padding(own, nearest_above(own, wanted)).unwrap_or_default());
            selector.extend_from_slice(pseudo_element);
        }
        Some(Older { selectors, is_exact, has_same_specificity, has_dir })
    }
}

/// The least specificity that adding to `own` gives and that is not below `wanted`.
fn nearest_above(own: Specificity, wanted: Specificity) -> Specificity {
    let mut result = own;
    for index in (0..3).take_while(|&index| own.0[index] <= wanted.0[index]) {
        result.0[index] = wanted.0[index];
    }
    result
}

/// The selector with `:-webkit-any()` and with `:-moz-any()`, if they serve every target without `:is()`.
fn with_each_any<'a>(
    element: &[Part<'a>],
    lacking: Lacking,
    lowering: &Lowering,
) -> Option<Vec<ComplexSelector<'a>>> {
    let (targets, is) = (lowering.targets, Feature::IsSelector.support());
    let (mut served, mut selectors) = (is, Vec::new());
    for name in ["-webkit-any", "-moz-any"] {
        let support = pseudo_class_support(name, true)?;
        if targets.may_need(support, is) {
            served = targets.with_substitute(served, support);
            selectors.push(Expander::new(lacking, targets).with_any(element, name)?);
        }
    }
    (targets.all_accept(served) && lowering.may_guard()).then_some(selectors)
}
