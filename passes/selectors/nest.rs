//! Folds what neighbouring selectors start with into nesting: `.a{x}.a b{y}` becomes `.a{x;b{y}}`.
//!
//! `&` stands for `:is()` of the parent's list, so a parent holds no pseudo-element and its selectors
//! have one specificity. No declaration comes after a nested rule, since browsers before 2024 hoist it.

use compact_str::CompactString;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::respell_selector::selector_from_parts;
use super::selector_cuts::Cuts;
use crate::knowledge::Feature;
use crate::model::{
    AtRuleKind, Combinator, DeclarationKind, Declarations, Placed, PrintedSelector, Rule,
    SelectorId, SelectorScope, Selectors, SpanKind, StyleRule, Stylesheet,
};
use crate::passes::{Context, Pass};

/// A selector list is cut into at most this many steps, which also bounds the depth that is added.
const MOST_STEPS: usize = 8;
/// Rules deeper than this are left alone, so that the output stays below the limit on nesting.
const DEEPEST: usize = 16;
/// Longer lists are cut only where all their selectors start alike.
const LONGEST_FACTORED_LIST: usize = 200;

pub(crate) fn can_nest(context: &Context) -> bool {
    context.runs(Pass::Nest)
        && !context.has_namespaces
        && !context.options.style_attribute
        && context.targets().support(Feature::Nesting)
        && context.targets().support(Feature::RelaxedNesting)
}

/// `least_saving` is what each new level has to save, in bytes.
pub(crate) fn nest(sheet: &mut Stylesheet, context: &Context, least_saving: usize) {
    let rules = std::mem::take(&mut sheet.rules);
    sheet.rules = Nester { sheet, context, least_saving }.nest_list(rules, 0);
}

/// Some parts of a selector. Two pieces are equal if their texts are.
#[derive(Clone)]
struct Piece {
    text: CompactString,
    source: Placed<SelectorId>,
    /// Its offset in the text of `source`.
    start: usize,
    first: Option<SpanKind>,
    /// No combinator follows its first part.
    is_simple: bool,
}

impl PartialEq for Piece {
    fn eq(&self, other: &Piece) -> bool {
        self.text == other.text
    }
}

/// Pieces of selectors. A list is every way to take one piece from each of its steps, in order.
#[derive(Clone)]
struct Step {
    pieces: Vec<Piece>,
    may_be_parent: bool,
}

impl Step {
    fn is_same_parent(&self, other: &Step) -> bool {
        self.may_be_parent
            && other.may_be_parent
            && self.pieces.len() == other.pieces.len()
            && self.pieces.iter().all(|piece| other.pieces.contains(piece))
    }
}

struct Entry {
    rule: Rule,
    /// Of a style rule, its list. Of a conditional rule, the steps that all its rules start with.
    steps: Vec<Step>,
    /// The rules of a conditional rule, taken out of it.
    inner: Vec<Entry>,
    scope: SelectorScope,
}

impl Entry {
    /// Whether it is a style rule whose list is its first `depth` steps.
    fn ends_at(&self, depth: usize) -> bool {
        matches!(self.rule, Rule::Style(_)) && depth > 0 && self.steps.len() == depth
    }
}

/// The bytes of selectors and braces, for each number of steps that the parents may have taken.
type Costs = SmallVec<[usize; MOST_STEPS + 1]>;

struct Nester<'a> {
    sheet: &'a mut Stylesheet,
    context: &'a Context<'a>,
    least_saving: usize,
}

