//! Values with `var()` and its like, which browsers accept before they know what the parts are.

use super::matcher::{Matcher, hex_color_support, is_dashed, word_of};
use super::math::{beside_number, is_math_function, unit_of};
use super::node::{Entry, Node, Op, holds};
use crate::knowledge::generated::grammars::{STANDALONE_FUNCTION, needs};
use crate::knowledge::{Feature, Support, named_color};
use crate::model::{Kind, Role, Token};

/// The functions that are replaced before a value is parsed.
#[derive(Clone, Copy, PartialEq)]
enum Substitution {
    Var,
    Env,
    /// The first name of `env()`.
    Constant,
    Attr,
    /// `if()`, a function of the author's own, or a form of the above that is not checked.
    Other,
}

impl Substitution {
    fn of(token: &Token) -> Option<Substitution> {
        Some(match &*token.lowercase_name() {
            "var" => Substitution::Var,
            "env" => Substitution::Env,
            "constant" => Substitution::Constant,
            "attr" => Substitution::Attr,
            "if" | "inherit" | "ident" | "random-item" => Substitution::Other,
            name => name.starts_with("--").then_some(Substitution::Other)?,
        })
    }

    fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// What one walk over a value finds.
#[derive(Default)]
pub struct Survey {
    pub token_count: usize,
    pub has_comment: bool,
    /// No browser accepts it for any property.
    pub is_malformed: bool,
    has_empty_fallback: bool,
    substitutions: u8,
}

impl Survey {
    pub fn of(tokens: &[Token]) -> Survey {
        let mut survey = Survey { is_malformed: tokens.is_empty(), ..Survey::default() };
        survey.walk(tokens, true);
        survey
    }

    /// `is_value` for a whole value or a fallback, where `!` and `;` may not stand.
    fn walk(&mut self, tokens: &[Token], is_value: bool) {
        self.token_count += tokens.len();
        for token in tokens {
            match token.kind {
                Kind::Comment => self.has_comment = true,
                Kind::BadString | Kind::BadUrl | Kind::StrayClose => self.is_malformed = true,
                Kind::Semicolon => self.is_malformed |= is_value,
                Kind::Delim => self.is_malformed |= is_value && token.is_delim('!'),
                Kind::Braces => {
                    self.is_malformed |= is_value;
                    self.walk(&token.children, false);
                }
                Kind::Parentheses | Kind::Brackets => self.walk(&token.children, false),
                Kind::Function => self.function(token),
                _ => {}
            }
        }
    }

    fn function(&mut self, token: &Token) {
        let mut found = Substitution::of(token);
        if found.is_some_and(|found| found != Substitution::Other) {
            let name = token.children.first().filter(|name| name.kind == Kind::Ident);
            let is_alone = token.children.get(1).is_none_or(|next| next.kind == Kind::Comma);
            if found == Some(Substitution::Var) {
                self.is_malformed |= !is_alone || !name.is_some_and(is_dashed);
                self.has_empty_fallback |= has_empty_fallback(token);
            } else if !is_alone || name.is_none() {
                found = Some(Substitution::Other);
            }
        }
        self.substitutions |= found.map_or(0, Substitution::bit);
        self.walk(&token.children, found.is_some_and(|found| found != Substitution::Other));
    }

    pub fn has_substitution(&self) -> bool {
        self.substitutions != 0
    }

    /// `attr()` does not rule a match out, since `content` has always had it.
    pub fn may_match_grammar(&self) -> bool {
        !self.has_comment
            && !self.is_malformed
            && self.substitutions & !Substitution::Attr.bit() == 0
    }

    /// Who accepts the value for its substitutions, if it has any.
    pub fn substitution_support(&self) -> Option<Support> {
        let support = self.support_of_functions()?;
        Some(match self.has_empty_fallback {
            true => support.and(Feature::EmptyValue.support()),
            false => support,
        })
    }

