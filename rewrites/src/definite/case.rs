//! One case of the parameters: a sample decides each open sign, and the choice is noted.

use std::cell::RefCell;
use std::cmp::Ordering;

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Coef, Expr, Func, Rational};
use saturint_analysis::asymptotics::constants::{canonical, has_parameters};
use saturint_analysis::asymptotics::{Quadrant, Signs};
use saturint_numeric::{Complex64, Evaluator};

/// The sample values of the symbols that rules bring in. Each is far below the one before it.
const AUXILIARY_VALUES: [f64; 3] = [1.0 / 1009.0, 1.0 / 100_003.0, 1.0 / 10_000_019.0];

pub struct Case {
    given: Assumptions,
    symbols: Vec<Expr>,
    point: Vec<f64>,
    /// What was chosen to be positive, and the assumptions with that.
    chosen: RefCell<(Vec<Expr>, Assumptions)>,
}

/// The expression with values for its parameters.
pub fn substituted(expr: &Expr, values: &[(Expr, Rational)]) -> Expr {
    values.iter().fold(expr.clone(), |expr, (name, value)| expr.substitute(name, &value.clone().into()))
}

impl Case {
    /// The sample gives a value to every symbol other than `var`.
    pub fn new(given: &Assumptions, sample: &[(Expr, Rational)], var: &Expr) -> Case {
        let (mut symbols, mut point): (Vec<Expr>, Vec<f64>) =
            sample.iter().map(|(name, value)| (name.clone(), value.to_f64())).unzip();
        let names =
            ["s", "r", "q", "p"].map(String::from).into_iter().chain((1..).map(|index| format!("s{index}")));
        let free =
            names.map(|name| Expr::symbol(&name)).filter(|name| name != var && !symbols.contains(name));
        symbols.extend(Vec::from_iter(free.take(AUXILIARY_VALUES.len())));
        point.extend(AUXILIARY_VALUES);
        let given = given.with_real_symbols();
        Case { chosen: RefCell::new((Vec::new(), given.clone())), given, symbols, point }
    }

    fn auxiliaries(&self) -> &[Expr] {
        &self.symbols[self.symbols.len() - AUXILIARY_VALUES.len()..]
    }

    /// A symbol for a small positive parameter that the expression does not hold yet.
    pub(crate) fn auxiliary_for(&self, expr: &Expr) -> Option<&Expr> {
        self.auxiliaries().iter().find(|name| expr.is_free_of(name))
    }

    pub fn holds_auxiliary(&self, expr: &Expr) -> bool {
        self.auxiliaries().iter().any(|name| expr.contains(name))
    }

    /// Runs a task, and gives the expressions that it chose to be positive.
    pub fn noting<T>(&self, task: impl FnOnce() -> T) -> (T, Vec<Expr>) {
        let outer = self.chosen.replace((Vec::new(), self.given.clone()));
        (task(), self.chosen.replace(outer).0)
    }

    /// Takes choices as given from now on.
    pub fn settle(&mut self, choices: &[Expr]) {
        self.given = choices.iter().fold(self.given.clone(), |all, choice| with_positive(&all, choice));
        self.chosen.replace((Vec::new(), self.given.clone()));
    }

    /// An expression as a function of `var`, at the sample.
    pub(crate) fn function(
        &self,
        expr: &Expr,
        var: &Expr,
    ) -> Option<impl FnMut(f64) -> Option<Complex64> + use<>> {
        let mut evaluator = Evaluator::new(expr, &[std::slice::from_ref(var), &self.symbols].concat())?;
        let mut point = [&[0.0], &self.point[..]].concat();
        Some(move |x| {
            point[0] = x;
            evaluator.roughly_at(&point)
        })
    }

    /// The value of a constant at the sample.
    pub(crate) fn estimate(&self, constant: &Expr) -> Option<Complex64> {
        Evaluator::new(constant, &self.symbols)?.at(&self.point)
    }

    fn sampled_sign(&self, real: &Expr) -> Option<Ordering> {
        self.estimate(real).filter(|value| value.im == 0.0)?.re.partial_cmp(&0.0)
    }

    fn note(&self, factor: &Expr) {
        let Some(sign) =
            self.sampled_sign(factor).filter(|_| has_parameters(factor) && self.known_sign(factor).is_none())
        else {
            return;
        };
        let positive = factor.distribute(&Expr::int(sign as i64));
        let (choices, assumptions) = &mut *self.chosen.borrow_mut();
        if sign.is_ne() && !choices.contains(&positive) {
            *assumptions = with_positive(assumptions, &positive);
            choices.push(positive);
        }
    }

    /// Whether a condition holds in this case.
    pub(crate) fn holds(&self, condition: &Expr) -> bool {
        match condition.as_call() {
            Some((Func::And, parts)) => parts.iter().all(|part| self.holds(part)),
            Some((Func::Or, parts)) => parts.iter().any(|part| self.holds(part)),
            Some((Func::Equal, [a, b])) => self.is_zero(&(a - b)),
            Some((relation, [a, b])) if relation.is_relation() => {
                self.sign(&canonical(&(a - b), self)).and_then(|sign| relation.accepts(sign)) == Some(true)
            }
            _ => self.assumptions().decide(condition) == Some(true),
        }
    }
}

fn with_positive(assumptions: &Assumptions, positive: &Expr) -> Assumptions {
    assumptions.and(&positive.compared(Func::Greater, &Expr::zero())).unwrap_or_else(|| assumptions.clone())
}

impl Signs for Case {
    fn chosen_sign(&self, real: &Expr) -> Option<Ordering> {
        if self.holds_auxiliary(real) {
            let at_zero = || {
                self.auxiliaries()
                    .iter()
                    .fold(real.clone(), |real, name| real.substitute(name, &Expr::zero()))
            };
            return match attempt(u64::MAX, at_zero).filter(|value| !self.is_zero(value)) {
                Some(value) => self.sign(&value),
                None => self.sampled_sign(real),
            };
        }
        let sign = self.sampled_sign(real)?;
        // The sign of each factor is a simpler condition than the sign of the product.
        let factored = Coef::from(real).to_factored_expr();
        factored.factors().iter().for_each(|factor| self.note(factor.base()));
        Some(sign)
    }

    fn assumptions(&self) -> Assumptions {
        self.chosen.borrow().1.clone()
    }

    fn is_zero(&self, constant: &Expr) -> bool {
        match has_parameters(constant) {
            true => self.estimate(constant).is_some_and(|value| value == Complex64::ZERO),
            false => Assumptions::NONE.is_zero(constant),
        }
    }

    fn quadrant(&self, constant: &Expr) -> Option<Quadrant> {
        Quadrant::by_parts(constant, self)
    }
}
