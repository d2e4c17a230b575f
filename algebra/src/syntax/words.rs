//! Decides whether a word is a function, a constant, a name, or several of them run together.

use std::borrow::Cow;
use std::ops::Range;

use super::names::{self, Head};
use super::scan::{Kind, Token};
use super::{ParseError, fail};

/// The longest word that is tried as a product.
const MAX_RUN: usize = 32;

pub(super) fn resolve_strictly(mut tokens: Vec<Token>) -> Result<Vec<Token>, ParseError> {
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

pub(super) fn resolve<'a>(tokens: Vec<Token<'a>>, var: &str) -> Result<Vec<Token<'a>>, ParseError> {
    let mut resolved = Vec::with_capacity(tokens.len());
    let mut tokens = tokens.into_iter();
    while let Some(Token { kind, span }) = tokens.next() {
        let Kind::Word(word) = kind else {
            resolved.push(Token { kind, span });
            continue;
        };
        let after = tokens.as_slice();
        let is_called = matches!(after[0].kind, Kind::Open(b'(' | b'['));
        let head = Head::from_any(&word).filter(|head| {
            let may_be_a_name = names::is_greek(&word) || word.len() < 3 || !word.starts_with("erf");
            head.is_elementary() || is_called || !may_be_a_name
        });
        let kind = match (head, names::constant(&word)) {
            _ if word == var => Kind::Symbol(word),
            (Some(head), _) => Kind::Function(head),
            (_, Some(constant)) => Kind::Constant(constant),
            _ if is_sympy_number(&word, after) => Kind::Function(Head::Identity),
            _ => {
                if let Some(pieces) = split(&word, &span, var, is_called) {
                    resolved.extend(pieces);
                    continue;
                }
                if is_called && looks_like_a_call(&word, &span, after, var) {
                    return fail(&span, unknown_function(&word));
                }
                Kind::Symbol(word)
            }
        };
        resolved.push(Token { kind, span });
    }
    Ok(resolved)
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

fn unknown_function(word: &str) -> String {
    if ["abs", "sign", "sgn", "signum", "floor", "ceil", "max", "min"].contains(&&*word.to_lowercase()) {
        return format!("`{word}` is not supported: an integrand must be analytic; for |u|, write sqrt(u^2)");
    }
    format!(
        "unknown function `{word}`: write {word}*(…) for a product, or use a function such as sin, cos, \
         tan, arctan, sinh, exp, log, sqrt, Si or erf"
    )
}

/// Reads `ax`, `xsinx` and `cos2x` as products: functions, pi, numbers, the variable and at most two
/// other letters. A word that neither holds the variable nor ends in a function stays one name.
fn split<'a>(word: &str, span: &Range<usize>, var: &str, is_called: bool) -> Option<Vec<Token<'a>>> {
    if word.len() < 2 || word.len() > MAX_RUN || word.len() != span.len() || names::is_greek(word) {
        return None;
    }
    let mut pieces: Vec<Token> = Vec::new();
    let (mut at, mut others, mut has_variable) = (0, 0, false);
    while at < word.len() {
        let rest = &word[at..];
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let known = (2..=rest.len()).rev().find_map(|length| match &rest[..length] {
            "pi" => Some((Kind::Constant(crate::Constant::Pi), length)),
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
    let is_product = match &pieces.last()?.kind {
        Kind::Function(_) => true,
        // `sinc(x)`, `sin2(x)` and `max(…)` are unknown functions.
        Kind::Symbol(name) if is_called => name == var && others < 2 && !has_function,
        _ => !is_called && (has_variable || (has_function && others == 0)),
    };
    (is_product && others <= 2).then_some(pieces)
}
