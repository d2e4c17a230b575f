//! Refuses words that would be read as names or products, though something else is likely meant.

use saturint_algebra::Func;

use crate::error::{ONE_INTEGRAL, ParseError, fail};
use crate::names::{self, Head};
use crate::scan::{Kind, Token};

const WITH_STEPS: [&str; 9] = ["abs", "sign", "sgn", "signum", "floor", "ceil", "ceiling", "max", "min"];

/// Function names of other countries, which could also be products, and what to write for them.
const REGIONAL: [(&str, &str); 13] = [
    ("lg", "log10(…) or log2"),
    ("sh", "sinh"),
    ("ch", "cosh"),
    ("th", "tanh"),
    ("cth", "coth"),
    ("tgh", "tanh"),
    ("arsh", "arcsinh"),
    ("arch", "arccosh"),
    ("arth", "arctanh"),
    ("sen", "sin"),
    ("senh", "sinh"),
    ("arcsen", "arcsin"),
    ("arccotg", "arccot"),
];

/// Functions of other systems, which would be read as a product or a name, and what to write for them.
const FOREIGN: [(&str, &str); 9] = [
    ("dilog", "PolyLog(2, z) or PolyLog(2, 1 - z), whichever is meant"),
    ("exsec", "sec(z) - 1"),
    ("excsc", "csc(z) - 1"),
    ("expm1", "exp(z) - 1"),
    ("exp2", "2^z"),
    ("exp10", "10^z"),
    ("log1p", "log(1 + z)"),
    ("hypot", "sqrt(a^2 + b^2)"),
    ("square", "z^2"),
];

/// What other systems print where there is no number.
const NOT_FINITE: [&str; 10] =
    ["oo", "zoo", "inf", "infty", "infinity", "nan", "indeterminate", "complexinfinity", "none", "null"];

const PROSE: [&str; 22] = [
    "of",
    "the",
    "from",
    "to",
    "with",
    "respect",
    "wrt",
    "find",
    "what",
    "evaluate",
    "compute",
    "calculate",
    "solve",
    "antiderivative",
    "derivative",
    "squared",
    "cubed",
    "over",
    "divided",
    "minus",
    "inverse",
    "arc",
];

/// Why this word is not read as a function, if it is the name of one.
fn function_advice(word: &str) -> Option<String> {
    if WITH_STEPS.iter().any(|name| name.eq_ignore_ascii_case(word)) {
        return Some(format!("`{word}` needs brackets, as in {word}(…)"));
    }
    if word.eq_ignore_ascii_case("round") {
        return Some(format!("`{word}` is not supported: write floor(x + 1/2)"));
    }
    let (_, usual) = REGIONAL.iter().find(|(name, _)| name.eq_ignore_ascii_case(word))?;
    Some(format!("`{word}` is unclear: write {usual}(…) for the function, or use * for a product"))
}

