//! Conditions, and the notations of a function that is given piece by piece.

use saturint_algebra::{Expr, Func};

use super::{Parsed, Parser};
use crate::error::fail;
use crate::scan::Kind;
use crate::scan::relations::CASES;

const PIECES: &str = "write Piecewise((value, x < 0), (other, True)) or Piecewise[{{value, x < 0}}, other]";

impl Parser<'_> {
    /// A condition, or just a sum.
    pub(super) fn condition(&mut self) -> Parsed {
        self.joined(Func::Or, |parser| parser.joined(Func::And, Self::negation))
    }

    fn joined(&mut self, func: Func, part: impl Fn(&mut Self) -> Parsed) -> Parsed {
        let (first, head) = (self.at, part(self)?);
        if *self.peek() != Kind::Connective(func) {
            return Ok(head);
        }
        let mut parts = vec![head];
        while *self.peek() == Kind::Connective(func) {
            self.at += 1;
            parts.push(part(self)?);
        }
        if !parts.iter().all(Expr::is_condition) {
            return fail(&self.span_from(first), "only conditions, such as x > 0, can be joined like this");
        }
        self.compute(first, || Expr::call(func, parts))
    }

    fn negation(&mut self) -> Parsed {
        let first = self.at;
        while *self.peek() == Kind::Connective(Func::Not) {
            self.at += 1;
        }
        let (negations, condition) = (self.at - first, self.relations()?);
        if negations > 0 && !condition.is_condition() {
            return fail(&self.span_from(first), "only a condition, such as x > 0, can be negated");
        }
        if negations % 2 == 0 { Ok(condition) } else { self.compute(first, || condition.apply(Func::Not)) }
    }

    /// A chain such as 0 < x <= 1.
    fn relations(&mut self) -> Parsed {
        let first = self.at;
        let (mut left, mut links) = (self.side()?, Vec::new());
        while let &Kind::Connective(func) = self.peek()
            && !matches!(func, Func::And | Func::Or | Func::Not)
        {
            self.at += 1;
            let right = self.side()?;
            if func == Func::Element && !matches!(right.as_call(), Some((Func::Reals | Func::Integers, _))) {
                return fail(&self.span_from(first), "the sets that are known are Reals and Integers");
            }
            links.push(self.compute(first, || left.compared(func, &right))?);
            left = right;
        }
        Ok(if links.is_empty() { left } else { Expr::call(Func::And, links) })
    }

    fn side(&mut self) -> Parsed {
        let side = self.sum()?;
        Ok(match side.as_symbol() {
            Some("True") => Expr::truth(true),
            Some("False") => Expr::truth(false),
            Some("Reals") => Expr::call(Func::Reals, Vec::new()),
            Some("Integers") => Expr::call(Func::Integers, Vec::new()),
            _ => side,
        })
    }

    fn open(&mut self, first: usize) -> Parsed<usize> {
        if !matches!(self.peek(), Kind::Open(_)) {
            return fail(&self.span_from(first), PIECES);
        }
        self.at += 1;
        Ok(self.at - 1)
    }

    /// What follows the name `Piecewise`. Where no condition holds, the value is 0.
    pub(super) fn piecewise(&mut self, first: usize) -> Parsed {
        let open = self.open(first)?;
        let (pieces, otherwise) = match (&self.tokens[open].kind, self.peek()) {
            (Kind::Open(CASES), _) => (self.cases()?, Expr::zero()),
            (_, Kind::Open(b'{')) => {
                let list = self.open(first)?;
                let pieces = self.pairs(first)?;
                self.close(list)?;
                (pieces, if self.eat(b',') { self.sum()? } else { Expr::zero() })
            }
            _ => (self.pairs(first)?, Expr::zero()),
        };
        self.close(open)?;
        if pieces.iter().any(|(value, condition)| value.is_condition() || !condition.is_condition()) {
            return fail(&self.span_from(first), PIECES);
        }
        self.compute(first, || Expr::piecewise(pieces, otherwise))
    }

    fn pairs(&mut self, first: usize) -> Parsed<Vec<(Expr, Expr)>> {
        let mut pairs = Vec::new();
        while pairs.is_empty() || self.eat(b',') {
            let open = self.open(first)?;
            let Ok(pair) = <[Expr; 2]>::try_from(self.items(open, 0)?) else {
                return fail(&self.span_from(first), PIECES);
            };
            pairs.push(pair.into());
        }
        Ok(pairs)
    }

    /// The rows of LaTeX's `cases`.
    fn cases(&mut self) -> Parsed<Vec<(Expr, Expr)>> {
        let mut rows = Vec::new();
        while rows.is_empty() || (self.eat(b';') && !matches!(self.peek(), Kind::Close(_))) {
            let value = self.sum()?;
            self.eat(b',');
            if !self.eat(b'&') {
                return self.unexpected();
            }
            let mut eat_word = |words: &[&str]| {
                let is_next = matches!(self.peek(), Kind::Symbol(name) if words.contains(&&**name));
                self.at += usize::from(is_next);
                is_next
            };
            eat_word(&["if", "for"]);
            let condition =
                if eat_word(&["otherwise", "else"]) { Expr::truth(true) } else { self.condition()? };
            self.eat(b',');
            rows.push((value, condition));
        }
        Ok(rows)
    }
}
