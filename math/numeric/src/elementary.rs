//! The elementary functions in terms of exp, log, sqrt, sin and cos.
//!
//! The logarithmic forms of the inverse functions fix their values on the cuts, as in Wolfram's.

use saturint_algebra::Func::{self, *};

use crate::dual::Dual;

pub fn apply(func: Func, z: Dual) -> Dual {
    if let Some(powers) = func.sine_cosine_powers() {
        return trigonometric(powers, func.is_hyperbolic(), z);
    }
    let (tape, u) = (z.value.tape, z.value);
    let one = tape.one();
    let of_reciprocal = |func| apply(func, z.chain(u.recip(), || -u.powi(-2)));
    match func {
        ArcSin | ArcCos => {
            let root = (one - u.powi(2)).sqrt();
            let negated = tape.i() * (tape.i() * u + root).log();
            match func {
                ArcSin => z.chain(-negated, || root.recip()),
                _ => z.chain(tape.pi() * tape.half() + negated, || -root.recip()),
            }
        }
        ArcTan => {
            let turned = tape.i() * u;
            let value = tape.i() * tape.half() * ((one - turned).log() - (one + turned).log());
            z.chain(value, || (one + u.powi(2)).recip())
        }
        ArcSinh => {
            let root = (one + u.powi(2)).sqrt();
            z.chain((u + root).log(), || root.recip())
        }
        ArcCosh => {
            let root = (u - one).sqrt() * (u + one).sqrt();
            z.chain((u + root).log(), || root.recip())
        }
        ArcTanh => z.chain(tape.half() * ((one + u).log() - (one - u).log()), || (one - u.powi(2)).recip()),
        ArcCot => of_reciprocal(ArcTan),
        ArcSec => of_reciprocal(ArcCos),
        ArcCsc => of_reciprocal(ArcSin),
        ArcCoth => of_reciprocal(ArcTanh),
        ArcSech => of_reciprocal(ArcCosh),
        ArcCsch => of_reciprocal(ArcSinh),
        _ => z.chain(u.log(), || u.recip()),
    }
}

/// sin^p cos^q, or sinh^p cosh^q.
fn trigonometric((p, q): (i64, i64), is_hyperbolic: bool, z: Dual) -> Dual {
    let (sin, cos) = if is_hyperbolic { z.value.sinh_cosh() } else { z.value.sin_cos() };
    z.chain(sin.powi(p) * cos.powi(q), || {
        let (is_negative, size) = match (p, q) {
            (1, 0) => (false, cos),
            (0, 1) => (!is_hyperbolic, sin),
            (1, -1) => (false, cos.powi(-2)),
            (-1, 1) => (true, sin.powi(-2)),
            (0, -1) => (is_hyperbolic, sin * cos.powi(-2)),
            _ => (true, cos * sin.powi(-2)),
        };
        if is_negative { -size } else { size }
    })
}
