//! Symbolic differentiation.

use super::{Expr, Func, Node};

impl Expr {
    /// The derivative, unless a function varies in an argument for which no formula is known.
    pub fn derivative(&self, var: &Expr) -> Option<Expr> {
        if self.is_free_of(var) {
            return Some(Expr::zero());
        }
        match self.node() {
            Node::Sum(terms) => {
                terms.iter().map(|t| t.derivative(var)).collect::<Option<Vec<_>>>().map(Expr::sum)
            }
            Node::Product(factors) => {
                let varying = factors.iter().enumerate().filter(|(_, factor)| factor.contains(var));
                let terms = varying.map(|(index, factor)| {
                    let mut factors = factors.clone();
                    factors[index] = factor.derivative(var)?;
                    Some(Expr::product(factors))
                });
                terms.collect::<Option<Vec<_>>>().map(Expr::sum)
            }
            Node::Power(base, exponent) if exponent.is_free_of(var) => Some(Expr::product([
                exponent.clone(),
                base.pow(&(exponent - Expr::one())),
                base.derivative(var)?,
            ])),
            // (f^g)′ = f^g (g log f)′
            Node::Power(base, exponent) => {
                let by_base = Expr::product([exponent.clone(), base.derivative(var)?, base.recip()]);
                Some(self * (by_base + base.apply(Func::Log) * exponent.derivative(var)?))
            }
            Node::Call(Func::Int, arguments) => {
                arguments.get(1).filter(|v| *v == var).map(|_| arguments[0].clone())
            }
            Node::Call(func, arguments) => {
                let index = func.main_argument(arguments.len());
                let alone = arguments.iter().enumerate().all(|(i, a)| i == index || a.is_free_of(var));
                Some(slope(*func, arguments).filter(|_| alone)? * arguments[index].derivative(var)?)
            }
            _ => Some(Expr::one()),
        }
    }
}

/// The derivative in the amplitude of an elliptic integral, and otherwise in the last argument.
fn slope(func: Func, arguments: &[Expr]) -> Option<Expr> {
    use Func::*;
    let one = Expr::one;
    let delta = |n: &Expr, phi: &Expr| one() - n * phi.apply(Sin).powi(2);
    let shifted = |order: &Expr, by: i64, z: &Expr| Expr::call(func, vec![order + Expr::int(by), z.clone()]);
    Some(match (func, arguments) {
        (_, [z]) => unary_slope(func, z)?,
        (PolyLog, [n, z]) => shifted(n, -1, z) / z,
        (ExpIntegralE, [n, z]) => -shifted(n, -1, z),
        (PolyGamma, [n, z]) => shifted(n, 1, z),
        (Gamma, [a, z]) => -z.pow(&(a - one())) * (-z).exp(),
        (EllipticF, [phi, m]) => delta(m, phi).sqrt().recip(),
        (EllipticE, [phi, m]) => delta(m, phi).sqrt(),
        (EllipticPi, [n, phi, m]) => (delta(n, phi) * delta(m, phi).sqrt()).recip(),
        (Hypergeometric2F1, [a, b, c, z]) => {
            a * b / c * Expr::call(func, vec![a + one(), b + one(), c + one(), z.clone()])
        }
        _ => return None,
    })
}

fn unary_slope(func: Func, z: &Expr) -> Option<Expr> {
    use Func::*;
    let (one, square) = (Expr::one(), z.powi(2));
    let gaussian = |exponent: Expr| Expr::int(2) * exponent.exp() / Expr::pi().sqrt();
    // arcsec z = arccos(1/z), and so on.
    let of_reciprocal = |func: Func| Some(-unary_slope(func, &z.recip())? / &square);
    Some(match func {
        Sin => z.apply(Cos),
        Cos => -z.apply(Sin),
        Tan => z.apply(Sec).powi(2),
        Cot => -z.apply(Csc).powi(2),
        Sec => z.apply(Sec) * z.apply(Tan),
        Csc => -z.apply(Csc) * z.apply(Cot),
        Sinh => z.apply(Cosh),
        Cosh => z.apply(Sinh),
        Tanh => z.apply(Sech).powi(2),
        Coth => -z.apply(Csch).powi(2),
        Sech => -z.apply(Sech) * z.apply(Tanh),
        Csch => -z.apply(Csch) * z.apply(Coth),
        ArcSin => (one - square).sqrt().recip(),
        ArcCos => -(one - square).sqrt().recip(),
        ArcTan => (one + square).recip(),
        ArcCot => -(one + square).recip(),
        ArcSinh => (one + square).sqrt().recip(),
        ArcCosh => ((z - &one).sqrt() * (z + &one).sqrt()).recip(),
        ArcTanh | ArcCoth => (one - square).recip(),
        ArcSec => of_reciprocal(ArcCos)?,
        ArcCsc => of_reciprocal(ArcSin)?,
        ArcSech => of_reciprocal(ArcCosh)?,
        ArcCsch => of_reciprocal(ArcSinh)?,
        Log => z.recip(),
        SinIntegral => z.apply(Sin) / z,
        CosIntegral => z.apply(Cos) / z,
        SinhIntegral => z.apply(Sinh) / z,
        CoshIntegral => z.apply(Cosh) / z,
        ExpIntegralEi => z.exp() / z,
        LogIntegral => z.apply(Log).recip(),
        Erf => gaussian(-square),
        Erfc => -gaussian(-square),
        Erfi => gaussian(square),
        FresnelS => (Expr::pi() * square / Expr::int(2)).apply(Sin),
        FresnelC => (Expr::pi() * square / Expr::int(2)).apply(Cos),
        Gamma => z.apply(Gamma) * unary_slope(LogGamma, z)?,
        LogGamma => Expr::call(PolyGamma, vec![Expr::zero(), z.clone()]),
        ProductLog => z.apply(ProductLog) / (z * (one + z.apply(ProductLog))),
        _ => return None,
    })
}
