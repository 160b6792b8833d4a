//! Folds the amounts of an expression. `None` means that it has to stay as written.

use super::expression::{Amount, Factor, Operand, Sum, Term};
use crate::model::Decimal;
use crate::passes::values::units::{convert, is_length_unit};

/// A sum with more distinct units than CSS has is not worth a search for each term's partner.
const MOST_UNITS: usize = 64;

impl<'a> Sum<'a> {
    pub fn folded(self) -> Option<Self> {
        let mut terms = Vec::with_capacity(self.0.len());
        for term in self.0 {
            term.folded()?.spread_into(&mut terms);
        }
        let mut terms = add_amounts(terms)?;
        drop_zero_lengths(&mut terms);
        // Only an amount can open the sum with a minus sign.
        let is_added = |term: &Term| {
            !term.is_subtracted && !term.amount().is_some_and(|it| it.value.is_negative())
        };
        let first = terms.iter().position(is_added);
        let first = first.or_else(|| terms.iter().position(|term| !term.is_subtracted))?;
        terms[..=first].rotate_right(1);
        Some(Sum(terms))
    }
}

/// Adds each amount to the first of its kind, and moves its sign into its value.
fn add_amounts(terms: Vec<Term>) -> Option<Vec<Term>> {
    let (mut kept, mut places): (Vec<Term>, Vec<usize>) = (Vec::new(), Vec::new());
    for mut term in terms {
        let is_subtracted = term.is_subtracted;
        if let Some(amount) = term.amount_mut() {
            if is_subtracted {
                amount.value = amount.value.negated();
            }
            let mut add_at = |at: usize| kept[at].amount_mut().is_some_and(|it| it.add(amount));
            if places.iter().any(|&at| add_at(at)) {
                continue;
            }
            term.is_subtracted = false;
            places.push(kept.len());
        }
        kept.push(term);
        if places.len() > MOST_UNITS {
            return None;
        }
    }
    Some(kept)
}

/// `0px` goes beside `1em`. Beside a percentage it stays: a table treats such a sum as `auto`.
fn drop_zero_lengths(terms: &mut Vec<Term>) {
    let is_length = |term: &Term, is_zero: bool| {
        term.amount().is_some_and(|it| is_length_unit(&it.unit) && it.value.is_zero() == is_zero)
    };
    if terms.iter().any(|term| is_length(term, false)) {
        terms.retain(|term| !is_length(term, true));
    }
}

impl Amount {
    /// Returns whether the sum is exact, and so was made.
    fn add(&mut self, other: &Amount) -> bool {
        let sum_in = |unit: &str| {
            let value = convert(self.value, &self.unit, unit)?.plus(convert(
                other.value,
                &other.unit,
                unit,
            )?)?;
            Some(Amount { value, unit: unit.into() })
        };
        sum_in(&self.unit).or_else(|| sum_in(&other.unit)).map(|sum| *self = sum).is_some()
    }
}

impl<'a> Term<'a> {
    fn folded(self) -> Option<Self> {
        let (mut factors, mut run) = (Vec::with_capacity(self.factors.len()), Run::default());
        for Factor { divides, operand } in self.factors {
            match operand {
                Operand::Variable(_) => {
                    std::mem::take(&mut run).finish(&mut factors);
                    factors.push(Factor { divides, operand });
                }
                Operand::Group(sum) => {
                    let mut sum = sum.folded()?;
                    // Dividing by a fraction of numbers multiplies by its inverse.
                    let is_number = |it: &Factor| matches!(&it.operand, Operand::Amount(it) if it.unit.is_empty());
                    let may_divide =
                        |term: &Term| term.factors.len() == 1 || term.factors.iter().all(is_number);
                    let is_product = matches!(&sum.0[..], [only] if !divides || may_divide(only));
                    if is_product && !sum.has_variable() {
                        for inner in sum.0.pop()?.factors {
                            run.push(Factor { divides: divides != inner.divides, ..inner })?;
                        }
                    } else {
                        run.push(Factor { divides, operand: Operand::Group(sum) })?;
                    }
                }
                _ => run.push(Factor { divides, operand })?,
            }
        }
        run.finish(&mut factors);
        if let [first, second, ..] = &factors[..]
            && !second.divides
            && matches!(&first.operand, Operand::Amount(it) if it.value == Decimal::ONE && it.unit.is_empty())
        {
            factors.remove(0);
        }
        Some(Term { factors, ..self })
    }

