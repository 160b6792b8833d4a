//! Shortens the list of a gradient's color stops.

use crate::knowledge::Function;
use crate::model::{Decimal, Kind, Role, Token};
use crate::passes::values::tokens::{amount_of, is_zero, spaced};

#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// Between two stops of one color there is only that color, which `longer hue` would undo.
    pub may_merge: bool,
    pub repeats: bool,
    /// Its positions are angles, for which not every browser takes a bare `0`.
    pub is_conic: bool,
    pub has_double_positions: bool,
}

struct Stop<'a> {
    /// `None` for a hint between two stops.
    color: Option<Token<'a>>,
    position: Option<Token<'a>>,
}

impl Stop<'_> {
    fn has_color_of(&self, other: &Stop) -> bool {
        self.color.is_some() && self.color == other.color
    }

    fn amount(&self) -> Option<(Decimal, &str)> {
        amount_of(self.position.as_ref()?)
    }

    /// Whether it is known to lie no farther along than `other`, whose position is written.
    fn is_at_most(&self, other: &Stop) -> bool {
        match (self.amount(), other.amount()) {
            (Some((own, unit)), Some((others, other_unit))) => {
                (unit == other_unit || own.is_zero() || others.is_zero()) && own <= others
            }
            (None, Some((others, _))) => self.position.is_none() && !others.is_negative(),
            (_, None) => false,
        }
    }
}

pub(super) fn shorten(arguments: &mut Vec<Vec<Token>>, mut shape: Shape) {
    if arguments.len() < 2 || !arguments.iter().all(|argument| is_plain(argument)) {
        return;
    }
    shape.has_double_positions |= arguments.iter().any(|argument| argument.len() == 3);
    let mut stops = read(std::mem::take(arguments));
    if shape.may_merge {
        drop_inner_repeats(&mut stops);
        if !shape.repeats {
            drop_outer_repeats(&mut stops);
        }
    }
    drop_implied_positions(&mut stops);
    if !shape.is_conic {
        zero_clamped_positions(&mut stops);
    }
    *arguments = write(stops, shape);
}

fn is_plain(argument: &[Token]) -> bool {
    let is_position = |it: &Token| {
        it.is_numeric() || (it.kind == Kind::Function && Function::of(it) == Function::Math)
    };
    match argument {
        [color, positions @ ..] if color.role == Role::Color => {
            positions.len() <= 2 && positions.iter().all(is_position)
        }
        [hint] => is_position(hint),
        _ => false,
    }
}

fn read(arguments: Vec<Vec<Token>>) -> Vec<Stop> {
    let mut stops = Vec::with_capacity(arguments.len());
    for argument in arguments {
        let mut tokens = argument.into_iter().peekable();
        let color = tokens.next_if(|token| token.role == Role::Color);
        let (position, second) = (tokens.next(), tokens.next());
        let twin = second.map(|position| Stop { color: color.clone(), position: Some(position) });
        stops.extend([Stop { color, position }].into_iter().chain(twin));
    }
    stops
}

/// Of three stops of one color, the middle one adds nothing.
fn drop_inner_repeats(stops: &mut Vec<Stop>) {
    for stop in std::mem::take(stops) {
        if let [.., before, middle] = &stops[..]
            && before.has_color_of(middle)
            && middle.has_color_of(&stop)
            && (before.position.is_some() || stops.len() == 2)
            && middle.is_at_most(&stop)
        {
            stops.pop();
        }
        stops.push(stop);
    }
}

/// The first and the last color go on for ever without a second stop.
fn drop_outer_repeats(stops: &mut Vec<Stop>) {
    while let [first, second, _, ..] = &stops[..]
        && first.has_color_of(second)
        && first.is_at_most(second)
    {
        stops.remove(0);
    }
    while let [.., _, before, last] = &stops[..]
        && before.has_color_of(last)
        && before.position.is_some()
    {
        stops.pop();
    }
}

fn drop_implied_positions(stops: &mut [Stop]) {
    let steps = Decimal::whole(i32::try_from(stops.len() - 1).unwrap_or(0));
    let is_implied = |at: usize, stop: &Stop| {
        let share = Decimal::whole(i32::try_from(at).unwrap_or(0)).times(Decimal::HUNDRED);
        stop.color.is_some()
            && stop.position.as_ref().is_none_or(|position| match stop.amount() {
                _ if at == 0 => is_zero(position),
                Some((percent, "%")) => percent.times(steps) == share,
                _ => false,
            })
    };
    let is_even = stops.iter().enumerate().all(|(at, stop)| is_implied(at, stop));
    let last = stops.len() - 1;
    for (at, stop) in stops.iter_mut().enumerate() {
        if is_even || ((at == 0 || at == last) && is_implied(at, stop)) {
            stop.position = None;
        }
    }
}

/// A position before an earlier one is moved up to it, so `0` says as much.
fn zero_clamped_positions(stops: &mut [Stop]) {
    let mut farthest = 0;
    for at in 1..stops.len() {
        let (earlier, stop) = (&stops[farthest], &stops[at]);
        let is_ahead_of_zero = earlier.amount().is_some_and(|(value, _)| !value.is_negative());
        let is_clamped = stop.position.is_some() && is_ahead_of_zero && stop.is_at_most(earlier);
        if is_clamped || stop.position.as_ref().is_some_and(is_zero) {
            stops[at].position = Some(zero());
        } else if stop.position.is_some() {
            farthest = at;
        }
    }
}

fn zero<'a>() -> Token<'a> {
    Token { role: Role::Length, ..spaced(Kind::Number, "0") }
}

fn write(mut stops: Vec<Stop>, shape: Shape) -> Vec<Vec<Token>> {
    // Not every browser takes a list of one stop with two positions.
    let joins = shape.has_double_positions && stops.len() > 2;
    if let [first, second, ..] = &mut stops[..]
        && joins
        && !shape.is_conic
        && first.has_color_of(second)
        && second.position.is_some()
    {
        first.position.get_or_insert_with(zero);
    }
    let mut arguments: Vec<Vec<Token>> = Vec::with_capacity(stops.len());
    for Stop { color, position } in stops {
        let position = position.map(|it| Token { space_before: true, ..it });
        match arguments.last_mut() {
            Some(last)
                if joins
                    && last.len() == 2
                    && position.is_some()
                    && last.first() == color.as_ref() =>
            {
                last.extend(position);
            }
            _ => arguments.push(color.into_iter().chain(position).collect()),
        }
    }
    arguments
}
