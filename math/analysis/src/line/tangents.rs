//! The forms of an inverse tangent that differ by locally constant terms, but have other poles.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Expr, Func, Rational, UPoly};

use super::Line;
use crate::zeros::InKernel;

/// What finding one form may spend.
const FORM_WORK: u64 = 50_000;

/// The multiples of sin u and cos u in a linear form.
type WaveForm = [Coef; 2];

/// The multiples of 1, cos 2u and sin 2u in twice the product of two waves.
fn product([p, q]: &WaveForm, [r, t]: &WaveForm) -> [Coef; 3] {
    [p * r + q * t, q * t - p * r, p * t + q * r]
}

fn combine(f: &[Coef; 3], a: &Coef, g: &[Coef; 3], b: &Coef) -> [Coef; 3] {
    std::array::from_fn(|k| &f[k] * a + &g[k] * b)
}

/// The factors above and below the line.
fn as_quotient(z: &Expr) -> (Expr, Expr) {
    let in_waves = z.factors().iter().map(|factor| {
        let Some((func, angle)) =
            factor.base().as_unary().filter(|_| factor.exponent().as_integer().is_some())
        else {
            return factor.clone();
        };
        let [sin, cos] = if func.is_hyperbolic() { [Func::Sinh, Func::Cosh] } else { [Func::Sin, Func::Cos] };
        let wave = |(p, q)| (angle.apply(sin).powi(p) * angle.apply(cos).powi(q)).pow(factor.exponent());
        func.sine_cosine_powers().map_or_else(|| factor.clone(), wave)
    });
    let (below, above) = Expr::product(in_waves).partition_factors(|factor| factor.exponent().has_minus());
    (above, below.recip())
}

/// A square root of either sign, with sin² + cos² = 1 and the square factors taken into account.
fn shortest_root(square: &Expr) -> Expr {
    let root = |square: Expr| {
        let (number, factors) = Coef::from(&square).factors();
        let power = |exponent: fn(i64) -> i64| {
            Expr::product(factors.iter().map(|(factor, count)| factor.to_expr().powi(exponent(*count))))
        };
        let rest = Coef::from(&(Expr::from(number) * power(|count| count % 2)));
        power(|count| count / 2) * rest.principal_power(&Rational::HALF).to_expr()
    };
    let without = |own: Func, other: Func| {
        square.replace(&mut |part| {
            let (func, angle) = part.base().as_unary()?;
            (func == own && part.exponent().as_integer() == Some(2))
                .then(|| Expr::one() - angle.apply(other).powi(2))
        })
    };
    let mut squares = vec![square.clone(), without(Func::Sin, Func::Cos), without(Func::Cos, Func::Sin)];
    squares.dedup();
    squares.into_iter().map(root).min_by_key(Expr::leaf_count).unwrap_or_else(|| square.sqrt())
}

/// A quotient of two waves.
struct Mobius {
    angle: Expr,
    above: WaveForm,
    below: WaveForm,
}

impl Mobius {
    fn of(z: &Expr, var: &Expr) -> Option<Mobius> {
        let form = InKernel::periodic(z, var)?;
        let (Func::Tan, half) = form.kernel.as_unary()? else { return None };
        let sides = [form.numerator(), form.denominator()];
        let (angle, [above, below]) = if sides.iter().all(|side| side.degree() < 2) {
            (half.clone(), sides.map(|side| [side.coef(1), side.coef(0)]))
        } else if sides.iter().all(|side| side.degree() < 3 && side.coef(2) == -side.coef(0)) {
            (half.distribute(&Expr::int(2)), sides.map(|side| [side.coef(1), side.coef(0) * Coef::int(2)]))
        } else {
            return None;
        };
        Some(Mobius { angle, above, below })
    }

