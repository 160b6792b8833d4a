//! The argument of a math function as a sum of products, read from tokens and written back.

use compact_str::CompactString;

use crate::knowledge::Function;
use crate::model::{Decimal, Kind, Token};
use crate::passes::values::tokens::{amount_of, kind_for_unit, spaced};

pub(super) struct Sum<'a>(pub Vec<Term<'a>>);

pub(super) struct Term<'a> {
    pub is_subtracted: bool,
    pub factors: Vec<Factor<'a>>,
}

pub(super) struct Factor<'a> {
    pub divides: bool,
    pub operand: Operand<'a>,
}

pub(super) enum Operand<'a> {
    Amount(Amount),
    Group(Sum<'a>),
    /// It may stand for `1 + 2`, so neither the parentheses around it nor its neighbours may move.
    Variable(Token<'a>),
    /// One value that is not known, such as `pi` or `min(…)`.
    Opaque(Token<'a>),
}

#[derive(Clone)]
pub(super) struct Amount {
    pub value: Decimal,
    pub unit: CompactString,
}

/// Any function but a math function counts, since `attr()` and `if()` are substituted as well.
pub(super) fn is_variable(token: &Token) -> bool {
    token.kind == Kind::Function && Function::of(token) != Function::Math
}

impl<'a> Sum<'a> {
    pub fn parse(tokens: &[Token<'a>]) -> Option<Self> {
        let (first, rest) = tokens.split_first()?;
        let start = |is_subtracted, operand| Term {
            is_subtracted,
            factors: vec![Factor { divides: false, operand }],
        };
        let mut terms = vec![start(false, Operand::parse(first)?)];
        for pair in rest.chunks(2) {
            let [operator, next] = pair else { return None };
            let operand = Operand::parse(next)?;
            match &*operator.text {
                "*" | "/" => {
                    let divides = operator.text == "/";
                    terms.last_mut()?.factors.push(Factor { divides, operand });
                }
                "+" | "-" if operator.space_before && next.space_before => {
                    terms.push(start(operator.text == "-", operand));
                }
                _ => return None,
            }
        }
        Some(Sum(terms))
    }

    pub fn has_variable(&self) -> bool {
        let mut factors = self.0.iter().flat_map(|term| &term.factors);
        factors.any(|factor| matches!(factor.operand, Operand::Variable(_)))
    }

    pub fn into_tokens(self) -> Vec<Token<'a>> {
        let mut tokens = Vec::new();
        for (index, mut term) in self.0.into_iter().enumerate() {
            if index > 0 {
                if let Some(amount) = term.amount_mut().filter(|it| it.value.is_negative()) {
                    amount.value = amount.value.abs();
                    term.is_subtracted = !term.is_subtracted;
                }
                tokens.push(spaced(Kind::Delim, if term.is_subtracted { "-" } else { "+" }));
            }
            for (at, factor) in term.factors.into_iter().enumerate() {
                if at > 0 {
                    tokens.push(Token::new(Kind::Delim, if factor.divides { "/" } else { "*" }));
                }
                let space_before = at == 0 && index > 0;
                tokens.push(Token { space_before, ..factor.operand.into_token() });
            }
        }
        tokens
    }
}

impl Term<'_> {
    /// The amount, if the term is nothing more.
    pub fn amount(&self) -> Option<&Amount> {
        match &self.factors[..] {
            [Factor { operand: Operand::Amount(amount), .. }] => Some(amount),
            _ => None,
        }
    }

    pub fn amount_mut(&mut self) -> Option<&mut Amount> {
        match &mut self.factors[..] {
            [Factor { operand: Operand::Amount(amount), .. }] => Some(amount),
            _ => None,
        }
    }
}

impl<'a> Operand<'a> {
    fn parse(token: &Token<'a>) -> Option<Self> {
        Some(match token.kind {
            Kind::Number | Kind::Percentage | Kind::Dimension => {
                let (value, unit) = amount_of(token)?;
                let is_plain = unit == "%" || unit.bytes().all(|byte| byte.is_ascii_alphabetic());
                let is_negative_zero = value.is_zero() && token.text.starts_with('-');
                (is_plain && !is_negative_zero)
                    .then(|| Operand::Amount(Amount { value, unit: unit.into() }))?
            }
            Kind::Parentheses => Operand::Group(Sum::parse(&token.children)?),
            Kind::Function if token.text == "calc" => Operand::Group(Sum::parse(&token.children)?),
            Kind::Function if is_variable(token) => Operand::Variable(token.clone()),
            Kind::Function | Kind::Ident => Operand::Opaque(token.clone()),
            _ => return None,
        })
    }

    fn into_token(self) -> Token<'a> {
        match self {
            Operand::Amount(Amount { value, unit }) => {
                Token::new(kind_for_unit(&unit), format!("{value}{unit}"))
            }
            Operand::Group(sum) => {
                Token { children: sum.into_tokens(), ..Token::new(Kind::Parentheses, "") }
            }
            Operand::Variable(token) | Operand::Opaque(token) => token,
        }
    }
}
