//! Walks a grammar over tokens.
//!
//! Like a browser it is greedy, and never gives back what a part has matched. So a match is always a
//! true reading of the grammar, and the overrides are written so that real values have a greedy one.

use smallvec::SmallVec;

use super::node::{Entry, Node, Op, Span, UNBOUNDED, start_bit};
use super::strings;
use crate::knowledge::Support;
use crate::knowledge::generated::grammars::{QUANTITIES, WORDS, needs};
use crate::model::{Kind, Role, Token};

/// The index of the support that asks for nothing.
pub const ALWAYS: u16 = 0;

/// Functions and brackets inside one another. Deeper values are left unproven, to spare the stack.
const MAX_DEPTH: u8 = 24;
const STEPS_PER_TOKEN: usize = 400;

/// What a match has found. Those with a role are the tokens, in the order that they are written.
#[derive(Clone, Copy)]
struct Finding {
    role: Option<Role>,
    support: u16,
}

pub struct Matcher {
    trail: SmallVec<[Finding; 64]>,
    steps_left: usize,
    depth: u8,
    /// The address of the last token that was looked up, and its word.
    last_word: (usize, Option<u16>),
    /// A failure says nothing about the value.
    pub gave_up: bool,
}

impl Matcher {
    pub fn new(token_count: usize) -> Self {
        let steps_left = STEPS_PER_TOKEN.saturating_mul(token_count + 1);
        Matcher {
            trail: SmallVec::new(),
            steps_left,
            depth: 0,
            last_word: (0, None),
            gave_up: false,
        }
    }

    pub fn match_all(&mut self, node: u16, tokens: &[Token]) -> bool {
        self.node(node, tokens, 0) == Some(tokens.len()) && self.steps_left > 0
    }

    /// Those of `browsers` that accept what was matched.
    pub fn support(&self, browsers: Support) -> Support {
        let needs = self.trail.iter().filter(|finding| finding.support != ALWAYS);
        needs.fold(browsers, |all, finding| all.and(*Support::row(finding.support)))
    }

    pub fn assign_roles(&self, tokens: &mut [Token]) {
        fn assign(tokens: &mut [Token], roles: &mut impl Iterator<Item = Role>) {
            for token in tokens {
                token.role = roles.next().unwrap_or_default();
                if !token.children.is_empty() {
                    assign(&mut token.children, roles);
                }
            }
        }
        assign(tokens, &mut self.trail.iter().filter_map(|finding| finding.role));
    }

    /// Notes the next token, and returns its place in the trail.
    pub fn accept(&mut self, role: Role, support: u16) -> usize {
        self.trail.push(Finding { role: Some(role), support });
        self.trail.len() - 1
    }

    pub fn set_role(&mut self, place: usize, role: Role) {
        self.trail[place].role = Some(role);
    }

    pub fn need(&mut self, support: u16) {
        self.trail.push(Finding { role: None, support });
    }

    pub fn accept_anything(&mut self, tokens: &[Token]) {
        for token in tokens {
            self.spend();
            self.accept(Role::Unknown, ALWAYS);
            self.accept_anything(&token.children);
        }
    }

    pub fn spend(&mut self) -> Option<()> {
        self.gave_up |= self.steps_left <= 1;
        self.steps_left = self.steps_left.checked_sub(1)?;
        Some(())
    }

