//! Decides whether a word is a function, a constant, a name, or several of them run together.

use std::borrow::Cow;
use std::ops::Range;

use saturint_algebra::{Constant, Expr, Func};

use crate::dialect::Dialect;
use crate::doubts::{self, Neighbour};
use crate::error::{ParseError, fail};
use crate::names::{self, Head};
use crate::scan::{self, Kind, Token};
use crate::shorthands::Shorthand;
use crate::unclear;
use crate::warnings::Doubts;

/// The longest word that is tried as a product.
const MAX_RUN: usize = 32;

pub(crate) fn resolve_strictly(mut tokens: Vec<Token>) -> Result<Vec<Token>, ParseError> {
    for index in 0..tokens.len() {
        let Kind::Word(word) = &tokens[index].kind else { continue };
        tokens[index].kind = match tokens[index + 1].kind {
            Kind::Open(b'[') => match Head::from_wolfram(word) {
                Some(head) => Kind::Function(head),
                None => return fail(&tokens[index].span, format!("unknown function `{word}`")),
            },
            _ if Head::from_wolfram(word).is_some() && !names::is_greek(word) => {
                return fail(&tokens[index].span, format!("write {word}[…], with square brackets"));
            }
            _ => names::wolfram_constant(word).map_or_else(|| Kind::Symbol(word.clone()), Kind::Constant),
        };
    }
    Ok(tokens)
}

pub(crate) fn resolve<'a>(
    text: &str,
    tokens: Vec<Token<'a>>,
    dialect: Dialect,
    var: &str,
    doubts: &mut Doubts,
) -> Result<Vec<Token<'a>>, ParseError> {
    let mut resolved = Vec::with_capacity(tokens.len());
    let mut tokens = tokens.into_iter();
    while let Some(Token { kind, span }) = tokens.next() {
        let after = tokens.as_slice();
        if let Kind::Word(name) | Kind::Symbol(name) = &kind
            && name.len() > 3
            && let Some(advice) = unclear::check_subscript(name, &text[span.clone()], after, var)
        {
            return fail(&span, advice);
        }
        if is_beta_function(&kind, after, var) {
            resolved.push(Token { kind: Kind::Function(Head::Shorthand(Shorthand::Beta)), span });
            continue;
        }
        let Kind::Word(word) = kind else {
            resolved.push(Token { kind, span });
            continue;
        };
        // The brackets of `log_b(x)` belong to the logarithm.
        let is_base = matches!(resolved.last(), Some(Token { kind: Kind::Operator(b'_'), .. }));
        let is_called = !is_base && matches!(after[0].kind, Kind::Open(b'(' | b'['));
        let head = Head::from_any(&word).filter(|head| {
            let may_be_a_name = names::is_greek(&word) || word.len() < 3 || !word.starts_with("erf");
            let is_damping_ratio = word == "zeta" && !(is_called && is_zeta_function(after, var));
            !is_damping_ratio && (head.is_elementary() || is_called || !may_be_a_name)
        });
        let kind = match (head, names::constant(&word)) {
            _ if word == var => Kind::Symbol(word),
            (Some(head), _) => Kind::Function(head),
            (_, Some(constant)) => Kind::Constant(constant),
            _ if is_sympy_number(&word, after) => Kind::Function(Head::Identity),
            _ => {
                if let Some(advice) = unclear::check_word(&word, resolved.last(), after, var) {
                    return fail(&span, advice);
                }
                let ends_in_euler =
                    dialect == Dialect::Typed && word.ends_with('e') && has_variable_exponent(after, var);
                if let Some(pieces) = split(&word, &span, var, is_called, ends_in_euler) {
                    let is_star =
                        |token: Option<&Token>| token.is_some_and(|token| token.kind == Kind::Operator(b'*'));
                    let by_star = is_star(resolved.last()) || is_star(after.first());
                    let neighbour = if by_star { Neighbour::Star } else { Neighbour::Other };
                    if !ends_in_euler {
                        doubts.extend(doubts::split_word(&word, &pieces, dialect, var, neighbour));
                    }
                    resolved.extend(pieces);
                    continue;
                }
                if is_called && looks_like_a_call(&word, &span, after, var) {
                    return fail(&span, unclear::unknown_function(&word, after, var));
                }
                Kind::Symbol(word)
            }
        };
        resolved.push(Token { kind, span });
    }
    unclear::check_short_inverses(text, &resolved, var)?;
    unclear::check_indices(text, &resolved)?;
    Ok(with_bases_as_subscripts(text, resolved, var))
}

