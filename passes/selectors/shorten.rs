//! Shortens a selector: `*.a::before` becomes `.a:before`, and `[a="b"]:nth-child(1)` `[a=b]:first-child`.
//!
//! Specificity never changes. Element, class and attribute names keep their letter case, and `*`
//! stays where the input has `@namespace`.

use std::borrow::Cow;
use std::fmt::Write;

use crate::cascade::{is_supported_everywhere, specificity_if_accepted};
use crate::knowledge::Feature;
use crate::model::escapes::{is_name_byte, unescape};
use crate::model::{
    Argument, Combinator, ComplexSelector, Kind, Part, Pseudo, SelectorScope, Token,
};
use crate::passes::Context;
use crate::syntax::{is_identifier_start, is_legacy_pseudo_element};

/// Lists up to this long are searched for repeats.
const LONGEST_SEARCHED_LIST: usize = 64;

pub(crate) fn shorten_selector(
    parts: &mut ComplexSelector,
    scope: SelectorScope,
    context: &Context,
) {
    shorten_parts(parts, context);
    if scope == SelectorScope::Nested {
        drop_implied_parent(parts, context);
    }
}

fn shorten_parts(parts: &mut ComplexSelector, context: &Context) {
    parts.iter_mut().for_each(|part| shorten_part(part, context));
    if !context.has_namespaces {
        if parts.iter().any(|part| !part.inner_selectors().is_empty()) {
            unwrap_needless_functions(parts, context);
        }
        drop_universals(parts);
    }
}

fn shorten_part(part: &mut Part, context: &Context) {
    match part {
        Part::Element(name) | Part::Id(name) | Part::Class(name) => shorten_escapes(name, context),
        Part::Attribute(attribute) => {
            shorten_escapes(&mut attribute.name, context);
            if let Some((_, value)) = &mut attribute.test {
                shorten_attribute_value(value, attribute.flag.is_some(), context);
            }
        }
        Part::PseudoClass(pseudo) => shorten_pseudo_class(pseudo, context),
        Part::PseudoElement(pseudo) => {
            let name = pseudo.plain_name().into_owned();
            if is_legacy_pseudo_element(&name)
                && pseudo.argument.is_none()
                && !has_css2_target(context)
            {
                (pseudo.name, pseudo.single_colon) = (name.into(), true);
            }
        }
        _ => {}
    }
}

/// Such a browser knows `:before` and `:first-child`, and drops a rule with their longer spellings.
fn has_css2_target(context: &Context) -> bool {
    context.targets().reach_back_to("ie", 8)
}

fn drop_universals(parts: &mut ComplexSelector) {
    // `*:host` matches nothing, since a host has no features.
    let is_implied_by = |next: &Part| !next.is_combinator() && !next.contains(&is_host);
    let is_needless = |parts: &[Part], at: usize| {
        matches!(parts[at], Part::Universal)
            && parts.get(at + 1).is_some_and(is_implied_by)
            && !matches!(at.checked_sub(1).map(|before| &parts[before]), Some(Part::Namespace(_)))
    };
    if parts.iter().any(|part| matches!(part, Part::Universal)) {
        let mut verdicts =
            (0..parts.len()).map(|at| is_needless(parts, at)).collect::<Vec<_>>().into_iter();
        parts.retain(|_| verdicts.next() != Some(true));
    }
}

fn is_host(part: &Part) -> bool {
    matches!(part, Part::Parent)
        || part
            .pseudo()
            .is_some_and(|it| matches!(&*it.plain_name(), "host" | "host-context" | "scope"))
}

/// `& .a` becomes `.a`, unless another `&` would keep the first from being implied.
fn drop_implied_parent(parts: &mut ComplexSelector, context: &Context) {
    let [Part::Parent, Part::Combinator(combinator), rest @ ..] = parts.as_slice() else { return };
    if rest.iter().any(|part| {
        part.contains(&|part| matches!(part, Part::Parent) || has_unread_argument(part))
    }) {
        return;
    }
    match (combinator, rest.first()) {
        // It would be read as a custom property.
        (_, Some(Part::Element(name))) if unescape(name).starts_with("--") => {}
        (Combinator::Descendant, Some(Part::Element(_) | Part::Namespace(_))) => {
            if context.targets().support(Feature::RelaxedNesting) {
                parts.drain(..2);
            }
        }
        (Combinator::Descendant, _) => drop(parts.drain(..2)),
        _ => drop(parts.remove(0)),
    }
}

