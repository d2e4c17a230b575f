//! Finds digits that could belong to either of their neighbours.

use std::ops::Range;

use super::{Parsed, Parser};
use crate::error::fail;
use crate::infix;
use crate::names::Head;
use crate::scan::Kind;

impl Parser<'_> {
    /// Whether a whole number starts at `whole`, and the fraction after it is like `\frac{1}{2}`.
    pub(super) fn is_mixed_number(&self, whole: usize, fraction: usize) -> bool {
        let numbers = |range: Range<usize>, ignored: fn(&Kind) -> bool| -> Option<Vec<_>> {
            let kinds = self.tokens[range].iter().map(|token| &token.kind).filter(|kind| !ignored(kind));
            kinds
                .map(|kind| if let Kind::Number(n) = kind { n.is_integer().then_some(n) } else { None })
                .collect()
        };
        let parts = numbers(fraction + 1..self.at, |kind| matches!(kind, Kind::Open(_) | Kind::Close(_)));
        matches!(parts.as_deref(), Some([above, below]) if above < below)
            && numbers(whole..fraction, |kind| matches!(kind, Kind::Operator(b'+' | b'-' | b'*'))).is_some()
    }

    /// In `\sin^23x`, the power could end after one digit. In `sin^10x` and `sin^12x` it could not.
    pub(super) fn check_digits_of_power(&self, first: usize) -> Parsed<()> {
        let name = &self.text[self.tokens[first].span.clone()];
        let digits = self.text_from(self.at - 1);
        if matches!(digits.as_bytes(), [b'2'..=b'9', b'1'..=b'9', ..])
            && !matches!(self.peek(), Kind::Open(_))
            && (self.touches_previous(self.at) || name.starts_with('\\'))
        {
            let (name, var, (power, rest)) = (name.trim_start_matches('\\'), self.var, digits.split_at(1));
            let advice =
                format!("write {name}({rest}*{var})^{power} or {name}({var})^{digits}", var = infix(var));
            return fail(&self.span_from(first), format!("this power is unclear: {advice}"));
        }
        Ok(())
    }

    /// In `sqrt2x` and `ln2 x`, the number could be the whole argument.
    pub(super) fn check_joined_number(&self, head: Head, first: usize) -> Parsed<()> {
        let [name, number, next, ..] = &self.tokens[first..] else { return Ok(()) };
        let [function, digits, factor] = [name, number, next].map(|token| &self.text[token.span.clone()]);
        if matches!((&number.kind, &next.kind), (Kind::Number(_), Kind::Symbol(_)))
            && self.touches_previous(first + 1)
            && !function.starts_with('\\')
            && (matches!(head, Head::Sqrt | Head::Cbrt) || !self.touches_previous(first + 2))
        {
            let advice = format!("write {function}({digits}*{factor}) or {function}({digits})*{factor}");
            let span = name.span.start..next.span.end;
            return fail(&span, format!("the argument of `{function}` is unclear: {advice}"));
        }
        Ok(())
    }
}
