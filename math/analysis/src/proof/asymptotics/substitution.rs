//! Limits that need no series, because every part is continuous at the point.

use std::cmp::Ordering;

use saturint_algebra::{Expr, Func, Node};

use super::constants::{canonical, is_real};
use super::singular::{cut, in_simpler_functions, is_continuous_at_branch_points};
use super::{Approach, Judge};

#[derive(Clone, Copy)]
pub(super) struct Substitution<'a> {
    pub var: &'a Expr,
    pub approach: &'a Approach,
    pub judge: &'a Judge,
}

impl Substitution<'_> {
    /// The value at the point, unless a part may be singular there.
    pub fn value(&self, expr: &Expr) -> Option<Expr> {
        let values = || expr.children().map(|child| self.value(child)).collect::<Option<Vec<_>>>();
        match expr.node() {
            _ if expr.is_free_of(self.var) => Some(expr.clone()),
            Node::Sum(_) => values().map(Expr::sum),
            Node::Product(_) => values().map(Expr::product),
            Node::Power(base, _) => {
                let [below, above] = <[Expr; 2]>::try_from(values()?).ok()?;
                if self.judge.is_zero(&below) {
                    return self.judge.sign(&above).is_some_and(Ordering::is_gt).then(Expr::zero);
                }
                let is_whole = expr.exponent().as_integer().is_some();
                let allows_zero = self.judge.assumptions().is_positive(&above);
                let is_continuous = (allows_zero || self.judge.is_nonzero(&below))
                    && (is_whole || self.avoids_cut(base, &below));
                is_continuous.then(|| below.pow(&above))
            }
            // The roots are constants, so a summand such as log(x - r) does not cross its cut.
            Node::Call(Func::RootSum, _) => {
                let value = expr.substitute(self.var, self.approach.point()?);
                self.judge.quadrant(&value).map(|_| value)
            }
            Node::Call(func, _) if func.has_steps() => None,
            Node::Call(func, arguments) => match in_simpler_functions(*func, arguments) {
                Some(simpler) => self.value(&simpler).and(values()).map(|values| Expr::call(*func, values)),
                None => self.call(*func, arguments, values()?),
            },
            _ => self.approach.point().cloned(),
        }
    }

    fn call(&self, func: Func, arguments: &[Expr], mut values: Vec<Expr>) -> Option<Expr> {
        let main = func.main_argument(values.len());
        if self.judge.is_zero(&values[main]) {
            values[main] = Expr::zero();
        }
        let is_continuous = match cut(func, arguments).zip(cut(func, &values)) {
            Some((_, at)) if self.judge.is_zero(&at) => is_continuous_at_branch_points(func, arguments),
            Some((near, at)) => {
                (is_continuous_at_branch_points(func, arguments) || self.judge.is_nonzero(&at))
                    && self.avoids_cut(&near, &at)
            }
            None => match func {
                Func::Gamma | Func::PolyGamma => {
                    let z = canonical(&values[main], self.judge);
                    self.judge.sign(&z).is_some_and(Ordering::is_gt)
                        || self.judge.is_nonzero(&(Expr::pi() * z).apply(Func::Sin))
                }
                Func::LogIntegral => {
                    self.judge.sign(&values[0]).is_some_and(Ordering::is_gt)
                        && self.judge.is_nonzero(&(&values[0] - Expr::one()))
                }
                Func::Zeta => self.judge.is_nonzero(&(&values[0] - Expr::one())),
                _ => true,
            },
        };
        is_continuous.then(|| Expr::call(func, values))
    }

    /// Whether an expression with this limit stays on one side of the negative axis, or on it.
    fn avoids_cut(&self, expr: &Expr, limit: &Expr) -> bool {
        self.stays_real(expr) || self.judge.quadrant(limit).is_some_and(|quadrant| !quadrant.is_negative())
    }

    /// Whether the form of an expression shows that it is real near the point.
    pub fn stays_real(&self, expr: &Expr) -> bool {
        let is_positive = |part: &Expr| {
            self.value(part).and_then(|value| self.judge.sign(&value)).is_some_and(Ordering::is_gt)
        };
        if expr.is_free_of(self.var) {
            return is_real(expr, self.judge);
        }
        expr.children().all(|child| self.stays_real(child))
            && match expr.node() {
                Node::Power(base, exponent) => exponent.as_integer().is_some() || is_positive(base),
                Node::Call(func, arguments) => match in_simpler_functions(*func, arguments) {
                    Some(simpler) => self.stays_real(&simpler),
                    None => {
                        *func == Func::ArcTan || cut(*func, arguments).is_none_or(|cut| is_positive(&cut))
                    }
                },
                _ => true,
            }
    }
}
