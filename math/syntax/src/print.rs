//! Writes expressions as text that reads back as the same expression.

mod conditions;
mod definite;
mod degrees;
mod sexp;
mod undefined;

use std::cell::OnceCell;
use std::fmt::Write;

use saturint_algebra::{Constant, Decimal, Expr, Func, Node, Rational, Sorting};

use crate::{names, words};

/// A notation for expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    /// `sin(x)^2/2`
    #[default]
    Infix,
    /// `Sin[x]^2/2`
    Wolfram,
    /// `sin(x)**2/2`
    Sympy,
    /// `\frac{\sin^{2}\left(x\right)}{2}`
    Latex,
    /// `(* 1/2 (^ (sin x) 2))`
    Sexp,
}

impl Style {
    /// Every format.
    pub const ALL: [Style; 5] = [Style::Infix, Style::Wolfram, Style::Sympy, Style::Latex, Style::Sexp];
}

/// The text of an expression.
pub fn print(expr: &Expr, format: Style) -> String {
    if format == Style::Sexp {
        return sexp::to_sexp(expr).to_string();
    }
    let expr = &if format == Style::Sympy { degrees::as_hypergeometric(expr) } else { expr.clone() };
    let mut printer = Printer {
        format,
        whole: expr,
        variables: OnceCell::new(),
        out: String::with_capacity(4 * expr.leaf_count().min(1 << 16) as usize),
    };
    printer.expr(expr);
    printer.out
}

/// The infix text of an expression, as messages show it.
pub fn infix(expr: &Expr) -> String {
    print(expr, Style::Infix)
}

/// Whether SymPy is sure to read a bare name as a symbol. It has hundreds of names, and Python has keywords.
fn is_plain_in_sympy(name: &str) -> bool {
    const RESERVED: [&str; 10] = ["N", "O", "Q", "S", "E1", "Lambda", "beta", "gamma", "lambda", "zeta"];
    let is_letter_and_index = name.chars().skip(1).all(|next| next == '_' || next.is_ascii_digit());
    (is_letter_and_index || names::is_greek(name)) && !RESERVED.contains(&name)
}

struct Printer<'e> {
    format: Style,
    whole: &'e Expr,
    /// The letters that could be the variable when the text is read again.
    variables: OnceCell<Vec<Expr>>,
    out: String,
}

