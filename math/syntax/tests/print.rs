//! Printing, and seeded tests of the readers against the printers.

use saturint_algebra::budget::Budget;
use saturint_algebra::{Constant, Expr, Func, Random};
use saturint_syntax::{Style, infix, parse, parse_formula, parse_sexp, print, read};

trait Draw {
    fn symbol(&mut self) -> Expr;
    fn several(&mut self, count: usize, depth: usize) -> Vec<Expr>;
    fn expr(&mut self, depth: usize) -> Expr;
    fn call(&mut self, depth: usize) -> Expr;
}

impl Draw for Random {
    fn symbol(&mut self) -> Expr {
        let usual = ["x", "x", "x", "a", "d", "e", "i", "S", "b1", "mc", "gamma", "lambda", "k_1"];
        let like_other_text = ["dx", "dt", "ax", "ae", "a_1x", "a_nx", "sin", "sh", "arc", "of", "int"];
        let subscripted = ["l_n", "c_i", "t_g", "ex_p", "l_nx", "sin_x", "sin_h", "log_2", "arc_sin", "dx_1"];
        let names: &[&str] = match self.below(10) {
            0 | 1 => &like_other_text,
            2 => &subscripted,
            _ => &usual,
        };
        Expr::symbol(self.pick(names))
    }

    fn several(&mut self, count: usize, depth: usize) -> Vec<Expr> {
        (0..count).map(|_| self.expr(depth)).collect()
    }

    fn expr(&mut self, depth: usize) -> Expr {
        let (count, inner) = (2 + self.below(2), depth.saturating_sub(1));
        match self.below(if depth == 0 { 5 } else { 14 }) {
            0 | 1 => Expr::ratio(self.below(11) as i64 - 5, self.pick(&[1, 1, 2, 3])),
            2 | 3 => self.symbol(),
            4 => self.pick(&[Constant::I, Constant::E, Constant::Pi, Constant::EulerGamma]).into(),
            5 | 6 => Expr::sum(self.several(count, inner)),
            7 | 8 => Expr::product(self.several(count, inner)),
            9 => self.expr(inner).pow(&self.expr(inner)),
            10 | 11 => self.expr(inner).pow(&Expr::ratio(self.pick(&[-3, -2, -1, 1, 3, 4]), 2)),
            _ => self.call(inner),
        }
    }

    fn call(&mut self, depth: usize) -> Expr {
        let func = self.pick(Func::ALL);
        let arguments = match func {
            Func::List | Func::Function | Func::Piecewise | Func::Surd | Func::Undefined => {
                return self.symbol();
            }
            _ if func.is_logical() => return self.symbol(),
            Func::Int => vec![self.expr(depth), self.symbol()],
            Func::Subst => vec![self.expr(depth), self.symbol(), self.expr(depth)],
            Func::RootSum => {
                (0..2).map(|_| Expr::call(Func::Function, vec![self.symbol(), self.expr(depth)])).collect()
            }
            Func::HypergeometricPFQ => {
                let lists = [self.below(4), self.below(3)]
                    .map(|count| Expr::call(Func::List, self.several(count, 0)));
                lists.into_iter().chain([self.expr(depth)]).collect()
            }
            _ => {
                let count = self.pick(&[*func.arity().start(), *func.arity().end().min(&6)]);
                self.several(count, depth)
            }
        };
        Expr::call(func, arguments)
    }
}

fn has_constant_degree(expr: &Expr) -> bool {
    matches!(expr.as_call(), Some((func, [degree, ..])) if (Func::LegendreP..=Func::JacobiP).contains(&func) && !degree.has_symbols())
}

#[test]
fn every_format_reads_back() {
    let mut random = Random::new(1);
    let exprs: Vec<Expr> =
        (0..10_000).filter_map(|_| Budget::UNLIMITED.run(|| random.expr(4)).0.ok()).collect();
    assert!(exprs.len() > 9000);
    for expr in exprs {
        for format in Style::ALL {
            let text = print(&expr, format);
            let back = if format == Style::Sexp { parse_sexp(&text) } else { parse(&text, "x") };
            // A drawn power of a power can pass the reader's limits.
            if back.as_ref().is_err_and(|error| error.message.contains("is too large")) {
                continue;
            }
            // SymPy gets a polynomial of a fractional degree as a series, which has to read back as itself.
            if format == Style::Sympy && expr.any(&mut has_constant_degree) {
                assert_eq!(back.map(|back| print(&back, format)).as_ref(), Ok(&text));
                continue;
            }
            assert_eq!(back.as_ref(), Ok(&expr), "{text}");
        }
    }
}