fn has_unread_argument(part: &Part) -> bool {
    part.argument().and_then(Argument::tokens).is_some()
}

fn shorten_pseudo_class(pseudo: &mut Pseudo, context: &Context) {
    let Some(argument) = pseudo.argument.as_deref_mut() else { return };
    let name = crate::model::lowercase(unescape(&pseudo.name)).into_owned();
    match argument {
        Argument::Selectors(list) if matches!(&*name, "is" | "where" | "not" | "has") => {
            // An old browser accepts one simple selector in `:not()`, so their number must not change.
            let is_simple = matches!(list.as_slice(), [parts] if parts.len() == 1 && parts[0].inner_selectors().is_empty());
            if name != "not" || is_simple || context.targets().support(Feature::NotSelectorList) {
                list.iter_mut().for_each(|parts| shorten_parts(parts, context));
                drop_repeats(list);
            } else {
                for part in list.iter_mut().flatten() {
                    shorten_part(part, context);
                }
            }
        }
        Argument::Nth { step: 0, offset: 1, of, .. }
            if of.is_empty() && !has_css2_target(context) =>
        {
            let first = if name.starts_with("nth-last") {
                name.replace("nth-", "")
            } else {
                name.replace("nth", "first")
            };
            (pseudo.name, pseudo.argument) = (first.into(), None);
        }
        Argument::Nth { step, offset, spelling, of } => {
            *spelling = shortest_formula(*step, *offset);
            of.iter_mut().for_each(|parts| shorten_parts(parts, context));
        }
        _ => {}
    }
}

fn drop_repeats(list: &mut Vec<ComplexSelector>) {
    if (2..=LONGEST_SEARCHED_LIST).contains(&list.len()) {
        let mut is_first = (0..list.len())
            .map(|at| !list[..at].contains(&list[at]))
            .collect::<Vec<_>>()
            .into_iter();
        list.retain(|_| is_first.next() == Some(true));
    }
}

fn shortest_formula(step: i32, offset: i32) -> String {
    // Below one, an offset only says where the count of steps begins.
    let offset = if step > 0 && offset <= step { offset.rem_euclid(step) } else { offset };
    let steps = match step {
        0 => return offset.to_string(),
        2 if offset == 1 => return "odd".into(),
        1 => "n".into(),
        -1 => "-n".into(),
        _ => format!("{step}n"),
    };
    let below = if step > 0 && offset < step { offset - step } else { offset };
    let spellings = [offset, below]
        .map(|offset| if offset == 0 { steps.clone() } else { format!("{steps}{offset:+}") });
    spellings.into_iter().min_by_key(String::len).unwrap_or_default()
}

/// `:is(.a)` and `:not(:not(.a))` become `.a`, and `:where(.a):where(.b)` becomes `:where(.a.b)`.
fn unwrap_needless_functions(parts: &mut ComplexSelector, context: &Context) {
    let is_supported = |part: &Part| {
        // Inside another `:has()`, only `:is()` keeps a `:has()` from being an error.
        let is_has = |part: &Part| part.pseudo().is_some_and(|it| it.plain_name() == "has");
        is_supported_everywhere(std::slice::from_ref(part), context.targets())
            && !part.contains(&is_host)
            && !part.contains(&is_has)
    };
    let mut is_past_pseudo_element = false;
    for part in std::mem::take(parts) {
        is_past_pseudo_element |= matches!(part, Part::PseudoElement(_));
        let starts_compound = parts.last().is_none_or(Part::is_combinator);
        let has_no_type =
            |compound: &&[Part]| !matches!(compound[0], Part::Element(_) | Part::Universal);
        let doubly_negated = || {
            sole_compound(sole_compound(&part, "not").filter(|it| it.len() == 1)?.first()?, "not")
        };
        let inner = sole_compound(&part, "is").or_else(doubly_negated);
        // A nested selector that starts with an element needs a newer browser.
        let inner = inner
            .filter(|compound| has_no_type(compound) || (starts_compound && !parts.is_empty()));
        if let Some(compound) = inner.filter(|_| !is_past_pseudo_element && is_supported(&part)) {
            parts.extend_from_slice(compound);
        } else if let Some(compound) = sole_compound(&part, "where").filter(has_no_type)
            && let Some(last) = parts.last_mut()
            && sole_compound(last, "where")
                .is_some_and(|earlier| earlier.len() < LONGEST_SEARCHED_LIST)
            && is_supported(last)
            && is_supported(&part)
        {
            last.inner_selectors_mut()[0].extend_from_slice(compound);
        } else {
            parts.push(part);
        }
    }
}

