//! Which targets accept a selector. One that a browser rejects takes its whole list with it.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use smallvec::SmallVec;

use crate::knowledge::{Feature, Support, Targets, pseudo_class_support, pseudo_element_support};
use crate::model::{
    Argument, ComplexSelector, Kind, Part, Placed, Pseudo, Selector, SelectorId, SelectorScope,
    Table, Token, Validity, WideHasher, name_hash, strip_vendor_prefix,
};

/// What a browser must know to accept a selector.
pub(super) struct Acceptance {
    /// `None` while it needs nothing that any browser lacks.
    support: Option<Support>,
    /// Hashes of the pieces whose support is not known, but is the same wherever they stand.
    opaque: SmallVec<[u64; 2]>,
    is_invalid: bool,
    /// How many lists the part at hand stands in.
    depth: usize,
    pub specificity_is_sure: bool,
}

impl Acceptance {
    fn everywhere() -> Acceptance {
        Acceptance {
            support: None,
            opaque: SmallVec::new(),
            is_invalid: false,
            depth: 0,
            specificity_is_sure: true,
        }
    }

    pub fn of(parts: &[Part], scope: SelectorScope, targets: &Targets) -> Acceptance {
        let mut acceptance = Acceptance::everywhere();
        match parts.first() {
            Some(Part::Combinator(_)) if scope == SelectorScope::TopLevel => {
                acceptance.is_invalid = true
            }
            // Only browsers that know nesting get this far, so the others need not be told apart.
            Some(Part::Element(_)) if scope == SelectorScope::Nested => {
                acceptance.need(Feature::RelaxedNesting.support())
            }
            _ => {}
        }
        if scope == SelectorScope::TopLevel
            && parts.iter().any(|part| part.contains(&|part| matches!(part, Part::Parent)))
        {
            acceptance.need(Feature::Nesting.support());
        }
        acceptance.add_selector(parts, targets);
        acceptance
    }

    /// The validity, and a number that is equal for selectors that the same targets accept.
    pub fn resolve(mut self, targets: &Targets) -> (Validity, u64) {
        if self.is_invalid {
            return (Validity::Unproven, u64::MAX);
        }
        let known = self.support.map_or(0, |support| targets.acceptance(support));
        let class = combine(&mut self.opaque, known);
        (if class == 0 { Validity::Supported } else { Validity::Valid }, class)
    }

    fn need(&mut self, support: Support) {
        self.support = Some(self.support.map_or(support, |needed| needed.and(support)));
    }

    fn need_exactly(&mut self, parts: &[Part]) {
        let mut hasher = WideHasher::default();
        hash_parts(parts, &mut hasher);
        self.opaque.push(hasher.finish());
    }

    fn add_selector(&mut self, parts: &[Part], targets: &Targets) {
        for (index, part) in parts.iter().enumerate() {
            match part {
                // Valid only if the sheet declares the prefix.
                Part::Namespace(_) => self.is_invalid = true,
                Part::Attribute(attribute) => {
                    self.is_invalid |= attribute.namespace.is_some();
                    match attribute.flag {
                        Some('i') => self.need(Feature::CaseInsensitiveAttribute.support()),
                        Some(_) => self.need(Feature::CaseSensitiveAttribute.support()),
                        None => {}
                    }
                }
                Part::PseudoClass(pseudo) => self.add_pseudo_class(part, pseudo, targets),
                Part::PseudoElement(_) => return self.add_pseudo_element(&parts[index..], targets),
                _ => {}
            }
        }
    }

    /// `tail` is a pseudo-element and all that follows it, on which browsers differ.
    fn add_pseudo_element(&mut self, tail: &[Part], targets: &Targets) {
        let Some(pseudo) = tail.first().and_then(Part::pseudo) else { return };
        let name = pseudo.plain_name();
        let support = pseudo_element_support(&name, pseudo.argument.is_some());
        let is_prefixed = strip_vendor_prefix(&name).is_some();
        self.is_invalid |=
            tail.iter().any(|part| part.pseudo().is_none()) || (support.is_none() && !is_prefixed);
        self.specificity_is_sure &= pseudo.argument.is_none();
        match support {
            _ if tail.len() > 1 || pseudo.argument.is_some() => self.need_exactly(tail),
            // A browser that takes one of these takes them all, but for the Edge before Chromium.
            _ if name.starts_with("-webkit-") && !targets.reach_back_to("edge", 18) => {
                self.opaque.push(name_hash("::-webkit-"))
            }
            Some(support) if !is_prefixed && targets.all_come_to_accept(support) => {
                self.need(support)
            }
            _ => self.need_exactly(tail),
        }
    }

    fn add_pseudo_class(&mut self, part: &Part, pseudo: &Pseudo, targets: &Targets) {
        let name = pseudo.plain_name();
        if strip_vendor_prefix(&name).is_some() {
            self.specificity_is_sure &= pseudo.argument.is_none();
            return self.need_exactly(std::slice::from_ref(part));
        }
        let Some(support) = pseudo_class_support(&name, pseudo.argument.is_some()) else {
            self.specificity_is_sure &= pseudo.argument.is_none();
            self.is_invalid = true;
            return;
        };
        self.need(support);
        // Two that a browser lacks today may reach it in different versions.
        if !targets.all_come_to_accept(support) {
            self.opaque.push(name_hash(&name));
        }
        let Some(argument) = pseudo.argument.as_deref() else { return };
        match (&*name, argument) {
            ("is" | "where", Argument::Selectors(list)) => {
                self.add_forgiving_list(part, list, name == "where", targets)
            }
            ("not", Argument::Selectors(list)) => {
                if list.len() > 1 || list[0].len() > 1 || !list[0][0].inner_selectors().is_empty() {
                    self.need(Feature::NotSelectorList.support());
                }
                self.add_list(list, false, targets);
            }
            ("has", Argument::Selectors(list)) => {
                let is_has =
                    |part: &Part| part.pseudo().is_some_and(|pseudo| pseudo.plain_name() == "has");
                self.is_invalid |= list.iter().flatten().any(|part| part.contains(&is_has));
                self.add_list(list, true, targets);
            }
            (_, Argument::Nth { of, .. }) if !of.is_empty() => {
                self.is_invalid |= name.ends_with("type");
                self.need(Feature::NthChildOf.support());
                self.add_list(of, false, targets);
            }
            (_, Argument::Nth { .. }) => {}
            ("lang" | "dir", Argument::Tokens(tokens))
                if tokens.len() == 1 && tokens[0].kind == Kind::Ident => {}
            _ => {
                self.specificity_is_sure &= matches!(&*name, "where" | "lang" | "state");
                self.need_exactly(std::slice::from_ref(part));
            }
        }
    }