/// Gives Maple's `log[2](x)` the tokens of `log_{2}(x)`.
fn with_bases_as_subscripts<'a>(text: &str, mut tokens: Vec<Token<'a>>, var: &str) -> Vec<Token<'a>> {
    let mut resolved = Vec::with_capacity(tokens.len());
    for index in 0..tokens.len() {
        resolved.push(tokens[index].clone());
        let Token { kind: Kind::Function(Head::Func(Func::Log)), span } = &tokens[index] else { continue };
        let open = index + 1;
        if &text[span.clone()] != "log" || tokens[open].kind != Kind::Open(b'[') {
            continue;
        }
        let base = unclear::inside_bracket(&tokens[open..]);
        let is_constant = base.iter().all(|token| !mentions(token, var));
        let close = open + base.len() + 1;
        if is_constant && tokens.get(close + 1).is_some_and(|next| next.kind == Kind::Open(b'(')) {
            resolved.push(Token { kind: Kind::Operator(b'_'), span: tokens[open].span.clone() });
            if tokens[close].kind == Kind::Close(b'[') {
                (tokens[open].kind, tokens[close].kind) = (Kind::Open(b'{'), Kind::Close(b'{'));
            }
        }
    }
    resolved
}

/// Makes each bare letter e Euler's number. `Symbol('e')` stays a name.
pub(crate) fn read_e_as_euler(text: &str, tokens: &mut [Token]) {
    for token in tokens {
        if matches!(token.kind, Kind::Symbol(_)) && &text[token.span.clone()] == "e" {
            token.kind = Kind::Constant(Constant::E);
        }
    }
}

/// Whether the name, written so, is read as that one symbol wherever it stands, when this is the variable.
pub(crate) fn stays_a_name(name: &str, written: &str, var: &str) -> bool {
    // Some names, such as `a_ne`, are unclear only before an exponent.
    let power = format!("{written}^2");
    let tokens = scan::scan(&power, Dialect::Typed)
        .and_then(|tokens| resolve(&power, tokens, Dialect::Typed, var, &mut Doubts::default()));
    !names::is_differential(name)
        && !names::means_integral(name)
        && !name.strip_suffix(var).is_some_and(|rest| rest.ends_with('d'))
        && matches!(tokens.as_deref(), Ok([Token { kind: Kind::Symbol(read), .. }, _, _, _]) if read == name)
}

pub(crate) fn as_variable(token: &Token) -> Option<Expr> {
    match &token.kind {
        Kind::Symbol(name) => Some(Expr::symbol(name)),
        Kind::Word(name) => variable_named(name),
        _ => None,
    }
}

pub(crate) fn variable_named(name: &str) -> Option<Expr> {
    let is_taken = names::constant(name).is_some() || Head::from_any(name).is_some_and(Head::is_elementary);
    (!is_taken).then(|| Expr::symbol(name))
}

/// Whether the token is this variable, or a word that would be split around it.
pub(crate) fn mentions(token: &Token, var: &str) -> bool {
    match &token.kind {
        Kind::Word(name) | Kind::Symbol(name) if name == var => true,
        Kind::Word(word) if word.contains(var) => split(word, &token.span, var, false, false)
            .is_some_and(|pieces| pieces.iter().any(|piece| mentions(piece, var))),
        _ => false,
    }
}

/// Whether these tokens start with an exponent that holds the variable.
fn has_variable_exponent(after: &[Token], var: &str) -> bool {
    if after[0].kind != Kind::Operator(b'^') {
        return false;
    }
    let mut depth = 0;
    for (token, next) in after[1..].iter().zip(&after[2..]) {
        match token.kind {
            _ if mentions(token, var) => return true,
            Kind::Open(_) => depth += 1,
            Kind::Close(_) if depth > 0 => depth -= 1,
            Kind::Operator(b'+' | b'-') | Kind::Fraction | Kind::Radical(_) => continue,
            // `ae^2x` is split too, so that it gets the advice on its exponent.
            Kind::Number(_) if next.span.start == token.span.end && mentions(next, var) => return true,
            _ => {}
        }
        if depth == 0 {
            break;
        }
    }
    false
}

