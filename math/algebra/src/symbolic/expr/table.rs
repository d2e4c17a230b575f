//! The table of functions, with Wolfram's conventions.
//!
//! A row holds all that the algebra, the reader and the printer know of a function. Its numerical
//! value is in the numeric crate. The order of the rows is the order of calls in a sum or a product.

use Func::*;

use super::families::{bessel, gamma, neighbours, polynomial, zeta};
use super::func::{FunctionClass, Traits};
use super::{Constant, Expr, condition};
use crate::Assumptions;

macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident { $($fields:tt)* })*) => {
        /// A named function. Each variant is spelt as in Wolfram syntax.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Func { $($(#[$doc])* $name),* }

        static TRAITS: [Traits; Func::ALL.len()] = [$(Traits { $($fields)* }),*];

        impl Func {
            pub const ALL: &[Func] = &[$(Func::$name),*];

            pub fn name(self) -> &'static str {
                match self { $(Func::$name => stringify!($name)),* }
            }

            pub fn from_name(name: &str) -> Option<Func> {
                match name { $(stringify!($name) => Some(Func::$name),)* _ => None }
            }

            #[inline]
            pub(super) fn traits(self) -> &'static Traits {
                &TRAITS[self as usize]
            }
        }
    };
}

/// A formula in the arguments, for each form that they may have.
macro_rules! of {
    ($($arguments:pat $(if $guard:expr)? => $value:expr),+) => {
        |arguments| match arguments {
            $($arguments $(if $guard)? => Some($value),)+
            _ => None,
        }
    };
}

/// The value of a call that the signs of its arguments decide.
macro_rules! by_signs {
    ($func:ident) => {
        |arguments| Assumptions::NONE.simplify_call($func, arguments)
    };
}

