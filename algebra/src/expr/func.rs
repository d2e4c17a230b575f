//! The named functions, with Wolfram's conventions.

use std::ops::RangeInclusive;

use super::Expr;

macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident $arity:expr),* $(,)?) => {
        /// A named function. Each variant is spelt as in Wolfram syntax.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Func { $($(#[$doc])* $name),* }

        impl Func {
            pub const ALL: &[Func] = &[$(Func::$name),*];

            pub fn name(self) -> &'static str {
                match self { $(Func::$name => stringify!($name)),* }
            }

            pub fn from_name(name: &str) -> Option<Func> {
                match name { $(stringify!($name) => Some(Func::$name),)* _ => None }
            }

            /// How many arguments the function takes.
            pub fn arity(self) -> RangeInclusive<usize> {
                match self { $(Func::$name => $arity),* }
            }
        }
    };
}

functions! {
    Sin 1..=1, Cos 1..=1, Tan 1..=1, Cot 1..=1, Sec 1..=1, Csc 1..=1,
    Sinh 1..=1, Cosh 1..=1, Tanh 1..=1, Coth 1..=1, Sech 1..=1, Csch 1..=1,
    ArcSin 1..=1, ArcCos 1..=1, ArcTan 1..=1, ArcCot 1..=1, ArcSec 1..=1, ArcCsc 1..=1,
    ArcSinh 1..=1, ArcCosh 1..=1, ArcTanh 1..=1, ArcCoth 1..=1, ArcSech 1..=1, ArcCsch 1..=1,
    Log 1..=1,
    SinIntegral 1..=1, CosIntegral 1..=1, SinhIntegral 1..=1, CoshIntegral 1..=1,
    ExpIntegralEi 1..=1, ExpIntegralE 2..=2, LogIntegral 1..=1,
    Erf 1..=1, Erfc 1..=1, Erfi 1..=1, FresnelS 1..=1, FresnelC 1..=1,
    /// With two arguments, the upper incomplete gamma function.
    Gamma 1..=2,
    LogGamma 1..=1, PolyGamma 2..=2, PolyLog 2..=2, ProductLog 1..=1,
    EllipticK 1..=1, EllipticF 2..=2, EllipticE 1..=2, EllipticPi 3..=3,
    Hypergeometric2F1 4..=4, HypergeometricPFQ 3..=3, AppellF1 6..=6,
    /// `RootSum[Function[t, p], Function[t, g]]`: the sum of g over the roots of p.
    RootSum 2..=2,
    Function 2..=2,
    List 0..=usize::MAX,
    /// `Int[f, x]`: an integral that is left. Rule files omit the variable.
    Int 1..=2,
    /// `Subst[g, t, v]`: g, a function of t, taken at t = v.
    Subst 3..=3,
    /// In rule files, `AnyRoot[z]` is whichever square root of z is simplest.
    AnyRoot 1..=1,
}

impl Func {
    pub fn is_circular(self) -> bool {
        self <= Func::Csc
    }

    pub fn is_hyperbolic(self) -> bool {
        (Func::Sinh..=Func::Csch).contains(&self)
    }

    /// Circular or hyperbolic.
    pub fn is_trigonometric(self) -> bool {
        self <= Func::Csch
    }

    pub fn is_inverse_trigonometric(self) -> bool {
        (Func::ArcSin..=Func::ArcCsch).contains(&self)
    }

    pub fn is_elementary(self) -> bool {
        self <= Func::Log
    }

    /// ArcSin for Sin, Sin for ArcSin, and so on.
    pub fn inverse(self) -> Option<Func> {
        (self <= Func::ArcCsch).then(|| Func::ALL[(self as usize + 12) % 24])
    }

    /// The hyperbolic function for a circular one, and the reverse.
    pub fn twin(self) -> Option<Func> {
        use Func::*;
        Some(match self {
            SinIntegral => SinhIntegral,
            SinhIntegral => SinIntegral,
            CosIntegral => CoshIntegral,
            CoshIntegral => CosIntegral,
            Erf => Erfi,
            Erfi => Erf,
            _ if self <= ArcCsch => Func::ALL[self as usize / 12 * 12 + (self as usize + 6) % 12],
            _ => return None,
        })
    }

    /// The powers of sine and cosine (or sinh and cosh) whose product a trigonometric function is.
    pub fn sine_cosine_powers(self) -> Option<(i64, i64)> {
        self.is_trigonometric()
            .then(|| [(1, 0), (0, 1), (1, -1), (-1, 1), (0, -1), (-1, 0)][self as usize % 6])
    }

    /// The function that is sin^p cos^q, or sinh^p cosh^q.
    pub fn from_sine_cosine_powers(powers: (i64, i64), hyperbolic: bool) -> Option<Func> {
        let family = if hyperbolic { &Func::ALL[6..12] } else { &Func::ALL[..6] };
        family.iter().copied().find(|func| func.sine_cosine_powers() == Some(powers))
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
        match self {
            Func::EllipticF | Func::EllipticE => 0,
            Func::EllipticPi => 1,
            _ => count - 1,
        }
    }

    pub fn is_even(self) -> bool {
        matches!(self, Func::Cos | Func::Sec | Func::Cosh | Func::Sech)
    }

    pub fn is_odd(self) -> bool {
        use Func::*;
        (self.is_trigonometric() && !self.is_even())
            || matches!(self, ArcSin | ArcTan | ArcCot | ArcCsc | ArcSinh | ArcTanh | ArcCoth | ArcCsch)
            || matches!(self, SinIntegral | SinhIntegral | Erf | Erfi | FresnelS | FresnelC)
    }
}