/// `zeta(x)`, `zeta(3)` and `zeta(s, x)` are calls, but `zeta(1 + x)` is a product.
fn is_zeta_function(after: &[Token], var: &str) -> bool {
    let [_, first, next, ..] = after else { return false };
    let is_alone = matches!(first.kind, Kind::Number(_)) || as_variable(first) == Some(Expr::symbol(var));
    !unclear::has_one_argument(after) || (is_alone && matches!(next.kind, Kind::Close(_)))
}

/// With one argument, `beta(…)` is a product or an undefined function.
fn is_beta_function(kind: &Kind, after: &[Token], var: &str) -> bool {
    matches!(kind, Kind::Word(name) | Kind::Symbol(name) if name.eq_ignore_ascii_case("beta") && name != var)
        && matches!(after[0].kind, Kind::Open(b'(' | b'['))
        && !unclear::has_one_argument(after)
}

/// SymPy's `S(1)/2`.
fn is_sympy_number(word: &str, after: &[Token]) -> bool {
    let [open, number, close, ..] = after else { return false };
    word == "S"
        && matches!(
            (&open.kind, &number.kind, &close.kind),
            (Kind::Open(b'('), Kind::Number(_), Kind::Close(_))
        )
}

/// `a(x + 1)` is a product, but `f(x)`, `F[u]` and `foo(x + 1)` are calls.
fn looks_like_a_call(word: &str, span: &Range<usize>, after: &[Token], var: &str) -> bool {
    let is_adjacent = after[0].span.start == span.end;
    let has_variable_alone = matches!(after, [_, only, close, ..]
        if matches!(&only.kind, Kind::Word(name) | Kind::Symbol(name) if name == var)
            && matches!(close.kind, Kind::Close(_) | Kind::Operator(b',')));
    let letters = word.bytes().take_while(u8::is_ascii_alphabetic).count();
    let is_long = letters > 1 && !names::is_greek(&word[..letters]);
    has_variable_alone || is_long || (is_adjacent && after[0].kind == Kind::Open(b'['))
}

/// Reads `ax`, `xsinx` and `cos2x` as products: functions, pi, numbers, the variable and at most two
/// other letters. Any other word stays one name, unless it ends in a function or in the e of `ae^x`.
fn split<'a>(
    word: &str,
    span: &Range<usize>,
    var: &str,
    is_called: bool,
    ends_in_euler: bool,
) -> Option<Vec<Token<'a>>> {
    let is_one_name = names::is_greek(word) || word.contains('_');
    if is_one_name || word.len() < 2 || word.len() > MAX_RUN || word.len() != span.len() {
        return None;
    }
    let mut pieces: Vec<Token> = Vec::new();
    let (mut at, mut others, mut has_variable) = (0, 0, false);
    while at < word.len() {
        let rest = &word[at..];
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let known = (2..=rest.len()).rev().find_map(|length| match &rest[..length] {
            "pi" => Some((Kind::Constant(Constant::Pi), length)),
            name if names::is_greek(name) && length > 3 => {
                Some((Kind::Symbol(Cow::Owned(name.into())), length))
            }
            "tg" => None,
            name => Head::from_any(name)
                .filter(|head| head.is_elementary() && !matches!(head, Head::LogBase(_)))
                .map(|head| (Kind::Function(head), length)),
        });
        let (kind, length) = match known {
            Some(known) => known,
            None if digits > 0 && matches!(pieces.last()?.kind, Kind::Function(_)) => {
                (Kind::Number(rest[..digits].parse::<i64>().ok()?.into()), digits)
            }
            None if rest.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                let letter = &rest[..1];
                others += usize::from(letter != var);
                (names::constant(letter).map_or(Kind::Symbol(Cow::Owned(letter.into())), Kind::Constant), 1)
            }
            None => return None,
        };
        has_variable |= matches!(&kind, Kind::Symbol(name) if name == var);
        pieces.push(Token { kind, span: span.start + at..span.start + at + length });
        at += length;
    }
    let has_function = pieces.iter().any(|piece| matches!(piece.kind, Kind::Function(_)));
    // Nobody writes x·m·a·x or c·c.
    let repeats = (1..pieces.len()).any(|at| pieces[..at].iter().any(|piece| piece.kind == pieces[at].kind));
    let is_product = match &pieces.last()?.kind {
        _ if repeats && !has_function => false,
        Kind::Function(_) => true,
        // `tanc(x)` and `sin2(x)` are unknown functions.
        Kind::Symbol(name) if is_called => name == var && others < 2 && !has_function,
        _ => !is_called && (has_variable || ends_in_euler || (has_function && others == 0)),
    };
    (is_product && others <= 2).then_some(pieces)
}
