//! Whether one browser accepts a well-formed selector. `acceptance` compares several, with caution.

use crate::knowledge::{pseudo_class_support, pseudo_element_support};
use crate::model::escapes::unescape;
use crate::model::{Argument, Kind, Part, Pseudo};

/// The states of a scrollbar's part, which are pseudo-classes nowhere else.
const SCROLLBAR_STATES: [&str; 11] = [
    "corner-present",
    "decrement",
    "double-button",
    "end",
    "horizontal",
    "increment",
    "no-button",
    "single-button",
    "start",
    "vertical",
    "window-inactive",
];

/// Which selectors are valid.
#[derive(Clone, Copy)]
pub(crate) struct Grammar<'a> {
    /// Only what a current Chromium accepts. Otherwise any name is taken to be some browser's.
    pub is_chromium: bool,
    /// Whether `@namespace` declares a prefix.
    pub declares: &'a dyn Fn(&str) -> bool,
}

/// Why a part makes its selector invalid.
#[derive(Clone, Copy)]
pub(crate) enum Fault<'a> {
    /// `>a` outside a style rule.
    LeadingCombinator,
    /// Something other than a pseudo-class or pseudo-element after this pseudo-element: `::before a`.
    After(&'a Pseudo<'a>),
    UndeclaredPrefix(&'a str),
    /// The function around it does not take it: `:not(::before)`, `:host(a b)`.
    Misplaced,
    BadArgument,
    NotInChromium,
}

/// One part of a selector, with its verdict.
pub(crate) struct Judged<'a> {
    pub part: &'a Part<'a>,
    pub fault: Option<Fault<'a>>,
    /// Inside `:is()` or `:where()`, where a fault costs only that member.
    pub is_forgiven: bool,
}

/// What the parts around a part forbid.
#[derive(Clone, Copy, Default)]
pub(super) struct Position<'a> {
    may_start_with_combinator: bool,
    forbids_pseudo_elements: bool,
    forbids_has: bool,
    /// Inside `:host()` and its like, which take no combinator.
    is_compound_only: bool,
    /// The pseudo-element that the part follows.
    pseudo_element: Option<&'a Pseudo<'a>>,
}

impl<'a> Position<'a> {
    /// That of the selectors among the arguments of `pseudo`.
    pub fn inside(self, pseudo: &Pseudo) -> Self {
        let name = pseudo.plain_name();
        let takes_compound =
            matches!(&*name, "host" | "host-context" | "slotted" | "-webkit-any" | "-moz-any");
        // Chromium takes a pseudo-element or a combinator after `of`, even inside `:host()`.
        let is_nth = name.starts_with("nth-");
        Position {
            may_start_with_combinator: name == "has",
            forbids_pseudo_elements: self.forbids_pseudo_elements || !is_nth,
            forbids_has: self.forbids_has || takes_compound || name == "has",
            is_compound_only: takes_compound || (self.is_compound_only && !is_nth),
            pseudo_element: self.pseudo_element.filter(|_| pseudo.single_colon),
        }
    }

    /// That of the next part.
    pub fn after(self, part: &'a Part<'a>) -> Self {
        match part {
            Part::PseudoElement(pseudo) => Position { pseudo_element: Some(pseudo), ..self },
            _ => self,
        }
    }
}