/// The argument of the pseudo-class `name`, if that is one compound selector.
fn sole_compound<'p, 'a>(part: &'p Part<'a>, name: &str) -> Option<&'p [Part<'a>]> {
    match (part, part.inner_selectors()) {
        (Part::PseudoClass(pseudo), [compound]) if pseudo.plain_name() == name => {
            (!compound.iter().any(Part::is_combinator)).then_some(compound)
        }
        _ => None,
    }
}

fn shorten_attribute_value(value: &mut Token, has_flag: bool, context: &Context) {
    let plain = value.string_value().unwrap_or_else(|| value.name()).into_owned();
    if gains_non_ascii(&value.text, &plain, context) || plain.contains(['{', '<']) {
        return;
    }
    let as_string = (!plain.contains(['"', '\\']) && !plain.contains(char::is_control))
        .then(|| format!("\"{plain}\""));
    let as_name = Some(spell_identifier(&plain))
        .filter(|name| is_identifier_start(name) && !name.starts_with("--"));
    let spellings = [as_string.map(|it| (Kind::String, it)), as_name.map(|it| (Kind::Ident, it))];
    let length = |kind: Kind, text: &str| text.len() + usize::from(has_flag && kind == Kind::Ident);
    let shortest = spellings.into_iter().flatten().min_by_key(|(kind, text)| length(*kind, text));
    if let Some((kind, text)) =
        shortest.filter(|(kind, text)| length(*kind, text) <= length(value.kind, &value.text))
    {
        *value = Token::new(kind, text);
    }
}

fn shorten_escapes(name: &mut Cow<str>, context: &Context) {
    // Most escapes are those of utility classes, such as `\:`, which cannot be shorter.
    let may_be_needless = |pair: &[u8]| pair[0] == b'\\' && is_name_byte(pair[1]);
    if name.as_bytes().windows(2).any(may_be_needless) {
        let plain = unescape(name);
        let shorter = spell_identifier(&plain);
        if shorter.len() < name.len()
            && !gains_non_ascii(name, &plain, context)
            && is_identifier_start(&shorter)
        {
            *name = shorter.into();
        }
    }
}

/// Whether writing `plain` for `spelling` needs an encoding that the input did not declare.
fn gains_non_ascii(spelling: &str, plain: &str, context: &Context) -> bool {
    let count = |text: &str| text.bytes().filter(|byte| !byte.is_ascii()).count();
    // Browsers once differed on which non-ASCII characters a name may hold, and U+FFFD stands for hacks.
    plain.contains('\u{fffd}') || (count(plain) > count(spelling) && !context.declares_encoding)
}

fn spell_identifier(name: &str) -> String {
    let mut spelling = String::with_capacity(name.len());
    let mut follows_hex_escape = false;
    for character in name.chars() {
        if std::mem::take(&mut follows_hex_escape) && character.is_ascii_hexdigit() {
            spelling.push(' ');
        }
        if character.is_control() || (character.is_ascii_digit() && matches!(&*spelling, "" | "-"))
        {
            let _ = write!(spelling, "\\{:x}", u32::from(character));
            follows_hex_escape = true;
        } else {
            spelling
                .extend((character.is_ascii() && !is_name_byte(character as u8)).then_some('\\'));
            spelling.push(character);
        }
    }
    spelling
}

/// The members of a selector that is nothing but `:is()`, if they can stand as a list of their own.
pub(crate) fn members_of_sole_is<'p, 'a>(
    parts: &'p [Part<'a>],
) -> Option<&'p [ComplexSelector<'a>]> {
    let [part @ Part::PseudoClass(pseudo)] = parts else { return None };
    let (first, others) =
        part.inner_selectors().split_first().filter(|_| pseudo.plain_name() == "is")?;
    let specificity = specificity_if_accepted(first);
    (others.iter().all(|other| specificity_if_accepted(other) == specificity)
        && !part.contains(&is_host))
    .then(|| part.inner_selectors())
}

