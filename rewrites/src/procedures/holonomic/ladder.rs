//! Functions whose orders differ by integers. Any two neighbours span them all, and their derivatives.

use saturint_algebra::Func::{self, *};
use saturint_algebra::{Coef, Expr, Rational};
use saturint_syntax::parse_formula;

/// The longest way along a recurrence.
const MAX_RUNGS: i64 = 200;

/// A function of an order n, the further parameters a and b, and z.
#[derive(Clone, PartialEq)]
pub struct Ladder {
    func: Func,
    /// The arguments after the order.
    rest: Vec<Expr>,
    /// The lower of the two orders in which the others are written.
    pub base: Coef,
}

/// The coefficients of fₙ and fₙ₋₁, in fₙ₊₁ and in fₙ′.
fn relations(func: Func) -> Option<[[&'static str; 2]; 2]> {
    Some(match func {
        BesselJ | BesselY => [["2 n/z", "-1"], ["-n/z", "1"]],
        BesselI => [["-2 n/z", "1"], ["-n/z", "1"]],
        BesselK => [["2 n/z", "1"], ["-n/z", "-1"]],
        LegendreP => [["(2 n + 1) z/(n + 1)", "-n/(n + 1)"], ["n z/(z^2 - 1)", "n/(1 - z^2)"]],
        ChebyshevT => [["2 z", "-1"], ["n z/(z^2 - 1)", "n/(1 - z^2)"]],
        ChebyshevU => [["2 z", "-1"], ["n z/(z^2 - 1)", "(n + 1)/(1 - z^2)"]],
        GegenbauerC => {
            [["2 (n + a) z/(n + 1)", "(1 - n - 2 a)/(n + 1)"], ["n z/(z^2 - 1)", "(n + 2 a - 1)/(1 - z^2)"]]
        }
        HermiteH => [["2 z", "-2 n"], ["0", "2 n"]],
        LaguerreL => [["(2 n + 1 + a - z)/(n + 1)", "-(n + a)/(n + 1)"], ["n/z", "-(n + a)/z"]],
        JacobiP => [
            [
                "(2 n + a + b + 1) ((2 n + a + b + 2) z + (a^2 - b^2)/(2 n + a + b))/(2 (n + 1) (n + a + b + 1))",
                "-(n + a) (n + b) (2 n + a + b + 2)/((n + 1) (n + a + b + 1) (2 n + a + b))",
            ],
            ["n ((a - b)/(2 n + a + b) - z)/(1 - z^2)", "2 (n + a) (n + b)/((2 n + a + b) (1 - z^2))"],
        ],
        _ => return None,
    })
}

pub fn has_orders(func: Func) -> bool {
    relations(func).is_some()
}

impl Ladder {
    /// The ladder of a call, and its order. A Bessel function of a numeric order gets a base in [0, 1),
    /// where the coefficients show the poles that an antiderivative can have.
    pub fn of(call: &Expr) -> Option<(Ladder, Coef)> {
        let (func, [order, rest @ ..]) = call.as_call().filter(|(func, _)| has_orders(*func))? else {
            return None;
        };
        let order = Coef::from(order);
        let is_bessel = matches!(func, BesselJ | BesselY | BesselI | BesselK);
        let base = match order.as_rational() {
            Some(number) if is_bessel => (number - &number.floor()).into(),
            _ => order.clone(),
        };
        Some((Ladder { func, rest: rest.to_vec(), base }, order))
    }

    /// How far the order of a call lies above the base, if it is on this ladder.
    pub fn rung(&self, call: &Expr) -> Option<i64> {
        let (other, order) = Ladder::of(call).filter(|(other, _)| other.func == self.func)?;
        (order - &self.base).as_integer().filter(|rung| other.rest == self.rest && rung.abs() <= MAX_RUNGS)
    }

    pub fn argument(&self) -> &Expr {
        &self.rest[self.rest.len() - 1]
    }

    pub fn shifted(&self, rungs: i64) -> Ladder {
        Ladder { base: &self.base + Coef::int(rungs), ..self.clone() }
    }

    /// The functions of the orders `base` and `base + 1`.
    pub fn basis(&self) -> [Coef; 2] {
        [0, 1].map(|rung| {
            let order = (&self.base + Coef::int(rung)).to_expr();
            Coef::from(&Expr::call(self.func, [vec![order], self.rest.clone()].concat()))
        })
    }

    /// The basis in elementary functions, for a Bessel function of a half-integer order.
    pub fn elementary_basis(&self) -> Option<[Coef; 2]> {
        let pair = match self.func {
            _ if self.base.as_rational() != Some(&Rational::HALF) => return None,
            BesselJ => ["Sin[z]", "Sin[z]/z - Cos[z]"],
            BesselY => ["-Cos[z]", "-Cos[z]/z - Sin[z]"],
            BesselI => ["Sinh[z]", "Cosh[z] - Sinh[z]/z"],
            BesselK => ["Pi E^(-z)/2", "Pi E^(-z) (1 + 1/z)/2"],
            _ => return None,
        };
        let scale = self.formula("Sqrt[2]/(Sqrt[Pi] Sqrt[z])", 0);
        Some(pair.map(|text| self.formula(text, 0) * &scale))
    }

    /// The function on a rung, given the two on the rungs 0 and 1.
    pub fn climb(&self, rung: i64, [mut low, mut high]: [Coef; 2]) -> Option<Coef> {
        let [recurrence, _] = relations(self.func)?;
        for n in 1..rung {
            let [p, q] = recurrence.map(|text| self.formula(text, n));
            (high, low) = (p * &high + q * low, high);
        }
        for n in (rung + 1..=0).rev() {
            let [p, q] = recurrence.map(|text| self.formula(text, n));
            (low, high) = ((high - p * &low) / q, low);
        }
        Some(if rung > 0 { high } else { low })
    }

    /// The derivative in z of the function on a rung.
    pub fn slope(&self, rung: i64) -> Option<Coef> {
        let [p, q] = relations(self.func)?[1].map(|text| self.formula(text, rung));
        Some(p * self.climb(rung, self.basis())? + q * self.climb(rung - 1, self.basis())?)
    }

    fn formula(&self, text: &str, rung: i64) -> Coef {
        let parameter = |index: usize| self.rest[..self.rest.len() - 1].get(index).cloned();
        let formula = parse_formula(text).expect("the relations are formulas");
        Coef::from(&formula.replace(&mut |part| {
            Some(match part.as_symbol()? {
                "n" => (&self.base + Coef::int(rung)).to_expr(),
                "a" => parameter(0).unwrap_or_else(Expr::zero),
                "b" => parameter(1)?,
                _ => self.argument().clone(),
            })
        }))
    }
}
