//! Forms of an elliptic integral whose path from 0 meets no branch point and no pole.

use saturint_algebra::{Coef, Expr, Func};
use saturint_analysis::line::Line;

use super::Form;

/// F, E or Π. The characteristic n of the first two is 0.
#[derive(Clone)]
struct Legendre {
    func: Func,
    n: Expr,
    amplitude: Expr,
    m: Expr,
}

fn plain(constant: Expr) -> Expr {
    Coef::from(&constant).to_factored_expr()
}

impl Legendre {
    fn call(&self) -> Expr {
        let characteristic = (self.func == Func::EllipticPi).then(|| self.n.clone());
        Expr::call(
            self.func,
            characteristic.into_iter().chain([self.amplitude.clone(), self.m.clone()]).collect(),
        )
    }

    /// sqrt(1 - m sin² φ)
    fn delta(&self) -> Expr {
        (Expr::one() - &self.m * self.amplitude.apply(Func::Sin).powi(2)).sqrt()
    }

    /// The same derivative, from an amplitude within a quarter turn of 0.
    fn reduced(&self) -> Legendre {
        Legendre { amplitude: self.amplitude.apply(Func::Tan).apply(Func::ArcTan), ..self.clone() }
    }

    /// A locally constant factor and the integral in ψ = φ - π/2, by 1 - m sin² φ = (1 - m)(1 - m′ sin² ψ).
    fn shifted(&self) -> (Expr, Legendre) {
        let image = |m: &Expr| plain(m / (m - Expr::one()));
        let amplitude = &self.amplitude - Expr::pi() * Expr::ratio(1, 2);
        let shifted = Legendre { func: self.func, n: image(&self.n), amplitude, m: image(&self.m) };
        let ratio = self.delta() / shifted.delta();
        let factor =
            if self.func == Func::EllipticE { ratio } else { (ratio * (Expr::one() - &self.n)).recip() };
        (factor, shifted)
    }

    /// For sin φ = z beyond all branch points, through the real amplitude arcsin(1/(z sqrt m)).
    fn beyond(&self, z: &Expr) -> Option<Expr> {
        let sine = (z * self.m.sqrt()).recip();
        let far = Legendre { amplitude: sine.apply(Func::ArcSin), ..self.clone() };
        Some(match self.func {
            Func::EllipticF => far.call(),
            Func::EllipticE => far.call() + (Expr::one() - sine.powi(2)).sqrt() * far.delta() / sine,
            _ => {
                let n = plain(&self.m / Some(&self.n).filter(|n| !n.is_zero())?);
                Legendre { func: Func::EllipticF, ..far.clone() }.call() - Legendre { n, ..far }.call()
            }
        })
    }

    /// Π(n) + Π(m/n) = F + artanh(p tan φ/Δ)/p for p² = (n - 1)(1 - m/n), which takes the pole into a logarithm.
    fn without_pole(&self) -> Option<Expr> {
        let other = Legendre { n: plain(&self.m / Some(&self.n).filter(|n| !n.is_zero())?), ..self.clone() };
        let p = plain((&self.n - Expr::one()) * (Expr::one() - &other.n)).sqrt();
        let above = &p * self.amplitude.apply(Func::Sin);
        let below = self.delta() * self.amplitude.apply(Func::Cos);
        let logarithm = ((&below + &above) / (below - above)).apply(Func::Abs).apply(Func::Log);
        let first = Legendre { func: Func::EllipticF, ..self.clone() };
        (!p.is_zero()).then(|| first.call() - other.call() + logarithm / (Expr::int(2) * p))
    }
}

pub(super) fn forms(line: &Line, func: Func, arguments: &[Expr]) -> Vec<Form> {
    let [characteristic @ .., amplitude, m] = arguments else { return Vec::new() };
    let n = characteristic.first().cloned().unwrap_or_else(Expr::zero);
    let given = Legendre { func, n, amplitude: amplitude.clone(), m: m.clone() };
    let mut variants = vec![(Expr::one(), given.clone())];
    if !amplitude.calls(Func::ArcSin) && amplitude.contains(&line.var) && !given.n.is_one() {
        let (factor, shifted) = given.shifted();
        variants.extend([
            (Expr::one(), given.reduced()),
            (factor.clone(), shifted.clone()),
            (factor, shifted.reduced()),
        ]);
    }
    let plain = variants.iter().skip(1).map(|(factor, integral)| factor * integral.call());
    let split = variants.iter().filter_map(|(factor, integral)| Some(factor * integral.without_pole()?));
    let mut forms = Vec::from_iter(plain.map(Form::general).chain(split.map(Form::by_signs)));
    if let Some((Func::ArcSin, z)) = amplitude.as_unary()
        && let Some(m_value) = line.constant(m).filter(|m| *m > 0.0)
        && let Some(far) = given.beyond(z)
    {
        let bound = if m_value < 1.0 { Expr::one() } else { m.recip() };
        forms.extend(
            [
                far.clone(),
                Expr::piecewise([(given.call(), z.powi(2).compared(Func::LessEqual, &bound))], far),
            ]
            .map(Form::by_signs),
        );
    }
    forms
}