    fn add_list(&mut self, list: &[ComplexSelector], is_relative: bool, targets: &Targets) {
        self.depth += 1;
        for parts in list {
            self.is_invalid |= !is_relative && parts.first().is_some_and(Part::is_combinator);
            self.is_invalid |= parts.iter().any(|part| matches!(part, Part::PseudoElement(_)));
            self.add_selector(parts, targets);
        }
        self.depth -= 1;
    }

    /// A browser skips the members that it rejects, and may then count a lower specificity.
    fn add_forgiving_list(
        &mut self,
        part: &Part,
        list: &[ComplexSelector],
        is_where: bool,
        targets: &Targets,
    ) {
        let mut inner = Acceptance::everywhere();
        inner.add_list(list, false, targets);
        let is_sure = inner.specificity_is_sure;
        let is_supported = inner.resolve(targets).0 == Validity::Supported;
        // Where `:is(#a:new)` loses its member it matches nothing, but `:not(:is(#a:new))` does.
        let is_all_or_nothing = list.len() == 1 && self.depth == 0;
        self.specificity_is_sure &= is_where || (is_sure && (is_supported || is_all_or_nothing));
        if !is_supported {
            self.need_exactly(std::slice::from_ref(part));
        }
    }
}

/// Whether every target accepts these parts as a top-level selector.
pub(crate) fn is_supported_everywhere(parts: &[Part], targets: &Targets) -> bool {
    Acceptance::of(parts, SelectorScope::TopLevel, targets).resolve(targets).0
        == Validity::Supported
}

/// Letter case does not decide whether a browser accepts a selector, so it does not count.
fn hash_parts(parts: &[Part], hasher: &mut WideHasher) {
    parts.len().hash(hasher);
    for part in parts {
        discriminant(part).hash(hasher);
        match part {
            Part::Combinator(combinator) => discriminant(combinator).hash(hasher),
            Part::Parent | Part::Universal => {}
            Part::Namespace(name) | Part::Element(name) | Part::Id(name) | Part::Class(name) => {
                name_hash(name).hash(hasher)
            }
            Part::Attribute(attribute) => {
                let test = attribute.test.as_ref().map(|it| (it.0, name_hash(&it.1.text)));
                let namespace = attribute.namespace.as_deref();
                (namespace, name_hash(&attribute.name), test, attribute.flag).hash(hasher);
            }
            Part::PseudoClass(pseudo) | Part::PseudoElement(pseudo) => {
                (name_hash(&pseudo.name), pseudo.single_colon).hash(hasher);
                let Some(argument) = part.argument() else { continue };
                if let Argument::Nth { step, offset, .. } = argument {
                    (step, offset).hash(hasher);
                }
                hash_tokens(argument.tokens().unwrap_or_default(), hasher);
                part.inner_selectors().iter().for_each(|parts| hash_parts(parts, hasher));
            }
        }
    }
}

fn hash_tokens(tokens: &[Token], hasher: &mut WideHasher) {
    tokens.len().hash(hasher);
    for (index, token) in tokens.iter().enumerate() {
        (token.kind, index > 0 && token.space_before, name_hash(&token.text)).hash(hasher);
        hash_tokens(&token.children, hasher);
    }
}

/// Equal for lists that the same targets accept, and zero if all do. `None` if it may be invalid.
pub(crate) fn acceptance_of_list(
    list: &[Placed<SelectorId>],
    selectors: &Table<Selector>,
) -> Option<u64> {
    let mut classes: SmallVec<[u64; 4]> = SmallVec::new();
    for selector in list.iter().map(|placed| &selectors[placed.id]) {
        match selector.validity {
            Validity::Unproven => return None,
            Validity::Valid => classes.push(selector.acceptance),
            Validity::Supported => {}
        }
    }
    Some(combine(&mut classes, 0))
}

/// One number for a set of numbers.
fn combine<const N: usize>(classes: &mut SmallVec<[u64; N]>, seed: u64) -> u64 {
    classes.sort_unstable();
    classes.dedup();
    // Results are combined again, and must not cancel out the numbers that they were made from.
    classes.iter().fold(seed, |combined, class| {
        let product = (combined.rotate_left(23) ^ class).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        product ^ product >> 29
    })
}

#[cfg(test)]
mod tests {
    use super::combine;

    #[test]
    fn tells_a_list_from_a_part_of_one_of_its_selectors() {
        let of = |classes: &[u64]| combine::<2>(&mut classes.into(), 0);
        for (a, b) in (1..50).flat_map(|a| (1..50).map(move |b| (a, b))).filter(|(a, b)| a != b) {
            assert_ne!(of(&[of(&[a]), of(&[a, b])]), of(&[of(&[b])]));
        }
    }
}