impl Printer<'_> {
    fn put(&mut self, text: &str) {
        self.out.push_str(text);
    }

    fn is_latex(&self) -> bool {
        self.format == Style::Latex
    }

    fn between(&mut self, open: &str, close: &str, inner: impl FnOnce(&mut Self)) {
        self.put(open);
        inner(self);
        self.put(close);
    }

    fn parenthesised(&mut self, needed: bool, inner: impl FnOnce(&mut Self)) {
        match needed {
            true if self.is_latex() => self.between("\\left(", "\\right)", inner),
            true => self.between("(", ")", inner),
            false => inner(self),
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match expr.node() {
            Node::Symbol(name) => self.symbol(name),
            Node::Constant(constant) => self.constant(*constant),
            Node::Call(func, arguments) => self.call(*func, arguments),
            Node::Sum(terms) => match terms.as_slice() {
                [first, second] if first.has_minus() && !second.has_minus() => self.sum([second, first]),
                _ => self.sum(terms),
            },
            _ => self.sum([expr]),
        }
    }

    fn sum<'a>(&mut self, terms: impl IntoIterator<Item = &'a Expr>) {
        for (index, term) in terms.into_iter().enumerate() {
            self.put([["", "-"], [" + ", " - "]][index.min(1)][usize::from(term.has_minus())]);
            self.unsigned(term);
        }
    }

    /// A term without its sign, as a quotient if any of it belongs below the line.
    fn unsigned(&mut self, term: &Expr) {
        let (number, factors) = term.split_number();
        let (above, below) = (number.numerator().abs(), number.denominator());
        let divisors =
            factors.iter().filter(|factor| is_divisor(factor)).count() + usize::from(!below.is_one());
        let numerator = |printer: &mut Self| printer.side(&above, factors, false, divisors > 0);
        let denominator = |printer: &mut Self| printer.side(&below, factors, true, true);
        if divisors == 0 {
            numerator(self);
        } else if self.is_latex() {
            self.between("\\frac{", "}", numerator);
            self.between("{", "}", denominator);
        } else {
            self.between("", "/", numerator);
            self.parenthesised(divisors > 1, denominator);
        }
    }

    /// The product above or below the line.
    fn side(&mut self, number: &Rational, factors: &[Expr], is_below: bool, in_quotient: bool) {
        let chosen = || factors.iter().filter(|factor| is_divisor(factor) == is_below);
        let has_number = !number.is_one() || chosen().next().is_none();
        if has_number {
            let _ = write!(self.out, "{number}");
        }
        let is_braced = self.is_latex() && in_quotient && !has_number && chosen().count() == 1;
        // Books write an exponential after the algebraic factors, and before the functions.
        let is_exponential = |factor: &Expr| factor.base().is_constant(Constant::E) && factor.has_symbols();
        let mut ordered: Vec<&Expr> = chosen().collect();
        if factors.iter().any(is_exponential) {
            ordered
                .order_by_key(|own| if is_exponential(own) { 1 } else { 2 * own.functions().count().min(1) });
        }
        for (index, factor) in ordered.into_iter().enumerate() {
            if has_number || index > 0 {
                let is_radical = is_root(factor.exponent()) || (is_below && is_root(&-factor.exponent()));
                let is_number =
                    matches!(factor.base().node(), Node::Number(_) | Node::Constant(Constant::Decimal(_)));
                let starts_with_digit = is_number && !is_radical;
                self.put(match self.format {
                    Style::Latex if starts_with_digit => " \\cdot ",
                    Style::Latex => " ",
                    _ => "*",
                });
            }
            match factor.node() {
                Node::Power(base, exponent) if is_below && exponent.as_integer() == Some(-1) => {
                    self.factor(base, is_braced);
                }
                Node::Power(base, exponent) if is_below => self.power(base, &-exponent),
                Node::Power(base, exponent) => self.power(base, exponent),
                _ => self.factor(factor, is_braced),
            }
        }
    }

    fn factor(&mut self, factor: &Expr, is_braced: bool) {
        self.parenthesised(!is_braced && !is_atom(factor), |printer| printer.expr(factor));
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) {
        let arguments = std::slice::from_ref;
        match (self.format, base.node()) {
            (Style::Infix | Style::Sympy, Node::Constant(Constant::E)) => {
                self.named("exp", arguments(exponent))
            }
            (Style::Latex, _) if is_root(exponent) => {
                self.between("\\sqrt{", "}", |printer| printer.expr(base))
            }
            (Style::Wolfram, _) if is_root(exponent) => self.named("Sqrt", arguments(base)),
            _ if is_root(exponent) => self.named("sqrt", arguments(base)),
            (Style::Latex, Node::Call(func, arguments))
                if func.is_trigonometric() && !exponent.has_minus() =>
            {
                self.latex_function(*func);
                self.exponent(exponent);
                self.named("", arguments);
            }
            _ => {
                // A bare e, or the e of `ae`, under a variable power would be read as Euler's number.
                let is_letter_e = base.as_symbol().is_some_and(|name| match name {
                    "e" => true,
                    _ => !self.is_latex() && name.ends_with('e'),
                }) && exponent.has_symbols();
                self.parenthesised(!is_atom(base) || is_letter_e, |printer| printer.expr(base));
                self.exponent(exponent);
            }
        }
    }

    fn exponent(&mut self, exponent: &Expr) {
        if self.is_latex() {
            return self.between("^{", "}", |printer| match exponent.as_number() {
                Some(number) => printer.put(&number.to_string()),
                None => printer.expr(exponent),
            });
        }
        self.put(if self.format == Style::Sympy { "**" } else { "^" });
        self.factor(exponent, false);
    }

    fn constant(&mut self, constant: Constant) {
        self.put(match (constant, self.format) {
            (Constant::Decimal(decimal), _) => return self.decimal(decimal),
            (Constant::I, Style::Latex) => "\\mathrm{i}",
            (Constant::E, Style::Latex) => "\\mathrm{e}",
            (Constant::Pi, Style::Latex) => "\\pi",
            (Constant::EulerGamma, Style::Latex) => "\\mathrm{EulerGamma}",
            (Constant::Catalan, Style::Latex) => "\\mathrm{Catalan}",
            (Constant::I, _) => "I",
            (Constant::E, _) => "E",
            (Constant::Pi, Style::Wolfram) => "Pi",
            (Constant::Pi, _) => "pi",
            (Constant::EulerGamma, _) => "EulerGamma",
            (Constant::Catalan, _) => "Catalan",
        });
    }

    /// Wolfram and SymPy would take a decimal for an inexact number.
    fn decimal(&mut self, decimal: Decimal) {
        let Decimal { digits, places } = decimal;
        let _ = match self.format {
            Style::Wolfram => write!(self.out, "({digits}/10^{places})"),
            Style::Sympy => write!(self.out, "({digits}/10**{places})"),
            _ => write!(self.out, "{decimal}"),
        };
    }

    fn symbol(&mut self, name: &str) {
        match self.format {
            Style::Latex => self.latex_symbol(name),
            // An underscore would make a pattern.
            Style::Wolfram if name.contains('_') => self.plain_symbol(name, &name.replace('_', "$")),
            _ => self.plain_symbol(name, name),
        }
    }

    fn plain_symbol(&mut self, name: &str, written: &str) {
        let (open, close) = match self.format {
            _ if !self.needs_quotes(name, written) => ("", ""),
            Style::Wolfram => ("Symbol[\"", "\"]"),
            _ => ("Symbol('", "')"),
        };
        self.between(open, close, |printer| printer.put(written));
    }

    /// Whether the bare name would be read as something else, as `ax` is read as a product.
    fn needs_quotes(&self, name: &str, written: &str) -> bool {
        if self.format == Style::Sympy && !is_plain_in_sympy(name) {
            return true;
        }
        if name.len() == 1 || !crate::scan::is_name(name) {
            return false;
        }
        let variables = self.variables.get_or_init(|| {
            let x = Expr::symbol("x");
            let mut letters = if self.whole.contains(&x) { Vec::new() } else { self.whole.symbols() };
            letters.retain(|letter| letter.as_symbol().is_some_and(|name| name.len() == 1));
            letters.push(x);
            letters
        });
        variables.iter().filter_map(Expr::as_symbol).any(|var| !words::stays_a_name(name, written, var))
    }

    fn latex_symbol(&mut self, name: &str) {
        let (stem, subscript) = name.split_once('_').unwrap_or((name, ""));
        let is_letter = stem.len() == 1 || (names::is_greek(stem) && stem != "Gamma");
        if is_letter && crate::scan::is_name(name) && !subscript.contains('_') {
            self.between(if stem.len() > 1 { "\\" } else { "" }, "", |printer| printer.put(stem));
            if !subscript.is_empty() {
                self.between("_{", "}", |printer| printer.put(subscript));
            }
            return;
        }
        self.put("\\mathit{");
        for sign in name.chars() {
            match sign {
                '\\' => self.put("\\backslash "),
                '^' | '~' => self.out.extend(['\\', sign, '{', '}']),
                '_' | '{' | '}' | '$' | '%' | '&' | '#' => self.out.extend(['\\', sign]),
                _ => self.out.push(sign),
            }
        }
        self.put("}");
    }

    fn latex_function(&mut self, func: Func) {
        let (open, close) = if func.has_latex_command() { ("\\", "") } else { ("\\operatorname{", "}") };
        self.between(open, close, |printer| printer.put(func.infix_name()));
    }

    fn call(&mut self, func: Func, arguments: &[Expr]) {
        let list = |items: &[Expr]| Expr::call(Func::List, items.to_vec());
        match (self.format, func, arguments) {
            _ if self.in_own_notation(func, arguments) => {}
            (_, Func::Undefined, _) if self.undefined(arguments) => {}
            (_, Func::Int, [integrand, range]) if range.calls(Func::List) => self.definite(integrand, range),
            (Style::Wolfram, Func::List, _) => self.between("{", "}", |printer| printer.items(arguments)),
            (_, Func::List, _) => self.between("[", "]", |printer| printer.items(arguments)),
            (Style::Wolfram, Func::Zeta, [_, _]) => self.named("HurwitzZeta", arguments),
            (Style::Wolfram, ..) => self.named(func.name(), arguments),
            // The braces tell an integral that is left from the sign around a problem.
            (Style::Latex, Func::Int, [integrand, var]) => self.between("{\\int ", "}", |printer| {
                printer.parenthesised(integrand.terms().len() > 1, |printer| printer.expr(integrand));
                printer.between(" \\, d ", "", |printer| printer.expr(var));
            }),
            (Style::Latex, ..) => {
                self.latex_function(func);
                self.named("", arguments);
            }
            (Style::Sympy, Func::Gamma, [_, _]) => self.named("uppergamma", arguments),
            (Style::Sympy, Func::LaguerreL, [_, _, _]) => self.named("assoc_laguerre", arguments),
            // `zeta(1 + x)` would be read as a product.
            (Style::Sympy, Func::Zeta, [s]) if s.as_integer().is_none_or(|s| s < 0) => {
                self.named("zeta", &[s.clone(), Expr::one()]);
            }
            (Style::Sympy, Func::Hypergeometric2F1, [_, _, _, z]) => {
                self.named("hyper", &[list(&arguments[..2]), list(&arguments[2..3]), z.clone()]);
            }
            (Style::Sympy, Func::RootSum, [polynomial, summand]) => {
                let mut parts: Vec<Expr> = polynomial.children().cloned().collect();
                parts.reverse();
                parts.insert(parts.len().min(1), summand.clone());
                self.named("RootSum", &parts);
            }
            (Style::Sympy, ..) => self.named(func.sympy_name(), arguments),
            _ => self.named(func.infix_name(), arguments),
        }
    }

    fn named(&mut self, name: &str, arguments: &[Expr]) {
        self.put(name);
        match self.format {
            Style::Wolfram => self.between("[", "]", |printer| printer.items(arguments)),
            _ => self.parenthesised(true, |printer| printer.items(arguments)),
        }
    }

    fn items(&mut self, items: &[Expr]) {
        for (index, item) in items.iter().enumerate() {
            self.put(if index > 0 { ", " } else { "" });
            self.expr(item);
        }
    }
}

fn is_divisor(factor: &Expr) -> bool {
    matches!(factor.node(), Node::Power(base, exponent)
        if exponent.as_number().is_some_and(Rational::is_negative) && !base.is_constant(Constant::E))
}

fn is_root(exponent: &Expr) -> bool {
    exponent.as_number() == Some(&Rational::HALF)
}

fn is_atom(expr: &Expr) -> bool {
    match expr.node() {
        Node::Number(number) => number.is_integer() && !number.is_negative(),
        Node::Constant(_) | Node::Symbol(_) | Node::Call(..) => true,
        _ => false,
    }
}
