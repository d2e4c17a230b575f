//! Writes undefined functions and their derivatives.

use saturint_algebra::{Expr, Func};

use super::{Printer, Style};
use crate::undefined::may_be_undefined;

impl Printer<'_> {
    /// Returns whether the call has such a notation.
    pub(super) fn undefined(&mut self, arguments: &[Expr]) -> bool {
        const MAX_PRIMES: i64 = 100;
        let [f, order, z] = arguments else { return false };
        let is_short = f.as_symbol().is_some_and(may_be_undefined);
        let Some(order) = order.as_integer().filter(|n| is_short && (0..=MAX_PRIMES).contains(n)) else {
            return false;
        };
        let x = Expr::symbol("x");
        let is_variable = *z == x || z.as_symbol().is_some() && self.whole.is_free_of(&x);
        if self.format == Style::Sympy {
            self.in_sympy(f, order, z, is_variable);
            return true;
        }
        self.expr(f);
        self.put(&"'".repeat(order as usize));
        // `f(2*x)` would be read as a product.
        let (open, close) =
            match (self.format != Style::Wolfram && (order > 0 || is_variable), self.is_latex()) {
                (true, false) => ("(", ")"),
                (true, true) => ("\\left(", "\\right)"),
                (false, _) => ("[", "]"),
            };
        self.between(open, close, |printer| printer.expr(z));
        true
    }

    fn in_sympy(&mut self, f: &Expr, order: i64, z: &Expr, is_variable: bool) {
        let of =
            |order: i64, z: &Expr| Expr::call(Func::Undefined, vec![f.clone(), Expr::int(order), z.clone()]);
        let name = f.as_symbol().unwrap_or_default();
        match order {
            0 => {
                self.put(&if is_variable { name.into() } else { format!("Function('{name}')") });
                self.named("", std::slice::from_ref(z));
            }
            _ if z.as_symbol().is_none() => {
                let t = Expr::root_name(|t| t != f);
                self.named("Subs", &[of(order, &t), t, z.clone()]);
            }
            1 => self.named("Derivative", &[of(0, z), z.clone()]),
            _ => self.named("Derivative", &[of(0, z), z.clone(), Expr::int(order)]),
        }
    }
}
