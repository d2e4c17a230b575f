//! Forms of logarithms, inverse functions and elliptic integrals that differ by local constants, and the
//! sums of periodic jumps. The repair of an answer on the real line chooses among them.

mod elliptic;
mod sums;

use saturint_algebra::{Coef, Expr, Func};
use saturint_analysis::line::Line;
pub use sums::running_sum;

pub fn has_forms(func: Func) -> bool {
    matches!(func, Func::Log | Func::CosIntegral | Func::CoshIntegral | Func::ArcCosh)
        || matches!(func, Func::ArcTan | Func::ArcCot | Func::ArcTanh | Func::ArcCoth)
        || matches!(func, Func::EllipticF | Func::EllipticE | Func::EllipticPi)
}

pub struct Form {
    pub expr: Expr,
    /// Whether it is right only for one sign of a root, which a survey of the cells has to confirm.
    pub rests_on_signs: bool,
}

impl Form {
    fn general(expr: Expr) -> Form {
        Form { expr, rests_on_signs: false }
    }

    fn by_signs(expr: Expr) -> Form {
        Form { expr, rests_on_signs: true }
    }
}

/// The forms of a call, those that read best first.
pub fn forms(line: &Line, func: Func, arguments: &[Expr]) -> Vec<Form> {
    let [z] = arguments else { return elliptic::forms(line, func, arguments) };
    let log_abs = |u: Expr| u.apply(Func::Abs).apply(Func::Log);
    let z = &if matches!(func, Func::ArcCot | Func::ArcCoth) { z.recip() } else { z.clone() };
    let negative = z.distribute(&Expr::int(-1));
    match func {
        Func::ArcTan | Func::ArcCot => {
            let (above, below) = line.sides(z);
            let size = Coef::from(&(above.powi(2) + below.powi(2))).to_factored_expr().sqrt();
            let angles = [(above / &size).apply(Func::ArcSin), (below / &size).apply(Func::ArcCos)];
            let angles = angles.into_iter().flat_map(|angle| [-&angle, angle]);
            let own = [z.apply(Func::ArcTan)].into_iter().chain(line.arctangents(z));
            let halved = line.halved_arctangents(z).into_iter().map(Form::general);
            own.map(Form::general).chain(angles.map(Form::by_signs)).chain(halved).collect()
        }
        Func::ArcTanh | Func::ArcCoth => {
            let (above, below) = line.sides(z);
            let plain = [z.apply(Func::ArcTanh), z.apply(Func::ArcCoth), z.recip().apply(Func::ArcTanh)];
            let is_unit = !Coef::from(&(below.powi(2) - above.powi(2))).contains(&line.var);
            let quotient = || log_abs((&below + &above) / (&below - &above)) * Expr::ratio(1, 2);
            let logarithm = if is_unit { log_abs(&below + &above) } else { quotient() };
            let forms = plain.into_iter().chain([logarithm]).chain(line.hyperbolic_arctangents(z).skip(1));
            forms.map(Form::general).collect()
        }
        Func::ArcCosh => {
            let root = (z - Expr::one()).sqrt() * (z + Expr::one()).sqrt();
            vec![Form::by_signs(negative.apply(func)), Form::general(log_abs(z + root))]
        }
        Func::EllipticE => Vec::new(),
        _ => [negative, z.apply(Func::Abs)].map(|z| Form::general(z.apply(func))).into(),
    }
}