/// `from` becomes `0%`, and `100%` becomes `to`. `None` for anything but a valid, plain offset.
pub(crate) fn shortest_keyframe_offset(tokens: &[Token]) -> Option<String> {
    let [offset] = tokens else { return None };
    let digits = match offset.kind {
        Kind::Ident if offset.is_keyword("from") => "0",
        Kind::Ident if offset.is_keyword("to") => "100",
        Kind::Percentage
            if offset.approximate().is_some_and(|share| (0.0..=100.0).contains(&share)) =>
        {
            offset.digits_and_unit().0
        }
        _ => return None,
    };
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    is_plain.then(|| match (whole.trim_start_matches('0'), fraction.trim_end_matches('0')) {
        ("", "") => "0%".into(),
        ("100", "") => "to".into(),
        (whole, "") => format!("{whole}%"),
        (whole, fraction) => format!("{whole}.{fraction}%"),
    })
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{
        assert_minifies, assert_minifies_with, assert_unchanged, options,
    };

    #[track_caller]
    fn assert_shortens(selector: &str, expected: &str) {
        assert_minifies(&format!("{selector}{{top:0}}"), &format!("{expected}{{top:0}}"));
    }

    #[track_caller]
    fn assert_stays_for(query: &str, css: &str) {
        assert_minifies_with(&options(|it| it.targets = query.parse().unwrap()), css, css);
    }

    #[test]
    fn drops_what_is_implied() {
        assert_shortens("*.a>*:hover *::BEFORE", ".a>:hover :before");
        assert_shortens("a:is(.b).c :where(d):where(.e)", "a.b.c :where(d.e)");
        assert_minifies("a{top:0;& .b{top:1px}& > c{top:2px}}", "a{top:0;.b{top:1px}>c{top:2px}}");
    }

    #[test]
    fn keeps_what_only_seems_implied() {
        assert_unchanged("*:host{top:0}");
        assert_unchanged("@namespace a\"b\";a|*.c,*.d{top:0}");
        assert_unchanged("a{top:0;& b{top:1px}& .c:not(&){top:2px}}");
        assert_unchanged(".a:is(b){top:0}:is(:future){top:1px}");
    }

    #[test]
    fn keeps_what_decides_whether_a_browser_accepts_it() {
        assert_unchanged(":not(:is(.a.b)){top:0}:not(*.a){top:1px}");
        assert_stays_for("chrome 123", ":has(:is(:has(a))){top:0}");
        assert_stays_for("chrome 123", "a{& --b:hover{top:0}}");
        assert_stays_for("ie 8", ":nth-child(1)::before{top:0}");
    }

    #[test]
    fn shortens_formulas() {
        assert_shortens(
            ":nth-child(2n + 1):nth-child(even):nth-child(0n+3)",
            ":nth-child(odd):nth-child(2n):nth-child(3)",
        );
        assert_shortens(":nth-child(1):nth-last-of-type(+1)", ":first-child:last-of-type");
        assert_shortens(
            ":nth-child(3n+3):nth-child(3n+4):nth-child(-1n+2)",
            ":nth-child(3n):nth-child(3n+4):nth-child(-n+2)",
        );
    }

    #[test]
    fn quotes_and_escapes_as_little_as_it_can() {
        assert_shortens(
            "[a='b'][c='#'][d='1'][e='-'][f=g\\:\\:\\:]",
            "[a=b][c=\\#][d=\"1\"][e=\"-\"][f=\"g:::\"]",
        );
        assert_shortens(r".\62 a\3a b.\31 x.\31 0.\e9", r".ba\:b.\31x.\31 0.\e9");
    }

    #[test]
    fn shortens_keyframe_offsets() {
        assert_minifies(
            "@keyframes a{FROM,00.50%,100.0%{top:0}}",
            "@keyframes a{0%,.5%,to{top:0}}",
        );
        assert_unchanged("@keyframes a{entry 100%{top:0}}");
    }
}