impl Grammar<'_> {
    /// For a selector without its stylesheet, whose prefixes are taken to be declared.
    pub const CHROMIUM: Grammar<'static> = Grammar { is_chromium: true, declares: &|_| true };

    /// A selector `is_relative` inside a style rule or `@scope`, where `>a` is valid.
    pub fn accepts(&self, parts: &[Part], is_relative: bool) -> bool {
        let position = Position { may_start_with_combinator: is_relative, ..Position::default() };
        self.accepts_at(parts, position)
    }

    /// The selector without the members that `:is()` and `:where()` skip.
    pub fn without_skipped_members<'p>(&self, parts: &'p [Part<'p>]) -> Vec<Part<'p>> {
        self.keep_accepted(parts, Position::default())
    }

    fn keep_accepted<'p>(
        &self,
        parts: &'p [Part<'p>],
        mut position: Position<'p>,
    ) -> Vec<Part<'p>> {
        let keep = |part: &'p Part<'p>| {
            let here = position;
            position = position.after(part);
            let Some(pseudo) = part.pseudo() else { return part.clone() };
            let (inside, forgives) = (here.inside(pseudo), is_forgiving(pseudo));
            let list = (part.well_formed_members().iter())
                .filter(|parts| !forgives || self.accepts_at(parts, inside))
                .map(|parts| self.keep_accepted(parts, inside));
            let argument = match pseudo.argument.as_deref() {
                Some(Argument::Selectors(_) | Argument::Malformed { .. }) => {
                    Argument::Selectors(list.collect())
                }
                Some(&Argument::Nth { step, offset, ref spelling, .. }) => {
                    Argument::Nth { step, offset, spelling: spelling.clone(), of: list.collect() }
                }
                Some(Argument::Tokens(_)) | None => return part.clone(),
            };
            let (name, argument) = (pseudo.name.clone(), Some(argument.into()));
            let kind =
                if part.is_pseudo_element() { Part::PseudoElement } else { Part::PseudoClass };
            kind(Pseudo { name, single_colon: pseudo.single_colon, argument })
        };
        parts.iter().map(keep).collect()
    }

    pub(super) fn accepts_at<'p>(&self, parts: &'p [Part<'p>], mut position: Position<'p>) -> bool {
        parts.iter().enumerate().all(|(index, part)| {
            let here = position;
            position = position.after(part);
            self.fault_of(part, index == 0, here).is_none()
                && part.pseudo().filter(|pseudo| !is_forgiving(pseudo)).is_none_or(|pseudo| {
                    let inside = here.inside(pseudo);
                    part.inner_selectors().iter().all(|parts| self.accepts_at(parts, inside))
                })
        })
    }

    /// Calls `visit` with each part at any depth, parents first, and with why no engine accepts it.
    pub fn judge_parts<'p>(
        &self,
        parts: &'p [Part<'p>],
        is_relative: bool,
        visit: &mut dyn FnMut(Judged<'p>),
    ) {
        let position = Position { may_start_with_combinator: is_relative, ..Position::default() };
        self.judge_at(parts, position, false, visit);
    }

    fn judge_at<'p>(
        &self,
        parts: &'p [Part<'p>],
        mut position: Position<'p>,
        is_forgiven: bool,
        visit: &mut dyn FnMut(Judged<'p>),
    ) {
        for (index, part) in parts.iter().enumerate() {
            let fault = self.fault_of(part, index == 0, position);
            // WebKit's `:matches()` is `:is()`.
            let is_forgiven = is_forgiven
                || part.pseudo().is_some_and(|it| it.plain_name() == "matches" && fault.is_some());
            visit(Judged { part, fault, is_forgiven });
            if let Some(pseudo) = part.pseudo() {
                // Some engine takes each of `::cue:not(a)` and `:host(:has(a))`.
                let forbids_has = position.forbids_has || pseudo.plain_name() == "has";
                let inside =
                    Position { pseudo_element: None, forbids_has, ..position.inside(pseudo) };
                let is_forgiven =
                    is_forgiven || is_forgiving(pseudo) || pseudo.plain_name() == "matches";
                for inner in part.inner_selectors() {
                    self.judge_at(inner, inside, is_forgiven, visit);
                }
            }
            position = position.after(part);
        }
    }

    /// What is wrong with the part itself, whatever the selectors among its arguments are.
    fn fault_of<'p>(
        &self,
        part: &'p Part<'p>,
        is_first: bool,
        position: Position<'p>,
    ) -> Option<Fault<'p>> {
        let undeclared = |prefix: &'p str| {
            let is_declared = matches!(prefix, "" | "*") || (self.declares)(&unescape(prefix));
            (!is_declared).then_some(Fault::UndeclaredPrefix(prefix))
        };
        if let Some(pseudo) = part.pseudo() {
            return self.fault_of_pseudo(part, pseudo, position);
        }
        match (part, position.pseudo_element) {
            (_, Some(element)) => Some(Fault::After(element)),
            (Part::Combinator(_), _) if is_first && !position.may_start_with_combinator => {
                Some(Fault::LeadingCombinator)
            }
            (Part::Combinator(_), _) => position.is_compound_only.then_some(Fault::Misplaced),
            (Part::Namespace(prefix), _) => undeclared(prefix),
            (Part::Attribute(attribute), _) if self.is_chromium && attribute.flag == Some('s') => {
                Some(Fault::NotInChromium)
            }
            (Part::Attribute(attribute), _) => attribute.namespace.as_deref().and_then(undeclared),
            _ => None,
        }
    }

    fn fault_of_pseudo(
        &self,
        part: &Part,
        pseudo: &Pseudo,
        position: Position,
    ) -> Option<Fault<'static>> {
        let is_misplaced = match part {
            Part::PseudoElement(_) => position.forbids_pseudo_elements,
            _ => position.forbids_has && pseudo.plain_name() == "has",
        };
        match () {
            () if is_misplaced => Some(Fault::Misplaced),
            () if has_bad_argument(part) => Some(Fault::BadArgument),
            () if self.is_chromium && !chromium_accepts(part, pseudo, position.pseudo_element) => {
                Some(Fault::NotInChromium)
            }
            () => None,
        }
    }
}

