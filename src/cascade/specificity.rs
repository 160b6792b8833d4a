//! The specificity of a selector, for every pass and command.

use super::selector_validity::{Grammar, Position};
use crate::model::{Argument, ComplexSelector, Part, Pseudo, SpanKind, Specificity};

const NOTHING: Specificity = Specificity([0, 0, 0]);
const ID: Specificity = Specificity([1, 0, 0]);
const CLASS: Specificity = Specificity([0, 1, 0]);
const ELEMENT: Specificity = Specificity([0, 0, 1]);

/// The specificity that a current Chromium gives. `parent` is [`parent_specificity`] of the style
/// rule around the selector, which counts once for each `&`, written or implied.
///
/// A member that `:is()` skips does not count: `:is(#a:unknown,.b)` is 0,1,0.
pub(crate) fn specificity_of(parts: &[Part], parent: Option<Specificity>) -> Specificity {
    let counter = Counter { parent: parent.unwrap_or_default(), grammar: Some(Grammar::CHROMIUM) };
    let implied = if implies_parent(parts) { counter.parent } else { NOTHING };
    implied + counter.selector(parts, Position::default())
}

/// The specificity in a browser that accepts every part, with `&` as nothing.
///
/// It is that of every target only where [`crate::model::Selector::specificity`] is known.
pub(crate) fn specificity_if_accepted(parts: &[Part]) -> Specificity {
    Counter { parent: NOTHING, grammar: None }.selector(parts, Position::default())
}

/// What `&` counts inside a rule with these selectors. It never stands for a pseudo-element.
pub(crate) fn parent_specificity<'a>(
    list: impl IntoIterator<Item = (&'a [Part<'a>], Specificity)>,
) -> Specificity {
    let of_elements =
        list.into_iter().filter(|(parts, _)| !parts.iter().any(Part::is_pseudo_element));
    of_elements.map(|(_, specificity)| specificity).max().unwrap_or_default()
}

/// Whether a nested selector has an `&` before it that is not written: `>a` and `a`, but not `a &`.
pub(crate) fn implies_parent(parts: &[Part]) -> bool {
    let has_parent = |part: &Part| {
        matches!(part, Part::Parent) || part.argument().is_some_and(Argument::has_unread_parent)
    };
    parts.first().is_some_and(Part::is_combinator)
        || !parts.iter().any(|part| part.contains(&has_parent))
}

/// What one span of an outline counts, outside any function or in `:not()` of one simple selector.
#[inline]
pub(super) fn specificity_of_span(kind: SpanKind) -> Specificity {
    match kind {
        SpanKind::Id => ID,
        SpanKind::Class | SpanKind::Attribute | SpanKind::PseudoClass => CLASS,
        SpanKind::Element | SpanKind::PseudoElement => ELEMENT,
        _ => NOTHING,
    }
}

struct Counter {
    parent: Specificity,
    /// Decides which members of `:is()` count. Without one, all do.
    grammar: Option<Grammar<'static>>,
}

impl Counter {
    fn selector<'p>(&self, parts: &'p [Part<'p>], mut position: Position<'p>) -> Specificity {
        parts.iter().fold(NOTHING, |sum, part| {
            let own = match part {
                Part::Id(_) => ID,
                Part::Class(_) | Part::Attribute(_) => CLASS,
                Part::Element(_) => ELEMENT,
                Part::Parent => self.parent,
                Part::PseudoClass(pseudo) if pseudo.argument.is_none() => CLASS,
                Part::PseudoClass(pseudo) => self.function(part, pseudo, position),
                Part::PseudoElement(pseudo) if names_any_transition(pseudo) => NOTHING,
                Part::PseudoElement(pseudo) => {
                    ELEMENT + self.highest(part.inner_selectors(), position.inside(pseudo))
                }
                Part::Combinator(_) | Part::Namespace(_) | Part::Universal => NOTHING,
            };
            position = position.after(part);
            sum + own
        })
    }

    fn function(&self, part: &Part, pseudo: &Pseudo, position: Position) -> Specificity {
        let inside = position.inside(pseudo);
        match &*pseudo.plain_name() {
            "where" => NOTHING,
            "is" => {
                let counts = |parts: &&ComplexSelector| {
                    self.grammar.is_none_or(|grammar| grammar.accepts_at(parts, inside))
                };
                self.highest(part.well_formed_members().iter().filter(counts), inside)
            }
            "not" | "has" | "matches" => self.highest(part.inner_selectors(), inside),
            "-webkit-any" | "-moz-any" => CLASS,
            _ => CLASS + self.highest(part.inner_selectors(), inside),
        }
    }

    fn highest<'p>(
        &self,
        list: impl IntoIterator<Item = &'p ComplexSelector<'p>>,
        position: Position<'p>,
    ) -> Specificity {
        list.into_iter().map(|parts| self.selector(parts, position)).max().unwrap_or_default()
    }
}

/// `::view-transition-old(*)`, which counts as `*` does.
fn names_any_transition(pseudo: &Pseudo) -> bool {
    matches!(pseudo.argument.as_deref(), Some(Argument::Tokens(tokens))
        if matches!(&tokens[..], [only] if only.is_delim('*')))
        && pseudo.plain_name().starts_with("view-transition-")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse_selector;

    fn of(text: &str, parent: Option<[u16; 3]>) -> [u16; 3] {
        specificity_of(&parse_selector(text).unwrap(), parent.map(Specificity)).0
    }

    #[test]
    fn counts_each_kind_of_part() {
        assert_eq!(of("#a .b[c]:hover d::before", None), [1, 3, 2]);
        assert_eq!(of(":is(#a,b):where(#c):not(.d):nth-child(2 of e)", None), [1, 2, 1]);
        assert_eq!(of("p:-webkit-any(#p,.a)", None), [0, 1, 1]);
        assert_eq!(of("::view-transition-old(*)", None), [0, 0, 0]);
    }

    #[test]
    fn does_not_count_a_member_that_is_skipped() {
        for member in ["#p:unknown", "#p::before", ">#p", "#p 1", "#p:not(1)", "#p:-moz-focusring"]
        {
            assert_eq!(of(&format!(":is({member},.a)"), None), [0, 1, 0], "{member}");
        }
        assert_eq!(of(":has(:is(:has(#p),.a))", None), [0, 1, 0]);
    }

    #[test]
    fn counts_the_parent_for_each_reference() {
        let nested = |text| of(text, Some([1, 0, 0]))[0];
        assert_eq!(["a", "&+&", ">a &", ":not(&)", ":where(&)"].map(nested), [1, 2, 2, 1, 0]);
    }
}