#[test]
fn jumbled_text_gives_an_expression_or_an_error_inside_the_text() {
    let pieces: Vec<&str> =
        r"x e d dx 2 0 1.5 e3 + - * / ^ _ , ( ) [ ] { } ² ⁻ ⁽ ₁ √ ∫ π θ $ % ' ; . \ \frac \sqrt
        \mathrm \mathit \[ sin log li Int Integrate RootSum Lambda hyper Symbol(' S Log[ list é
        \over \rm \dd xdx int arc 𝑥 ³√ acosx ae a_nx"
            .split_whitespace()
            .chain([" "; 6])
            .collect();
    let mut random = Random::new(2);
    for _ in 0..100_000 {
        let text: String = (0..1 + random.below(8)).map(|_| random.pick(&pieces)).collect();
        let results =
            [read(&text, None).map(|reading| reading.expr), parse_formula(&text), parse_sexp(&text)];
        for error in results.into_iter().filter_map(Result::err) {
            assert!(
                text.get(error.span.clone()).is_some() && !error.message.contains("internal"),
                "{text}: {error}"
            );
        }
    }
}

#[test]
fn output_reads_naturally() {
    use Style::*;
    for (formula, format, text) in [
        ("-1 + x", Infix, "x - 1"),
        ("-(a + b) c", Infix, "-(a + b)*c"),
        ("3 x^-2 Sqrt[a]/4 - E^-x", Infix, "3*sqrt(a)/(4*x^2) - exp(-x)"),
        ("ArcTan[x]/Sqrt[2]", Infix, "arctan(x)/sqrt(2)"),
        ("1/(2 x)", Wolfram, "1/(2*x)"),
        ("(-1)^(1/3) E^(Pi x)", Wolfram, "(-1)^(1/3)*E^(Pi*x)"),
        ("ArcSinh[x]^2 Gamma[lambda, x]", Sympy, "asinh(x)**2*uppergamma(Symbol('lambda'), x)"),
        ("Hypergeometric2F1[a, b, c, x]", Sympy, "hyper([a, b], [c], x)"),
        ("RootSum[Function[t, a + t^3], Function[t, t]]", Sympy, "RootSum(a + t**3, Lambda(t, t), t)"),
        ("-Sin[x]^2/(alpha + x)", Latex, r"-\frac{\sin^{2}\left(x\right)}{\alpha + x}"),
        ("3 2^x", Latex, r"3 \cdot 2^{x}"),
        ("x/(2 Sqrt[3])", Latex, r"\frac{x}{2 \sqrt{3}}"),
        ("ax + mc x", Infix, "Symbol('ax') + mc*x"),
        ("at/t", Wolfram, r#"Symbol["at"]/t"#),
        ("Sin[x]^2/2", Sexp, "(* 1/2 (^ (sin x) 2))"),
    ] {
        assert_eq!(print(&parse_formula(formula).unwrap(), format), text);
    }
}

#[test]
fn names_stay_text_in_latex() {
    assert_eq!(print(&Expr::symbol("input"), Style::Latex), r"\mathit{input}");
    assert_eq!(print(&Expr::symbol(r"\a}%"), Style::Latex), r"\mathit{\backslash a\}\%}");
}

#[test]
fn sympy_gets_no_keyword_and_none_of_its_own_names() {
    let names = ["for", "def", "rad", "N", "gamma", "alpha", "k_1"];
    let quoted = names.map(|name| print(&Expr::symbol(name), Style::Sympy).starts_with("Symbol"));
    assert_eq!(quoted, [true, true, true, true, true, false, false]);
}

#[test]
fn what_resembles_a_differential_or_a_wrapper_reads_back() {
    for text in
        ["x/Symbol('widthdx')", "Symbol('int') - 4", r"\iNt y", "∫ Int(i) dx", "(Int(x))^s", "(a_ne)^2"]
    {
        let expr = parse(text, "x").unwrap();
        assert_eq!(parse(&infix(&expr), "x"), Ok(expr), "{text}");
    }
}