functions! {
    Sin { derivative: of!([z] => z.apply(Cos)), has_command: true, ..circular("sin", (1, 0), Sinh, ArcSin) }
    Cos { derivative: of!([z] => -z.apply(Sin)), has_command: true, ..circular("cos", (0, 1), Cosh, ArcCos) }
    Tan {
        derivative: of!([z] => z.apply(Sec).powi(2)), has_command: true, aliases: &["tg"],
        ..circular("tan", (1, -1), Tanh, ArcTan)
    }
    Cot {
        derivative: of!([z] => -z.apply(Csc).powi(2)), has_command: true, aliases: &["ctg", "cotan", "cotg"],
        ..circular("cot", (-1, 1), Coth, ArcCot)
    }
    Sec {
        derivative: of!([z] => z.apply(Sec) * z.apply(Tan)), has_command: true,
        ..circular("sec", (0, -1), Sech, ArcSec)
    }
    Csc {
        derivative: of!([z] => -z.apply(Csc) * z.apply(Cot)), has_command: true, aliases: &["cosec"],
        ..circular("csc", (-1, 0), Csch, ArcCsc)
    }

    Sinh { derivative: of!([z] => z.apply(Cosh)), has_command: true, ..hyperbolic("sinh", (1, 0), Sin, ArcSinh) }
    Cosh { derivative: of!([z] => z.apply(Sinh)), has_command: true, ..hyperbolic("cosh", (0, 1), Cos, ArcCosh) }
    Tanh {
        derivative: of!([z] => z.apply(Sech).powi(2)), has_command: true,
        ..hyperbolic("tanh", (1, -1), Tan, ArcTanh)
    }
    Coth {
        derivative: of!([z] => -z.apply(Csch).powi(2)), has_command: true,
        ..hyperbolic("coth", (-1, 1), Cot, ArcCoth)
    }
    Sech { derivative: of!([z] => -z.apply(Sech) * z.apply(Tanh)), ..hyperbolic("sech", (0, -1), Sec, ArcSech) }
    Csch {
        derivative: of!([z] => -z.apply(Csch) * z.apply(Coth)), aliases: &["cosech"],
        ..hyperbolic("csch", (-1, 0), Csc, ArcCsch)
    }

    ArcSin {
        derivative: of!([z] => (one() - z.powi(2)).sqrt().recip()), has_command: true,
        parity: -1, twin: Some((ArcSinh, 1)), ..inverse(Sin, "arcsin", "asin")
    }
    ArcCos {
        derivative: of!([z] => -(one() - z.powi(2)).sqrt().recip()), has_command: true,
        special_value: of!([z] if z.is_one() => Expr::zero()),
        twin: Some((ArcCosh, 0)), ..inverse(Cos, "arccos", "acos")
    }
    ArcTan {
        derivative: of!([z] => (one() + z.powi(2)).recip()), has_command: true, aliases: &["arctg"],
        parity: -1, twin: Some((ArcTanh, 1)), ..inverse(Tan, "arctan", "atan")
    }
    ArcCot {
        derivative: of!([z] => -(one() + z.powi(2)).recip()), aliases: &["arcctg", "arccotan"],
        special_value: of!([z] if z.is_zero() => Expr::pi() * Expr::ratio(1, 2)),
        parity: -1, twin: Some((ArcCoth, -1)), ..inverse(Cot, "arccot", "acot")
    }
    ArcSec {
        derivative: |z| at_reciprocal(ArcCos, z), has_pole_at: |z| z == 0,
        twin: Some((ArcSech, 0)), ..inverse(Sec, "arcsec", "asec")
    }
    ArcCsc {
        derivative: |z| at_reciprocal(ArcSin, z), has_pole_at: |z| z == 0, aliases: &["arccosec"],
        parity: -1, twin: Some((ArcCsch, -1)), ..inverse(Csc, "arccsc", "acsc")
    }

    ArcSinh {
        derivative: of!([z] => (one() + z.powi(2)).sqrt().recip()), aliases: &["arsinh", "argsinh"],
        parity: -1, twin: Some((ArcSin, 1)), ..inverse(Sinh, "arcsinh", "asinh")
    }
    ArcCosh {
        derivative: of!([z] => ((z - one()).sqrt() * (z + one()).sqrt()).recip()),
        special_value: of!([z] if z.is_one() => Expr::zero()), aliases: &["arcosh", "argcosh"],
        twin: Some((ArcCos, 0)), ..inverse(Cosh, "arccosh", "acosh")
    }
    ArcTanh {
        derivative: of!([z] => (one() - z.powi(2)).recip()), has_pole_at: |z| z == 1,
        aliases: &["artanh", "argtanh"],
        parity: -1, twin: Some((ArcTan, 1)), ..inverse(Tanh, "arctanh", "atanh")
    }
    ArcCoth {
        derivative: of!([z] => (one() - z.powi(2)).recip()), has_pole_at: |z| z == 1, aliases: &["arcoth"],
        special_value: of!([z] if z.is_zero() => Expr::i() * Expr::pi() * Expr::ratio(1, 2)),
        parity: -1, twin: Some((ArcCot, -1)), ..inverse(Coth, "arccoth", "acoth")
    }
    ArcSech {
        derivative: |z| at_reciprocal(ArcCosh, z), has_pole_at: |z| z == 0, aliases: &["arsech"],
        twin: Some((ArcSec, 0)), ..inverse(Sech, "arcsech", "asech")
    }
    ArcCsch {
        derivative: |z| at_reciprocal(ArcSinh, z), has_pole_at: |z| z == 0, aliases: &["arcsch"],
        parity: -1, twin: Some((ArcCsc, -1)), ..inverse(Csch, "arccsch", "acsch")
    }

    Log {
        derivative: of!([z] => z.recip()), has_pole_at: |z| z == 0, has_command: true, aliases: &["ln"],
        special_value: of!(
            [z] if z.is_one() => Expr::zero(),
            [z] if z.base().is_constant(Constant::E) && z.exponent().as_number().is_some() => z.exponent().clone()
        ),
        ..elementary("log")
    }

    // From Abs to Piecewise, the derivative is that for a real argument, between the steps.
    Abs { derivative: of!([z] => z.apply(Sign)), special_value: by_signs!(Abs), parity: 1, sympy: Some("Abs"), aliases: &["fabs"], ..elementary("abs") }
    Sign { special_value: by_signs!(Sign), parity: -1, aliases: &["sgn", "signum"], ..stairs("sign") }
    Floor { special_value: by_signs!(Floor), ..stairs("floor") }
    Ceiling { special_value: by_signs!(Ceiling), aliases: &["ceil"], ..stairs("ceiling") }
    /// It is 1 at 0.
    UnitStep { special_value: by_signs!(UnitStep), ..stairs("UnitStep") }
    /// It is 1/2 at 0.
    HeavisideTheta { special_value: by_signs!(HeavisideTheta), ..stairs("Heaviside") }
    DiracDelta { special_value: by_signs!(DiracDelta), parity: 1, aliases: &["dirac"], ..stairs("DiracDelta") }
    Mod {
        derivative: |_| Some(one()), main_argument: Some(0), special_value: by_signs!(Mod),
        arity: (2, 2), sympy: Some("Mod"), ..elementary("mod")
    }
    Min { special_value: by_signs!(Min), arity: (2, usize::MAX), has_command: true, sympy: Some("Min"), ..elementary("min") }
    Max { special_value: by_signs!(Max), arity: (2, usize::MAX), has_command: true, sympy: Some("Max"), ..elementary("max") }
    /// The real root.
    Surd {
        derivative: of!([z, n] => Expr::call(Surd, vec![z.clone(), n.clone()]) / (n * z)), main_argument: Some(0), special_value: by_signs!(Surd),
        arity: (2, 2), sympy: Some("real_root"), ..elementary("surd")
    }
    /// Values and their conditions in turn, and then the value where none holds.
    Piecewise { special_value: condition::reachable_pieces, arity: (1, usize::MAX), ..elementary("Piecewise") }
    Re { special_value: by_signs!(Re), sympy: Some("re"), ..elementary("Re") }
    Im { special_value: by_signs!(Im), sympy: Some("im"), ..elementary("Im") }

    Less { special_value: by_signs!(Less), ..logical(2, 2) }
    LessEqual { special_value: by_signs!(LessEqual), ..logical(2, 2) }
    Greater { special_value: by_signs!(Greater), ..logical(2, 2) }
    GreaterEqual { special_value: by_signs!(GreaterEqual), ..logical(2, 2) }
    Equal { special_value: by_signs!(Equal), sympy: Some("Eq"), ..logical(2, 2) }
    Unequal { special_value: by_signs!(Unequal), sympy: Some("Ne"), ..logical(2, 2) }
    And { special_value: |parts| condition::join(And, parts), ..logical(0, usize::MAX) }
    Or { special_value: |parts| condition::join(Or, parts), ..logical(0, usize::MAX) }
    Not { special_value: condition::negate, ..logical(1, 1) }
    Element { special_value: by_signs!(Element), sympy: Some("Contains"), ..logical(2, 2) }
    Reals { ..logical(0, 0) }
    Integers { ..logical(0, 0) }

    SinIntegral {
        derivative: of!([z] => z.apply(Sin) / z), aliases: &["expintegral_si"],
        infix: Some("Si"), parity: -1, twin: Some((SinhIntegral, 1)), ..special(1)
    }
    CosIntegral {
        derivative: of!([z] => z.apply(Cos) / z), has_pole_at: |z| z == 0, aliases: &["expintegral_ci"],
        infix: Some("Ci"), twin: Some((CoshIntegral, 0)), ..special(1)
    }
    SinhIntegral {
        derivative: of!([z] => z.apply(Sinh) / z), aliases: &["expintegral_shi"],
        infix: Some("Shi"), parity: -1, twin: Some((SinIntegral, 1)), ..special(1)
    }
    CoshIntegral {
        derivative: of!([z] => z.apply(Cosh) / z), has_pole_at: |z| z == 0, aliases: &["expintegral_chi"],
        infix: Some("Chi"), twin: Some((CosIntegral, 0)), ..special(1)
    }
    ExpIntegralEi {
        derivative: of!([z] => z.exp() / z), has_pole_at: |z| z == 0, infix: Some("Ei"),
        special_value: |z| z[0].as_unary().filter(|call| call.0 == Log).map(|(_, z)| z.apply(LogIntegral)),
        ..special(1)
    }
    ExpIntegralE {
        derivative: of!([n, z] => -Expr::call(ExpIntegralE, vec![n - one(), z.clone()])),
        special_value: of!([n, z] if n.is_zero() => (-z).exp() / z), sympy: Some("expint"), ..special(2)
    }
    LogIntegral {
        derivative: of!([z] => z.apply(Log).recip()), has_pole_at: |z| z == 1, aliases: &["expintegral_li"],
        infix: Some("li"), ..special(1)
    }

    Erf {
        derivative: of!([z] => gaussian(-z.powi(2))),
        infix: Some("erf"), parity: -1, twin: Some((Erfi, 1)), ..special(1)
    }
    Erfc { derivative: of!([z] => -gaussian(-z.powi(2))), infix: Some("erfc"), ..special(1) }
    Erfi {
        derivative: of!([z] => gaussian(z.powi(2))),
        infix: Some("erfi"), parity: -1, twin: Some((Erf, 1)), ..special(1)
    }
    FresnelS {
        derivative: of!([z] => (Expr::pi() * z.powi(2) / Expr::int(2)).apply(Sin)),
        sympy: Some("fresnels"), parity: -1, ..special(1)
    }
    FresnelC {
        derivative: of!([z] => (Expr::pi() * z.powi(2) / Expr::int(2)).apply(Cos)),
        sympy: Some("fresnelc"), parity: -1, ..special(1)
    }

    /// With two arguments, the upper incomplete gamma function.
    Gamma {
        derivative: of!(
            [z] => z.apply(Gamma) * Expr::call(PolyGamma, vec![Expr::zero(), z.clone()]),
            [a, z] => -z.pow(&(a - one())) * (-z).exp()
        ),
        special_value: gamma, has_pole_at: |z| z <= 0, has_command: true,
        arity: (1, 2), sympy: Some("gamma"), aliases: &["uppergamma", "gamma_incomplete"], ..special(1)
    }
    LogGamma {
        derivative: of!([z] => Expr::call(PolyGamma, vec![Expr::zero(), z.clone()])),
        has_pole_at: |z| z <= 0, sympy: Some("loggamma"), aliases: &["gammaln", "lgamma", "lngamma"], ..special(1)
    }
    PolyGamma {
        derivative: of!([n, z] => Expr::call(PolyGamma, vec![n + one(), z.clone()])),
        sympy: Some("polygamma"), ..special(2)
    }
    PolyLog {
        derivative: of!([n, z] => Expr::call(PolyLog, vec![n - one(), z.clone()]) / z),
        special_value: of!(
            [n, z] if n.is_one() => -(one() - z).apply(Log),
            [n, z] if n.is_zero() => z / (one() - z)
        ),
        sympy: Some("polylog"), ..special(2)
    }
    ProductLog {
        derivative: of!([z] => z.apply(ProductLog) / (z * (one() + z.apply(ProductLog)))),
        sympy: Some("LambertW"), ..special(1)
    }

    EllipticK {
        derivative: of!([m] => (m.apply(EllipticE) / (one() - m) - m.apply(EllipticK)) / (Expr::int(2) * m)),
        has_pole_at: |m| m == 1, sympy: Some("elliptic_k"), aliases: &["elliptic_kc"], ..special(1)
    }
    EllipticF {
        derivative: of!([phi, m] => delta(m, phi).sqrt().recip()), main_argument: Some(0),
        sympy: Some("elliptic_f"), ..special(2)
    }
    EllipticE {
        derivative: of!(
            [m] => (m.apply(EllipticE) - m.apply(EllipticK)) / (Expr::int(2) * m),
            [phi, m] => delta(m, phi).sqrt()
        ),
        main_argument: Some(0),
        arity: (1, 2), sympy: Some("elliptic_e"), aliases: &["elliptic_ec"], ..special(2)
    }
    EllipticPi {
        derivative: of!([n, phi, m] => (delta(n, phi) * delta(m, phi).sqrt()).recip()), main_argument: Some(1),
        sympy: Some("elliptic_pi"), ..special(3)
    }

    /// With two arguments, Hurwitz's, which Wolfram calls `HurwitzZeta`.
    Zeta {
        derivative: of!([s, a] => -s * Expr::call(Zeta, vec![s + one(), a.clone()])),
        special_value: zeta, has_pole_at: |s| s == 1, arity: (1, 2), sympy: Some("zeta"),
        aliases: &["HurwitzZeta"], ..special(1)
    }
    BesselJ {
        derivative: |z| neighbours(BesselJ, z, [1, -1]), special_value: |z| bessel(BesselJ, z),
        sympy: Some("besselj"), ..special(2)
    }
    BesselY {
        derivative: |z| neighbours(BesselY, z, [1, -1]), special_value: |z| bessel(BesselY, z),
        sympy: Some("bessely"), ..special(2)
    }
    BesselI {
        derivative: |z| neighbours(BesselI, z, [1, 1]), special_value: |z| bessel(BesselI, z),
        sympy: Some("besseli"), ..special(2)
    }
    BesselK {
        derivative: |z| neighbours(BesselK, z, [-1, -1]), special_value: |z| bessel(BesselK, z),
        sympy: Some("besselk"), ..special(2)
    }
    AiryAi { derivative: of!([z] => z.apply(AiryAiPrime)), sympy: Some("airyai"), aliases: &["Ai"], ..special(1) }
    AiryBi { derivative: of!([z] => z.apply(AiryBiPrime)), sympy: Some("airybi"), aliases: &["Bi"], ..special(1) }
    AiryAiPrime {
        derivative: of!([z] => z * z.apply(AiryAi)), sympy: Some("airyaiprime"), aliases: &["airy_dai"], ..special(1)
    }
    AiryBiPrime {
        derivative: of!([z] => z * z.apply(AiryBi)), sympy: Some("airybiprime"), aliases: &["airy_dbi"], ..special(1)
    }
    LegendreP {
        derivative: of!([n, z] => Expr::call(GegenbauerC, vec![n - one(), Expr::ratio(3, 2), z.clone()])),
        special_value: |z| polynomial(LegendreP, z), sympy: Some("legendre"), ..special(2)
    }
    ChebyshevT {
        derivative: of!([n, z] => n * Expr::call(ChebyshevU, vec![n - one(), z.clone()])),
        special_value: |z| polynomial(ChebyshevT, z), sympy: Some("chebyshevt"), ..special(2)
    }
    ChebyshevU {
        derivative: of!([n, z] => Expr::int(2) * Expr::call(GegenbauerC, vec![n - one(), Expr::int(2), z.clone()])),
        special_value: |z| polynomial(ChebyshevU, z), sympy: Some("chebyshevu"), ..special(2)
    }
    HermiteH {
        derivative: of!([n, z] => Expr::int(2) * n * Expr::call(HermiteH, vec![n - one(), z.clone()])),
        special_value: |z| polynomial(HermiteH, z), sympy: Some("hermite"), ..special(2)
    }
    LaguerreL {
        derivative: of!(
            [n, z] => -Expr::call(LaguerreL, vec![n - one(), one(), z.clone()]),
            [n, a, z] => -Expr::call(LaguerreL, vec![n - one(), a + one(), z.clone()])
        ),
        special_value: |z| polynomial(LaguerreL, z), arity: (2, 3),
        sympy: Some("laguerre"), aliases: &["assoc_laguerre", "gen_laguerre"], ..special(2)
    }
    GegenbauerC {
        derivative: of!([n, a, z] => Expr::int(2) * a * Expr::call(GegenbauerC, vec![n - one(), a + one(), z.clone()])),
        special_value: |z| polynomial(GegenbauerC, z), sympy: Some("gegenbauer"), aliases: &["ultraspherical"], ..special(3)
    }
    JacobiP {
        derivative: of!([n, a, b, z] => {
            (n + a + b + one()) / Expr::int(2) * Expr::call(JacobiP, vec![n - one(), a + one(), b + one(), z.clone()])
        }),
        special_value: |z| polynomial(JacobiP, z), sympy: Some("jacobi"), ..special(4)
    }

    Hypergeometric2F1 {
        derivative: of!([a, b, c, z] => {
            a * b / c * Expr::call(Hypergeometric2F1, vec![a + one(), b + one(), c + one(), z.clone()])
        }),
        special_value: of!([.., z] if z.is_zero() => one()),
        class: FunctionClass::Hypergeometric, aliases: &["hyp2f1"], ..special(4)
    }
    HypergeometricPFQ {
        special_value: of!([upper, lower, z] if (upper.children().count(), lower.children().count()) == (2, 1) => {
            Expr::call(Hypergeometric2F1, upper.children().chain(lower.children()).chain([z]).cloned().collect())
        }),
        class: FunctionClass::Hypergeometric, sympy: Some("hyper"), aliases: &["hypergeometric"], ..special(3)
    }
    AppellF1 { class: FunctionClass::Appell, sympy: Some("appellf1"), ..special(6) }

    /// `Undefined[f, n, z]` is the n-th derivative of the undefined function f, at z.
    Undefined { derivative: of!([f, n, z] => Expr::call(Undefined, vec![f.clone(), n + one(), z.clone()])), ..special(3) }

    /// `RootSum[Function[t, p], Function[t, g]]`: the sum of g over the roots of p.
    RootSum { class: FunctionClass::RootSum, ..special(2) }
    Function { sympy: Some("Lambda"), ..special(2) }
    List { arity: (0, usize::MAX), ..special(0) }
    /// `Int[f, x]`: an integral that is left. Rule files omit the variable.
    Int {
        class: FunctionClass::Unevaluated, arity: (1, 2), sympy: Some("Integral"), aliases: &["integrate"],
        ..special(2)
    }
    /// `Subst[g, t, v]`: g, a function of t, taken at t = v.
    Subst { sympy: Some("Subs"), ..special(3) }
    /// In rule files, `AnyRoot[z]` is whichever square root of z is simplest.
    AnyRoot { ..special(1) }
}

