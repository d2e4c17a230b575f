//! The spellings of functions, constants and Greek letters.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use saturint_algebra::{Constant, Func};

use crate::shorthands::Shorthand;

/// Something that takes arguments: a function, or a notation for another expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    Func(Func),
    Sqrt,
    Cbrt,
    Root,
    Exp,
    LogBase(i64),
    Plus,
    Times,
    Power,
    Quotient,
    Identity,
    If,
    Shorthand(Shorthand),
}

impl Head {
    /// Whether this may be applied without brackets, as in `sin x`.
    pub fn is_elementary(self) -> bool {
        match self {
            Head::Func(func) => func.is_elementary(),
            _ => matches!(self, Head::Sqrt | Head::Cbrt | Head::Exp | Head::LogBase(_)),
        }
    }

    /// The head with exactly this name in Wolfram syntax.
    pub fn from_wolfram(name: &str) -> Option<Head> {
        Some(match name {
            "Sqrt" => Head::Sqrt,
            "Exp" => Head::Exp,
            "Plus" => Head::Plus,
            "Times" => Head::Times,
            "Power" => Head::Power,
            "Rational" => Head::Quotient,
            "HurwitzZeta" => Head::Func(Func::Zeta),
            _ => Head::Func(Func::from_name(name)?),
        })
    }

    /// The known function whose name is one slip of the hand away.
    pub fn nearest(word: &str) -> Option<&'static str> {
        const SHORTEST: usize = 4;
        let others = OTHERS.iter().flat_map(|(_, names)| names.split(' '));
        let mut known = Func::ALL.iter().map(|func| func.infix_name()).chain(others);
        let lower = Some(word.to_lowercase()).filter(|word| word.len() >= SHORTEST)?;
        known.find(|name| name.len() >= SHORTEST && strsim::osa_distance(&name.to_lowercase(), &lower) == 1)
    }

    /// The head with this name in any syntax, whatever its letter case and the underscores between words.
    pub fn from_any(name: &str) -> Option<Head> {
        static HEADS: OnceLock<FxHashMap<Folded, Head>> = OnceLock::new();
        // After one or two letters an underscore starts a subscript: `c_i` is not Ci.
        if name.len() < 2 || name.bytes().take(3).any(|byte| byte == b'_') {
            return None;
        }
        let heads = HEADS.get_or_init(|| {
            let printed = Func::ALL.iter().flat_map(|&func| {
                [func.name(), func.infix_name(), func.sympy_name()]
                    .into_iter()
                    .chain(func.aliases().iter().copied())
                    .map(move |name| (name, Head::Func(func)))
            });
            let others = OTHERS.iter().flat_map(|(head, names)| names.split(' ').map(|name| (name, *head)));
            printed.chain(others).filter_map(|(name, head)| Some((fold(name)?, head))).collect()
        });
        heads.get(&fold(name)?).copied()
    }
}

type Folded = [u8; 24];

fn fold(name: &str) -> Option<Folded> {
    let mut folded = Folded::default();
    for (index, byte) in name.bytes().filter(|&byte| byte != b'_').enumerate() {
        *folded.get_mut(index)? = byte.to_ascii_lowercase();
    }
    Some(folded)
}

/// The spellings of the notations that are no function.
const OTHERS: &[(Head, &str)] = &[
    (Head::Sqrt, "sqrt"),
    (Head::Cbrt, "cbrt cuberoot"),
    (Head::Root, "root"),
    (Head::Exp, "exp"),
    (Head::LogBase(2), "log2"),
    (Head::LogBase(10), "log10"),
    (Head::Plus, "plus"),
    (Head::Times, "times"),
    (Head::Power, "power pow"),
    (Head::Quotient, "rational"),
    (Head::Identity, "integer expand"),
    (Head::If, "if"),
    (Head::Shorthand(Shorthand::Sinc), "sinc"),
    (Head::Shorthand(Shorthand::Factorial), "factorial"),
    (Head::Shorthand(Shorthand::Binomial), "binomial binom dbinom tbinom nchoosek"),
    (Head::Shorthand(Shorthand::Angle), "atan2 arctan2"),
    (Head::Shorthand(Shorthand::Derivative), "derivative diff"),
];

pub(crate) fn wolfram_constant(name: &str) -> Option<Constant> {
    Some(match name {
        "I" => Constant::I,
        "E" => Constant::E,
        "Pi" => Constant::Pi,
        "EulerGamma" => Constant::EulerGamma,
        "Catalan" => Constant::Catalan,
        _ => return None,
    })
}

pub(crate) fn constant(name: &str) -> Option<Constant> {
    wolfram_constant(name).or(name.eq_ignore_ascii_case("pi").then_some(Constant::Pi))
}

#[rustfmt::skip]
const GREEK: [(char, &str); 39] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ϵ', "epsilon"),
    ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ϑ', "theta"), ('ι', "iota"), ('κ', "kappa"),
    ('λ', "lambda"), ('μ', "mu"), ('µ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('ρ', "rho"), ('σ', "sigma"),
    ('τ', "tau"), ('υ', "upsilon"), ('φ', "phi"), ('ϕ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"),
    ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Σ', "Sigma"),
    ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"), ('\u{2126}', "Omega"), ('ς', "sigma"),
    ('ϱ', "rho"),
];

pub(crate) fn greek_letter(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|entry| entry.0 == letter).map(|entry| entry.1)
}

pub(crate) fn is_greek(name: &str) -> bool {
    name.len() > 1 && GREEK.iter().any(|entry| entry.1 == name)
}

/// Whether this is d and then a letter, as in `dx`, `dtheta` and `dx_1`.
pub(crate) fn is_differential(word: &str) -> bool {
    let stem = word.strip_prefix('d').and_then(|name| name.split(|c: char| !c.is_ascii_alphabetic()).next());
    stem.is_some_and(|stem| stem.len() == 1 || is_greek(stem))
}

/// Whether LaTeX writes this shape of a letter with `var`, as in `\varphi`.
pub(crate) fn is_variant_shape(letter: char) -> bool {
    "εϑφςϱ".contains(letter)
}

pub(crate) fn means_integral(word: &str) -> bool {
    ["integrate", "int", "integral"].iter().any(|name| name.eq_ignore_ascii_case(word))
}
