//! Tells the differential `dx` from the product of d and x.

use std::ops::Range;

use saturint_algebra::Expr;

use crate::error::{ParseError, fail};
use crate::infix;
use crate::names::{self, Head};
use crate::scan::{Kind, Token};
use crate::warnings::Doubts;
use crate::words::{as_variable, mentions, variable_named};

/// The variable that a text names, and where.
pub(crate) type Named = (Expr, Range<usize>);

/// Tokens that could be a differential.
struct Suspect {
    tokens: Range<usize>,
    /// The bytes of the first token that come before the d, as in `sinxdx`.
    prefix: usize,
    var: Expr,
    /// Whether it is `dx` or has an upright d. The LaTeX printer writes a product as `d x`.
    is_joined: bool,
}

/// Where a token stands in an integrand.
#[derive(Clone, Copy)]
struct Surroundings {
    index: usize,
    depth: usize,
    /// In the brackets of a function, a root, a power or a denominator.
    is_in_argument: bool,
}

impl Suspect {
    fn at(tokens: &[Token], index: usize) -> Option<Suspect> {
        let (token, length) = unwrapped(tokens, index);
        let Kind::Word(word) = &token.kind else { return None };
        let end = index + length;
        let prefix = word
            .split('_')
            .next()?
            .match_indices('d')
            .map(|(at, _)| at)
            .find(|&at| at + 1 == word.len() || names::is_differential(&word[at..]))?;
        let is_plain = word.len() == token.span.len();
        if (prefix > 0 && (!is_plain || length > 1 || names::is_greek(word)))
            || (length > 1 && (word != "d" || tokens[index].kind != Kind::Open(b'{')))
        {
            return None;
        }
        if prefix + 1 < word.len() {
            let var = variable_named(&word[prefix + 1..])?;
            return Some(Suspect { tokens: index..end, prefix, var, is_joined: true });
        }
        let (name, length) = unwrapped(tokens, end);
        let var = as_variable(name)?;
        let is_joined =
            !is_plain || (token.span.end == tokens[end].span.start && tokens[end].kind != Kind::Open(b'('));
        // The d of `∫ d xdx` and of `∫ speed t` starts no differential.
        let has_own = matches!(&name.kind, Kind::Word(name) if name.len() > 2 && names::is_differential(&name[name.len() - 2..]));
        let is_detached = prefix == 0 || is_joined || word[..prefix].ends_with(var.as_symbol()?);
        (is_detached && !has_own).then_some(Suspect { tokens: index..end + length, prefix, var, is_joined })
    }

    fn span(&self, tokens: &[Token]) -> Range<usize> {
        tokens[self.tokens.start].span.start + self.prefix..tokens[self.tokens.end - 1].span.end
    }

    /// The token before it, unless it is the end of a longer word.
    fn previous<'a>(&self, tokens: &'a [Token]) -> Option<&'a Token<'a>> {
        if self.prefix != 0 {
            return None;
        }
        tokens.get(self.tokens.start.checked_sub(1)?)
    }

    /// The letters of its word that come before the d.
    fn stem<'a>(&self, tokens: &'a [Token]) -> &'a str {
        match &tokens[self.tokens.start].kind {
            Kind::Word(word) => &word[..self.prefix],
            _ => "",
        }
    }

    /// Whether it is a word of its own or follows its variable, as in `xdx`, and unlike the end of `body`.
    fn is_distinct(&self, tokens: &[Token]) -> bool {
        self.prefix == 0 || self.var.as_symbol().is_some_and(|name| self.stem(tokens).contains(name))
    }

    /// Whether a bracket or a space parts it from a factor before it.
    fn is_apart(&self, tokens: &[Token]) -> bool {
        self.previous(tokens).is_some_and(|previous| match previous.kind {
            Kind::Close(_) => true,
            Kind::Word(_) | Kind::Symbol(_) | Kind::Constant(_) | Kind::Number(_) => {
                previous.span.end < tokens[self.tokens.start].span.start
            }
            _ => false,
        })
    }

    fn mark(self, tokens: &mut [Token]) -> Result<Named, ParseError> {
        let (span, first) = (self.span(tokens), &tokens[self.tokens.start]);
        let next = &tokens[self.tokens.end];
        match next.kind {
            Kind::Operator(b'+' | b'-') => {
                return fail(&next.span, "give one integral, with nothing after its differential");
            }
            Kind::Operator(b'^') => return fail(&(span.start..next.span.end), NOT_A_VARIABLE),
            _ => {}
        }
        let rest = match &first.kind {
            Kind::Word(word) if self.prefix > 0 => Some(Token {
                kind: Kind::Word(word[..self.prefix].to_string().into()),
                span: first.span.start..span.start,
            }),
            _ => None,
        };
        let (first, parts) = (self.tokens.start, &mut tokens[self.tokens]);
        parts.iter_mut().for_each(|token| token.kind = Kind::Differential);
        // A differential counts as 1, so it can go when another factor shares its word.
        if let Some(rest) = rest {
            tokens[first] = rest;
        }
        Ok((self.var, span))
    }
}