impl Nester<'_> {
    fn nest_list(&mut self, rules: Vec<Rule>, level: usize) -> Vec<Rule> {
        if level > DEEPEST {
            return rules;
        }
        let entries = rules.into_iter().map(|rule| self.entry(rule, level)).collect();
        let mut nested = Vec::new();
        self.emit(entries, 0, 0, &mut nested);
        nested
    }

    fn entry(&mut self, mut rule: Rule, level: usize) -> Entry {
        let (mut steps, mut inner, mut scope) = (Vec::new(), Vec::new(), SelectorScope::TopLevel);
        match &mut rule {
            Rule::Style(style) => {
                // A bare run of declarations is hoisted in older browsers, past what may come before it.
                let has_runs = style.nested.iter().any(|it| matches!(it, Rule::Declarations(_)));
                if !has_runs
                    && self.is_fully_read(&style.declarations)
                    && self.is_plain(&style.nested)
                {
                    steps = self.steps_of(&style.selectors).unwrap_or_default();
                }
                scope =
                    style.selectors.first().map_or(scope, |it| self.sheet.selectors[it.id].scope);
                style.nested = self.nest_list(std::mem::take(&mut style.nested), level + 1);
            }
            Rule::At(group) if group.kind.is_group() && level <= DEEPEST => {
                let Some(body) = group.body.as_mut() else {
                    return Entry { rule, steps, inner, scope };
                };
                inner = body.drain(..).map(|rule| self.entry(rule, level + 1)).collect();
                if matches!(
                    group.kind,
                    AtRuleKind::Media | AtRuleKind::Supports | AtRuleKind::Container
                ) && let Some(first) = inner.first()
                {
                    let shared = (0..first.steps.len())
                        .take_while(|&depth| run_length(&inner, depth) == Some(inner.len()));
                    (steps, scope) = (first.steps[..shared.count()].to_vec(), first.scope);
                }
            }
            _ => {}
        }
        Entry { rule, steps, inner, scope }
    }

    /// Garbage in a block would take a nested rule after it along.
    fn is_fully_read(&self, declarations: &Declarations) -> bool {
        declarations.iter().map(|it| &self.sheet.declarations[it.id]).all(|it| {
            matches!(it.kind, DeclarationKind::Custom | DeclarationKind::Comment)
                || (it.colon > 0 && !it.text.contains('{'))
        })
    }

    fn is_plain(&self, rules: &[Rule]) -> bool {
        rules.iter().all(|rule| rule.is_comment() || !matches!(rule, Rule::Text(..)))
    }

    fn steps_of(&self, list: &Selectors) -> Option<Vec<Step>> {
        let mut rests = Vec::with_capacity(list.len());
        for placed in list {
            let cuts = Cuts::new(&self.sheet.selectors[placed.id]);
            if !cuts.has_any() || cuts.selector.parent_offsets().any(|offset| offset > 0) {
                return None;
            }
            rests.push(Rest { cuts, start: 0, source: *placed });
        }
        let mut steps = Vec::new();
        while steps.len() + 1 < MOST_STEPS
            && let Some(step) = split_off_step(&mut rests)
        {
            steps.push(step);
        }
        let may_be_parent = rests
            .iter()
            .all(|rest| rest.may_end_parent(rest.text().len()) && rest.ranks_with(&rests[0]));
        let pieces = rests.iter().map(|rest| rest.piece(rest.text().len())).collect();
        steps.push(Step { pieces, may_be_parent });
        Some(steps)
    }

    /// The entries all start with the same `depth` steps.
    fn costs(&self, mut entries: &[Entry], depth: usize) -> Costs {
        let mut total: Costs = smallvec![0; depth + 1];
        while let Some(first) = entries.first() {
            let run = run_length(entries, depth);
            let costs: Costs = match run {
                Some(length) => {
                    let deeper = self.costs(&entries[..length], depth + 1);
                    let best = |taken: usize| {
                        deeper[taken].min(self.cost_under_parent(
                            &entries[..length],
                            taken,
                            &deeper,
                        ))
                    };
                    (0..=depth).map(best).collect()
                }
                None if !first.inner.is_empty() && depth > 0 => {
                    let mut costs = self.costs(&first.inner, depth);
                    costs[depth] -= saving_of_bare_start(&first.inner, depth);
                    costs
                }
                None => {
                    (0..=depth).map(|taken| list_length(&first.steps, taken) + "{}".len()).collect()
                }
            };
            total.iter_mut().zip(costs).for_each(|(total, cost)| *total += cost);
            entries = &entries[run.unwrap_or(1)..];
        }
        total
    }

    /// The cost of the run inside a parent made of all the steps that `costs` were counted for.
    fn cost_under_parent(&self, run: &[Entry], taken: usize, costs: &Costs) -> usize {
        let depth = costs.len() - 1;
        list_length(&run[0].steps[..depth], taken) + "{}".len() + costs[depth] + self.least_saving
            - saving_of_bare_start(run, depth)
    }

    /// The entries all start with the same `depth` steps, of which their parents have `taken`.
    fn emit(&mut self, entries: Vec<Entry>, taken: usize, depth: usize, out: &mut Vec<Rule>) {
        let mut entries = entries.into_iter();
        while !entries.as_slice().is_empty() {
            let Some(length) = run_length(entries.as_slice(), depth) else {
                out.extend(entries.next().map(|entry| self.leaf(entry, taken, depth)));
                continue;
            };
            let run: Vec<Entry> = entries.by_ref().take(length).collect();
            let costs = self.costs(&run, depth + 1);
            if self.cost_under_parent(&run, taken, &costs) >= costs[taken] {
                self.emit(run, taken, depth + 1, out);
                continue;
            }
            let selectors = self.list_of(&run[0], taken, depth + 1);
            let (declarations, nested) = self.block(run, depth + 1);
            out.push(Rule::Style(StyleRule { selectors, declarations, nested }));
        }
    }

    /// What stands directly inside a parent that has taken `depth` steps.
    fn block(&mut self, mut entries: Vec<Entry>, depth: usize) -> (Declarations, Vec<Rule>) {
        let (mut declarations, mut nested) = (Declarations::new(), Vec::new());
        if entries.first().is_some_and(|first| first.ends_at(depth))
            && let Rule::Style(own) = entries.remove(0).rule
        {
            (declarations, nested) = (own.declarations, own.nested);
        }
        self.emit(entries, depth, depth, &mut nested);
        (declarations, nested)
    }

    fn leaf(&mut self, mut entry: Entry, taken: usize, depth: usize) -> Rule {
        if taken > 0 && matches!(entry.rule, Rule::Style(_)) {
            let list = self.list_of(&entry, taken, entry.steps.len());
            if let Rule::Style(rule) = &mut entry.rule {
                rule.selectors = list;
            }
        } else if let (Rule::At(_), Some(body)) = (&entry.rule.clone(), entry.rule.children_mut()) {
            if taken == depth {
                let (declarations, nested) = self.block(entry.inner, depth);
                body.extend((!declarations.is_empty()).then_some(Rule::Declarations(declarations)));
                body.extend(nested);
            } else {
                self.emit(entry.inner, taken, depth, body);
            }
        }
        entry.rule
    }

    /// The selectors that the entry's steps from `taken` up to `end` make.
    fn list_of(&mut self, entry: &Entry, taken: usize, end: usize) -> Selectors {
        let (mut start, mut scope) = (PrintedSelector::default(), entry.scope);
        if taken > 0 {
            start.push(SpanKind::Parent, "&");
            scope = SelectorScope::Nested;
        }
        let table = &mut self.sheet.selectors;
        let mut list = vec![(start, entry.steps[0].pieces[0].source.at)];
        for step in &entry.steps[taken..end] {
            let mut longer = Vec::with_capacity(list.len() * step.pieces.len());
            for (start, at) in &list {
                for piece in &step.pieces {
                    let mut joined = start.clone();
                    joined
                        .copy(&table[piece.source.id], piece.start..piece.start + piece.text.len());
                    longer
                        .push((joined, if step.pieces.len() > 1 { piece.source.at } else { *at }));
                }
            }
            list = longer;
        }
        let place = |(joined, at): &(PrintedSelector, u32)| {
            let parts = joined.parts().unwrap_or_default();
            Placed { id: table.intern(selector_from_parts(parts, scope, self.context)), at: *at }
        };
        list.iter().map(place).collect()
    }
}

