//! Rational, algebraic and trigonometric products of powers, beyond the sine plane.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use saturint::{Format, Status};
use saturint_algebra::{Coef, Expr};
use saturint_syntax as syntax;
use saturint_syntax::infix;

#[track_caller]
fn answer(integrand: &str) -> String {
    crate::common::solved(integrand).antiderivative.unwrap().to_text(Format::Wolfram)
}

#[track_caller]
fn assert_lacks(integrands: &[&str], unwanted: &[&str]) {
    for integrand in integrands {
        let answer = answer(integrand);
        assert!(!unwanted.iter().any(|text| answer.contains(text)), "{integrand}: {answer}");
    }
}

#[test]
fn high_powers_stay_unexpanded() {
    assert_eq!(answer("(a + b*x)^50"), "(a + b*x)^51/(51*b)");
    assert_eq!(answer("(1 + 2*x)*(3 + x + x^2)^40"), "(3 + x + x^2)^41/41");
}

#[test]
fn low_degrees_and_binomials_have_real_forms() {
    let integrands = [
        "1/(3 + x + x^2)",
        "x/(a + b*x^3)",
        "1/(5 + x^4)",
        "x^2/(a + b*x^6)",
        "1/(2 + x^8)",
        "1/(3 + x^2 + x^4)",
        "1/(1 - x^5)",
    ];
    assert_lacks(&integrands, &["RootSum", "I"]);
}

#[test]
fn a_quintic_needs_a_root_sum() {
    assert!(answer("1/(3 - x + x^5)").contains("RootSum"));
}

#[test]
fn a_substitution_is_tidied_afterwards() {
    assert_eq!(answer("tan(x)^2"), "Tan[x] - x");
    assert_lacks(
        &["1/(3*sin(2*x) + sin(4*x))", "cos(x)/(2*cos(x) + sin(x))"],
        &["ArcTan[Tan", "1 + Tan[x]^2"],
    );
}

#[test]
fn hidden_zeros_with_i_are_seen() {
    assert_lacks(
        &["1/(a + I*a*tan(x))^2", "sec(x)^2*sqrt(a + I*a*tan(x))", "1/(cos(x) + I*sin(x))^3"],
        &["ArcTan"],
    );
}

#[test]
fn a_denominator_that_vanishes_everywhere_is_an_error() {
    for integrand in ["1/((x + 1)^2 - x^2 - 2*x - 1)", "cos(x)/sqrt(sin(x)^2 + cos(x)^2 - 1)"] {
        assert_eq!(
            saturint::integrate(integrand, "x").unwrap_err().to_string(),
            "the integrand divides by zero"
        );
    }
}

#[test]
fn an_inverse_hyperbolic_tangent_is_the_real_one() {
    assert_eq!(answer("1/sqrt(x^2 - 1)"), "ArcCoth[x/Sqrt[x^2 - 1]]");
    assert_eq!(answer("1/(1 - x^2)"), "ArcTanh[x]");
}

#[test]
fn hypergeometric_forms_come_only_where_nothing_simpler_exists() {
    let elementary_or_elliptic = [
        "(a + b*x)^m*(c + d*x)^(-m - 3)",
        "x^5*(a + b*x^3)^p",
        "tan(x)^(1/3)",
        "sqrt(sin(x))*sqrt(cos(x))",
        "cos(x)^3*sqrt(tan(x))",
        "sqrt(2 + 3*cos(x) + 4*sin(x))",
    ];
    assert_lacks(&elementary_or_elliptic, &["Hypergeometric", "Appell", "I*"]);
    assert_lacks(&["sin(x)^(2/5)", "(a + a*cos(x))^m", "x^m/(a + b*x^2 + c*x^4)"], &["Appell"]);
}

#[test]
fn symbolic_exponents_do_not_loop() {
    for integrand in [
        "(1 + x)^m/(2 + x^4)",
        "tan(x)^m*(1 - I*tan(x))",
        "(1 + x)^m*(3 + x)^3/(2 + x)^(m + 2)",
        "(1 + x)^m/(x^m*(2 + x))",
    ] {
        let outcome = saturint::integrate(integrand, "x").unwrap();
        assert!(
            outcome.status == Status::Solved && outcome.statistics.integrals < 100,
            "{integrand}: {outcome:?}"
        );
    }
}

fn polynomial(degree: usize) -> impl Strategy<Value = String> {
    let coefficient = prop::sample::select(vec!["1", "-1", "2", "-3", "5", "a", "b", "(a - 1)"]);
    prop::collection::vec(coefficient, 2..=degree + 1).prop_map(|coefs| {
        coefs.iter().enumerate().map(|(k, c)| format!("({c})*x^{k}")).collect::<Vec<_>>().join(" + ")
    })
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_derivative_of_a_rational_function_integrates_back(
        above in polynomial(4), first in polynomial(1), second in polynomial(3), m in 0..3, n in 0..3,
    ) {
        let x = Expr::symbol("x");
        let function = syntax::parse(&format!("({above})/(({first})^{m}*({second})^{n})"), "x").unwrap();
        let slope = Coef::from(&function).derivative(&x).to_expr();
        let found = syntax::parse(&answer(&infix(&slope)), "x").unwrap();
        prop_assert!(!(Coef::from(&found) - Coef::from(&function)).contains(&x), "{} came back as {}", infix(&function), infix(&found));
    }
}
