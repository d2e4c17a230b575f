//! Finds text that has a plausible reading besides the one that is taken.
//!
//! Each warning names both readings, and how to spell each so that no doubt is left.

mod brackets;
mod details;

use std::ops::Range;

pub(crate) use details::Detail;
use saturint_algebra::{Constant, Expr, Func, Node};

use crate::dialect::Dialect;
use crate::names::{self, Head};
use crate::scan::{Kind, Token};
use crate::warnings::{Doubts, quoted};

const PARAMETER_E: &str = "`e` is read as a parameter, such as e_0; for Euler's number, write E";

/// Names that books keep for functions.
const FUNCTION_LETTERS: [&str; 22] = [
    "f", "g", "h", "u", "F", "G", "H", "U", "W", "delta", "theta", "Theta", "phi", "Phi", "psi", "Psi",
    "zeta", "chi", "J0", "J1", "Y0", "K0",
];

/// The tokens of a text whose words have been resolved.
pub(crate) struct Inspection<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
    dialect: Dialect,
    var: &'a str,
    /// Whether plain braces are LaTeX's, which are not seen on the page.
    has_latex_braces: bool,
}

impl<'a> Inspection<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token<'a>], dialect: Dialect, var: &'a str) -> Inspection<'a> {
        let has_latex_braces = ["\\", "^{", "_{", "√{"].iter().any(|mark| text.contains(mark));
        Inspection { text, tokens, dialect, var, has_latex_braces }
    }

    pub fn of_integrand(&self, expr: &Expr, doubts: &mut Doubts) {
        self.run(doubts);
        if self.dialect == Dialect::Typed {
            doubts.extend(parameter_or_constant(expr, self.var));
        }
    }

    /// Looks at what no single step of the reader can see.
    fn run(&self, doubts: &mut Doubts) {
        let checks = [
            Self::call_or_product,
            Self::name_or_product,
            Self::constant_or_parameter,
            Self::times_sign,
            Self::foreign_number,
            Self::index_or_argument,
            Self::group_or_function,
            Self::offset_function,
            Self::label,
        ];
        for index in 0..self.tokens.len() - 1 {
            if let Some(warning) = checks.iter().find_map(|check| check(self, index)) {
                doubts.note(|| warning);
            }
        }
    }

    fn kind(&self, index: usize) -> &Kind<'_> {
        self.tokens.get(index).map_or(&Kind::End, |token| &token.kind)
    }

    fn typed(&self, tokens: Range<usize>) -> &str {
        let start = self.tokens[tokens.start].span.start;
        &self.text[start..self.tokens[tokens.end - 1].span.end.max(start)]
    }

    /// Whether no space stands between this token and the next.
    fn touches_next(&self, index: usize) -> bool {
        let gap = self.text.get(self.tokens[index].span.end..self.tokens[index + 1].span.start);
        gap.is_some_and(|gap| gap.is_empty() || gap == "\\left")
    }

    /// The bracket that closes this one, and whether a sum stands between them.
    fn group(&self, open: usize) -> Option<(usize, bool)> {
        let (mut depth, mut is_sum) = (0, false);
        for index in open.. {
            match self.kind(index) {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) if depth == 1 => return Some((index, is_sum)),
                Kind::Close(_) => depth -= 1,
                Kind::Operator(b'+' | b'-') if depth == 1 => {
                    is_sum |= !matches!(self.kind(index - 1), Kind::Open(_) | Kind::Operator(_));
                }
                Kind::End => break,
                _ => {}
            }
        }
        None
    }

    /// `f(2*x)` and `H(x - 1)`: the brackets are needless in a product, or the name is a function's.
    fn call_or_product(&self, index: usize) -> Option<String> {
        let Kind::Symbol(name) = self.kind(index) else { return None };
        let is_base = index > 0 && matches!(self.kind(index - 1), Kind::Operator(b'_' | b'^'));
        if *self.kind(index + 1) != Kind::Open(b'(') || !self.touches_next(index) || is_base {
            return None;
        }
        let (close, is_sum) = self.group(index + 1)?;
        let is_needless = !is_sum && *self.kind(close + 1) != Kind::Operator(b'^');
        let is_doubtful = match name == self.var {
            true => close == index + 3 && matches!(self.kind(index + 2), Kind::Number(_)),
            false => is_needless || FUNCTION_LETTERS.contains(&&**name),
        };
        let (name, group) = (self.typed(index..index + 1), quoted(self.typed(index + 1..close + 1)));
        (is_doubtful && self.dialect == Dialect::Typed).then(|| {
            format!(
                "`{name}{group}` is read as the product {name}*{group}; if `{name}` is a function or a list, \
                 write its formula or its full name"
            )
        })
    }

    /// `w0x` is one name, and `ΔT` is two.
    fn name_or_product(&self, index: usize) -> Option<String> {
        let Kind::Symbol(name) = self.kind(index) else { return None };
        let typed = self.typed(index..index + 1);
        if let Kind::Symbol(next) = self.kind(index + 1)
            && name.eq_ignore_ascii_case("delta")
            && self.touches_next(index)
        {
            let both = self.typed(index..index + 2);
            return Some(format!(
                "`{both}` is read as the product {name}*{next}; for one name, write {name}_{next}"
            ));
        }
        let stem =
            typed.strip_suffix(self.var).filter(|stem| stem.ends_with(|c: char| c.is_ascii_digit()))?;
        Some(format!(
            "`{typed}` is read as one name, Symbol('{name}'); for a product, write {stem}*{}",
            self.var
        ))
    }

    /// The current `I` of `I^2*R`, and the stiffness `E*I` of a beam.
    fn constant_or_parameter(&self, index: usize) -> Option<String> {
        let letter = |index: usize| match self.kind(index) {
            Kind::Constant(constant) if self.tokens[index].span.len() == 1 => Some(*constant),
            _ => None,
        };
        let is_power = |index: usize| *self.kind(index + 1) == Kind::Operator(b'^');
        let next = index + 1 + usize::from(*self.kind(index + 1) == Kind::Operator(b'*'));
        let is_exponent = index > 0 && *self.kind(index - 1) == Kind::Operator(b'^');
        if self.dialect != Dialect::Typed || is_exponent {
            return None;
        }
        match (letter(index)?, letter(next)) {
            (Constant::I, _) if is_power(index) && matches!(self.kind(index + 2), Kind::Number(_)) => {
                Some("`I` is read as the imaginary unit, %i; for a parameter, write I_0".into())
            }
            (Constant::E, Some(Constant::I)) | (Constant::I, Some(Constant::E)) if !is_power(next) => Some(
                "`E` and `I` are read as Euler's number and the imaginary unit, %e and %i; for parameters, \
                 write E_0 and I_0"
                    .into(),
            ),
            _ => None,
        }
    }

    /// The letter x of `3x10^8` and `3 x 10^8`.
    fn times_sign(&self, index: usize) -> Option<String> {
        let (Kind::Number(_), Kind::Symbol(_)) = (self.kind(index), self.kind(index + 1)) else {
            return None;
        };
        let (number, name) = (self.typed(index..index + 1), self.typed(index + 1..index + 2));
        let is_power_of_ten = *self.kind(index + 2) == Kind::Number(10.into())
            && *self.kind(index + 3) == Kind::Operator(b'^')
            && !matches!(self.kind(index + 4), Kind::Symbol(_));
        let is_doubtful = match name {
            "x10" | "X10" => name != self.var,
            "x" | "X" => is_power_of_ten,
            _ => false,
        };
        is_doubtful.then(|| {
            format!(
                "`{name}` is read as a name, as in {number}*{name}; for a power of ten, write {number}*10^…"
            )
        })
    }

    /// Python's `1j`, Maxima's `2.5b-1` and Fortran's `1.0d0`.
    fn foreign_number(&self, index: usize) -> Option<String> {
        let (Kind::Number(_), Kind::Symbol(name)) = (self.kind(index), self.kind(index + 1)) else {
            return None;
        };
        let number = self.typed(index..index + 1);
        if !self.touches_next(index) || name == self.var {
            return None;
        }
        if matches!(&**name, "i" | "j") {
            return Some(format!(
                "`{number}{name}` is read as {number}*{name}, with a parameter {name}; for an imaginary number, \
                 write {number}*I"
            ));
        }
        let rest = self.text[self.tokens[index].span.end..].strip_prefix(['b', 'd', 'D'])?;
        let digits = rest.strip_prefix(['+', '-']).unwrap_or(rest);
        let length = digits.bytes().take_while(u8::is_ascii_digit).count();
        let (mark, exponent) = (&name[..1], &rest[..rest.len() - digits.len() + length]);
        (length > 0 && number.contains('.')).then(|| {
            format!(
                "`{number}{mark}{exponent}` is read as {number}*{mark}{exponent}; for a power of ten, write \
                 {number}e{exponent}"
            )
        })
    }

    /// Letter case does not matter in a function's name, but for these it does in books.
    fn offset_function(&self, index: usize) -> Option<String> {
        let (read, other) = match (self.kind(index), self.typed(index..index + 1)) {
            (Kind::Function(Head::Func(Func::LogIntegral)), "Li") => ("li(…)", "li(…) - li(2)"),
            (Kind::Function(Head::Func(Func::SinIntegral)), "si") => ("Si(…)", "Si(…) - pi/2"),
            _ => return None,
        };
        Some(format!(
            "`{}` is read as {read}; for the offset function, write {other}",
            self.typed(index..index + 1)
        ))
    }

    /// The number of an exercise: `2. sin(x)` and `(a) sin(x)`.
    fn label(&self, index: usize) -> Option<String> {
        let end = match (self.kind(0), self.kind(1), self.kind(2)) {
            _ if index > 0 => return None,
            (Kind::Number(_), ..) if self.typed(0..1).ends_with('.') => 1,
            (Kind::Open(b'('), Kind::Number(_) | Kind::Symbol(_), Kind::Close(_)) => 3,
            _ => return None,
        };
        let label = self.typed(0..end);
        (self.kind(end).starts_operand() && !self.touches_next(end - 1)).then(|| {
            format!("`{label}` is read as a factor, {label}*…; if it numbers the problem, leave it out")
        })
    }
}