    /// The shortest quotient of two sums of 1, cos 2u and sin 2u.
    fn quotient(&self, above: [Coef; 3], below: [Coef; 3]) -> Option<Expr> {
        let double = self.angle.distribute(&Expr::int(2));
        let waves = [Expr::one(), double.apply(Func::Cos), double.apply(Func::Sin)];
        let all = [above, below].concat();
        let first = all.iter().find(|coef| !coef.is_zero())?;
        let scalings = [Coef::primitive(&all).1, all.iter().map(|coef| coef / first).collect()];
        let sum = |coefs: &[Coef]| {
            Expr::sum(coefs.iter().zip(&waves).map(|(coef, wave)| coef.to_factored_expr() * wave))
        };
        let quotient = |coefs: &Vec<Coef>| {
            let sign = Coef::int(if coefs[3].has_minus() { -1 } else { 1 });
            let coefs = Vec::from_iter(coefs.iter().map(|coef| coef * &sign));
            let is_negative = coefs[..3].iter().all(|coef| coef.is_zero() || coef.has_minus());
            let above = if is_negative {
                -sum(&Vec::from_iter(coefs[..3].iter().map(|coef| -coef)))
            } else {
                sum(&coefs[..3])
            };
            above / sum(&coefs[3..])
        };
        scalings.iter().map(quotient).min_by_key(Expr::leaf_count)
    }

    /// D + i N = exp(i u)·(α + β exp(-2 i u)), and the last factor winds round 0 no more if |α| > |β|.
    fn unwound(&self, line: &Line) -> Option<Expr> {
        let ([p, q], [r, t]) = (&self.above, &self.below);
        let turn = Coef::int(line.constant(&(p * t - q * r).to_expr())?.signum() as i64);
        let above = [p * &turn, q * &turn];
        let (one, sin, cos) = (Coef::one(), [Coef::one(), Coef::zero()], [Coef::zero(), Coef::one()]);
        let real = combine(&product(&self.below, &cos), &one, &product(&above, &sin), &one);
        let imaginary = combine(&product(&above, &cos), &one, &product(&self.below, &sin), &-&one);
        let (a, b) = (real[0].clone(), imaginary[0].clone());
        let rest = self.quotient(combine(&imaginary, &a, &real, &-&b), combine(&real, &a, &imaginary, &b))?;
        Some((&self.angle + rest.apply(Func::ArcTan)).distribute(&turn.to_expr()))
    }

    /// 2 N D/(N² + D²)
    fn doubled(&self) -> Option<Expr> {
        let (one, mixed) = (Coef::one(), product(&self.above, &self.below));
        let squares =
            combine(&product(&self.above, &self.above), &one, &product(&self.below, &self.below), &one);
        self.quotient(combine(&mixed, &one, &mixed, &one), squares)
    }
}

/// Rioboo's sum of arctangents of polynomials for arctan(a/b).
fn of_polynomials(a: &UPoly, b: &UPoly, kernel: &Expr) -> Option<Expr> {
    if let Some(quotient) = a.divide(b) {
        return Some(quotient.to_expr(kernel).apply(Func::ArcTan));
    }
    if a.degree() < b.degree() {
        return of_polynomials(&-b, a, kernel);
    }
    // b d - a c = 1
    let d = b.inverse_mod(a)?;
    let c = (b * &d - UPoly::one()).divide(a)?;
    let rest = if c.is_zero() { Expr::zero() } else { of_polynomials(&d, &c, kernel)? };
    Some((a * d + b * c).to_expr(kernel).apply(Func::ArcTan) + rest)
}

impl Line {
    /// Forms of arctan z whose derivative is the same for all complex values. Each is made on demand.
    pub fn arctangents<'a>(&'a self, z: &'a Expr) -> impl Iterator<Item = Expr> + 'a {
        let forms: [fn(&Line, &Expr) -> Option<Expr>; 4] = [
            |_, z| Some(-z.recip().apply(Func::ArcTan)),
            |line, z| Mobius::of(z, &line.var)?.unwound(line),
            |line, z| {
                line.as_sine(Func::ArcTan, z).or_else(|| Some(-line.as_sine(Func::ArcTan, &z.recip())?))
            },
            |line, z| {
                let form = InKernel::single(z, &line.var)?;
                of_polynomials(&form.numerator(), &form.denominator(), &form.kernel)
            },
        ];
        forms.into_iter().filter_map(move |form| attempt(FORM_WORK, || form(self, z))?)
    }