    /// Appends the term, or the terms inside it where their parentheses can go.
    fn spread_into(mut self, terms: &mut Vec<Term<'a>>) {
        self.distribute();
        match &mut self.factors[..] {
            [Factor { operand: Operand::Group(sum), .. }]
                if !self.is_subtracted || !sum.has_variable() =>
            {
                let flips = self.is_subtracted;
                let inner = sum.0.drain(..);
                terms.extend(
                    inner.map(|it| Term { is_subtracted: it.is_subtracted != flips, ..it }),
                );
            }
            _ => terms.push(self),
        }
    }

    /// Multiplies or divides each amount of a group by the number beside it, if all stay short.
    fn distribute(&mut self) -> Option<()> {
        let number_at =
            self.factors.iter().position(|it| matches!(it.operand, Operand::Amount(_)))?;
        let [first, second] = &mut self.factors[..] else { return None };
        let (number, group) = if number_at == 0 { (first, second) } else { (second, first) };
        let (Operand::Amount(by), Operand::Group(sum)) = (&number.operand, &mut group.operand)
        else {
            return None;
        };
        if group.divides || !by.unit.is_empty() {
            return None;
        }
        let scale = |term: &Term| {
            let value = term.amount()?.value;
            let scaled =
                if number.divides { value.divided_by(by.value) } else { value.times(by.value) }?;
            (digit_count(scaled) <= digit_count(value) + 3).then_some(scaled)
        };
        let scaled: Vec<Decimal> = sum.0.iter().map(scale).collect::<Option<_>>()?;
        for (term, value) in sum.0.iter_mut().zip(scaled) {
            term.amount_mut()?.value = value;
        }
        self.factors.remove(number_at);
        Some(())
    }
}

fn digit_count(value: Decimal) -> usize {
    value.to_string().len()
}

/// The factors between two variables, which may be taken in any order.
#[derive(Default)]
struct Run<'a> {
    /// Where the first amount stood among `others`, the product of those that multiply, and the
    /// product of the numbers that divide.
    fraction: Option<(usize, Amount, Decimal)>,
    others: Vec<Factor<'a>>,
}

impl<'a> Run<'a> {
    fn push(&mut self, factor: Factor<'a>) -> Option<()> {
        let Operand::Amount(amount) = &factor.operand else {
            self.others.push(factor);
            return Some(());
        };
        let one = Amount { value: Decimal::ONE, unit: "".into() };
        let (_, numerator, denominator) =
            self.fraction.get_or_insert((self.others.len(), one, Decimal::ONE));
        match (factor.divides, amount.unit.is_empty()) {
            (true, _) if amount.value.is_zero() => return None,
            (true, true) => *denominator = denominator.times(amount.value)?,
            (false, is_number) if is_number || numerator.unit.is_empty() => {
                numerator.value = numerator.value.times(amount.value)?;
                numerator.unit.push_str(&amount.unit);
            }
            _ => self.others.push(factor),
        }
        Some(())
    }

    fn finish(mut self, factors: &mut Vec<Factor<'a>>) {
        if let Some((at, mut numerator, mut denominator)) = self.fraction {
            let is_first = at == 0 && factors.is_empty();
            let is_needed =
                |it: &Amount| is_first || it.value != Decimal::ONE || !it.unit.is_empty();
            let written = if is_needed(&numerator) { digit_count(numerator.value) + 1 } else { 0 };
            if let Some(quotient) = numerator.value.divided_by(denominator)
                && digit_count(quotient) <= written + digit_count(denominator)
            {
                (numerator.value, denominator) = (quotient, Decimal::ONE);
            }
            let factor = |divides, amount| Factor { divides, operand: Operand::Amount(amount) };
            let divisor = Amount { value: denominator, unit: "".into() };
            let divisor = (denominator != Decimal::ONE).then(|| factor(true, divisor));
            let multiplier = is_needed(&numerator).then(|| factor(false, numerator));
            self.others.splice(at..at, multiplier.into_iter().chain(divisor));
        }
        factors.append(&mut self.others);
    }
}
