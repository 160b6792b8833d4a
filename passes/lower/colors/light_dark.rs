//! Gives `light-dark()` a fallback that follows `color-scheme`.
//!
//! `light-dark(a,b)` becomes `var(--cssopt-light,a)var(--cssopt-dark,b)`. Each `color-scheme` leaves
//! the variable of its own scheme undefined and makes the other empty, and both inherit as it does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::variables::variables_in;
use crate::knowledge::{Color, Feature, at_rule_support};
use crate::model::{
    AtRuleKind, Declaration, DeclarationId, DeclarationKind, Declarations, Kind, Placed,
    PropertyId, Rule, Scope, SelectorScope, Selectors, StyleRule, Stylesheet, Table, Token,
    Validity, walk,
};
use crate::passes::at_rules::import_order::rules_that_order_imports;
use crate::passes::lower::rewrite::{
    Lowering, declare_like, push_with, replace_style_rules, style_rule,
};
use crate::passes::lower::selectors::is_standard_selector;
use crate::passes::{Pass, declare, respell_selector};
use crate::syntax::tokenize;

pub(super) const TEST: &str = "(color:light-dark(red,red))";

const LIGHT: &str = "--cssopt-light";
const DARK: &str = "--cssopt-dark";

/// How many custom properties in a row may pass a `light-dark()` on.
const LONGEST_CHAIN: usize = 8;

/// The custom properties of the root are declared again for at most this many selectors.
const MOST_SCHEME_SELECTORS: usize = 64;

pub(super) fn as_variables<'a>(call: &Token<'a>) -> Option<[Token<'a>; 2]> {
    let arguments =
        call.is_function("light-dark").then(|| call.children.split(|it| it.kind == Kind::Comma))?;
    let [light @ [_], dark @ [_]] = arguments.collect::<Vec<_>>()[..] else { return None };
    Some([(LIGHT, light), (DARK, dark)].map(|(name, color)| Token {
        children: [&[Token::new(Kind::Ident, name), Token::new(Kind::Comma, ",")], color].concat(),
        space_before: call.space_before,
        ..Token::new(Kind::Function, "var")
    }))
}

/// `color-mix(in srgb,light-dark(a,b),c)` as a `light-dark()` of two mixes, if both are constant.
pub(super) fn move_outward(color: &mut Token) {
    fn pick<'a>(token: &Token<'a>, side: usize) -> Token<'a> {
        match &token.children[..] {
            [_, comma, _] if comma.kind == Kind::Comma && token.is_function("light-dark") => {
                Token { space_before: true, ..pick(&token.children[2 * side], side) }
            }
            children => Token {
                children: children.iter().map(|it| pick(it, side)).collect(),
                text: token.text.clone(),
                ..*token
            },
        }
    }
    if !color.contains(&|it| it.is_function("light-dark")) {
        return;
    }
    let [light, dark] = [0, 1].map(|side| pick(color, side));
    if Color::parse(&light).is_some() && Color::parse(&dark).is_some() {
        color.children = vec![light, Token::new(Kind::Comma, ","), dark];
        color.text = "light-dark".into();
    }
}

/// Sets the two variables beside each `color-scheme`. It does so without a `light-dark()` too, for
/// those of other stylesheets.
pub(super) fn follow_color_scheme(sheet: &mut Stylesheet, lowering: &mut Lowering) {
    let is_used = sheet.declarations.entries().iter().any(has_light_dark);
    let Stylesheet { rules, declarations: table, selectors } = sheet;
    let mut islands = Selectors::new();
    replace_style_rules(rules, &mut |mut rule, out| {
        let is_scheme =
            |it: &&Placed<DeclarationId>| table[it.id].property() == Some(PropertyId::COLOR_SCHEME);
        let valid = rule
            .declarations
            .iter()
            .filter(is_scheme)
            .filter(|it| table[it.id].validity != Validity::Unproven);
        let winner = valid.max_by_key(|it| table[it.id].important).copied();
        let Some(Placed { id, at }) =
            winner.filter(|_| rule.declarations.iter().all(|it| table[it.id].name() != DARK))
        else {
            return out.push(Rule::Style(rule));
        };
        let scheme = table[id].clone();
        if scheme.substituted {
            if is_used {
                lowering.gaps.warn(at, "color-scheme", "the fallback for `light-dark()` cannot follow a `color-scheme` with a variable".into());
            }
            return out.push(Rule::Style(rule));
        }
        for placed in &rule.selectors {
            let selector = &selectors[placed.id];
            // A list is split later where a target lacks one of its selectors.
            let is_split =
                lowering.context.runs(Pass::SplitLists) && is_standard_selector(selector);
            let is_plain = selector.scope == SelectorScope::TopLevel
                && (selector.validity == Validity::Supported || is_split);
            if is_plain
                && !is_root(&selector.text)
                && islands.len() < MOST_SCHEME_SELECTORS
                && !islands.contains(placed)
            {
                islands.push(*placed);
            }
        }
        let words = tokenize(scheme.value());
        let says = |keyword| words.iter().any(|word| word.is_keyword(keyword));
        let mut toggles = |values: [&str; 2]| -> Declarations {
            let declared = [LIGHT, DARK]
                .into_iter()
                .zip(values)
                .map(|(name, value)| declare_like(&scheme, name, value, lowering.context));
            declared.map(|it| Placed { id: table.intern(it), at }).collect()
        };
        rule.declarations.extend(toggles(match (says("light"), says("dark")) {
            (false, true) => [" ", "initial"],
            _ if ["inherit", "unset", "revert", "revert-layer"].into_iter().any(says) => {
                [scheme.value(); 2]
            }
            _ => ["initial", " "],
        }));
        if !(says("light") && says("dark")) {
            return out.push(Rule::Style(rule));
        }
        let dark = style_rule(rule.selectors.clone(), toggles([" ", "initial"]));
        push_with(rule, [lowering.group("media", "(prefers-color-scheme:dark)", vec![dark])], out);
    });
    if is_used {
        declare_again_on(islands, sheet, lowering);
        start_light(sheet, lowering);
    }
}