/// How many entries at the start have the same step after `depth`, if it may be a parent.
fn run_length(entries: &[Entry], depth: usize) -> Option<usize> {
    let step = entries.first()?.steps.get(depth).filter(|step| step.may_be_parent)?;
    let has_step =
        |entry: &&Entry| entry.steps.get(depth).is_some_and(|it| it.is_same_parent(step));
    Some(1 + entries[1..].iter().take_while(has_step).count())
}

/// The parent's own declarations need no `&{}` when they come first, but a semicolon before the rest.
fn saving_of_bare_start(entries: &[Entry], depth: usize) -> usize {
    match entries {
        [first, rest @ ..] if first.ends_at(depth) => "&{}".len() - usize::from(!rest.is_empty()),
        _ => 0,
    }
}

/// The length of the list that the steps after `taken` make, folded into `:is()` where that is shorter.
fn list_length(steps: &[Step], taken: usize) -> usize {
    let Some(first) = steps.get(taken) else { return "&".len() };
    let length_of = |step: &Step| step.pieces.iter().map(|piece| piece.text.len()).sum::<usize>();
    // Under a parent, ` a` is written `a`, and `.a` is written `&.a`.
    let start_of = |piece: &Piece| match piece.first.filter(|_| taken > 0) {
        Some(SpanKind::Combinator(Combinator::Descendant)) => piece.text.len() - 1,
        Some(SpanKind::Combinator(_)) | None => piece.text.len(),
        Some(_) => piece.text.len() + 1,
    };
    let (mut count, mut length) =
        (first.pieces.len(), first.pieces.iter().map(start_of).sum::<usize>());
    let mut folded = length + count - 1 + if count > 1 { ":is()".len() } else { 0 };
    for step in &steps[taken + 1..] {
        let pieces = step.pieces.len();
        (length, count) = (length * pieces + length_of(step) * count, count * pieces);
        folded = match pieces {
            1 => folded + length_of(step),
            _ if step.may_be_parent && step.pieces.iter().all(|piece| piece.is_simple) => {
                folded + length_of(step) + pieces + 4
            }
            _ => folded * pieces + length_of(step) + pieces - 1,
        };
    }
    (length + count - 1).min(folded)
}