const NOT_A_VARIABLE: &str =
    "a differential is d and a variable: write f(x)*2*x dx for f(x) d(x^2), or d*… for a product";

/// The token at this index or alone in brackets there, and the number of tokens that this takes.
fn unwrapped<'a>(tokens: &'a [Token], index: usize) -> (&'a Token<'a>, usize) {
    match &tokens[index..] {
        [Token { kind: Kind::Open(b'{' | b'('), .. }, inner, Token { kind: Kind::Close(_), .. }, ..] => {
            (inner, 3)
        }
        _ => (&tokens[index], 1),
    }
}

fn is_sign(token: &Token) -> bool {
    matches!(token.kind, Kind::Operator(b'+' | b'-'))
}

fn takes_argument(kind: &Kind) -> bool {
    match kind {
        Kind::Function(_) | Kind::Radical(_) | Kind::Operator(b'^' | b'_' | b'/') => true,
        Kind::Word(word) => (0..word.len().min(3)).any(|skip| Head::from_any(&word[skip..]).is_some()),
        _ => false,
    }
}

/// The candidates in the integrand that starts at this index, and the index of its end.
fn candidates(tokens: &[Token], start: usize) -> (Vec<(Suspect, Surroundings)>, usize) {
    let mut found: Vec<(Suspect, Surroundings)> = Vec::new();
    // The arguments still to come, here and outside each open bracket.
    let (mut awaited, mut outer) = (0_usize, Vec::new());
    let mut is_in_argument = false;
    for (index, token) in tokens.iter().enumerate().skip(start) {
        let is_numerator = index > 0 && tokens[index - 1].kind == Kind::Fraction;
        let place = Surroundings { index, depth: outer.len(), is_in_argument };
        if matches!(token.kind, Kind::Word(_)) || (awaited == 0 && !is_numerator) {
            found.extend(Suspect::at(tokens, index).map(|candidate| (candidate, place)));
        }
        match &token.kind {
            Kind::Close(_) | Kind::Integral(_) | Kind::Operator(b',') if outer.is_empty() => {
                return (found, index);
            }
            Kind::Open(_) => {
                outer.push((
                    awaited.saturating_sub(1) + usize::from(is_numerator),
                    is_in_argument,
                    found.len(),
                ));
                is_in_argument |= awaited > 0 && !is_numerator;
                awaited = 0;
            }
            Kind::Close(_) => {
                let first_inside;
                (awaited, is_in_argument, first_inside) = outer.pop().unwrap_or_default();
                if tokens[index + 1].kind == Kind::Operator(b'^') {
                    found[first_inside..].iter_mut().for_each(|(_, place)| place.is_in_argument = true);
                }
            }
            Kind::Operator(b'^' | b'_' | b'/') => awaited += 1,
            Kind::Operator(_) => {}
            Kind::Root => awaited = awaited.saturating_sub(1) + 2,
            kind => awaited = awaited.saturating_sub(1) + usize::from(is_numerator || takes_argument(kind)),
        }
    }
    (found, tokens.len() - 1)
}

/// Marks the differential of the integral sign at this index. It is a factor of the numerator: the one
/// at the end, or the last outside brackets, or else the first inside, as in `\frac{dx}{x}`.
pub(crate) fn mark_after_sign(tokens: &mut [Token], sign: usize) -> Result<Option<Named>, ParseError> {
    let (mut found, end) = candidates(tokens, sign + 1);
    // What starts a term or an argument is a product: `c + dx`, `sin(dx)`, `e^dx`.
    found.retain(|(candidate, place)| match candidate.previous(tokens) {
        Some(token) if is_sign(token) => place.index <= sign + 2,
        Some(Token { kind: Kind::Open(_), .. }) => {
            let next = &tokens[candidate.tokens.end];
            !place.is_in_argument && !is_sign(next) && next.kind != Kind::Operator(b'^')
        }
        Some(token) => token.kind != Kind::Operator(b'^'),
        None => true,
    });
    let is_factor = |candidate: &Suspect, place: &Surroundings| {
        !place.is_in_argument
            && candidate.previous(tokens).is_none_or(|token| token.kind != Kind::Operator(b'/'))
    };
    let misplaced = found.first().map(|(candidate, _)| candidate.span(tokens));
    let best = found.into_iter().filter(|(candidate, place)| is_factor(candidate, place)).max_by_key(
        |(candidate, place)| {
            let order = if place.depth == 0 { tokens.len() + place.index } else { end - place.index };
            (candidate.tokens.end == end, candidate.prefix == 0, order)
        },
    );
    match (best, misplaced) {
        (Some((candidate, _)), _) => candidate.mark(tokens).map(Some),
        (None, Some(span)) => fail(
            &span,
            "a differential cannot be in an argument or a denominator: put it last, as in ∫ f(x) dx",
        ),
        (None, None) => refuse_differential_of_expression(&tokens[sign..=end]).map(|()| None),
    }
}

