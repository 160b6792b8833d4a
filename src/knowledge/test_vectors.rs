//! Writes the tables' verdicts on many values, for `tests/browser/tables.test.mjs` to put to browsers.

use fastrand::Rng;
use serde_json::{Value, json};

use super::generated::grammars::*;
use super::generated::support::{BROWSERS, RELEASES};
use super::grammar::node::{Entry, Node, Op, Quantity, Span};
use super::support::OPEN;
use super::*;
use crate::model::{PropertyId, Role};
use crate::syntax::tokenize;

const SAMPLES_PER_GRAMMAR: usize = 150;

/// Tokens that are right in one place and nearly right in another.
const STRAYS: &str = "0 1 -1 2 1.5 -.5 1e1 101 0px 1px -1px 0% 50% -5% 150% 1s -1s 0deg 100deg 1fr 1x , / #123 \
    #1234 #12345 red auto none normal name --name span inherit default 'a' 'abcd' '' url(a) [a] calc(1px) calc(2) \
    calc(-1) calc(1.5) calc(0) calc(5%) calc(-1px) calc(1s) calc(1deg) min(1px,5%) calc(1px*2px) calc(1px+2px) \
    var(--a) var(a) var(--a,) var(--a,!) env(a) env(a,1px) attr(a) attr(a,1px) {} ! linear-gradient(red,tan)";

/// Writes random values of a grammar.
struct Sampler {
    random: Rng,
    parts: Vec<String>,
    depth: usize,
}

impl Sampler {
    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.random.usize(..items.len())]
    }

    fn word(&mut self, words: &str) -> String {
        self.pick(&words.split(' ').collect::<Vec<_>>()).to_string()
    }

    fn push_one_of(&mut self, words: &str) {
        let word = self.word(words);
        self.parts.push(word);
    }

    fn enclose(&mut self, open: &str, node: u16, close: &str) {
        self.parts.push(open.into());
        self.depth += 1;
        if self.depth < 4 {
            self.sample(node);
        }
        self.depth -= 1;
        self.parts.push(close.into());
    }

    fn sample(&mut self, node: u16) {
        let entries = |span: Span| &ENTRIES[span.0.into()..][..span.1.into()];
        match Node::at(node).4 {
            Op::Words(span) => {
                let word = self.pick(entries(span)).0;
                self.parts.push(WORDS.get(word.into()).into());
            }
            Op::Calls(span) => {
                let &Entry(word, _, arguments, _) = self.pick(entries(span));
                self.enclose(&format!("{}(", WORDS.get(word.into())), arguments, ")");
            }
            Op::Numeric(index) => {
                let quantity = self.quantity(&QUANTITIES[usize::from(index)]);
                self.parts.push(quantity);
            }
            Op::Name(..) => self.push_one_of("name other --name auto none normal all"),
            Op::DashedName => self.push_one_of("--name"),
            Op::Text(_) | Op::Tag | Op::Areas => self.push_one_of("'abcd' 'a.b' '.' '' '!'"),
            Op::Hex => self.push_one_of("#abc #abcd #a1b2c3 #a1b2c3d4"),
            Op::Url => self.push_one_of("url(a) url('#a')"),
            Op::Comma if self.parts.last().is_none_or(|last| last.ends_with('(')) => {}
            Op::Comma | Op::RequiredComma => self.push_one_of(","),
            Op::Slash => self.push_one_of("/"),
            Op::Anything => self.push_one_of(STRAYS),
            Op::Brackets(inner) => self.enclose("[", inner, "]"),
            Op::NonEmpty(inner) | Op::Needs(inner, _) => self.sample(inner),
            Op::Sequence(span) => span.members().iter().for_each(|&member| self.sample(member)),
            Op::OneOf(Span(_, 0)) => {}
            Op::OneOf(span) => {
                let member = *self.pick(span.members());
                self.sample(member);
            }
            op @ (Op::AllOf(span) | Op::AnyOf(span, _)) => {
                let mut members = span.members().to_vec();
                self.random.shuffle(&mut members);
                if matches!(op, Op::AnyOf(..)) {
                    members.truncate(self.random.usize(1..=members.len()));
                }
                members.into_iter().for_each(|member| self.sample(member));
            }
            op @ (Op::Repeat(item, min, max) | Op::List(item, min, max)) => {
                for at in 0..self.random.u8(min..=max.min(min + 3)) {
                    if at > 0 && matches!(op, Op::List(..)) {
                        self.push_one_of(",");
                    }
                    self.sample(item);
                }
            }
        }
    }

    fn quantity(&mut self, wanted: &Quantity) -> String {
        if let Some(letters) = wanted.channels.filter(|_| self.random.bool()) {
            return char::from(*self.pick(&letters)).into();
        }
        let is_percentage = wanted.percentage && self.random.u8(..3) == 0;
        let unit = match if is_percentage { Role::Percentage } else { wanted.role } {
            Role::Percentage => "%",
            Role::Number | Role::Integer => "",
            Role::Length | Role::LengthBesideNumber if self.random.u8(..4) > 0 => "px",
            role => {
                let role = if role == Role::AngleOrZero { Role::Angle } else { role };
                let role = if role == Role::LengthBesideNumber { Role::Length } else { role };
                let units = UNIT_NAMES.iter().zip(UNITS).filter(|(_, unit)| unit.0 == role);
                self.pick(&units.collect::<Vec<_>>()).0
            }
        };
        let plain = self.word("0 1 1 2 3 100 .5 -1 1.5") + unit;
        match self.random.u8(..12) {
            0 => "0".into(),
            1 => {
                let form = self.word("calc(A) calc(A*2) calc(A/2) calc(A_-_A) min(A,A) clamp(A,A,A) abs(A) \
                    round(up,A,A) mod(A,A) hypot(A) calc(A*sin(1)) calc(A*pi) calc(A/0) calc(A_+_1%) \
                    calc(A*(1px/1em)) calc(A*pow(2,2)) -webkit-calc(A)");
                form.replace('A', &plain).replace('_', " ")
            }
            _ => plain,
        }
    }

    /// Values of the grammar, half of them with a part replaced, added, repeated or left out.
    fn values(&mut self, grammar: u16) -> Vec<String> {
        let mut values: Vec<String> = STRAYS.split(' ').map(String::from).collect();
        for _ in 0..SAMPLES_PER_GRAMMAR {
            self.parts.clear();
            self.sample(grammar);
            values.push(self.parts.join(" "));
            let (at, stray) = (self.random.usize(..=self.parts.len()), self.word(STRAYS));
            match (self.random.u8(..4), self.parts.get(at).cloned()) {
                (0, Some(_)) => self.parts[at] = stray,
                (1, Some(part)) => self.parts.push(part),
                (2, Some(_)) => drop(self.parts.remove(at)),
                _ => self.parts.insert(at, stray),
            }
            values.push(self.parts.join(" "));
        }
        values.sort();
        values.dedup();
        values
    }
}