/// What is left of a selector after the steps so far.
#[derive(Clone, Copy)]
struct Rest<'a> {
    cuts: Cuts<'a>,
    start: usize,
    source: Placed<SelectorId>,
}

impl<'a> Rest<'a> {
    fn text(&self) -> &'a str {
        &self.cuts.selector.text[self.start..]
    }

    /// Its first `length` bytes.
    fn piece(&self, length: usize) -> Piece {
        let range = self.start..self.start + length;
        let starts = self.cuts.selector.outline.starts();
        let mut kinds = starts.filter(|(_, start)| range.contains(start)).map(|(kind, _)| kind);
        Piece {
            text: self.text()[..length].into(),
            source: self.source,
            start: self.start,
            first: kinds.next(),
            is_simple: !kinds.any(|kind| matches!(kind, SpanKind::Combinator(_))),
        }
    }

    fn may_end_parent(&self, length: usize) -> bool {
        length > 0 && self.cuts.may_end_parent(self.start + length)
    }

    fn ranks_with(&self, other: &Rest) -> bool {
        self.cuts.selector.specificity == other.cuts.selector.specificity
    }
}

/// Takes the shortest step off the start of the list that leaves something behind.
fn split_off_step(rests: &mut Vec<Rest>) -> Option<Step> {
    let first = *rests.first()?;
    (1..=first.text().len()).filter(|&cut| first.may_end_parent(cut)).find_map(|cut| {
        let (head, tail) = first.text().split_at(cut);
        let starts_alike = |rest: &&Rest| rest.text().starts_with(head) && rest.may_end_parent(cut);
        let tails: Vec<Rest> = rests
            .iter()
            .filter(starts_alike)
            .map(|rest| Rest { start: rest.start + cut, ..*rest })
            .collect();
        let head_of = |rest: &Rest| {
            let head =
                rest.text().strip_suffix(tail).filter(|head| rest.may_end_parent(head.len()))?;
            rest.ranks_with(&first).then(|| rest.piece(head.len()))
        };
        let pieces: Vec<_> = match tails.len() == rests.len() {
            true => vec![head_of(&first)?],
            false if rests.len() > LONGEST_FACTORED_LIST => return None,
            false => rests.iter().filter_map(head_of).collect(),
        };
        let is_whole_list = || {
            let joined = pieces
                .iter()
                .flat_map(|head| tails.iter().map(|tail| format!("{}{}", head.text, tail.text())));
            joined.collect::<FxHashSet<_>>()
                == rests.iter().map(|rest| rest.text().to_owned()).collect()
        };
        let is_step = pieces.len() * tails.len() == rests.len()
            && tails.iter().any(|tail| !tail.text().is_empty())
            && (pieces.len() == 1 || is_whole_list());
        is_step.then(|| {
            *rests = tails;
            Step { pieces, may_be_parent: true }
        })
    })
}

