//! A definite integral, whose bounds may be infinite.

use saturint_algebra::Expr;

use super::{Printer, Style};

impl Printer<'_> {
    /// The range is the list of the variable and the two bounds.
    pub(super) fn definite(&mut self, integrand: &Expr, range: &Expr) {
        let [var, lower, upper] = Vec::from_iter(range.children())[..] else { return };
        let [head, open, close] = match self.format {
            Style::Latex => {
                self.between("{\\int_{", "}", |printer| printer.bound(lower));
                self.between("^{", "} ", |printer| printer.bound(upper));
                self.parenthesised(integrand.terms().len() > 1, |printer| printer.expr(integrand));
                return self.between(" \\, d ", "}", |printer| printer.expr(var));
            }
            Style::Sympy => ["Integral(", "(", "))"],
            Style::Wolfram => ["Int[", "{", "}]"],
            Style::Infix | Style::Sexp => ["Int(", "[", "])"],
        };
        self.between(head, ", ", |printer| printer.expr(integrand));
        self.between(open, ", ", |printer| printer.expr(var));
        self.bound(lower);
        self.between(", ", close, |printer| printer.bound(upper));
    }

    fn bound(&mut self, bound: &Expr) {
        if bound.is_free_of(&Expr::symbol("Infinity")) {
            return self.expr(bound);
        }
        self.put(if bound.has_minus() { "-" } else { "" });
        self.put(match self.format {
            Style::Latex => "\\infty",
            Style::Wolfram => "Infinity",
            _ => "oo",
        });
    }
}
