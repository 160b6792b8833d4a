//! Writes media queries in the syntax of level 3: `(1px<=width<9px)` becomes
//! `(min-width:1px) and (max-width:8.98px)`, and `(a) or (b)` becomes `(a),(b)`.
//!
//! `min-` and `max-` include their bound, so a strict one moves by the least that browsers notice.

use crate::knowledge::{Feature, media_feature_support};
use crate::model::{AtRuleKind, Decimal, Kind, Rule, Token, lowercase, walk_mut};
use crate::passes::{Context, respell_prelude};
use crate::syntax::{tokenize, tokens_to_string};

pub(super) fn lower_queries(rules: &mut [Rule], context: &Context) {
    if [Feature::MediaRange, Feature::MediaOr].iter().all(|&it| context.targets().support(it)) {
        return;
    }
    walk_mut(rules, &mut |rule| {
        let Rule::At(rule) = rule else { return };
        let lowered = match rule.kind {
            AtRuleKind::Media => lower_list(&tokenize(&rule.prelude)),
            AtRuleKind::Import => lower_import(&tokenize(&rule.prelude)),
            _ => None,
        };
        if let Some(lowered) = lowered {
            respell_prelude(rule, &lowered, context);
        }
    });
}

fn lower_import(tokens: &[Token]) -> Option<String> {
    let is_head = |token: &&Token| token.kind == Kind::Function || token.is_keyword("layer");
    let length = 1 + tokens.get(1..)?.iter().take_while(is_head).count();
    Some(format!("{} {}", tokens_to_string(&tokens[..length]), lower_list(&tokens[length..])?))
}

/// `None` if nothing changes.
fn lower_list(tokens: &[Token]) -> Option<String> {
    let queries = || tokens.split(|token| token.kind == Kind::Comma);
    let lowered: Vec<_> = queries().map(lower_query).collect();
    lowered.iter().any(Option::is_some).then(|| {
        let both = lowered.into_iter().zip(queries());
        let texts: Vec<_> =
            both.map(|(new, old)| new.unwrap_or_else(|| tokens_to_string(old))).collect();
        texts.join(",")
    })
}

fn lower_query(query: &[Token]) -> Option<String> {
    let is_new = |token: &Token| {
        ['<', '>', '='].iter().any(|&sign| token.is_delim(sign)) || token.is_keyword("or")
    };
    let (head, condition) = match query {
        [not, operand] if not.is_keyword("not") && operand.kind == Kind::Parentheses => {
            return Some(format!("not all and {}", conjuncts(operand)?));
        }
        _ if !query.iter().any(|token| token.contains(&is_new)) => return None,
        _ => query.split_at(query.iter().position(|token| token.kind == Kind::Parentheses)?),
    };
    let head = tokens_to_string(head);
    let alternatives = match condition {
        [only]
            if operands(&only.children, "or").is_some()
                && !head.to_ascii_lowercase().contains("not") =>
        {
            operands(&only.children, "or")
        }
        _ => operands(condition, "or").filter(|_| head.is_empty()),
    };
    let conditions: Option<Vec<_>> = match alternatives {
        Some(alternatives) => alternatives.map(conjuncts).collect(),
        None => conjunction(condition).map(|only| vec![only]),
    };
    let queries: Vec<_> = conditions?.iter().map(|it| format!("{head} {it}")).collect();
    Some(queries.join(","))
}

/// The operands of `(a) word (b) word …`, or of a lone `(a)`.
fn operands<'t, 'a>(
    tokens: &'t [Token<'a>],
    word: &str,
) -> Option<impl Iterator<Item = &'t Token<'a>> + use<'t, 'a>> {
    let is_chain = tokens.len() % 2 == 1
        && tokens.iter().step_by(2).all(|token| token.kind == Kind::Parentheses)
        && tokens.iter().skip(1).step_by(2).all(|token| token.is_keyword(word));
    is_chain.then(|| tokens.iter().step_by(2))
}

fn conjunction(tokens: &[Token]) -> Option<String> {
    let tests: Option<Vec<_>> = operands(tokens, "and")?.map(conjuncts).collect();
    Some(tests?.join(" and "))
}

