//! Brackets that are read as groups or arguments, and mean something else in other notations.

use saturint_algebra::Func;

use super::{Inspection, quoted};
use crate::dialect::Dialect;
use crate::names::Head;
use crate::scan::Kind;

impl Inspection<'_> {
    /// Maple and Maxima put an index in square brackets, before the argument: `psi[n](x)`.
    pub(super) fn index_or_argument(&self, index: usize) -> Option<String> {
        let is_call = matches!(self.kind(index), Kind::Function(_) | Kind::Begun(..));
        if !is_call || *self.kind(index + 1) != Kind::Open(b'[') {
            return None;
        }
        let (close, _) = self.group(index + 1)?;
        let has_variable =
            (index..close).any(|at| matches!(self.kind(at), Kind::Symbol(name) if name == self.var));
        let is_round_next = *self.kind(close + 1) == Kind::Open(b'(');
        let is_doubtful = match (self.kind(index), self.typed(index..index + 1)) {
            (Kind::Function(Head::Func(Func::LogIntegral)), "li") => false,
            (_, "log") => is_round_next || (!has_variable && self.kind(close + 1).starts_operand()),
            _ if has_variable || !is_round_next || !self.touches_next(close) => false,
            // `Sqrt[2](1 + x)` is an ordinary product in Wolfram's notation.
            _ => self.dialect == Dialect::Typed || !self.group(close + 1)?.1,
        };
        let call = quoted(self.typed(index..close + 1));
        (is_doubtful && *self.kind(close + 1) != Kind::Differential).then(|| {
            format!(
                "`{call}` is read as a factor, {call}*…; for a function with an index, write a call such as \
                 log(x, 2) or PolyGamma(1, x)"
            )
        })
    }

    /// Books write `{x}` for the fractional part, and older ones `[x]` for the whole part.
    pub(super) fn group_or_function(&self, index: usize) -> Option<String> {
        let (meaning, formula) = match (self.kind(index), self.typed(index..index + 1)) {
            (Kind::Open(_), "{") => ("fractional", "mod(…, 1)"),
            (Kind::Open(_), "[") => ("whole", "floor(…)"),
            _ => return None,
        };
        let previous = if index > 0 { self.kind(index - 1) } else { &Kind::End };
        let is_escaped = self.text[..self.tokens[index].span.start].ends_with('\\');
        let is_argument = match previous {
            // `\exp\{-x\}` and `\max\{x, 1\}` are usual, and `\sin\{x\}` is not.
            Kind::Function(Head::Func(func)) if func.is_elementary() => !is_escaped,
            _ => matches!(previous, Kind::Function(_) | Kind::Begun(..) | Kind::Root | Kind::Operator(b'_')),
        };
        let follows_series =
            index > 1 && *self.kind(index - 2) == Kind::Function(Head::Func(Func::HypergeometricPFQ));
        let is_list = follows_series || *previous == Kind::Operator(b',');
        if is_argument || is_list {
            return None;
        }
        let (close, is_sum) = self.group(index)?;
        let is_doubtful = if is_escaped {
            true
        } else if meaning == "fractional" {
            !is_sum && !self.has_latex_braces
        } else {
            !is_sum
                && (index + 1..close).all(|at| !matches!(self.kind(at), Kind::Function(_) | Kind::Open(_)))
        };
        // The pieces of `Piecewise[{{x, x < 0}}]` are lists too.
        let has_condition = (index..close).any(|at| matches!(self.kind(at), Kind::Connective(_)));
        (is_doubtful && !has_condition).then(|| {
            let inner = quoted(self.typed(index + 1..close));
            format!("the brackets around `{inner}` are read as (…); for the {meaning} part, write {formula}")
        })
    }
}
