//! Putting numbers into expressions, and writing numbers as decimals.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Expr, Node};
use saturint_numeric::approximate;
use saturint_syntax::{infix, parse};

use crate::settings::Settings;
use crate::{Error, Expression};

/// What the digits of one constant in an answer may take.
const CONSTANT_WORK: u64 = 10_000_000;

impl Expression {
    /// The value to so many significant digits, as `1.25`, `-3.1e-7` or `0.5 - 2.25*I`. Each symbol is given
    /// an exact constant, such as `0.1`, `pi/3` or `2 + I`. Every function takes its principal value.
    ///
    /// ```
    /// let answer = saturint::integrate("exp(-x^2)", "x")?.antiderivative.unwrap();
    /// assert_eq!(answer.evaluate(&[("x", "1")], 10)?, "0.7468241328");
    /// assert!(answer.evaluate(&[], 10).is_err());
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn evaluate(&self, values: &[(&str, &str)], digits: u32) -> Result<String, Error> {
        let read = |&(name, value): &(&str, &str)| {
            Ok((Expr::symbol(name), parse(value, name).map_err(Error::syntax)?))
        };
        let values: Vec<(Expr, Expr)> = values.iter().map(read).collect::<Result<_, Error>>()?;
        let digits = digits.clamp(1, Settings::MAX_DIGITS);
        Settings::default().guarded(|| {
            let constant = self.0.replace(&mut |part| {
                values.iter().find(|(name, _)| name == part).map(|(_, value)| value.clone())
            });
            if let Some(symbol) = constant.symbols().first() {
                return Err(Error::Setting(format!("`{}` is given no value", infix(symbol))));
            }
            let value = approximate(&constant, digits).map(|value| value.decimal(digits));
            value.ok_or_else(|| Error::Unavailable(format!("no value of {} was found", infix(&constant))))
        })?
    }
}

/// An answer in infix, with its constants as decimals. Whole numbers and exponents stay as they are.
pub(crate) fn with_decimals(expr: &Expr, digits: u32) -> String {
    let mut decimals = Decimals { digits, texts: Vec::new() };
    let marked = infix(&decimals.mark(expr));
    decimals.texts.iter().fold(marked, |text, (mark, decimal)| text.replace(&infix(mark), decimal))
}

/// An expression cannot hold a decimal, so a symbol stands in for each until it is printed.
struct Decimals {
    digits: u32,
    texts: Vec<(Expr, String)>,
}

impl Decimals {
    fn mark(&mut self, expr: &Expr) -> Expr {
        match expr.node() {
            _ if expr.as_integer().is_some() => expr.clone(),
            _ if !expr.has_symbols() => self.constant(expr).unwrap_or_else(|| expr.clone()),
            Node::Power(base, exponent) if !exponent.has_symbols() => self.mark(base).pow(exponent),
            Node::Power(base, exponent) if !base.has_symbols() => base.pow(&self.mark(exponent)),
            Node::Product(_) => {
                let (varying, constant) = expr.partition_factors(Expr::has_symbols);
                self.mark(&constant) * Expr::product(varying.factors().iter().map(|factor| self.mark(factor)))
            }
            _ => expr.map_children(|part| self.mark(part)),
        }
    }

    fn constant(&mut self, constant: &Expr) -> Option<Expr> {
        let text = attempt(CONSTANT_WORK, || approximate(constant, self.digits))??.decimal(self.digits);
        let (sign, text) = match text.strip_prefix('-') {
            _ if text.contains('I') => (1, format!("({text})")),
            Some(size) => (-1, size.into()),
            None => (1, text),
        };
        // Such a name sorts before every letter, as a number does.
        let mark = Expr::symbol(&format!("#{}#", self.texts.len()));
        self.texts.push((mark.clone(), text));
        Some(Expr::int(sign) * mark)
    }
}