/// `:is()` and `:where()`, in which an invalid member costs only itself.
pub(crate) fn is_forgiving(pseudo: &Pseudo) -> bool {
    pseudo.single_colon && matches!(&*pseudo.plain_name(), "is" | "where")
}

/// Whether this is a function that needs selectors or a formula, and was given something else.
pub(crate) fn has_bad_argument(part: &Part) -> bool {
    let Some(pseudo) = part.pseudo() else { return false };
    match (pseudo.argument.as_deref(), &*pseudo.plain_name()) {
        (Some(Argument::Malformed { .. }), _) => !is_forgiving(pseudo),
        (Some(Argument::Nth { of, .. }), "nth-of-type" | "nth-last-of-type") => !of.is_empty(),
        (Some(Argument::Selectors(list)), "host" | "host-context" | "slotted") => list.len() > 1,
        (Some(Argument::Tokens(tokens)), _) => tokens.is_empty(),
        _ => false,
    }
}

fn chromium_accepts(part: &Part, pseudo: &Pseudo, after: Option<&Pseudo>) -> bool {
    let (name, is_element) = (pseudo.plain_name(), part.is_pseudo_element());
    let look_up = if is_element { pseudo_element_support } else { pseudo_class_support };
    let is_known = look_up(&name, pseudo.argument.is_some()).is_some_and(|it| it.is_in_chromium())
        || (!is_element && pseudo.argument.is_none() && SCROLLBAR_STATES.contains(&&*name));
    let fits = match (&*name, pseudo.argument.as_deref()) {
        ("lang" | "dir" | "state" | "highlight", Some(Argument::Tokens(tokens))) => {
            matches!(&tokens[..], [only] if only.kind == Kind::Ident)
        }
        ("part", Some(Argument::Tokens(tokens))) => tokens.iter().all(|it| it.kind == Kind::Ident),
        _ => true,
    };
    is_known && fits && after.is_none_or(|after| may_follow(&after.plain_name(), &name, is_element))
}

/// Whether Chromium lets `name` follow the pseudo-element `first`.
fn may_follow(first: &str, name: &str, is_element: bool) -> bool {
    let is_structural = || {
        matches!(name, "root" | "scope" | "empty" | "has" | "host" | "host-context" | "-webkit-any")
            || name.ends_with("-child")
            || name.ends_with("-of-type")
    };
    let is_user_action =
        matches!(name, "hover" | "active" | "focus" | "focus-visible" | "focus-within");
    match (first, is_element) {
        ("part" | "details-content" | "picker", true) => !matches!(name, "part" | "slotted"),
        ("before" | "after", true) => name == "marker",
        ("column", true) => name == "scroll-marker",
        ("slotted", true) => matches!(
            name,
            "before"
                | "after"
                | "marker"
                | "placeholder"
                | "file-selector-button"
                | "details-content"
        ),
        (_, true) | ("slotted", false) => false,
        // Their members are judged in turn.
        _ if matches!(name, "is" | "where" | "not") => true,
        ("part" | "details-content" | "picker", _) => {
            !is_structural() && (name == "window-inactive" || !SCROLLBAR_STATES.contains(&name))
        }
        ("selection", _) => name == "window-inactive",
        ("scroll-marker", _) => is_user_action || name.starts_with("target-"),
        ("scroll-button", _) => is_user_action || matches!(name, "enabled" | "disabled"),
        _ if first.starts_with("view-transition-") => name == "only-child",
        _ if first.starts_with("-webkit-scrollbar") || first == "-webkit-resizer" => {
            matches!(name, "hover" | "active" | "enabled" | "disabled")
                || SCROLLBAR_STATES.contains(&name)
        }
        _ => {
            is_user_action
                && (first.starts_with("-webkit-")
                    || matches!(first, "file-selector-button" | "cue"))
        }
    }
}
