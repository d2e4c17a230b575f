//! The constant parts of a formula, compiled for evaluation in the coefficient field.

use saturint_algebra::{Assumptions, Coef, Expr, Func, Node};

use super::Invalid;
use super::linear::Linear;
use crate::roots::square_root;

/// The constants that a pattern binds. A match gives their values in this order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names(pub Vec<Expr>);

impl Names {
    pub fn slot(&self, symbol: &Expr) -> Option<usize> {
        self.0.iter().position(|known| known == symbol)
    }

    pub fn declare(&mut self, symbol: &Expr) -> usize {
        self.slot(symbol).unwrap_or_else(|| {
            self.0.push(symbol.clone());
            self.0.len() - 1
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Scalar {
    Fixed(Coef),
    Slot(usize),
    /// A linear form, and the same as it was written.
    Linear(Linear, Box<Scalar>),
    Sum(Vec<Scalar>),
    Product(Vec<Scalar>),
    Power(Box<[Scalar; 2]>),
    Call(Func, Vec<Scalar>),
}

impl Scalar {
    pub fn compile(expr: &Expr, names: &Names) -> Result<Scalar, Invalid> {
        let children =
            || expr.children().map(|child| Scalar::compile(child, names)).collect::<Result<Vec<_>, _>>();
        let written = match expr.node() {
            Node::Number(_) | Node::Constant(_) => Scalar::Fixed(Coef::from(expr)),
            Node::Symbol(name) => Scalar::Slot(
                names.slot(expr).ok_or_else(|| format!("`{name}` is not a constant of the integrand"))?,
            ),
            Node::Sum(_) => Scalar::Sum(children()?),
            Node::Product(_) => Scalar::Product(children()?),
            Node::Power(base, exponent) => {
                Scalar::Power(Box::new([Scalar::compile(base, names)?, Scalar::compile(exponent, names)?]))
            }
            Node::Call(func, _) => Scalar::Call(*func, children()?),
        };
        let is_compound = matches!(written, Scalar::Sum(_) | Scalar::Product(_));
        Ok(match written.as_linear().filter(|_| is_compound) {
            Some(linear) => Scalar::Linear(linear, Box::new(written)),
            None => written,
        })
    }

    pub fn as_linear(&self) -> Option<Linear> {
        match self {
            Scalar::Fixed(value) => Linear::fixed(value),
            Scalar::Slot(slot) => Some(Linear::slot(*slot)),
            Scalar::Linear(linear, _) => Some(linear.clone()),
            Scalar::Sum(terms) => terms.iter().map(Scalar::as_linear).reduce(|a, b| Some(a?.plus(b?)))?,
            Scalar::Product(factors) => match &factors[..] {
                [Scalar::Fixed(number), rest] => rest.as_linear()?.scaled(number),
                _ => None,
            },
            Scalar::Power(_) | Scalar::Call(..) => None,
        }
    }

    pub fn evaluate(&self, values: &[Coef], assumptions: &Assumptions) -> Coef {
        match self {
            Scalar::Fixed(value) => value.clone(),
            Scalar::Slot(slot) => values[*slot].clone(),
            Scalar::Linear(linear, written) => {
                linear.at(values).unwrap_or_else(|| written.evaluate(values, assumptions))
            }
            Scalar::Sum(terms) => {
                terms.iter().fold(Coef::zero(), |sum, term| sum + term.evaluate(values, assumptions))
            }
            Scalar::Product(factors) => {
                factors.iter().fold(Coef::one(), |product, f| product * f.evaluate(values, assumptions))
            }
            Scalar::Power(parts) => {
                let (base, exponent) =
                    (parts[0].evaluate(values, assumptions), parts[1].evaluate(values, assumptions));
                match exponent.as_integer() {
                    Some(power) => base.pow(power),
                    None => Coef::from(&base.to_factored_expr().pow(&exponent.to_expr())),
                }
            }
            Scalar::Call(Func::AnyRoot, arguments) => {
                square_root(&arguments[0].evaluate(values, assumptions), assumptions)
            }
            Scalar::Call(func, arguments) => Coef::from(&Expr::call(
                *func,
                arguments.iter().map(|a| a.evaluate(values, assumptions).to_expr()).collect(),
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use saturint_algebra::Expr;
    use saturint_syntax::{self as syntax, infix};

    use super::*;

    #[test]
    fn compiled_forms_agree_with_substitution() {
        let (m, n) = (Expr::symbol("m"), Expr::symbol("n"));
        let names = Names(vec![m.clone(), n.clone()]);
        let values = ["0", "-3", "5/2", "1/3", "2^62", "a"].map(|text| syntax::parse_formula(text).unwrap());
        for text in ["m + (n + 1)/2", "-(m - 2*n)/2 - 3/2", "(m + n/2)/2", "m/3 + n", "9000*(9000*m + 1)"] {
            let expr = syntax::parse_formula(text).unwrap();
            let scalar = Scalar::compile(&expr, &names).unwrap();
            for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
                let expected = Coef::from(&expr.substitute(&m, a).substitute(&n, b));
                assert_eq!(
                    scalar.evaluate(&[a.into(), b.into()], &Assumptions::NONE),
                    expected,
                    "{text} at {}, {}",
                    infix(a),
                    infix(b)
                );
            }
        }
    }
}