    fn support_of_functions(&self) -> Option<Support> {
        if self.has_comment || self.is_malformed || self.substitutions == 0 {
            return None;
        }
        if self.substitutions == Substitution::Var.bit() {
            return Some(*Support::row(needs::VAR));
        }
        let needs = [
            (Substitution::Var, needs::VAR),
            (Substitution::Env, needs::ENV),
            (Substitution::Constant, needs::CONSTANT),
            (Substitution::Attr, needs::ATTR),
            (Substitution::Other, needs::UNKNOWN),
        ];
        let used = needs.iter().filter(|(kind, _)| self.substitutions & kind.bit() != 0);
        // One function that a browser knows is enough to make it accept the value.
        used.map(|&(_, index)| *Support::row(index)).reduce(Support::and_or_perhaps_either)
    }
}

/// Whether it is `var(--a,)`. Older browsers accept only `var(--a, )`.
pub(crate) fn has_empty_fallback(call: &Token) -> bool {
    matches!(&call.children[..], [_, last] if last.kind == Kind::Comma)
        && !call.space_at_end
        && call.is_function("var")
}

/// Gives the roles that hold whatever is substituted, and that cannot make an invalid value valid.
pub fn assign_roles(grammar: u16, tokens: &mut [Token]) {
    assign(Node::at(grammar).3, tokens);
}

/// `place` has the bits of [`holds`] for the tokens' level of the grammar.
fn assign(place: u8, tokens: &mut [Token]) {
    let takes_color = place & (holds::COLOR | holds::NAME) == holds::COLOR;
    let takes_number = place & (holds::NUMBER | holds::INTEGER) == holds::NUMBER;
    for (at, token) in tokens.iter_mut().enumerate() {
        // A gradient reads a `0` that comes first as its angle.
        let takes_zero =
            place & holds::LENGTH != 0 && (at > 0 || place & holds::ANGLE_OR_ZERO == 0);
        token.role = match token.kind {
            Kind::Hash if takes_color && hex_color_support(token).is_some() => Role::Color,
            Kind::Ident if takes_color && is_color_keyword(token) => Role::Color,
            Kind::Number if takes_number => Role::Number,
            Kind::Percentage => Role::Percentage,
            Kind::Dimension => match unit_of(token.digits_and_unit().1) {
                Some((role, _)) if takes_zero => role,
                Some((role, _)) => beside_number(role),
                None => Role::Unknown,
            },
            Kind::Url => Role::Url,
            Kind::Function => assign_in_function(place, takes_color, token),
            Kind::Parentheses => {
                assign(place & holds::NUMBER, &mut token.children);
                Role::Unknown
            }
            _ => Role::Unknown,
        };
    }
}

fn is_color_keyword(token: &Token) -> bool {
    named_color(&token.name()).is_some()
        || token.is_keyword("transparent")
        || token.is_keyword("currentcolor")
}

/// Returns the role of the function itself.
fn assign_in_function(place: u8, takes_color: bool, token: &mut Token) -> Role {
    if matches!(Substitution::of(token), Some(Substitution::Var | Substitution::Env)) {
        if let [_, comma, fallback @ ..] = token.children.as_mut_slice()
            && comma.kind == Kind::Comma
        {
            assign(place, fallback);
        }
        return Role::Unknown;
    }
    if is_math_function(token) {
        // It gets no role: without its place in the grammar, the range of its result is not known.
        assign(holds::NUMBER, &mut token.children);
        return Role::Unknown;
    }
    if token.string_value().is_some() {
        return Role::Url;
    }
    let entry = word_of(token).and_then(|word| function_named(STANDALONE_FUNCTION, word));
    let Some(&Entry(_, _, arguments, role)) = entry else { return Role::Unknown };
    let survey = Survey::of(&token.children);
    if survey.substitutions != 0 {
        assign(Node::at(arguments).3, &mut token.children);
    } else {
        let mut matcher = Matcher::new(survey.token_count);
        if !matcher.match_all(arguments, &token.children)
            || !matcher.support(Support::EVERYWHERE).is_anywhere()
        {
            return Role::Unknown;
        }
        matcher.assign_roles(&mut token.children);
    }
    // `red` or `ease` in place of the function could be read as a name.
    let is_safe = if role == Role::Color {
        takes_color
    } else {
        role != Role::Easing || place & holds::NAME == 0
    };
    if is_safe { role } else { Role::Unknown }
}

fn function_named(node: u16, word: u16) -> Option<&'static Entry> {
    match Node::at(node).4 {
        Op::Calls(span) => span.entry(word),
        Op::OneOf(span) => span.members().iter().find_map(|&member| function_named(member, word)),
        _ => None,
    }
}