    /// arctan(N/sqrt(R)) = arcsin(N/W), where W² = N² + R is a positive constant, and likewise for artanh.
    pub fn as_sine(&self, func: Func, z: &Expr) -> Option<Expr> {
        let (sine, sign) = match func {
            Func::ArcTan => (Func::ArcSin, 1),
            Func::ArcTanh => (Func::ArcSinh, -1),
            _ => return None,
        };
        let is_root = |factor: &Expr| factor.contains(&self.var) && *factor.exponent() == Expr::ratio(-1, 2);
        let (root, above) = z.partition_factors(is_root);
        let square = (root.factors().len() == 1 && !root.is_one())
            .then(|| Coef::from(&(Expr::int(sign) * above.powi(2) + root.powi(-2))))?;
        let is_positive = !square.contains(&self.var)
            && !square.is_zero()
            && self.assumptions.is_nonnegative(&square.to_factored_expr());
        is_positive.then(|| (above / square.to_factored_expr().sqrt()).apply(sine))
    }

    /// arctan(N/D) = 2 arctan(N/(D + W)) for W² = N² + D². It has no pole where D is a real root.
    pub fn halved_arctangents(&self, z: &Expr) -> Vec<Expr> {
        let (above, below) = as_quotient(z);
        let forms = attempt(FORM_WORK, || {
            let size = shortest_root(&(above.powi(2) + below.powi(2)));
            // A root under a root reads worse than a pole.
            let is_root = |part: &Expr| part.exponent().as_integer().is_none() && part.contains(&self.var);
            if size.any(&mut |part| is_root(part) && part.base().any(&mut |inner| is_root(inner))) {
                return Vec::new();
            }
            let halved = |above: &Expr, below: &Expr| {
                let below = if below.has_minus() { below - &size } else { below + &size };
                Expr::int(2) * (above / below).apply(Func::ArcTan)
            };
            vec![halved(&above, &below), -halved(&below, &above)]
        });
        forms.unwrap_or_default()
    }

    /// The like for artanh z. The last, artanh(2 z/(1 + z²))/2, is real and has no pole for any real z.
    pub fn hyperbolic_arctangents<'a>(&'a self, z: &'a Expr) -> impl Iterator<Item = Expr> + 'a {
        let doubled = move || {
            let doubled = Mobius::of(z, &self.var).and_then(|mobius| mobius.doubled()).unwrap_or_else(|| {
                let (above, below) = as_quotient(z);
                let squares = Coef::from(&(above.powi(2) + below.powi(2))).to_factored_expr();
                Expr::int(2) * above * below / squares
            });
            doubled.apply(Func::ArcTanh) * Expr::ratio(1, 2)
        };
        let flipped = z.recip().apply(Func::ArcTanh);
        std::iter::once(flipped).chain(std::iter::once_with(move || attempt(FORM_WORK, doubled)).flatten())
    }

    /// The two sides of a quotient, as functions that have no pole of their own, where that is simple.
    pub fn sides(&self, z: &Expr) -> (Expr, Expr) {
        let Some(Mobius { angle, above, below }) = attempt(FORM_WORK, || Mobius::of(z, &self.var)).flatten()
        else {
            return as_quotient(z);
        };
        let coefs = Coef::primitive(&[above, below].concat()).1;
        let wave = |own: &[Coef]| {
            own[0].to_expr() * angle.apply(Func::Sin) + own[1].to_expr() * angle.apply(Func::Cos)
        };
        (wave(&coefs[..2]), wave(&coefs[2..]))
    }
}