fn has_light_dark(declaration: &Declaration) -> bool {
    let may_hold_it = declaration.kind == DeclarationKind::Custom
        || declaration.substituted
        || declaration.validity == Validity::Valid;
    may_hold_it
        && tokenize(declaration.value())
            .iter()
            .any(|token| token.contains(&|it| it.is_function("light-dark")))
}

fn is_root(selector: &str) -> bool {
    matches!(selector, ":root" | "html" | ":host" | ":where(:root)" | ":where(html)")
}

/// Calls `visit` with each list of rules that no condition holds.
fn each_unconditional(rules: &mut Vec<Rule>, visit: &mut impl FnMut(&mut Vec<Rule>)) {
    for rule in rules.iter_mut() {
        if let Rule::At(rule) = rule
            && let (AtRuleKind::Layer, Some(body)) = (rule.kind, &mut rule.body)
        {
            each_unconditional(body, visit);
        }
    }
    visit(rules);
}

/// A page without `color-scheme` is light.
fn start_light(sheet: &mut Stylesheet, lowering: &Lowering) {
    let mut is_set = false;
    each_unconditional(&mut sheet.rules, &mut |rules| {
        is_set |= rules.iter().any(|rule| matches!(rule, Rule::Style(rule)
            if rule.selectors.iter().any(|it| sheet.selectors[it.id].text != ":host" && is_root(&sheet.selectors[it.id].text))
                && rule.declarations.iter().any(|it| sheet.declarations[it.id].name() == DARK)));
    });
    if is_set {
        return;
    }
    // It must lose to every `color-scheme`, also to one in a layer.
    let root = if lowering.targets.support(Feature::IsSelector) { ":where(html)" } else { "html" };
    let root =
        respell_selector(root, SelectorScope::TopLevel, lowering.context).unwrap_or_else(|it| it);
    let empty = sheet.declarations.intern(declare(DARK, " ", Scope::Style, lowering.context));
    let root = Selectors::from_slice(&[Placed { id: sheet.selectors.intern(root), at: 0 }]);
    let mut rule = style_rule(root, Declarations::from_slice(&[Placed { id: empty, at: 0 }]));
    let has_layers = sheet
        .rules
        .iter()
        .any(|rule| matches!(rule, Rule::At(rule) if rule.kind == AtRuleKind::Layer));
    if has_layers && at_rule_support("layer").is_some_and(|it| lowering.targets.all_accept(it)) {
        rule = lowering.group("layer", "", vec![rule]);
    }
    let comments = sheet.rules.iter().take_while(|rule| rule.is_comment()).count();
    sheet.rules.insert(rules_that_order_imports(sheet).max(comments), rule);
}

/// A `light-dark()` in a custom property is worked out where that is used, but its fallback where it is
/// declared. So those that only the root declares are declared again wherever the scheme changes.
fn declare_again_on(islands: Selectors, sheet: &mut Stylesheet, lowering: &Lowering) {
    if islands.is_empty() {
        return;
    }
    let Stylesheet { rules, declarations: table, selectors } = sheet;
    let schemed = depending_on_scheme(rules, table);
    each_unconditional(rules, &mut |rules| {
        for rule in std::mem::take(rules) {
            let again: Declarations = match &rule {
                Rule::Style(StyleRule { selectors: list, declarations, .. })
                    if list.iter().any(|it| is_root(&selectors[it.id].text)) =>
                {
                    declarations.iter().copied().filter(|it| schemed.contains(&it.id)).collect()
                }
                _ => Declarations::new(),
            };
            rules.push(rule);
            if !again.is_empty() {
                rules.push(lowering.group(
                    "supports",
                    &format!("not {TEST}"),
                    vec![style_rule(islands.clone(), again)],
                ));
            }
        }
    });
}

/// The custom properties that are declared once, with a `light-dark()` or a variable that holds one.
fn depending_on_scheme(rules: &[Rule], table: &Table<Declaration>) -> FxHashSet<DeclarationId> {
    let mut uses = FxHashMap::<&str, Vec<DeclarationId>>::default();
    walk(rules, &mut |rule| {
        for placed in
            rule.declarations().iter().filter(|it| table[it.id].kind == DeclarationKind::Custom)
        {
            uses.entry(table[placed.id].name()).or_default().push(placed.id);
        }
    });
    let once = || uses.values().filter(|ids| ids.len() == 1).map(|ids| ids[0]);
    let mut found: FxHashSet<_> = once().filter(|&id| has_light_dark(&table[id])).collect();
    for _ in 0..LONGEST_CHAIN {
        let is_found =
            |name: &String| uses.get(name.as_str()).is_some_and(|ids| found.contains(&ids[0]));
        let passes_one_on = |id: &DeclarationId| {
            !found.contains(id) && variables_in(&tokenize(table[*id].value())).iter().any(is_found)
        };
        let more: Vec<_> = once().filter(passes_one_on).collect();
        if more.is_empty() {
            break;
        }
        found.extend(more);
    }
    found
}
