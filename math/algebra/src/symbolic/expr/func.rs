//! The named functions, and what can be asked about them. The answers stand in `table`.

use std::ops::RangeInclusive;

use super::Expr;
pub use super::table::Func;

/// The classes of function, from the most to the least welcome in an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum FunctionClass {
    #[default]
    Elementary,
    Special,
    Hypergeometric,
    Appell,
    RootSum,
    /// An integral is left.
    Unevaluated,
}

/// An expression in the arguments of a call, if there is one for these arguments.
type OfArguments = fn(&[Expr]) -> Option<Expr>;

/// A row of the table of functions.
pub(super) struct Traits {
    pub class: FunctionClass,
    pub arity: (usize, usize),
    /// The printed names, where they are not Wolfram's.
    pub infix: Option<&'static str>,
    pub sympy: Option<&'static str>,
    /// Whether LaTeX has a command with the infix name.
    pub has_command: bool,
    /// Further spellings that are read.
    pub aliases: &'static [&'static str],
    /// The s in f(-z) = s f(z), or 0.
    pub parity: i8,
    /// The function g and the power k in f(I z) = I^k g(z), for a function with a parity.
    pub twin: Option<(Func, i64)>,
    pub inverse: Option<Func>,
    /// The powers in sin^p cos^q, and whether those are hyperbolic.
    pub wave: Option<((i64, i64), bool)>,
    /// The argument in which the derivative is known, unless that is the last.
    pub main_argument: Option<usize>,
    pub derivative: OfArguments,
    pub special_value: OfArguments,
    /// Whether the function of one argument has no value at an integer.
    pub has_pole_at: fn(i64) -> bool,
}

impl Func {
    /// How many arguments the function takes.
    pub fn arity(self) -> RangeInclusive<usize> {
        self.traits().arity.0..=self.traits().arity.1
    }

    pub fn class(self) -> FunctionClass {
        self.traits().class
    }

    pub fn infix_name(self) -> &'static str {
        self.traits().infix.unwrap_or(self.name())
    }

    pub fn sympy_name(self) -> &'static str {
        self.traits().sympy.unwrap_or(self.infix_name())
    }

    /// Whether LaTeX has a command with the infix name, as `\sin` is.
    pub fn has_latex_command(self) -> bool {
        self.traits().has_command
    }

    /// The spellings that are read besides those that are printed.
    pub fn aliases(self) -> &'static [&'static str] {
        self.traits().aliases
    }

    pub fn is_circular(self) -> bool {
        matches!(self.traits().wave, Some((_, false)))
    }

    pub fn is_hyperbolic(self) -> bool {
        matches!(self.traits().wave, Some((_, true)))
    }

    /// Circular or hyperbolic.
    pub fn is_trigonometric(self) -> bool {
        self.traits().wave.is_some()
    }

    pub fn is_inverse_trigonometric(self) -> bool {
        self.inverse().is_some_and(Func::is_trigonometric)
    }

    /// A trigonometric function, its inverse, or the logarithm.
    pub fn is_elementary(self) -> bool {
        self.inverse().is_some() || self == Func::Log
    }

    /// ArcSin for Sin, Sin for ArcSin, and so on.
    pub fn inverse(self) -> Option<Func> {
        self.traits().inverse
    }

    /// The hyperbolic function for a circular one, and the reverse.
    pub fn twin(self) -> Option<Func> {
        self.traits().twin.map(|(twin, _)| twin)
    }

    /// The powers of sine and cosine (or sinh and cosh) whose product a trigonometric function is.
    pub fn sine_cosine_powers(self) -> Option<(i64, i64)> {
        self.traits().wave.map(|(powers, _)| powers)
    }

    /// The function that is sin^p cos^q, or sinh^p cosh^q.
    pub fn from_sine_cosine_powers(powers: (i64, i64), hyperbolic: bool) -> Option<Func> {
        Func::ALL.iter().copied().find(|func| func.traits().wave == Some((powers, hyperbolic)))
    }

    /// σ in cos′ = σ sin.
    pub fn sigma(self) -> i64 {
        if self.is_hyperbolic() { 1 } else { -1 }
    }

    /// The constant c for which a trigonometric function of u is rational in exp(c u).
    pub fn exponent_unit(self) -> Expr {
        if self.is_circular() { Expr::i() } else { Expr::one() }
    }

    /// The argument in which the derivative is known: an amplitude, or else the last of `count`.
    pub fn main_argument(self, count: usize) -> usize {
        self.traits().main_argument.unwrap_or(count - 1)
    }

    pub fn is_even(self) -> bool {
        self.traits().parity > 0
    }

    pub fn is_odd(self) -> bool {
        self.traits().parity < 0
    }
}

/// A set of functions, one bit for each. It widens with the table.
#[derive(Clone, Copy, Default)]
pub(super) struct FuncSet([u64; Func::ALL.len().div_ceil(64)]);

impl FuncSet {
    pub fn insert(&mut self, func: Func) {
        self.0[func as usize / 64] |= 1 << (func as usize % 64);
    }

    pub fn include(&mut self, other: &FuncSet) {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own |= other);
    }

    pub fn contains(&self, func: Func) -> bool {
        self.0[func as usize / 64] >> (func as usize % 64) & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Func> {
        self.0.into_iter().zip(Func::ALL.chunks(64)).flat_map(|(bits, funcs)| {
            let without_first = |bits: &u64| Some(bits & bits.checked_sub(1)?);
            std::iter::successors(Some(bits), without_first)
                .map_while(|bits| funcs.get(bits.trailing_zeros() as usize).copied())
        })
    }
}