/// Plain tests joined by `and` that mean what stands in these parentheses.
fn conjuncts(token: &Token) -> Option<String> {
    let inner = token.children.as_slice();
    match inner {
        [name] | [name, Token { kind: Kind::Colon, .. }, ..] if name.kind == Kind::Ident => {
            Some(format!("({})", tokens_to_string(inner)))
        }
        [first, ..] if first.kind == Kind::Parentheses => conjunction(inner),
        _ => range(inner),
    }
}

fn range(tokens: &[Token]) -> Option<String> {
    let is_sign = |token: &Token| ['<', '>', '='].iter().any(|&sign| token.is_delim(sign));
    let pieces: Vec<_> = tokens.chunk_by(|a, b| is_sign(a) == is_sign(b)).collect();
    let sign = |tokens: &[Token]| tokens_to_string(tokens).trim().to_owned();
    let mirrored = |tokens: &[Token]| -> String {
        let mirror = |sign| match sign {
            '<' => '>',
            '>' => '<',
            other => other,
        };
        sign(tokens).chars().map(mirror).collect()
    };
    match pieces[..] {
        [[name], operator, value] if name.kind == Kind::Ident => {
            bound(name, &sign(operator), value)
        }
        [value, operator, [name]] => bound(name, &mirrored(operator), value),
        [low, first, [name], second, high] if first[0] == second[0] && !first[0].is_delim('=') => {
            let (low, high) =
                (bound(name, &mirrored(first), low)?, bound(name, &sign(second), high)?);
            Some(format!("{low} and {high}"))
        }
        _ => None,
    }
}

fn bound(name: &Token, operator: &str, value: &[Token]) -> Option<String> {
    let name = lowercase(name.name());
    let (vendor, name) =
        name.strip_prefix("-webkit-").map_or(("", &*name), |rest| ("-webkit-", rest));
    media_feature_support(&format!("{vendor}min-{name}"))?;
    let (side, step) = match operator {
        "=" => ("", 0),
        ">=" => ("min-", 0),
        "<=" => ("max-", 0),
        ">" => ("min-", 1),
        "<" => ("max-", -1),
        _ => return None,
    };
    Some(format!("({vendor}{side}{name}:{})", moved(name, value, step)?))
}

/// The value, `steps` of the least noticeable amount higher.
fn moved(feature: &str, value: &[Token], steps: i32) -> Option<String> {
    let number = |token: &Token| Decimal::parse(token.digits_and_unit().0);
    let step = |size: &str| Decimal::parse(size)?.times(Decimal::whole(steps));
    match value {
        [width] | [width, _, _]
            if feature.ends_with("aspect-ratio") && width.kind == Kind::Number =>
        {
            let height = value.get(2).map_or(Some(Decimal::whole(1)), number)?;
            // Older browsers take only integers here.
            let is_plain = steps == 0 && number(width)?.is_integer() && height.is_integer();
            let scale = Decimal::whole(if is_plain { 1 } else { 10_000 });
            Some(format!(
                "{}/{}",
                number(width)?.times(scale)?.plus(step("1")?)?,
                height.times(scale)?
            ))
        }
        _ if steps == 0 => Some(tokens_to_string(value)),
        [amount] if amount.is_numeric() => {
            let is_length = feature.ends_with("width") || feature.ends_with("height");
            let (unit, size) = match &*lowercase(amount.digits_and_unit().1.into()) {
                "" if is_length => (number(amount)?.is_zero().then_some("px")?, ".02"),
                "" if !feature.ends_with("ratio") => ("", "1"),
                "px" | "pt" | "mm" | "q" | "dpi" => (amount.digits_and_unit().1, ".02"),
                _ => (amount.digits_and_unit().1, ".002"),
            };
            Some(format!("{}{unit}", number(amount)?.plus(step(size)?)?))
        }
        [math] if math.kind == Kind::Function && !feature.ends_with("resolution") => {
            Some(format!("calc({} + {}px)", tokens_to_string(value), step(".02")?))
        }
        _ => None,
    }
}
