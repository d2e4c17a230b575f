//! The normal form that the constructors of `Expr` keep.

use saturint_algebra::Expr;
use saturint_syntax::parse_formula;

fn expr(text: &str) -> Expr {
    parse_formula(text).unwrap()
}

#[test]
fn identities_of_every_branch_are_applied() {
    for (left, right) in [
        ("b + (x + a) + 2 x", "a + b + 3 x"),
        ("2 (a + b) - (a + b) + a", "2 a + b"),
        ("x^m x Sqrt[x]", "x^(m + 3/2)"),
        ("(2 a Sqrt[b])^2", "4 a^2 b"),
        ("Sqrt[Sqrt[x]]", "x^(1/4)"),
        ("Sqrt[-4/9]", "2 I/3"),
        ("I^7", "-I"),
        ("E^(2 Log[x])", "x^2"),
        ("Sin[-2 x] Cos[-x]", "-Sin[2 x] Cos[x]"),
        ("Cot[I x]", "-I Coth[x]"),
        ("Tan[x + Pi/2]", "-Cot[x]"),
        ("Cos[2 Pi/3]", "-1/2"),
        ("Sin[ArcSin[x]]", "x"),
        ("PolyLog[1, x]", "-Log[1 - x]"),
        ("HypergeometricPFQ[{a, b}, {c}, x]", "Hypergeometric2F1[a, b, c, x]"),
    ] {
        assert_eq!(expr(left), expr(right));
    }
}

#[test]
fn identities_that_fail_on_some_branch_are_not() {
    for (left, right) in [
        ("Sqrt[x^2]", "x"),
        ("Sqrt[a b]", "Sqrt[a] Sqrt[b]"),
        ("Sqrt[1/x]", "1/Sqrt[x]"),
        ("(x^m)^n", "x^(m n)"),
        ("Log[E^x]", "x"),
        ("ArcSin[Sin[x]]", "x"),
        ("(-8)^(1/3)", "-2"),
        ("CosIntegral[I x]", "CoshIntegral[x]"),
    ] {
        assert_ne!(expr(left), expr(right));
    }
}

#[test]
fn leaves_are_counted_as_wolfram_counts_them() {
    for (text, leaves) in
        [("x/2", 5), ("-x", 3), ("I", 3), ("1/Sqrt[2]", 5), ("1/(2 x)", 7), ("-(a + b) c", 6)]
    {
        assert_eq!(expr(text).leaf_count(), leaves, "{text}");
    }
}

#[test]
fn a_substitution_restores_the_normal_form() {
    assert_eq!(expr("u^2 + Cos[u] - x^2").substitute(&expr("u"), &expr("-x")), expr("Cos[x]"));
}

#[test]
fn a_derivative_in_an_order_is_unknown() {
    assert_eq!(expr("x^x").derivative(&expr("x")), Some(expr("x^x (1 + Log[x])")));
    assert_eq!(expr("PolyLog[x, 2]").derivative(&expr("x")), None);
}