#[cfg(test)]
mod tests {
    use crate::knowledge::Targets;
    use crate::minify::minify;
    use crate::passes::testing::options;

    #[track_caller]
    fn assert_nests(input: &str, expected: &str) {
        let options = options(|it| {
            it.targets = Targets::from_query("chrome 123, firefox 124, safari 17.4").unwrap();
            it.enable = vec!["nest".into()];
        });
        assert_eq!(minify(input, &options).unwrap().code, expected);
    }

    #[track_caller]
    fn assert_stays(css: &str) {
        assert_nests(css, css);
    }

    #[test]
    fn folds_what_neighbours_start_with() {
        assert_nests(
            ".menu{top:0}.menu a{top:1px}.menu>b:hover{top:2px}.menu:after{top:3px}",
            ".menu{top:0;a{top:1px}>b:hover{top:2px}&:after{top:3px}}",
        );
        assert_nests(".menu a,.menu .b{top:0}", ".menu{a,.b{top:0}}");
    }

    #[test]
    fn takes_a_list_of_one_specificity_as_a_parent() {
        assert_nests(".a,.b{top:0}.a:hover,.b:hover{top:1px}", ".a,.b{top:0;&:hover{top:1px}}");
        assert_stays(".a,#b{top:0}.a:hover,#b:hover{top:1px}");
    }

    #[test]
    fn takes_conditional_rules_along() {
        assert_nests(
            ".menu{top:0}@media print{.menu{top:1px}}",
            ".menu{top:0;@media print{top:1px}}",
        );
        assert_stays(".menu{top:0}@layer x{.menu{top:1px}}");
    }

    #[test]
    fn writes_no_declaration_after_a_nested_rule() {
        assert_nests(".menu.open{top:0}.menu{left:0}", ".menu{&.open{top:0}&{left:0}}");
    }

    #[test]
    fn makes_no_parent_of_a_pseudo_element_or_of_garbage() {
        assert_stays(":after{top:0}@media print{:after{top:1px}}");
        assert_stays(".menu{top:0;oops}.menu a{top:1px}");
    }

    #[test]
    fn needs_targets_that_have_nesting() {
        let (css, options) =
            (".menu{top:0}.menu a{top:1px}", options(|it| it.enable = vec!["nest".into()]));
        assert_eq!(minify(css, &options).unwrap().code, css);
    }
}