/// `∫ x d(x^2)` and `∫ x dsin(x)`.
fn refuse_differential_of_expression(integral: &[Token]) -> Result<(), ParseError> {
    for index in 1..integral.len().saturating_sub(1) {
        let (token, length) = unwrapped(integral, index);
        let (Kind::Word(word), Some(next)) = (&token.kind, integral.get(index + length)) else { continue };
        let previous = &integral[index - 1];
        let starts_product =
            is_sign(previous) || previous.kind == Kind::Open(b'(') || previous.kind == Kind::Fraction;
        let is_applied = word.split_once('d').is_some_and(|(before, after)| match after {
            _ if before.len() > 1 => false,
            "" => next.kind.starts_operand(),
            "e" => next.kind == Kind::Operator(b'^'),
            _ => (2..=after.len().min(8)).any(|end| Head::from_any(&after[..end]).is_some()),
        });
        if is_applied && !starts_product && !takes_argument(&previous.kind) {
            return fail(&token.span, NOT_A_VARIABLE);
        }
    }
    Ok(())
}

/// Marks the differential of `sin(x) dx`, `xdx` or `dx/x`. In `c + dx` and `2dx`, d is a parameter.
pub(crate) fn mark_without_sign(
    tokens: &mut [Token],
    given: Option<&Expr>,
) -> Result<Option<Named>, ParseError> {
    let (found, end) = candidates(tokens, 0);
    let Some((candidate, place)) =
        found.into_iter().rfind(|(candidate, place)| candidate.is_joined && !place.is_in_argument)
    else {
        return Ok(None);
    };
    let name = candidate.var.as_symbol().unwrap_or_default();
    let (before, after) = (&tokens[..place.index], &tokens[candidate.tokens.end..]);
    let occurs = |name| before.iter().chain(after).any(|token| mentions(token, name));
    let is_last = candidate.tokens.end == end;
    let previous = candidate.previous(tokens);
    let is_apart = candidate.is_apart(tokens);
    if is_apart && is_last && (given == Some(&candidate.var) || name == "x" || occurs(name)) {
        return candidate.mark(tokens).map(Some);
    }
    let binds_next = |token: &Token| matches!(token.kind, Kind::Operator(b'^' | b'/'));
    let prefix = candidate.stem(tokens);
    let is_variable = given.map_or_else(|| name == "x" || !occurs("x"), |given| *given == candidate.var);
    let is_product = previous.is_some_and(|token| binds_next(token) || (is_sign(token) && place.index > 1))
        || after[0].kind == Kind::Operator(b'^');
    if is_product || !is_variable || !(prefix.ends_with(name) || (prefix.len() < 2 && occurs(name))) {
        return Ok(None);
    }
    // `2dx` and `adx` look like terms of a polynomial.
    let has_coefficient = match before {
        _ if !prefix.is_empty() => !prefix.ends_with(name),
        [.., sign, _] if binds_next(sign) => false,
        _ => !is_apart && previous.is_some_and(|token| matches!(token.kind, Kind::Number(_))),
    };
    let ends_numerator = is_last || matches!(after[0].kind, Kind::Operator(b'/') | Kind::Close(_));
    match is_in_sum(tokens, place) {
        true if has_coefficient || !is_last => Ok(None),
        false if ends_numerator && !has_coefficient => candidate.mark(tokens).map(Some),
        _ => {
            let advice = format!("write ∫ … d{name} for a differential, or d*{name} for a product");
            fail(&candidate.span(tokens), format!("`d{name}` is unclear here: {advice}"))
        }
    }
}

/// Whether the text, or any bracket around this place, holds a sum.
fn is_in_sum(tokens: &[Token], place: Surroundings) -> bool {
    let joins_terms = |index: usize| {
        is_sign(&tokens[index])
            && index > 0
            && !matches!(tokens[index - 1].kind, Kind::Operator(_) | Kind::Open(_))
    };
    let has_sum = |indices: &mut dyn Iterator<Item = usize>, inward: isize| {
        let (mut depth, mut least) = (0, 0);
        for index in indices {
            match tokens[index].kind {
                Kind::Open(_) => depth += inward,
                Kind::Close(_) => depth -= inward,
                _ if depth == least && joins_terms(index) => return true,
                _ => {}
            }
            least = least.min(depth);
        }
        false
    };
    has_sum(&mut (0..place.index).rev(), -1) || has_sum(&mut (place.index..tokens.len()), 1)
}