/// The tokens inside the bracket with which `after` begins.
pub(crate) fn inside_bracket<'a>(after: &'a [Token<'a>]) -> &'a [Token<'a>] {
    let mut depth = 0;
    let close = after.iter().position(|token| {
        depth +=
            i32::from(matches!(token.kind, Kind::Open(_))) - i32::from(matches!(token.kind, Kind::Close(_)));
        depth == 0
    });
    &after[1..close.unwrap_or(after.len())]
}

/// Whether the bracket with which `after` begins holds no comma of its own.
pub(crate) fn has_one_argument(after: &[Token]) -> bool {
    let mut depth = 0;
    let mut inside = after.iter().map_while(|token| {
        depth +=
            i32::from(matches!(token.kind, Kind::Open(_))) - i32::from(matches!(token.kind, Kind::Close(_)));
        (depth > 0).then_some((depth, &token.kind))
    });
    !inside.any(|(depth, kind)| depth == 1 && *kind == Kind::Operator(b','))
}

/// `after` begins with the bracket that makes the word a call.
pub(crate) fn unknown_function(word: &str, after: &[Token], var: &str) -> String {
    let has_one_argument = has_one_argument(after);
    let name = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let advice = if has_one_argument && Head::from_any(name).is_some_and(Head::is_elementary) {
        let number = &word[name.len()..];
        format!("write {name}({var})^{number} or {name}({number}*{var})")
    } else if let Some(known) = Head::nearest(word) {
        format!("did you mean `{known}`? Otherwise write its formula")
    } else if has_one_argument && name.len() <= 3 {
        format!("write {word}*(…) for a product, or else the function's formula")
    } else {
        "write its formula, in functions such as sin, arctan, exp, log, sqrt, Si or erf".into()
    };
    function_advice(word).unwrap_or_else(|| format!("unknown function `{word}`: {advice}"))
}

/// `x[0]` and `p(0)`, which nobody means as products, and the `tan-1(x)` of a lost superscript.
pub(crate) fn check_indices(text: &str, tokens: &[Token]) -> Result<(), ParseError> {
    for window in tokens.windows(4) {
        let (span, name) = (window[0].span.start..window[3].span.end, &text[window[0].span.clone()]);
        let touches = window[0].span.end == window[1].span.start;
        match [0, 1, 2, 3].map(|at| &window[at].kind) {
            [Kind::Symbol(_), Kind::Open(bracket), Kind::Number(index), Kind::Close(_)]
                if touches && (*bracket == b'[' || (*bracket == b'(' && index.is_zero())) =>
            {
                return fail(
                    &span,
                    format!("an entry of a list needs a name of its own: write {name}_{index}"),
                );
            }
            [Kind::Function(Head::Func(func)), Kind::Operator(b'-'), Kind::Number(one), next]
                if func.is_trigonometric() && one.is_one() && next.starts_operand() =>
            {
                let inverse = func.inverse().map_or("", Func::infix_name);
                let advice = format!("write {inverse}(…) for the inverse function, or {name}(-…)");
                return fail(&(span.start..window[2].span.end), format!("`{name}-1` is unclear: {advice}"));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Checks a word that is no known function or constant, given the tokens around it.
pub(crate) fn check_word(word: &str, previous: Option<&Token>, after: &[Token], var: &str) -> Option<String> {
    if word.len() < 2 {
        return None;
    }
    if NOT_FINITE.iter().any(|name| name.eq_ignore_ascii_case(word)) {
        return Some(format!("`{word}` is not a finite number: for a parameter, write Symbol('{word}')"));
    }
    if let Some((_, formula)) = FOREIGN.iter().find(|(name, _)| name.eq_ignore_ascii_case(word))
        && matches!(after[0].kind, Kind::Open(_))
    {
        return Some(format!("unknown function `{word}`: write {formula}"));
    }
    let has_operand = match after {
        [power, number, next, ..] if power.kind == Kind::Operator(b'^') => {
            matches!(number.kind, Kind::Number(_)) && next.kind.starts_operand()
        }
        _ => after[0].kind.starts_operand(),
    };
    if has_operand && names::means_integral(word) {
        return Some(ONE_INTEGRAL.into());
    }
    let follows_operand = previous.is_some_and(|token| {
        matches!(token.kind, Kind::Symbol(_) | Kind::Number(_) | Kind::Constant(_) | Kind::Close(_))
    });
    if (has_operand || follows_operand) && PROSE.iter().any(|name| name.eq_ignore_ascii_case(word)) {
        return Some(format!("`{word}` is not read: give a formula without words, as in sin(x)^2"));
    }
    let stem = word.strip_suffix(var).map(|stem| stem.trim_end_matches(|c: char| c.is_ascii_digit()));
    stem.or(has_operand.then_some(word)).and_then(function_advice).or_else(|| other_case(word, var))
}

/// `SINX`, where the variable is x.
fn other_case(word: &str, var: &str) -> Option<String> {
    let (stem, last) = word.split_at_checked(word.len().checked_sub(var.len())?)?;
    let name = stem.trim_end_matches(|c: char| c.is_ascii_digit());
    (last != var && last.eq_ignore_ascii_case(var) && Head::from_any(name).is_some_and(Head::is_elementary))
        .then(|| format!("`{last}` is not the variable {var}: write {name}({}{var})", &stem[name.len()..]))
}

/// `a_nx`, in which the subscript could end before the variable.
pub(crate) fn check_subscript(name: &str, typed: &str, after: &[Token], var: &str) -> Option<String> {
    let (stem, subscript) = name.rsplit_once('_')?;
    let (first, last) = subscript.split_at_checked(1)?;
    let is_factor = last == var || (last == "e" && after[0].kind == Kind::Operator(b'^'));
    (is_factor && name != var && typed.ends_with(subscript) && !typed.contains('$'))
        .then(|| format!("this subscript is unclear: write {stem}_{first}*{last}, or {stem}_{{{subscript}}}"))
}

/// `acosx`, and the `acos(x)` of `acos(x) + bsin(x)`: the a could be a coefficient.
pub(crate) fn check_short_inverses(text: &str, tokens: &[Token], var: &str) -> Result<(), ParseError> {
    let touch = |pair: &[Token]| pair[0].span.end == pair[1].span.start;
    let is_word = |token: &Token| text[token.span.clone()].bytes().all(|b| b.is_ascii_alphanumeric());
    let has_joined_coefficient = std::cell::LazyCell::new(|| {
        tokens.windows(2).any(|pair| match (&pair[0].kind, &pair[1].kind) {
            (Kind::Symbol(name), Kind::Function(Head::Func(func))) => {
                name != var && func.is_trigonometric() && touch(pair) && pair.iter().all(is_word)
            }
            _ => false,
        })
    });
    for pair in tokens.windows(2) {
        let Kind::Function(Head::Func(func)) = pair[0].kind else { continue };
        let typed = &text[pair[0].span.clone()];
        if func.is_inverse_trigonometric()
            && typed.eq_ignore_ascii_case(func.sympy_name())
            && ((touch(pair) && pair[1].kind != Kind::End && is_word(&pair[1])) || *has_joined_coefficient)
        {
            let (inverse, (letter, name)) = (func.infix_name(), typed.split_at(1));
            let advice = format!("write {inverse}({var}) or {letter}*{name}({var})");
            return fail(&pair[0].span, format!("`{typed}` is ambiguous here: {advice}"));
        }
    }
    Ok(())
}
