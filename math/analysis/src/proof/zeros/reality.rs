//! Whether a function is real along the span, and where a complex one crosses the negative axis.

use std::cmp::Ordering;

use saturint_algebra::{Assumptions, Expr, Func};

use super::{Border, Locator, borders};
use crate::Judge;
use crate::asymptotics::constants::{is_real, real_and_imaginary};

/// How many roots and logarithms of either sign a complex function may hold.
const MAX_OPEN_SIGNS: usize = 3;

impl Locator<'_> {
    /// Whether a function is real in the whole span. The signs under its constant roots may be chosen.
    pub(super) fn is_real(&self, function: &Expr) -> bool {
        if self.range(function).is_some() {
            return true;
        }
        if function.is_free_of(&self.var) {
            return is_real(function, self.judge);
        }
        let is_positive = |u: &Expr| self.inner(&self.span).steady_sign(u) == Some(Ordering::Greater);
        let stays_off_its_cut = |border: &Border| match border {
            Border::Cut(u) => self.range(u).is_some_and(|range| range.low >= 0.0) || is_positive(u),
            _ => true,
        };
        function.children().all(|child| self.is_real(child))
            && (matches!(function.as_call(), Some((Func::ArcTan | Func::ArcSinh | Func::ExpIntegralEi, _)))
                || borders(function, &self.var).is_some_and(|own| own.iter().all(stays_off_its_cut)))
    }

    /// Whether a function is real, or may be taken to be.
    pub(super) fn counts_as_real(&mut self, function: &Expr) -> bool {
        if self.is_real(function) {
            return true;
        }
        let Some(provisos) = &mut self.provisos else { return false };
        provisos.push(function.clone());
        true
    }

    /// Adds the points at which a complex function may cross the negative axis.
    pub(super) fn crossings(&mut self, function: &Expr) -> Option<()> {
        if function.is_free_of(&self.var) || self.is_real(function) {
            return Some(());
        }
        for (real, imaginary) in self.parts(function)? {
            if !self.range(&real).is_some_and(|range| range.low >= 0.0) {
                self.zeros(&imaginary)?;
            }
        }
        Some(())
    }

    /// The real and the imaginary part of a function, for each way that the signs under its roots and
    /// logarithms may go along the span.
    pub(super) fn parts(&self, function: &Expr) -> Option<Vec<(Expr, Expr)>> {
        let mut is_known = true;
        let function = self.judge.as_numeric(function)?.replace(&mut |part| {
            if part.contains(&self.var) {
                return None;
            }
            let parts = real_and_imaginary(part, self.judge);
            is_known &= parts.is_some();
            Some(parts.map_or_else(|| part.clone(), |(real, imaginary)| real + Expr::i() * imaginary))
        });
        let within = self.span.confining(&self.var, self.judge.assumptions().with_real_symbols());
        let mut radicands = Vec::new();
        function.visit(&mut |part| {
            for border in borders(part, &self.var).into_iter().flatten() {
                if let Border::Cut(u) = border
                    && u.contains(&self.var)
                    && !u.holds_i()
                    && !within.is_nonnegative(&u)
                    && !radicands.contains(&u)
                {
                    radicands.push(u);
                }
            }
        });
        if !is_known || radicands.len() > MAX_OPEN_SIGNS {
            return None;
        }
        let mut ways = vec![within];
        for radicand in radicands.iter().rev() {
            let signs =
                [Func::Greater, Func::Less].map(|relation| radicand.compared(relation, &Expr::zero()));
            let narrowed = |way: Assumptions| match way.is_real(radicand) {
                true => Vec::from_iter(signs.iter().filter_map(|sign| way.and(sign))),
                false => vec![way],
            };
            ways = ways.into_iter().flat_map(narrowed).collect();
        }
        ways.iter().map(|way| real_and_imaginary(&function, &Judge::proving(way))).collect()
    }
}