/// Refuses the `dx dy` and `dxdy` of a multiple integral.
pub(crate) fn refuse_several(tokens: &[Token]) -> Result<(), ParseError> {
    let joined = |index: usize| Suspect::at(tokens, index).filter(|suspect| suspect.is_joined);
    for first in (0..tokens.len()).filter_map(joined) {
        let follows_operator =
            first.previous(tokens).is_some_and(|token| matches!(token.kind, Kind::Operator(_)));
        let precedes_another =
            joined(first.tokens.end).is_some_and(|next| next.prefix == 0 && next.var != first.var);
        let follows_another = matches!(first.stem(tokens).as_bytes(), [.., b'd', b'r'..=b'z']);
        if follows_another || (precedes_another && first.is_distinct(tokens) && !follows_operator) {
            let advice =
                "give one integral at a time, or write d*x for a product and Symbol('dx') for a name";
            return fail(&first.span(tokens), format!("there is more than one differential: {advice}"));
        }
    }
    Ok(())
}

/// Warns of what looks like a differential, after the one of `var` has been marked.
pub(crate) fn note_others(text: &str, tokens: &[Token], var: &Expr, doubts: &mut Doubts) {
    let start = usize::from(matches!(tokens[0].kind, Kind::Integral(_)));
    let is_differential = |index: usize| tokens[index].kind == Kind::Differential;
    for (suspect, place) in candidates(tokens, start).0 {
        let is_doubtful = match (suspect.is_joined, suspect.var == *var) {
            // In `c + dx` and `2dx`, d is a coefficient.
            (true, true) => {
                let follows_power = place.index > 1 && tokens[place.index - 2].kind == Kind::Operator(b'^');
                let ends_term =
                    is_differential(suspect.tokens.end) || !tokens[suspect.tokens.end].kind.starts_operand();
                let follows_number =
                    suspect.previous(tokens).is_some_and(|token| matches!(token.kind, Kind::Number(_)));
                ends_term
                    && (suspect.prefix > 0 || suspect.is_apart(tokens) || (follows_number && follows_power))
            }
            (true, false) => true,
            (false, is_own) => !is_own && is_differential(suspect.tokens.end),
        };
        if is_doubtful && suspect.is_distinct(tokens) && !place.is_in_argument {
            let (typed, name) = (&text[suspect.span(tokens)], infix(&suspect.var));
            doubts.note(|| {
                format!(
                    "`{typed}` is read as a factor of the integrand, as in d*{name} or Symbol('d{name}'); if it is a \
                     differential, give one integral at a time"
                )
            });
        }
    }
}

/// `d/dx` and `\frac{dy}{dx}`, in which the letters d would cancel.
pub(crate) fn refuse_derivative(tokens: &[Token]) -> Result<(), ParseError> {
    let is_d = |token: &Token| matches!(&token.kind, Kind::Word(word) if word == "d" || names::is_differential(word));
    let below = |index: usize| Suspect::at(tokens, index).filter(|candidate| candidate.prefix == 0);
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| is_d(token)) {
        let rest = &tokens[index + 1..];
        let is_numerator = index > 1 && tokens[index - 2].kind == Kind::Fraction;
        let bottom = if is_numerator {
            // A derivative's numerator is short: d, an order and a letter.
            let top = rest.iter().take(8).take_while(|token| !is_sign(token));
            let line = top
                .zip(&rest[1.min(rest.len())..])
                .position(|(left, right)| left.kind == Kind::Close(b'{') && right.kind == Kind::Open(b'{'));
            line.and_then(|line| below(index + line + 3)).filter(|bottom| {
                let next = &tokens[bottom.tokens.end].kind;
                *next == Kind::Close(b'{') || (bottom.is_joined && *next == Kind::Operator(b'^'))
            })
        } else if rest[0].kind == Kind::Operator(b'/') {
            let is_bracketed = matches!(rest.get(3), Some(Token { kind: Kind::Close(_), .. }))
                && matches!(rest[1].kind, Kind::Open(_));
            below(index + 2 + usize::from(is_bracketed)).filter(|bottom| bottom.is_joined)
        } else {
            None
        };
        if let Some(bottom) = bottom {
            let span = token.span.start..bottom.span(tokens).end;
            return fail(&span, "derivatives are not read: give the integrand itself, or d*x for a product");
        }
    }
    Ok(())
}
