//! Special functions: exact derivatives, and stand-ins for most values.
//!
//! A function such as Si is defined by its derivative and a constant of integration. If F' = f holds
//! whatever that constant is, it holds for the true one. So the value of such a function at a point
//! may be anything generic, and we take a fixed rational function of its arguments with arbitrary
//! coefficients, different for each function.
//!
//! Stand-ins obey only relations that the true functions obey, so they confirm nothing false. To
//! confirm what is true they need the relations that answers use, so whole families share one:
//!
//! - Ei, li, Si, Ci, Shi, Chi and Γ(0, z) share the entire part of Ei.
//! - erf, erfc, erfi, the Fresnel integrals and Γ(1/2, z) share an odd function.
//! - Γ(a), Γ(a, z) and Eₙ(z) are reduced by their recurrence to one order in (0, 1].
//!
//! An answer that rests on another relation, such as a special value of PolyLog, is refuted.
//! A general hypergeometric function is summed as a series. It may equal any of the functions
//! above, so in its presence they are summed too.

use saturint_algebra::Func::{self, *};
use saturint_algebra::{Expr, Random, Rational};

use crate::compile::{Compiler, Evaluable, Values};
use crate::dual::Dual;
use crate::iterative::Routine;
use crate::tape::{Op, Value};

impl<'t> Compiler<'t> {
    pub fn special(&mut self, func: Func, arguments: &'t [Expr]) -> Evaluable<Dual<'t>> {
        let flat: Vec<&Expr> = match (func, arguments) {
            (HypergeometricPFQ, [upper, lower, z]) => {
                upper.children().chain(lower.children()).chain([z]).collect()
            }
            (List | Function, _) => return Err(format!("a {} has no numeric value", func.name())),
            _ => arguments.iter().collect(),
        };
        let duals = flat.into_iter().map(|argument| self.compile(argument)).collect::<Evaluable<Vec<_>>>()?;
        let values: Vec<Value> = duals.iter().map(|dual| dual.value).collect();
        if func == AppellF1 {
            return self.appell(&duals, &values);
        }
        let main = func.main_argument(duals.len());
        if duals.iter().enumerate().any(|(index, dual)| index != main && !dual.slope.is_zero()) {
            return Err(format!("the derivative of {} in a parameter is unknown", func.name()));
        }
        let (z, one) = (duals[main], self.tape.one());
        let order = arguments[0].as_number();
        Ok(match (func, values.as_slice()) {
            (Gamma, &[a]) => {
                let value = self.gamma(order, a);
                z.chain(value, || value * self.stand_in(PolyGamma, &[self.tape.zero(), a]))
            }
            (_, [_]) => self.unary(func, z),
            (Gamma, &[a, u]) => z.chain(self.upper_gamma(order, a, u), || -u.pow(a) / (u * u.exp())),
            // Eₙ(z) = z^(n-1) Γ(1 - n, z), and z Eₙ' = (n - 1) Eₙ - e^-z.
            (ExpIntegralE, &[n, u]) => {
                let value =
                    u.pow(n - one) * self.upper_gamma(order.map(|n| Rational::ONE - n).as_ref(), one - n, u);
                z.chain(value, || ((n - one) * value - u.exp().recip()) / u)
            }
            (PolyGamma, &[n, u]) => {
                z.chain(self.stand_in(func, &values), || self.stand_in(func, &[n + one, u]))
            }
            (Undefined, &[f, n, u]) => {
                z.chain(self.stand_in(func, &values), || self.stand_in(func, &[f, n + one, u]))
            }
            (PolyLog, &[n, u]) => {
                let whole = order.and_then(Rational::to_integer);
                z.chain(self.polylog(whole, n, u), || self.polylog(whole.map(|n| n - 1), n - one, u) / u)
            }
            (Hypergeometric2F1, &[a, b, c, _]) => self.gauss(a, b, c, z)?,
            (HypergeometricPFQ, _) => self.series(&values[..main], arguments[0].children().count(), z),
            (EllipticF | EllipticE | EllipticPi, _) => {
                let sine = match arguments[main].as_unary() {
                    Some((ArcSin, sine)) => self.compile(sine)?.value,
                    _ => z.value.sin_cos().0,
                };
                self.elliptic(func, values, main, z, sine)
            }
            _ => return Err(format!("{} has the wrong number of arguments", func.name())),
        })
    }

    /// A rational function of the arguments that has no special property, and takes both signs.
    pub fn stand_in(&self, func: Func, arguments: &[Value<'t>]) -> Value<'t> {
        let mut random = Random::new(func as u64);
        let mut arbitrary =
            || self.tape.number(&Rational::new((1 << 29) + (random.bits() >> 34) as i64, 1 << 30));
        let w = arguments.iter().fold(-arbitrary(), |sum, &argument| sum + arbitrary() * argument);
        w * (arbitrary() + (w * w + arbitrary()).recip())
    }

    /// A stand-in too, but a close one, since `evaluate` returns it.
    pub fn euler_gamma(&self) -> Value<'t> {
        self.tape.number(&Rational::new(577_215_664_901_532_861, 10i64.pow(18)))
    }

    fn unary(&self, func: Func, z: Dual<'t>) -> Dual<'t> {
        let (tape, u) = (self.tape, z.value);
        let (one, half, i) = (tape.one(), tape.half(), tape.i());
        let odd = |u: Value<'t>| half * (self.entire_ei(u) - self.entire_ei(-u));
        let even = |u: Value<'t>| half * (self.entire_ei(u) + self.entire_ei(-u));
        let ei = |u: Value<'t>| self.entire_ei(u) + half * (u.log() - u.recip().log());
        let gaussian = |exponent: Value<'t>| tape.int(2) / tape.pi().sqrt() * exponent.exp();
        let complete = |func| match self.values {
            Values::StandIns => self.stand_in(func, &[u]),
            _ => tape.call(Routine::Function(func), &[u]),
        };
        match func {
            SinIntegral => z.chain(-i * odd(i * u), || u.sin_cos().0 / u),
            CosIntegral => z.chain(u.log() + even(i * u), || u.sin_cos().1 / u),
            SinhIntegral => z.chain(odd(u), || u.sinh_cosh().0 / u),
            CoshIntegral => z.chain(u.log() + even(u), || u.sinh_cosh().1 / u),
            ExpIntegralEi => z.chain(ei(u), || u.exp() / u),
            LogIntegral => z.chain(ei(u.log()), || u.log().recip()),
            Erf => z.chain(self.erf(u), || gaussian(-u.powi(2))),
            Erfc => z.chain(one - self.erf(u), || -gaussian(-u.powi(2))),
            Erfi => z.chain(-i * self.erf(i * u), || gaussian(u.powi(2))),
            // C(z) ± i S(z) = w erf(√π (1 - w) z), where w = (1 ± i)/2.
            FresnelS | FresnelC => {
                let mix = |w: Value<'t>| w * self.erf(tape.pi().sqrt() * (one - w) * u);
                let (plus, minus) = (mix(half * (one + i)), mix(half * (one - i)));
                let (sin, cos) = (half * tape.pi() * u.powi(2)).sin_cos();
                match func {
                    FresnelS => z.chain(half * i * (minus - plus), || sin),
                    _ => z.chain(half * (plus + minus), || cos),
                }
            }
            ProductLog => {
                let w = tape.call(Routine::ProductLog, &[u]);
                z.chain(w, || w / (u * (one + w)))
            }
            EllipticK => z.chain(complete(EllipticK), || {
                half * (complete(EllipticE) / (one - u) - complete(EllipticK)) / u
            }),
            EllipticE => {
                z.chain(complete(EllipticE), || half * (complete(EllipticE) - complete(EllipticK)) / u)
            }
            // LogGamma is PolyGamma of order -1.
            _ => {
                z.chain(self.stand_in(PolyGamma, &[-one, u]), || self.stand_in(PolyGamma, &[tape.zero(), u]))
            }
        }
    }

    /// Ei(z) less its logarithm: γ + z ₂F₂(1, 1; 2, 2; z).
    fn entire_ei(&self, z: Value<'t>) -> Value<'t> {
        if self.values == Values::StandIns {
            return self.stand_in(ExpIntegralEi, &[z]);
        }
        let (one, two) = (self.tape.one(), self.tape.int(2));
        self.euler_gamma() + z * self.tape.call(Routine::Hypergeometric(2), &[one, one, two, two, z])
    }

    /// erf z = 2z/√π ₁F₁(1/2; 3/2; -z²)
    fn erf(&self, z: Value<'t>) -> Value<'t> {
        if self.values == Values::StandIns {
            return z * self.stand_in(Erf, &[z * z]);
        }
        let half = self.tape.half();
        let series = self.tape.call(Routine::Hypergeometric(1), &[half, half + self.tape.one(), -(z * z)]);
        z * series / (half * self.tape.pi().sqrt())
    }

    /// `number` is a, if that is a number.
    fn gamma(&self, number: Option<&Rational>, a: Value<'t>) -> Value<'t> {
        if self.has_true_gamma {
            return self.tape.call(Routine::Function(Gamma), &[a]);
        }
        let base = self.tape.call(Routine::BaseOrder, &[a]);
        let at_base = match number.and_then(|a| a.denominator().to_integer()) {
            Some(1) => self.tape.one(),
            Some(2) => self.tape.pi().sqrt(),
            _ => self.stand_in(Gamma, &[base]),
        };
        self.gamma_shift(a, base, self.tape.one()).0 * at_base
    }

    fn upper_gamma(&self, number: Option<&Rational>, a: Value<'t>, z: Value<'t>) -> Value<'t> {
        let (tape, one) = (self.tape, self.tape.one());
        let (base, at_base) = match number.and_then(Rational::to_small) {
            Some((1.., 1)) => (one, z.exp().recip()),
            Some((_, 1)) => (tape.zero(), -z.log() - self.entire_ei(-z)),
            Some((_, 2)) => (tape.half(), tape.pi().sqrt() * (one - self.erf(z.sqrt()))),
            // Γ(a, z) = Γ(a) - z^a/a ₁F₁(a; a + 1; -z)
            _ if self.values == Values::Series => {
                let series = tape.call(Routine::Hypergeometric(1), &[a, a + one, -z]);
                return self.gamma(None, a) - z.pow(a) / a * series;
            }
            _ => {
                let base = tape.call(Routine::BaseOrder, &[a]);
                (base, self.stand_in(ExpIntegralE, &[base, z]))
            }
        };
        let (factor, tail) = self.gamma_shift(a, base, z);
        factor * at_base + tail * z.pow(base) / z.exp()
    }

    fn gamma_shift(&self, a: Value<'t>, base: Value<'t>, z: Value<'t>) -> (Value<'t>, Value<'t>) {
        let factor = self.tape.call(Routine::GammaShift, &[a, base, z]);
        (factor, self.tape.push(Op::Extra(factor.slot)))
    }

    fn polylog(&self, whole: Option<i64>, n: Value<'t>, z: Value<'t>) -> Value<'t> {
        let one = self.tape.one();
        match whole {
            Some(1) => -(one - z).log(),
            // Li₋ₖ(z) = Σ j! S(k + 1, j + 1) w^(j + 1), with w = z/(1 - z): apply z d/dz = (w + w²) d/dw.
            Some(order @ -40..=0) => {
                let mut coefficients = vec![Rational::ONE];
                for _ in order..0 {
                    let scaled = (1..).zip(&coefficients).map(|(power, c)| c * Rational::from(power));
                    let padded: Vec<_> =
                        [Rational::ZERO].into_iter().chain(scaled).chain([Rational::ZERO]).collect();
                    coefficients = padded.windows(2).map(|pair| &pair[0] + &pair[1]).collect();
                }
                let w = z / (one - z);
                coefficients.iter().rev().fold(self.tape.zero(), |sum, c| (sum + self.tape.number(c)) * w)
            }
            _ => self.stand_in(PolyLog, &[n, z]),
        }
    }

    /// `values` are (φ, m) or (n, φ, m), and `main` is the index of φ.
    fn elliptic(
        &self,
        func: Func,
        mut values: Vec<Value<'t>>,
        main: usize,
        phi: Dual<'t>,
        sine: Value<'t>,
    ) -> Dual<'t> {
        values[main] = phi.value.powi(2);
        phi.chain(phi.value * self.stand_in(func, &values), || {
            let delta = |m: Value<'t>| self.tape.one() - m * sine.powi(2);
            let root = delta(values[main + 1]).sqrt();
            match func {
                EllipticE => root,
                EllipticF => root.recip(),
                _ => (delta(values[0]) * root).recip(),
            }
        })
    }

    fn vanishes(&self, difference: Value<'t>) -> bool {
        self.probe(difference).exponent() < -43
    }

    fn check_denominator(&self, c: Value<'t>) -> Evaluable<()> {
        let c = self.probe(c);
        if c.is_real() && c.re < 0.5 && (c.re - c.re.round()).abs() < 1e-12 {
            return Err("a hypergeometric function has a pole in its lower parameter".into());
        }
        Ok(())
    }

    /// ₂F₁ obeys a first-order equation if c - 1 or 1 is an upper parameter.
    fn gauss(&self, a: Value<'t>, b: Value<'t>, c: Value<'t>, z: Dual<'t>) -> Evaluable<Dual<'t>> {
        self.check_denominator(c)?;
        let (one, u) = (self.tape.one(), z.value);
        if self.values == Values::StandIns {
            let value = self.stand_in(Hypergeometric2F1, &[a + b, a * b, c, u]);
            for (a, b) in [(a, b), (b, a)] {
                if self.vanishes(c - b - one) {
                    return Ok(z.chain(value, || b * ((one - u).pow(-a) - value) / u));
                }
                if self.vanishes(a - one) {
                    return Ok(z.chain(value, || ((c - one) * (one - value) / u + b * value) / (one - u)));
                }
            }
        }
        Ok(self.series(&[a, b, c], 2, z))
    }

    /// pFq' = (a₁ ⋯ aₚ)/(b₁ ⋯ b_q) pFq(a + 1; b + 1; z)
    fn series(&self, parameters: &[Value<'t>], upper: usize, z: Dual<'t>) -> Dual<'t> {
        let one = self.tape.one();
        let shifted = |by: Value<'t>| {
            let arguments: Vec<_> = parameters.iter().map(|&p| p + by).chain([z.value]).collect();
            self.tape.call(Routine::Hypergeometric(upper), &arguments)
        };
        let product = |parts: &[Value<'t>]| parts.iter().fold(one, |product, &part| product * part);
        z.chain(shifted(self.tape.zero()), || {
            product(&parameters[..upper]) / product(&parameters[upper..]) * shifted(one)
        })
    }

    /// t^a F₁(a; b₁, b₂; a + 1; p t, q t) = a ∫ t^(a-1) (1 - p t)^-b₁ (1 - q t)^-b₂ dt
    fn appell(&self, duals: &[Dual<'t>], values: &[Value<'t>]) -> Evaluable<Dual<'t>> {
        let unknown = || "AppellF1 is evaluated only as F1(a; b1, b2; a + 1; p z, q z)".to_string();
        let (&[a, b1, b2, c, ..], &[.., y, z]) = (values, duals) else { return Err(unknown()) };
        self.check_denominator(c)?;
        let (value, one) = (self.stand_in(AppellF1, values), self.tape.one());
        if duals.iter().all(|dual| dual.slope.is_zero()) {
            return Ok(Dual::constant(value));
        }
        let is_integral = duals[..4].iter().all(|dual| dual.slope.is_zero())
            && self.vanishes(c - a - one)
            && self.probe(y.slope * z.value / (z.slope * y.value) - one).exponent() < -33;
        let integrand = || (one - y.value).pow(-b1) * (one - z.value).pow(-b2);
        is_integral.then(|| y.chain(value, || a * (integrand() - value) / y.value)).ok_or_else(unknown)
    }
}