/// A special function with this many arguments, of which nothing more is known.
const fn special(arguments: usize) -> Traits {
    Traits {
        class: FunctionClass::Special,
        arity: (arguments, arguments),
        infix: None,
        sympy: None,
        has_command: false,
        aliases: &[],
        parity: 0,
        twin: None,
        inverse: None,
        wave: None,
        main_argument: None,
        derivative: |_| None,
        special_value: |_| None,
        has_pole_at: |_| false,
    }
}

const fn elementary(name: &'static str) -> Traits {
    Traits { class: FunctionClass::Elementary, infix: Some(name), ..special(1) }
}

/// A function that is constant between its steps.
const fn stairs(name: &'static str) -> Traits {
    Traits { derivative: |_| Some(Expr::zero()), ..elementary(name) }
}

const fn logical(least: usize, most: usize) -> Traits {
    Traits { class: FunctionClass::Elementary, arity: (least, most), ..special(0) }
}

/// sin^p cos^q. Its symmetries are those of the sine, to the power p.
const fn circular(name: &'static str, (p, q): (i64, i64), twin: Func, inverse: Func) -> Traits {
    Traits {
        parity: if p == 0 { 1 } else { -1 },
        twin: Some((twin, p)),
        inverse: Some(inverse),
        wave: Some(((p, q), false)),
        ..elementary(name)
    }
}

const fn hyperbolic(name: &'static str, powers: (i64, i64), twin: Func, inverse: Func) -> Traits {
    Traits { wave: Some((powers, true)), ..circular(name, powers, twin, inverse) }
}

const fn inverse(of: Func, name: &'static str, sympy: &'static str) -> Traits {
    Traits { inverse: Some(of), sympy: Some(sympy), ..elementary(name) }
}

fn one() -> Expr {
    Expr::one()
}

/// The derivative of func(1/z), as arcsec z = arccos(1/z).
fn at_reciprocal(func: Func, arguments: &[Expr]) -> Option<Expr> {
    let z = arguments.first()?;
    Some(-(func.traits().derivative)(&[z.recip()])? / z.powi(2))
}

fn gaussian(exponent: Expr) -> Expr {
    Expr::int(2) * exponent.exp() / Expr::pi().sqrt()
}

/// 1 - m sin² φ
fn delta(m: &Expr, phi: &Expr) -> Expr {
    one() - m * phi.apply(Sin).powi(2)
}