/// For Chrome and Firefox: `[first, last, until]` as major versions, with 999 for no end.
fn versions(support: Support) -> Value {
    let of = |browser| {
        let lane = BROWSERS.iter().position(|&name| name == browser).unwrap();
        [support.first[lane], support.last[lane], support.until[lane]].map(
            |release| match release {
                0 => 0,
                OPEN => 999,
                _ => RELEASES[lane][usize::from(release) - 1] / 100,
            },
        )
    };
    json!([of("chrome"), of("firefox")])
}

/// The value and its versions, or `"wrong"`. Nothing if it is neither proven nor plainly wrong.
fn vector(property: PropertyId, value: &str) -> Option<Value> {
    let mut tokens = tokenize(value);
    match match_value(property, &mut tokens) {
        Match::Valid(support) | Match::Substituted(support) => {
            Some(json!([value, versions(support)]))
        }
        Match::Unproven => is_mismatch(property, &tokens).then(|| json!([value, "wrong"])),
    }
}

fn describe(property: PropertyId, sampler: &mut Sampler) -> Value {
    let grammar = PROPERTIES[usize::from(property.0)];
    let mut vectors: Vec<_> =
        sampler.values(grammar).iter().filter_map(|value| vector(property, value)).collect();
    if property.alias_of().is_none() {
        let proven = WORDS.iter().filter_map(|word| vector(property, word));
        vectors.extend(proven.filter(|vector| vector[1] != "wrong"));
    }
    let footprint = property.footprint();
    json!({
        "name": property.name(),
        "support": versions(property.support()),
        "family": footprint.family,
        "sets": footprint.sets.to_string(),
        "touches": footprint.touches.to_string(),
        "isAlias": property.alias_of().is_some(),
        "initial": property.initial_value(),
        "vectors": vectors,
    })
}

fn selectors() -> Vec<Value> {
    type LookUp = fn(&str, bool) -> Option<Support>;
    let classes = pseudo_class_names().map(|name| (":", name, pseudo_class_support as LookUp));
    let elements =
        pseudo_element_names().map(|name| ("::", name, pseudo_element_support as LookUp));
    let forms = classes.chain(elements).flat_map(|(colons, name, look_up)| {
        [false, true].map(|functional| {
            Some(json!([
                format!("{colons}{name}"),
                functional,
                versions(look_up(name, functional)?)
            ]))
        })
    });
    forms.flatten().collect()
}

#[test]
#[ignore = "slow; tests/browser/tables.test.mjs runs it"]
fn write_test_vectors() {
    let seed = std::env::var("CSSOPT_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut sampler = Sampler { random: Rng::with_seed(seed), parts: Vec::new(), depth: 0 };
    let properties: Vec<_> = PropertyId::all().map(|id| describe(id, &mut sampler)).collect();
    let vectors = properties.iter().flat_map(|property| property["vectors"].as_array()).flatten();
    assert!(
        vectors.filter(|vector| vector[1] != "wrong").count() > 50_000,
        "too few samples match"
    );
    if let Some(path) = std::env::var_os("CSSOPT_TEST_VECTORS") {
        let all = json!({ "properties": properties, "selectors": selectors() });
        std::fs::write(path, all.to_string()).unwrap();
    }
}
