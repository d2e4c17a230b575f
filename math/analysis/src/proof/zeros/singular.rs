//! The singular points of a whole expression, from the borders of each of its parts.

use std::cmp::Ordering;

use saturint_algebra::{Expr, Func, Interval};

use super::{Border, Locator, borders, kernel, levels};

impl Locator<'_> {
    /// Adds the points at which a part of the expression is not analytic.
    pub fn add_borders(&mut self, expr: &Expr) {
        self.add_borders_where(expr, &|_, _| true);
    }

    /// Adds the points at which the expression may jump or have no value. Mere corners are left out.
    pub fn add_breaks(&mut self, expr: &Expr) {
        self.add_borders_where(expr, &|part, own| !borders::has_only_corners(part, own.within()));
    }

    fn add_borders_where(&mut self, expr: &Expr, counts: &dyn Fn(&Expr, &Locator) -> bool) {
        let mut all = Vec::new();
        self.collect_borders(expr, counts, &mut all);
        all.iter().for_each(|border| self.add_border(border));
    }

    fn collect_borders(
        &mut self,
        expr: &Expr,
        counts: &dyn Fn(&Expr, &Locator) -> bool,
        all: &mut Vec<Border>,
    ) {
        if expr.is_free_of(&self.var) {
            return;
        }
        if let Some((Func::RootSum, [polynomial, summand])) = expr.as_call() {
            return all.extend(self.borders_of_root_sum(polynomial, summand));
        }
        match borders(expr, &self.var) {
            Some(own) if own.is_empty() || !counts(expr, self) => {}
            Some(own) => all.extend(Vec::from_iter(own.into_iter().filter(|border| !all.contains(border)))),
            None => self.is_complete = false,
        }
        expr.children().for_each(|child| self.collect_borders(child, counts, all));
    }

    /// log(u - r) over the roots r of p is singular only where p(u) is zero, if u is real.
    fn borders_of_root_sum(&mut self, polynomial: &Expr, summand: &Expr) -> Vec<Border> {
        let found = kernel::arguments_over_roots(polynomial, summand, &self.var, |part| self.is_real(part));
        self.is_complete &= found.is_some();
        let mut all = Vec::new();
        for product in found.into_iter().flatten() {
            self.collect_borders(&product, &|_, _| true, &mut all);
            all.push(Border::Zero(product));
        }
        all
    }

    pub fn add_border(&mut self, border: &Border) {
        match border {
            Border::Zero(u) => self.add_zeros(u),
            Border::GammaPole(u) if self.range(u).and_then(Interval::sign) == Some(Ordering::Greater) => {}
            Border::Integer(u) | Border::GammaPole(u) => {
                self.search(|own| own.family(u, &levels::Level::exact(Expr::zero()), &Expr::one()));
            }
            Border::Cut(u) => {
                self.add_zeros(u);
                self.search(|own| own.crossings(u));
            }
        }
    }
}
