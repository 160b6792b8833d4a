//! Runs the passes that only respell, once for each distinct declaration and selector.

use super::Context;
use super::at_rules::respell_prelude::KnownQueries;
use super::parallel::{FEWEST_FOR_THREADS, map_indexes};
use super::selectors::respell_selector::respell_selector;
use super::values::fallbacks::AfterFallbacks;
use super::values::respell_declaration::respell_declaration;
use crate::model::{
    Declaration, Fact, Interned, Rule, Selector, SelectorScope, Stylesheet, Table, walk_mut,
};
use crate::syntax::{Parsed, Problem, ProblemKind};

/// A longer declaration counts as several entries.
const USUAL_DECLARATION: usize = 25;

/// What became of each entry of a list of the parser.
type Renamed<Id> = Vec<(Option<ProblemKind>, Id)>;

/// The stylesheet, and the parser's problems with those that only show now.
pub(crate) fn respell(parsed: Parsed, context: &Context) -> (Stylesheet, Vec<Problem>) {
    let Parsed { mut rules, declarations, selectors, mut problems, .. } = parsed;
    super::values::strings::choose_encoding(declarations.iter().map(|raw| raw.text), context);
    let declared_bytes: usize = declarations.iter().map(|raw| raw.text.len()).sum();
    let uses_threads = declared_bytes / USUAL_DECLARATION + selectors.len() >= FEWEST_FOR_THREADS;
    let respell_declarations = || {
        let respelled = map_indexes(declarations.len(), uses_threads, |at| {
            respell_declaration(&declarations[at], context)
        });
        intern_all(respelled, problem_of)
    };
    let respell_selectors = move || {
        let respelled = map_indexes(selectors.len(), uses_threads, |at| {
            respell_selector(selectors[at].text, selectors[at].scope, context)
                .unwrap_or_else(|it| it)
        });
        drop(selectors);
        intern_all(respelled, |it| is_malformed(it).then_some(ProblemKind::BadSelector))
    };
    let sources = &declarations;
    let ((mut declarations, declaration_ids), (selectors, selector_ids)) = if uses_threads {
        rayon::join(respell_declarations, respell_selectors)
    } else {
        (respell_declarations(), respell_selectors())
    };

    let parser_problems = problems.len();
    let mut report = |kind: Option<ProblemKind>, at: u32| {
        problems.extend(kind.map(|kind| Problem { kind, at: at as usize }))
    };
    let mut queries = KnownQueries::default();
    let mut after_fallbacks = AfterFallbacks::default();
    walk_mut(&mut rules, &mut |rule| {
        match rule {
            Rule::At(rule) => queries.respell(rule, context),
            Rule::Style(rule) => {
                for selector in &mut rule.selectors {
                    let (problem, id) = selector_ids[selector.id.0 as usize];
                    selector.id = id;
                    report(problem, selector.at);
                }
            }
            Rule::Declarations(_) | Rule::Text(..) => {}
        }
        let mut previous = None;
        for declaration in rule.declarations_mut().into_iter().flatten() {
            let (problem, mut id) = declaration_ids[declaration.id.0 as usize];
            if let Some(previous) = previous {
                let source = (declaration.id, &sources[declaration.id.0 as usize]);
                id = after_fallbacks.choose(previous, source, id, &mut declarations, context);
            }
            (declaration.id, previous) = (id, Some(id));
            report(problem, declaration.at);
        }
    });
    if problems.len() > parser_problems {
        problems.sort_by_key(Problem::rank);
    }
    (Stylesheet { rules, declarations, selectors }, problems)
}

fn intern_all<T: Interned>(
    entries: Vec<T>,
    problem_of: impl Fn(&T) -> Option<ProblemKind>,
) -> (Table<T>, Renamed<T::Id>) {
    let problems: Vec<_> = entries.iter().map(problem_of).collect();
    let (table, ids) = Table::of(entries);
    (table, problems.into_iter().zip(ids).collect())
}

fn is_malformed(selector: &Selector) -> bool {
    !matches!(selector.scope, SelectorScope::Unknown | SelectorScope::Keyframe)
        && selector.outline.starts().next().is_none()
}

/// The slips in a declaration that are syntax errors to the eye, although they parse.
fn problem_of(declaration: &Declaration) -> Option<ProblemKind> {
    declaration.property()?;
    if declaration.facts.has(Fact::MissingSemicolon) {
        Some(ProblemKind::MissingSemicolon)
    } else {
        declaration.facts.has(Fact::Empty).then_some(ProblemKind::MissingValue)
    }
}
