//! Writes undefined functions and their derivatives.

use saturint_algebra::{Expr, Func};

use super::{Printer, Style, is_plain_in_sympy};
use crate::undefined::may_be_undefined;

impl Printer<'_> {
    /// Returns whether the call has such a notation.
    pub(super) fn undefined(&mut self, arguments: &[Expr]) -> bool {
        const MAX_PRIMES: i64 = 100;
        let [f, order, z] = arguments else { return false };
        let x = Expr::symbol("x");
        let is_variable = *z == x || z.as_symbol().is_some() && self.whole.is_free_of(&x);
        let Some(name) = f.as_symbol() else { return false };
        let count = order.as_integer().filter(|n| (0..=MAX_PRIMES).contains(n));
        if self.format == Style::Sympy && (count.is_some() || order.has_symbols()) {
            self.in_sympy(name, order, z, is_variable);
            return true;
        }
        let Some(order) = count else { return false };
        if !may_be_undefined(name) {
            return false;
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

    fn in_sympy(&mut self, name: &str, order: &Expr, z: &Expr, is_variable: bool) {
        let f = Expr::symbol(name);
        let of =
            |order: &Expr, z: &Expr| Expr::call(Func::Undefined, vec![f.clone(), order.clone(), z.clone()]);
        let plain = of(&Expr::zero(), z);
        match order.as_integer() {
            Some(0) => {
                let is_bare = is_variable && may_be_undefined(name) && is_plain_in_sympy(name);
                self.put(&if is_bare { name.into() } else { format!("Function('{name}')") });
                self.named("", std::slice::from_ref(z));
            }
            _ if z.as_symbol().is_none() => {
                let t = Expr::root_name(|t| *t != f && order.is_free_of(t));
                self.named("Subs", &[of(order, &t), t, z.clone()]);
            }
            Some(1) => self.named("Derivative", &[plain, z.clone()]),
            Some(_) => self.named("Derivative", &[plain, z.clone(), order.clone()]),
            // Without the brackets, SymPy would take the order for a second variable.
            None => {
                self.between("Derivative(", ", ", |printer| printer.expr(&plain));
                self.between("(", "))", |printer| printer.items(&[z.clone(), order.clone()]));
            }
        }
    }
}