    /// Runs `inside` one level of brackets down.
    pub fn descend<T>(&mut self, inside: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.depth == MAX_DEPTH {
            self.gave_up = true;
            return None;
        }
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    /// Where a match that starts at `at` ends. A failure leaves the trail as it was.
    #[inline]
    fn node(&mut self, index: u16, tokens: &[Token], at: usize) -> Option<usize> {
        let node @ &Node(starts, is_optional, ..) = Node::at(index);
        if !is_optional && starts & start_bit(tokens.get(at)?.kind) == 0 {
            return None;
        }
        self.enter(node, tokens, at)
    }

    /// Out of line, so that a node which its first token rules out costs no call.
    #[inline(never)]
    fn enter(&mut self, node: &Node, tokens: &[Token], at: usize) -> Option<usize> {
        self.spend()?;
        let mark = self.trail.len();
        let end = self.run(node, tokens, at);
        if end.is_none() {
            self.trail.truncate(mark);
        }
        end
    }

    fn run(&mut self, node: &Node, tokens: &[Token], at: usize) -> Option<usize> {
        match node.4 {
            Op::Sequence(span) => {
                span.members().iter().try_fold(at, |at, &member| self.node(member, tokens, at))
            }
            Op::OneOf(span) => self.longest(span, node.2, tokens, at),
            Op::AllOf(span) => {
                let (end, used) = self.in_any_order(span, UNBOUNDED, tokens, at);
                let is_content = |(bit, &member)| used & (1u32 << bit) != 0 || Node::at(member).1;
                span.members().iter().enumerate().all(is_content).then_some(end)
            }
            Op::AnyOf(span, most) => {
                Some(self.in_any_order(span, most, tokens, at).0).filter(|&end| end > at)
            }
            Op::Repeat(item, min, max) => self.repeat(item, (min, max), false, tokens, at),
            Op::List(item, min, max) => self.repeat(item, (min, max), true, tokens, at),
            Op::NonEmpty(inner) => self.node(inner, tokens, at).filter(|&end| end > at),
            Op::Needs(inner, support) => {
                let end = self.node(inner, tokens, at)?;
                if end > at || tokens.is_empty() {
                    self.need(support);
                }
                Some(end)
            }
            Op::Comma if at == 0 || at == tokens.len() || is_comma(tokens, at - 1) => Some(at),
            Op::Comma | Op::RequiredComma => {
                self.accept(Role::Unknown, ALWAYS);
                (is_comma(tokens, at) && at + 1 < tokens.len()).then_some(at + 1)
            }
            Op::Areas => {
                // The first row answers for all.
                let is_first = !tokens[..at].iter().rev().any(|token| token.kind == Kind::String);
                self.accept(Role::String, ALWAYS);
                (!is_first || strings::are_grid_areas(tokens)).then_some(at + 1)
            }
            Op::Anything => {
                self.accept_anything(&tokens[at..]);
                Some(tokens.len())
            }
            op => self.single(op, &tokens[at]).map(|()| at + 1),
        }
    }

    /// Matches one token, whose kind the node's start bits have narrowed down.
    fn single(&mut self, op: Op, token: &Token) -> Option<()> {
        let (role, support) = match op {
            Op::Words(span) => {
                let &Entry(_, support, _, role) = span.entry(self.word(token)?)?;
                (role, support)
            }
            Op::Calls(span) => {
                let &Entry(_, support, arguments, role) = span.entry(self.word(token)?)?;
                self.accept(role, support);
                return self.children(arguments, token);
            }
            Op::Brackets(inner) if token.kind == Kind::Brackets => {
                self.accept(Role::Unknown, ALWAYS);
                return self.children(inner, token);
            }
            Op::Numeric(index) => return self.quantity(&QUANTITIES[usize::from(index)], token),
            Op::Name(role, excluded) => {
                let name = token.name();
                let is_taken = is_css_wide(&name)
                    || name.eq_ignore_ascii_case("default")
                    || self.word(token).is_some_and(|word| excluded.members().contains(&word));
                // `name\9` is a hack for old browsers, which read it as the name alone.
                (!is_taken && !crate::knowledge::hacks::has_control_character(&name))
                    .then_some((role, ALWAYS))?
            }
            Op::DashedName if is_dashed(token) => (Role::Name, ALWAYS),
            Op::Text(role) => (role, ALWAYS),
            Op::Tag if strings::is_opentype_tag(token) => (Role::String, ALWAYS),
            Op::Hex => (Role::Color, hex_color_support(token)?),
            Op::Slash if token.is_delim('/') => (Role::Unknown, ALWAYS),
            Op::Url if token.kind == Kind::Url => (Role::Url, ALWAYS),
            Op::Url if token.is_function("url") => {
                let (address, modifiers) = token.children.split_first()?;
                self.accept(Role::Url, if modifiers.is_empty() { ALWAYS } else { needs::UNKNOWN });
                self.accept(Role::String, ALWAYS);
                self.accept_anything(modifiers);
                return (address.kind == Kind::String).then_some(());
            }
            _ => return None,
        };
        self.accept(role, support);
        Some(())
    }

    fn children(&mut self, node: u16, token: &Token) -> Option<()> {
        let end = self.descend(|matcher| matcher.node(node, &token.children, 0))?;
        (end == token.children.len()).then_some(())
    }

    fn word(&mut self, token: &Token) -> Option<u16> {
        let address = std::ptr::from_ref(token).addr();
        if self.last_word.0 != address {
            self.last_word = (address, word_of(token));
        }
        self.last_word.1
    }

    fn longest(&mut self, span: Span, most: u8, tokens: &[Token], at: usize) -> Option<usize> {
        let (start, mut best) = (self.trail.len(), None);
        for &alternative in span.members() {
            let limit = Node::at(alternative).2;
            if limit != UNBOUNDED && best >= Some(at + usize::from(limit)) {
                continue;
            }
            let mark = self.trail.len();
            let end = self.node(alternative, tokens, at);
            if end <= best {
                self.trail.truncate(mark);
                continue;
            }
            if mark > start {
                self.trail.drain(start..mark);
            }
            best = end;
            if end == Some(tokens.len())
                || (most != UNBOUNDED && end == Some(at + usize::from(most)))
            {
                break;
            }
        }
        best
    }

    /// Where the members end, and a bit for each that matched.
    fn in_any_order(
        &mut self,
        span: Span,
        most: u8,
        tokens: &[Token],
        mut at: usize,
    ) -> (usize, u32) {
        let mut used = 0u32;
        while at < tokens.len() && used.count_ones() < most.into() {
            let mut unused =
                span.members().iter().enumerate().filter(|(bit, _)| used & (1 << bit) == 0);
            let found = unused.find_map(|(bit, &member)| {
                Some((bit, self.node(member, tokens, at).filter(|&end| end > at)?))
            });
            let Some((bit, end)) = found else { break };
            (at, used) = (end, used | 1 << bit);
        }
        (at, used)
    }

    fn repeat(
        &mut self,
        item: u16,
        (min, max): (u8, u8),
        commas: bool,
        tokens: &[Token],
        mut at: usize,
    ) -> Option<usize> {
        let mut count = 0;
        while max == UNBOUNDED || count < usize::from(max) {
            let (mark, mut start) = (self.trail.len(), at);
            if commas && count > 0 {
                if !is_comma(tokens, at) {
                    break;
                }
                self.accept(Role::Unknown, ALWAYS);
                start += 1;
            }
            let Some(end) = self.node(item, tokens, start).filter(|&end| end > start) else {
                self.trail.truncate(mark);
                break;
            };
            (at, count) = (end, count + 1);
        }
        (count >= min.into()).then_some(at)
    }
}

/// The index of an identifier's or a function's name among the words of all grammars.
pub fn word_of(token: &Token) -> Option<u16> {
    let escaped = || token.text.contains('\\').then(|| WORDS.find(&token.name()))?;
    WORDS.find(&token.text).or_else(escaped).map(|index| index as u16)
}

fn is_comma(tokens: &[Token], at: usize) -> bool {
    tokens.get(at).is_some_and(|token| token.kind == Kind::Comma)
}

pub fn is_css_wide(name: &str) -> bool {
    ["inherit", "initial", "unset", "revert", "revert-layer", "revert-rule"]
        .iter()
        .any(|keyword| keyword.eq_ignore_ascii_case(name))
}

pub fn is_dashed(token: &Token) -> bool {
    let is_dashed = |name: &str| matches!(name.as_bytes(), [b'-', b'-', _, ..]);
    (token.kind == Kind::Ident && is_dashed(&token.text)) || is_dashed(&token.name())
}

/// The index of a hash's support, if it is a color.
pub fn hex_color_support(token: &Token) -> Option<u16> {
    let digits = token.name();
    match digits.len() {
        _ if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) => None,
        3 | 6 => Some(ALWAYS),
        4 | 8 => Some(needs::HEX_ALPHA),
        _ => None,
    }
}
