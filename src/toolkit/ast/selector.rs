//! Gives the parts of a parsed selector their places, by counting off the values that each was read from.

use std::ops::Range;

use super::{Ast, Run, components, extent, members, raw};
use crate::cascade::specificity_of;
use crate::model::escapes::unescape;
use crate::model::{Argument, Combinator, ComplexSelector, Part, Pseudo};
use crate::syntax::{parse_selector_list, tokenize};
use crate::toolkit::ComponentValue;
use crate::toolkit::values::{significant, values_in};

/// In bytes. The nodes of one selector are in memory together, at hundreds of bytes each.
const LONGEST_SELECTOR: usize = 100_000;

pub(super) fn list<'a>(
    source: &'a str,
    range: Range<usize>,
    values: Vec<ComponentValue<'a>>,
) -> Ast<'a> {
    let ranges: Vec<_> = members(&values, range.end).map(|(_, range)| range).collect();
    drop(values);
    let member = move |range: Range<usize>| {
        let parsed = parse_selector_list(&tokenize(&source[range.clone()]))?;
        selectors(source, &parsed, &values_in(source, range))?.pop()
    };
    if !ranges.iter().all(|it| it.len() <= LONGEST_SELECTOR && member(it.clone()).is_some()) {
        return raw(source, range);
    }
    let ast = Ast::new("selector-list", range.clone()).field("raw", &source[range]);
    ast.with(ranges.into_iter().filter_map(member))
}

fn selectors<'a>(
    source: &'a str,
    list: &[ComplexSelector],
    values: &[ComponentValue<'a>],
) -> Option<Vec<Ast<'a>>> {
    let selector = |(parts, (run, range)): (&ComplexSelector, (Vec<_>, Range<usize>))| {
        let ast = Ast::new("selector", range.clone()).field("raw", &source[range]);
        Some(
            ast.field("specificity", specificity_of(parts, None).0.to_vec())
                .with(self::parts(source, parts, &run)?),
        )
    };
    list.iter().zip(members(values, 0)).map(selector).collect()
}

fn parts<'a>(source: &'a str, parts: &[Part], mut run: &Run<'_, 'a>) -> Option<Vec<Ast<'a>>> {
    let mut nodes = Vec::<Ast>::with_capacity(parts.len());
    for part in parts {
        let count = match part {
            Part::Combinator(Combinator::Descendant) => 0,
            Part::Namespace(prefix) if !prefix.is_empty() => 2,
            Part::Class(_) => 2,
            Part::PseudoClass(it) | Part::PseudoElement(it) => 3 - usize::from(it.single_colon),
            _ => 1,
        };
        let own;
        (own, run) = run.split_at_checked(count)?;
        let range = extent(own).or_else(|| Some(nodes.last()?.end..run.first()?.range().start))?;
        let node = |kind| Ast::new(kind, range.clone());
        let named = |kind, name| node(kind).field("name", unescape(name));
        nodes.push(match part {
            Part::Combinator(Combinator::Descendant) => named("combinator", " "),
            Part::Combinator(_) => named("combinator", &source[range.clone()]),
            Part::Parent => node("nesting-selector"),
            Part::Universal => node("universal-selector"),
            Part::Namespace(prefix) => named("namespace", prefix),
            Part::Element(name) => named("type-selector", name),
            Part::Id(name) => named("id-selector", name),
            Part::Class(name) => named("class-selector", name),
            Part::Attribute(attribute) => {
                let test = attribute.test.as_ref();
                named("attribute-selector", &attribute.name)
                    .field("namespace", attribute.namespace.as_deref().map(unescape))
                    .field("operator", test.map(|&(operator, _)| operator))
                    .field(
                        "value",
                        test.map(|(_, it)| it.string_value().unwrap_or_else(|| it.name())),
                    )
                    .field("flag", attribute.flag.map(String::from))
            }
            Part::PseudoClass(it) => {
                pseudo(source, named("pseudo-class", &it.name), it, own.last()?)?
            }
            Part::PseudoElement(it) => {
                pseudo(source, named("pseudo-element", &it.name), it, own.last()?)?
            }
        });
    }
    Some(nodes)
}

fn pseudo<'a>(
    source: &'a str,
    ast: Ast<'a>,
    pseudo: &Pseudo,
    function: &ComponentValue<'a>,
) -> Option<Ast<'a>> {
    let inside = function.children();
    Some(match pseudo.argument.as_deref() {
        None => ast,
        Some(Argument::Tokens(_) | Argument::Malformed { .. }) => {
            ast.with(components(source, inside.to_vec()))
        }
        Some(Argument::Selectors(list)) => ast.with(selectors(source, list, inside)?),
        Some(Argument::Nth { step, offset, of, .. }) => {
            let mut sides = inside.splitn(2, |value| value.token().is_keyword("of"));
            let formula = Ast::new("nth", extent(&significant(sides.next()?))?);
            let mut children = vec![formula.field("a", *step).field("b", *offset)];
            children.extend(selectors(source, of, sides.next().unwrap_or_default())?);
            ast.with(children)
        }
    })
}