/// Lower-case letters that are parameters here, and constants in books.
fn parameter_or_constant(expr: &Expr, var: &str) -> Option<String> {
    let has = |name: &str| name != var && expr.contains(&Expr::symbol(name));
    let is_in_exponent = |name: &&str| {
        has(name)
            && expr.any(&mut |part| {
                matches!(part.node(), Node::Power(base, exponent)
                    if base.is_constant(Constant::E) && exponent.contains(&Expr::symbol(name)))
            })
    };
    if let Some(name) = ["i", "j"].into_iter().find(is_in_exponent)
        && !expr.holds_i()
    {
        return Some(format!(
            "`{name}` is read as a parameter, such as {name}_0; for the imaginary unit, write I"
        ));
    }
    // Among its neighbours in the alphabet, e is one more coefficient.
    (has("e") && !["b", "c", "d", "f"].into_iter().any(has)).then(|| PARAMETER_E.into())
}

/// Whether a word stands next to a `*`. Whoever writes one star would have written the others.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Neighbour {
    Star,
    Other,
}

/// The warning for a word that has been split into these pieces, if it could well be one name.
///
/// Most such words are meant as products, like `ax` and `xsin(x)`, and a warning for each would be noise.
pub(crate) fn split_word(
    word: &str,
    pieces: &[Token],
    dialect: Dialect,
    var: &str,
    neighbour: Neighbour,
) -> Option<String> {
    let typed = |piece: &Token| &word[piece.span.start - pieces[0].span.start..][..piece.span.len()];
    let product = pieces.iter().map(typed).collect::<Vec<_>>().join("*");

    // Several parameters before a function, or any before `sqrt`, may be the name of another function.
    if let [letters @ .., Token { kind: Kind::Function(_), .. }] = pieces {
        let is_parameter = |piece: &Token| matches!(&piece.kind, Kind::Symbol(name) if name != var);
        if letters.iter().all(is_parameter) && (letters.len() > 1 || word.ends_with("sqrt")) {
            return Some(format!(
                "`{word}(…)` is read as {product}(…); if it is a function of its own, write its formula"
            ));
        }
        return None;
    }

    let is_letter = |piece: &Token| piece.span.len() == 1 && !matches!(piece.kind, Kind::Number(_));
    if !pieces.iter().all(is_letter) {
        return None;
    }
    let from_variable = &word[word.find(var)?..];
    // People put coefficients first, and other coordinates after: `ax` and `xy`, but not `xc`.
    let has_subscript =
        !from_variable.bytes().is_sorted() || from_variable.bytes().any(|letter| letter.is_ascii_uppercase());
    let is_pronounceable = matches!(word.as_bytes(), [_, b'a' | b'e' | b'i' | b'o' | b'u', _]);
    let looks_like_a_name = names::constant(word).is_none()
        && (has_subscript || is_pronounceable || neighbour == Neighbour::Star);
    // Wolfram's own reader takes every word for one name.
    if looks_like_a_name || dialect == Dialect::Wolfram {
        return Some(format!(
            "`{word}` is read as the product {product}; for one name, write Symbol('{word}')"
        ));
    }
    None
}
