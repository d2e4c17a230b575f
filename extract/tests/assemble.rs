//! The forms that assembly chooses.

use saturint_algebra::budget::Budget;
use saturint_algebra::{Assumptions, Coef, Expr};
use saturint_extract::{Assembler, Piece, assemble, simplify};
use saturint_syntax::{infix, parse_formula};

/// Reads a formula in which u stands for c + d x.
fn expr(text: &str) -> Expr {
    parse_formula(text).unwrap().substitute(&Expr::symbol("u"), &parse_formula("c + d*x").unwrap())
}

fn pieces(sum: &Expr, factor: &str) -> Vec<Piece> {
    let piece = |term: &Expr| {
        let (coef, body) = term.split_constant(&expr("x"));
        Piece { coef: Coef::from(&coef), factor: expr(factor), body }
    };
    sum.terms().iter().map(piece).collect()
}

/// Checks lines of the form `given => expected`, and reports all that fail.
fn check(table: &str, transform: impl Fn(&Expr) -> Expr) {
    let failures = table.trim().lines().filter_map(|line| {
        let (given, expected) = line.split_once("=>").unwrap();
        let found = transform(&expr(given));
        (found != expr(expected)).then(|| format!("{} gave {}", line.trim(), infix(&found)))
    });
    let failures: Vec<String> = failures.collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn assembles(table: &str) {
    check(table, |sum| assemble(&pieces(sum, "1"), &expr("x")));
}

fn simplifies(table: &str) {
    check(table, |given| simplify(given, &expr("x")));
}

#[test]
fn terms_are_collected_and_common_factors_pulled_out() {
    assembles(
        "a/(5*b^2*(a+b*x)^5) - 1/(4*b^2*(a+b*x)^4) => -(a + 5*b*x)/(20*b^2*(a+b*x)^5)
         2*(1+x)^(5/2)/5 - 2*(1+x)^(3/2)/3 => 2*(1+x)^(3/2)*(3*x - 2)/15
         p*Sin[u]/d + q*ArcTanh[Sin[u]]/d => (p*Sin[u] + q*ArcTanh[Sin[u]])/d
         1/(1-x) - 1/(1+x) => -2*x/(x^2 - 1)
         3*a^2*x + 3*a*b*x^2 + b^2*x^3 => (a + b*x)^3/b
         x^2*E^x - 2*x*E^x + E^x => E^x*(x-1)^2",
    );
}

#[test]
fn radicals_absorb_whole_powers_and_numbers() {
    simplifies(
        "Sqrt[a + a*Cos[u]]*(1 + Cos[u]) => (a + a*Cos[u])^(3/2)/a
         (1 - Cos[u])*Sqrt[1 + Cos[u]]/Sin[u] => Sin[u]/Sqrt[1 + Cos[u]]
         Sqrt[Cos[u]]*Sqrt[b*Sec[u]]/b => 1/(Sqrt[Cos[u]]*Sqrt[b*Sec[u]])
         Sqrt[Sec[u]]*Cos[u] => 1/Sqrt[Sec[u]]
         Sqrt[Cos[u]]*Tan[u] => Sin[u]/Sqrt[Cos[u]]
         Sqrt[1 - x^2/4]/Sqrt[4 - x^2] => 1/2
         Sqrt[2]*Sqrt[3]*x => Sqrt[6]*x
         Sqrt[2]*x/2 => x/Sqrt[2]
         (a + b*x)^n*(a^2 + 2*a*b*x + b^2*x^2) => (a + b*x)^(2 + n)
         2^(1/2+n)*x/2 => 2^(n-1/2)*x",
    );
}

#[test]
fn sign_factors_survive() {
    simplifies(
        "Sqrt[Cos[u]]*Sqrt[Sec[u]] => Sqrt[Cos[u]]*Sqrt[Sec[u]]
         Sqrt[x^2]/x => x/Sqrt[x^2]
         Sqrt[a*x]/Sqrt[a] => Sqrt[a*x]/Sqrt[a]
         Sqrt[x-1]*Sqrt[1-x] => Sqrt[x-1]*Sqrt[1-x]
         x*ArcTan[Tan[u]] + Log[E^u] => x*ArcTan[Tan[u]] + Log[E^u]",
    );
}

#[test]
fn rationalised_and_gaussian_coefficients_are_restored() {
    assembles(
        "x/Sqrt[3 + 2*I] => x/Sqrt[3 + 2*I]
         x*(a - I*b)^2*(p + I*q)/3 => x*(a - I*b)^2*(p + I*q)/3
         x*(a + I*b)^(5/2) => x*(a + I*b)^(5/2)
         x*(p + q/Sqrt[b^2 - 4*a*c]) => x*(p + q/Sqrt[b^2 - 4*a*c])",
    );
}

#[test]
fn trigonometric_identities_are_used() {
    simplifies(
        "(1 - Cos[u])*(1 + Cos[u])/Sin[u]^2 => 1
         (1 + I*Tan[u])*(1 - I*Tan[u]) => Sec[u]^2
         1 - Tanh[u]^2 => Sech[u]^2
         Sin[u]/(1 + Cos[u]) => Tan[u/2]
         (Cosh[u] - 1)/Sinh[u] => Tanh[u/2]
         2*Sin[u]*Cos[u] => Sin[2*u]
         2*Tan[u/2]/(1 + Tan[u/2]^2) => Sin[u]
         (b + a*Cos[u])/Cos[u] => a + b*Sec[u]
         (1 + 2*Sinh[u]^2)/Sqrt[Cosh[2*u]] => Sqrt[Cosh[2*u]]
         Sin[a]^2*Sin[x]^2 + Sin[a]^2*Cos[x]^2 + Cos[a]^2*Sin[x]^2 + Cos[a]^2*Cos[x]^2 => 1
         4*Cos[u]^3 - 3*Cos[u] => Cos[3*u]
         (E^(2*u) - 1)/(E^(2*u) + 1) => Tanh[u]
         E^(I*x) + E^(-I*x) => 2*Cos[x]",
    );
}

#[test]
fn constants_are_dropped() {
    assembles(
        "a + (c + d*x)/d => x
         ArcTan[Tan[u]]/d => x
         ArcTan[Cot[u]] => -d*x
         ArcTanh[Coth[u]] + Log[E^u] => 2*d*x
         (2 + x)/(1 + x) => 1/(1 + x)
         Cos[u]^4 - 2*Cos[u]^2 => Sin[u]^4
         2/(1 + E^(2*u)) => -Tanh[u]",
    );
    let signed = pieces(&expr("(2 + x)/(1 + x) + Log[3*x]"), "Sqrt[x^2]/x");
    assert_eq!(assemble(&signed, &expr("x")), expr("Sqrt[x^2]*(Log[x]/x - 1/(1 + x))"));
    assert_eq!(assemble(&[], &expr("x")), Expr::zero());
}

#[test]
fn free_logarithms_are_merged_and_paired() {
    assembles(
        "Log[a*(2 + 2*x)^3] => 3*Log[1 + x]
         Log[1 + Sin[u]] - Log[1 - Sin[u]] => 2*ArcTanh[Sin[u]]
         Log[1 + Sin[u]] - Log[Cos[u]] => ArcTanh[Sin[u]]
         Log[1 + x] + Log[1 - x] => Log[x^2 - 1]
         I*Log[1 - I*x] - I*Log[1 + I*x] => 2*ArcTan[x]
         Log[1 + Tan[u]^2] => -2*Log[Cos[u]]
         Log[1 + x + x^2] + 5*Log[1 - x] => Log[x^3 - 1] + 4*Log[x - 1]
         Log[1 + x^2] - Log[1 + x] - Log[1 - x] => 2*ArcTanh[x^2]
         Log[1 - Cos[2*x]] => 2*Log[Sin[x]]
         ArcTanh[Csc[u]] => ArcTanh[Sin[u]]
         ArcTan[Sin[u]/(1 + Cos[u])] => d*x/2
         ArcTanh[Sqrt[Sin[u]]*Sqrt[Csc[u]]*Cos[u]]*a => a*ArcTanh[Cos[u]]*Sqrt[Sin[u]]*Sqrt[Csc[u]]
         ArcTan[1/x] => ArcCot[x]
         x*Log[2*x] => x*Log[2*x]",
    );
}

#[test]
fn an_integral_that_is_left_is_kept() {
    assembles("Int[x^x + x^x*x^2, x]/d + Sin[u]/d => (Int[x^x + x^x*x^2, x] + Sin[u])/d");
}

#[test]
fn a_hidden_zero_or_a_huge_exponent_leaves_the_plain_sum() {
    assembles(
        "1/(Sin[x]^2 + Cos[x]^2 - 1) => 1/(Sin[x]^2 + Cos[x]^2 - 1)
         x^99999 + x => x^99999 + x",
    );
}

#[test]
fn high_powers_and_long_sums_take_little_work() {
    let x = expr("x");
    let long = Expr::sum((1..=1000).map(|k| expr(&format!("x^{k}/{k} + 1/(x + {k})"))));
    for sum in [expr("(a + b*x)^50 + x*(c + d*x)^60"), long] {
        let pieces = pieces(&sum, "1");
        let (answer, _) = Budget::UNLIMITED.with_work(1_000_000).run(|| assemble(&pieces, &x));
        assert!(answer.unwrap().leaf_count() <= sum.leaf_count());
    }
}

#[test]
fn long_coefficients_are_nested_alike_on_any_number_of_threads() {
    let sum = expr("(1 + (a + b + p + q)^9)*Sin[u] + (1 + (a - b + p - 2*q)^9)*Log[x]");
    let (pieces, x) = (pieces(&sum, "1"), expr("x"));
    let serial = assemble(&pieces, &x);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    assert_eq!(pool.install(|| assemble(&pieces, &x)), serial);
    assert!(Coef::from(&(&serial - &sum)).is_zero());
    assert!(
        4 * serial.leaf_count()
            < 3 * pieces.iter().map(|piece| piece.coef.to_expr().leaf_count()).sum::<u32>()
    );
}

#[test]
fn an_assembler_serves_several_answers_and_survives_a_hidden_zero() {
    let x = expr("x");
    let mut assembler = Assembler::new(&x, &Assumptions::NONE);
    for sum in ["Sin[u]/d + Sin[u]*Cos[u]^2/d", "1/(Sin[x]^2 + Cos[x]^2 - 1)", "2*Sin[u]/d - Sin[u]^3/d"] {
        let pieces = pieces(&expr(sum), "1");
        assert_eq!(assembler.assemble(&pieces), assemble(&pieces, &x));
    }
}
