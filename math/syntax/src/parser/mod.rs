//! Builds an expression from tokens, by recursive descent.

mod conditions;
mod digits;

use std::ops::Range;

use saturint_algebra::{Assumptions, Constant, Expr, Func, Node};

use crate::dialect::Dialect;
use crate::error::{ParseError, fail};
use crate::infix;
use crate::names::Head;
use crate::scan::{Kind, Token};
use crate::shorthands::Shorthand;
use crate::warnings::{Doubts, quoted};
use crate::{build, limits};

type Parsed<T = Expr> = Result<T, ParseError>;

const BOTH_MEANINGS_OF_E: &str = "`e` is read as Euler's number under an exponent with the variable, and as a parameter elsewhere; write E for the number, and (e) or e_0 for the parameter";
const WOLFRAM_ZETA: &str = "`Zeta[s, a]` is read as HurwitzZeta[s, a]; Wolfram's Zeta differs from that for Re a < 0, so write HurwitzZeta, and add any difference";
const DECIMAL_COMMA: &str = "write decimals with a point, as in 0.5, and whole numbers without commas";

pub(super) fn parse(
    text: &str,
    tokens: &[Token],
    dialect: Dialect,
    var: &Expr,
    doubts: &mut Doubts,
) -> Parsed {
    if tokens.len() == 1 {
        return fail(&(0..text.len()), "the expression is empty");
    }
    limits::guarded(|focus| {
        let mut parser =
            Parser { text, tokens, at: 0, depth: 0, dialect, var, focus, doubts, has_euler: false };
        let expr = parser.condition()?;
        if parser.has_euler && expr.contains(&Expr::symbol("e")) {
            parser.doubts.note(|| BOTH_MEANINGS_OF_E.into());
        }
        if *parser.peek() == Kind::End { Ok(expr) } else { parser.unexpected() }
    })
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
    at: usize,
    depth: usize,
    dialect: Dialect,
    var: &'a Expr,
    /// The text whose value is being computed.
    focus: &'a mut Range<usize>,
    doubts: &'a mut Doubts,
    /// Whether the letter e has been read as Euler's number.
    has_euler: bool,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a Kind<'a> {
        &self.tokens[self.at].kind
    }

    fn eat(&mut self, sign: u8) -> bool {
        let found = matches!(self.peek(), Kind::Operator(own) if *own == sign);
        self.at += usize::from(found);
        found
    }

    fn span_from(&self, first: usize) -> Range<usize> {
        self.tokens[first].span.start..self.tokens[first.max(self.at.max(1) - 1)].span.end
    }

    fn text_from(&self, first: usize) -> &'a str {
        &self.text[self.span_from(first)]
    }

    fn touches_previous(&self, index: usize) -> bool {
        self.tokens[index - 1].span.end == self.tokens[index].span.start
    }

    /// Computes the value of the tokens from `first` on, within the limits.
    fn compute(&mut self, first: usize, value: impl FnOnce() -> Expr) -> Parsed {
        *self.focus = self.span_from(first);
        limits::check_size(value(), self.focus)
    }

    fn nested(&mut self, part: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        limits::check_nesting(self.depth, &self.tokens[self.at].span)?;
        self.depth += 1;
        let result = part(self);
        self.depth -= 1;
        result
    }

    fn is_decimal_comma(&self, index: usize) -> bool {
        let is_number = |index: usize| matches!(self.tokens[index].kind, Kind::Number(_));
        self.tokens[index].kind == Kind::Operator(b',')
            && index > 0
            && is_number(index - 1)
            && is_number(index + 1)
            && self.touches_previous(index + 1)
    }

    fn unexpected<T>(&self) -> Parsed<T> {
        let span = &self.tokens[self.at].span;
        match self.peek() {
            Kind::End => fail(span, "the expression ends early"),
            _ if self.is_decimal_comma(self.at) => fail(span, DECIMAL_COMMA),
            _ => fail(span, format!("unexpected `{}`", &self.text[span.clone()])),
        }
    }

    fn sum(&mut self) -> Parsed {
        let first = self.at;
        let term = self.product()?;
        if !matches!(self.peek(), Kind::Operator(b'+' | b'-')) {
            return Ok(term);
        }
        let mut terms = vec![term];
        while let Kind::Operator(sign @ (b'+' | b'-')) = self.peek() {
            self.at += 1;
            let term = self.product()?;
            terms.push(if *sign == b'-' { -term } else { term });
        }
        self.compute(first, || Expr::sum(terms))
    }

    fn starts_operand(&self) -> bool {
        self.peek().starts_operand()
    }

    fn product(&mut self) -> Parsed {
        let first = self.at;
        let factor = self.signed()?;
        let mut factors = Vec::new();
        let mut start = first;
        loop {
            let previous = std::mem::replace(&mut start, self.at);
            let next = if self.eat(b'/') {
                let divisor = self.signed()?;
                self.compute(start + 1, || divisor.recip())?
            } else if self.eat(b'*') {
                self.signed()?
            } else if self.starts_operand() {
                self.juxtaposed(previous)?
            } else if factors.is_empty() {
                return Ok(factor);
            } else {
                factors.push(factor);
                return self.compute(first, || Expr::product(factors));
            };
            factors.push(next);
        }
    }

    /// A factor without an operator. The factor before it starts at `previous`.
    fn juxtaposed(&mut self, previous: usize) -> Parsed {
        if let (Kind::Number(_), Kind::Number(_)) = (&self.tokens[self.at - 1].kind, self.peek())
            && self.dialect == Dialect::Typed
            && !(self.at > 1 && self.tokens[self.at - 2].kind == Kind::Operator(b'^'))
        {
            return fail(&self.tokens[self.at].span, "two numbers in a row: put an operator between them");
        }
        let start = self.at;
        let factor = self.signed()?;
        self.check_factor_after_divisor(previous, start);
        if self.tokens[start].kind == Kind::Fraction && self.is_mixed_number(previous, start) {
            let whole = &self.text[self.tokens[start - 1].span.clone()];
            let advice = format!("write ({whole} + {factor}) or {whole}*{factor}", factor = infix(&factor));
            return fail(&self.span_from(start - 1), format!("this could be a mixed number: {advice}"));
        }
        Ok(factor)
    }

    /// In `1/2x` and `1/(x + 1)(x + 2)`, the factor from `start` on could belong to the divisor.
    fn check_factor_after_divisor(&mut self, slash: usize, start: usize) {
        let is_coefficient = matches!(self.tokens[start - 1].kind, Kind::Number(_))
            && start == slash + 2
            && !self.touches_previous(start);
        if self.tokens[slash].kind == Kind::Operator(b'/')
            && self.tokens[start].kind != Kind::Differential
            && self.dialect == Dialect::Typed
            && !is_coefficient
        {
            let divisor =
                quoted(&self.text[self.tokens[slash + 1].span.start..self.tokens[start - 1].span.end]);
            let factor = quoted(self.text_from(start));
            self.doubts.note(|| {
                format!(
                    "`{factor}` is read above the line, as in …/{divisor}*{factor}; to divide by it, write \
                     …/({divisor}*{factor})"
                )
            });
        }
    }

    /// Whether the tokens just read are the letter e where it may be Euler's number: `e` or `{e}`.
    fn is_letter_e(&self, first: usize) -> bool {
        let mut kinds = self.tokens[first..self.at].iter().map(|token| &token.kind);
        matches!(kinds.find(|kind| **kind != Kind::Open(b'{')), Some(Kind::Symbol(name)) if name == "e")
            && kinds.all(|kind| *kind == Kind::Close(b'{'))
            && self.dialect == Dialect::Typed
            && self.var.as_symbol() != Some("e")
    }

    fn signed(&mut self) -> Parsed {
        self.nested(|parser| match () {
            _ if parser.eat(b'-') => Ok(-parser.signed()?),
            _ if parser.eat(b'+') => parser.signed(),
            _ => parser.power(),
        })
    }

    fn power(&mut self) -> Parsed {
        let first = self.at;
        let mut base = self.atom()?;
        if self.eat(b'!') {
            if self.eat(b'!') {
                let advice = "write its product, or (n!)! for the factorial of a factorial";
                return fail(&self.span_from(first), format!("a double factorial is not read: {advice}"));
            }
            base = self.applied(Head::Shorthand(Shorthand::Factorial), first, vec![base])?;
        }
        if *self.peek() != Kind::Operator(b'^') {
            return Ok(base);
        }
        let is_letter_e = self.is_letter_e(first);
        self.at += 1;
        let start = self.at;
        let exponent = self.signed()?;
        if is_letter_e {
            if exponent.contains(self.var) {
                (base, self.has_euler) = (Constant::E.into(), true);
            } else if matches!(self.peek(), Kind::Symbol(_) | Kind::Constant(_))
                && self.touches_previous(self.at)
                && !matches!(self.tokens[self.at - 1].kind, Kind::Close(_))
            {
                let (head, rest) = (self.text_from(start), self.at);
                while matches!(self.peek(), Kind::Symbol(_) | Kind::Constant(_))
                    && self.touches_previous(self.at)
                {
                    self.at += 1;
                }
                let rest = self.text_from(rest);
                let advice = format!("write e^({head}*{rest}), or e^({head})*{rest}");
                return fail(&self.span_from(first), format!("this exponent is unclear: {advice}"));
            }
        }
        self.compute(first, || base.pow(&exponent))
    }

    fn atom(&mut self) -> Parsed {
        let first = self.at;
        if !self.starts_operand() {
            return self.unexpected();
        }
        let kind = self.peek();
        self.at += 1;
        match kind {
            Kind::Number(number) => Ok(number.clone().into()),
            Kind::Symbol(name) | Kind::Word(name) => Ok(Expr::symbol(name)),
            Kind::Constant(constant) => Ok((*constant).into()),
            Kind::Function(Head::Func(Func::Piecewise)) => self.piecewise(first),
            Kind::Function(head) => self.call(*head, first),
            Kind::Begun(func, leading) if matches!(self.peek(), Kind::Open(_)) => {
                self.at += 1;
                let rest = self.items(first + 1, 0)?;
                if rest.len() != 1 {
                    return fail(&self.span_from(first), "this function takes one argument");
                }
                self.applied(Head::Func(*func), first, [leading.clone(), rest].concat())
            }
            Kind::Begun(..) => fail(&self.span_from(first), "this function needs an argument"),
            Kind::Open(b'{') if self.dialect == Dialect::Formula => self.list(first),
            Kind::Open(b'[') if self.dialect == Dialect::Formula => {
                fail(&self.span_from(first), "unexpected `[`")
            }
            Kind::Open(_) => {
                let inner = self.condition()?;
                self.close(first).map(|()| inner)
            }
            Kind::Fraction => {
                let (numerator, denominator) = (self.nested(Self::atom)?, self.nested(Self::atom)?);
                self.compute(first, || numerator / denominator)
            }
            Kind::Radical(_) | Kind::Root => {
                let degree = match kind {
                    Kind::Radical(degree) => Expr::int(*degree),
                    _ => self.nested(Self::atom)?,
                };
                let radicand = self.nested(Self::atom)?;
                self.compute(first, || radicand.pow(&degree.recip()))
            }
            Kind::Integral(var) => {
                let arguments = vec![self.sum()?, var.as_ref().unwrap_or(self.var).clone()];
                Ok(Expr::call(Func::Int, arguments))
            }
            // The differential is a factor, so that `∫ dx/x` has a numerator.
            _ => Ok(Expr::one()),
        }
    }

    /// The call that the tokens from `first` on spell.
    fn applied(&mut self, head: Head, first: usize, arguments: Vec<Expr>) -> Parsed {
        *self.focus = self.span_from(first);
        let value = build::apply(head, self.text_from(first), arguments)
            .or_else(|message| fail(self.focus, message))?;
        self.compute(first, || value)
    }

    fn close(&mut self, open: usize) -> Parsed<()> {
        let Token { kind, span } = &self.tokens[open];
        match (kind, self.peek()) {
            (Kind::Open(opened), Kind::Close(closed)) if opened == closed => {
                self.at += 1;
                Ok(())
            }
            (_, Kind::End) => fail(span, format!("this `{}` is never closed", &self.text[span.clone()])),
            _ => self.unexpected(),
        }
    }

    /// The items after an opening bracket, of which the first `lists` are lists.
    fn items(&mut self, open: usize, lists: usize) -> Parsed<Vec<Expr>> {
        let mut items = Vec::new();
        while !matches!(self.peek(), Kind::Close(_)) {
            items.push(if items.len() < lists && matches!(self.peek(), Kind::Open(_)) {
                self.at += 1;
                self.list(self.at - 1)?
            } else {
                self.condition()?
            });
            if !self.eat(b',') {
                break;
            }
        }
        self.close(open).map(|()| items)
    }

    fn list(&mut self, open: usize) -> Parsed {
        Ok(Expr::call(Func::List, self.items(open, 0)?))
    }

    /// A call, with the base of `log_2 x` and the power of `sin^2 x`.
    fn call(&mut self, head: Head, first: usize) -> Parsed {
        let name = self.text_from(first);
        let base = if head == Head::Func(Func::Log) && self.eat(b'_') {
            let start = self.at;
            let base = self.nested(Self::atom)?;
            Some(if self.is_letter_e(start) { Constant::E.into() } else { base })
        } else {
            None
        };
        let power = if self.eat(b'^') { Some(self.power_of_function(head, first)?) } else { None };
        let (open, mut head) = (self.at, head);
        let mut arguments = if matches!(self.peek(), Kind::Open(_)) {
            self.at += 1;
            self.items(open, if head == Head::Func(Func::HypergeometricPFQ) { 2 } else { 0 })?
        } else {
            self.check_joined_number(head, first)?;
            vec![self.bare_argument(name)?]
        };
        let is_round = self.tokens[open].kind != Kind::Open(b'[');
        let has_comma = |parser: &Self| (open..parser.at).find(|&index| parser.is_decimal_comma(index));
        match (head, arguments.as_mut_slice()) {
            // SymPy's log(z, base) and RootSum(p, Lambda(t, g), t), and Maxima's li[n](z).
            (Head::Func(Func::Log), both @ [_, _]) if is_round => match has_comma(self) {
                Some(comma) => return fail(&self.tokens[comma].span, DECIMAL_COMMA),
                None => both.reverse(),
            },
            (Head::Func(Func::RootSum), [p, g, t @ ..])
                if t.len() <= 1 && !is_function(p) && is_function(g) =>
            {
                let bound = t.first().or(g.children().next()).into_iter().chain([&*p]).cloned().collect();
                arguments = vec![Expr::call(Func::Function, bound), g.clone()];
            }
            (Head::Func(Func::LogIntegral), [_])
                if name == "li" && !is_round && *self.peek() == Kind::Open(b'(') =>
            {
                head = Head::Func(Func::PolyLog);
                arguments.push(self.nested(Self::atom)?);
            }
            (Head::Shorthand(Shorthand::Binomial), [_]) if *self.peek() == Kind::Open(b'{') => {
                arguments.push(self.nested(Self::atom)?);
            }
            (Head::Func(Func::Zeta), [s, a]) if name == "Zeta" && !is_round => self.check_wolfram_zeta(s, a),
            // Without its variable, it would be printed as a wrapper.
            (Head::Func(Func::Int), [_]) if self.dialect != Dialect::Formula => {
                arguments.push(self.var.clone())
            }
            _ => {}
        }
        arguments.splice(..0, base);
        *self.focus = self.span_from(first);
        let value = build::apply(head, name, arguments).or_else(|message| match has_comma(self) {
            Some(comma) if head.is_elementary() => fail(&self.tokens[comma].span, DECIMAL_COMMA),
            _ => fail(self.focus, message),
        })?;
        self.compute(first, || power.map_or_else(|| value.clone(), |power| value.pow(&power)))
    }

    /// Wolfram's `Zeta[s, a]` sums ((k + a)²)^(-s/2), which is Hurwitz's series for Re a > 0 or an even s.
    fn check_wolfram_zeta(&mut self, s: &Expr, a: &Expr) {
        let is_even = s.as_integer().is_some_and(|s| s % 2 == 0);
        if !is_even && !Assumptions::NONE.is_positive(a) {
            self.doubts.note(|| WOLFRAM_ZETA.into());
        }
    }

    fn power_of_function(&mut self, head: Head, first: usize) -> Parsed {
        let name = self.text[self.tokens[first].span.clone()].trim_start_matches('\\');
        let power = if self.eat(b'-') { -self.nested(Self::atom)? } else { self.nested(Self::atom)? };
        self.check_digits_of_power(first)?;
        if power.as_integer() != Some(-1) {
            return Ok(power);
        }
        let inverse = match head {
            Head::Func(func) => func.inverse().map(Func::infix_name),
            _ => None,
        };
        let inverse = inverse.map(|inverse| format!("{inverse}(x) for the inverse function, or "));
        let advice = format!("write {}1/{name}(x) for the reciprocal", inverse.unwrap_or_default());
        fail(&self.span_from(first), format!("`{}` is ambiguous: {advice}", self.text_from(first)))
    }

    /// The `2x` of `sin 2x`. It ends at an operator or a function, and at a gap after the variable.
    fn bare_argument(&mut self, name: &str) -> Parsed {
        let first = self.at;
        if (!self.starts_operand() && *self.peek() != Kind::Operator(b'-'))
            || *self.peek() == Kind::Differential
        {
            return fail(
                &self.tokens[first - 1].span,
                format!("`{name}` needs an argument, as in {name}(x)"),
            );
        }
        let mut factors = vec![self.signed()?];
        let mut is_complete = factors[0].contains(self.var);
        while match self.peek() {
            Kind::Symbol(_) | Kind::Constant(_) => {
                let is_power = self.tokens[self.at + 1].kind == Kind::Operator(b'^');
                !is_complete || (self.touches_previous(self.at) && !is_power)
            }
            Kind::Open(_) | Kind::Fraction | Kind::Radical(_) | Kind::Root => !is_complete,
            _ => false,
        } {
            let factor = self.signed()?;
            is_complete |= factor.contains(self.var);
            factors.push(factor);
        }
        if !is_complete && *self.peek() == Kind::Operator(b'*') {
            let argument = self.text_from(first);
            let advice = format!("write {name}({argument}*…) or {name}({argument})*…");
            return fail(&self.span_from(first), format!("the argument of `{name}` is unclear: {advice}"));
        }
        self.compute(first, || Expr::product(factors))
    }
}

fn is_function(expr: &Expr) -> bool {
    matches!(expr.node(), Node::Call(Func::Function, _))
}
