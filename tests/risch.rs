//! Towers of exponentials, logarithms and tangents: what is found in them, and what is proved not to be.

use saturint::Status;
use saturint_algebra::differential::{Liouville, is_antiderivative};
use saturint_algebra::{Expr, Func, Random};
use saturint_numeric::{Verdict, check_antiderivative};

use crate::common::{run, solved};

fn expr(text: &str) -> Expr {
    saturint_syntax::parse(text, "x").expect(text)
}

/// Asserts that the answer is no longer than a known one, and calls no other special function.
#[track_caller]
fn assert_as_good(integrand: &str, known: &str) {
    let (answer, known) = (expr(&solved(integrand).to_string()), expr(known));
    let is_fair = |func: Func| func.is_elementary() || known.calls(func);
    assert!(answer.functions().all(is_fair), "{integrand}: {answer:?}");
    assert!(answer.leaf_count() <= known.leaf_count() + 2, "{integrand}: {answer:?}");
}

#[test]
fn elementary_answers() {
    for (integrand, known) in [
        ("(x + E + 1)*x^E*exp(x)", "x^(E + 1)*exp(x)"),
        ("(1 + x)/(x*(x + log(x))*log(x + log(x)))", "log(log(x + log(x)))"),
        ("(1 + x*exp(x))*exp(exp(x))", "x*exp(exp(x))"),
        ("(1 - x)*exp(x)/(x^2 + exp(2*x))", "arctan(x*exp(-x))"),
        ("(log(x) - 1)/(log(x)^2 - 2*x^2)", "arctanh(sqrt(2)*x/log(x))/sqrt(2)"),
        ("(x*sin(x) + cos(x))/(x^2 + cos(x)^2)", "2*arctan(x/(cos(x) + sqrt(x^2 + cos(x)^2)))"),
        ("x^2/(x*sin(x) + cos(x))^2", "(sin(x) - x*cos(x))/(x*sin(x) + cos(x))"),
        ("arctan(x)/(1 - x^2) + arctanh(x)/(1 + x^2)", "arctan(x)*arctanh(x)"),
        ("exp(x)*(tan(x) + sec(x)^2)", "exp(x)*tan(x)"),
        ("(1 + 2*sqrt(x)*exp(x))/(sqrt(x)*(sqrt(x) + exp(x))^2)", "-2/(sqrt(x) + exp(x))"),
    ] {
        assert_as_good(integrand, known);
    }
}

#[test]
fn residues_of_higher_degree_give_a_root_sum() {
    let outcome = solved("(x - 1)*x*exp(x)/(exp(3*x) + x^2*exp(x) + x^3)");
    assert!(outcome.to_string().contains("RootSum"), "{outcome}");
    assert_eq!(outcome.elementary, Some(true));
}

#[test]
fn special_answers() {
    for (integrand, known) in [
        ("(2*x + 1)*exp(-x^4 - 2*x^3 - x^2)", "sqrt(pi)*erf(x*(1 + x))/2"),
        ("(1 + x)*exp(x)/(x + log(x))", "Ei(x + log(x))"),
        ("(1 + 2*x)/log(x + x^2)", "li(x*(1 + x))"),
        ("(1 - x^2)*exp(x/(1 + x^2))/(x + x^3)", "Ei(x/(1 + x^2))"),
        ("(1 + 2*x)*exp(-(x + x^2)^3)", "-x*(1 + x)*Gamma(1/3, x^3*(1 + x)^3)/(3*(x^3*(1 + x)^3)^(1/3))"),
    ] {
        assert_as_good(integrand, known);
        assert_eq!(solved(integrand).elementary, Some(false), "{integrand}");
    }
}

#[test]
fn an_unsolved_integral_says_that_it_is_not_elementary() {
    for integrand in
        ["x^x", "exp(x)/log(x)", "x/(x + exp(x))", "tan(x)/x", "sin(sin(x))", "exp(a*x^2)/(1 + x)"]
    {
        let outcome = saturint::integrate(integrand, "x").unwrap();
        assert_eq!((outcome.status, outcome.elementary), (Status::Unsolved, Some(false)), "{integrand}");
        assert!(outcome.reason.unwrap().contains("no elementary antiderivative"));
    }
    assert_eq!(run(&["integrate", "x^x", "--json"]).column("elementary"), ["false"]);
}

/// Each has an elementary antiderivative, by a relation that the tower does not know.
#[test]
fn nothing_is_proved_where_a_zero_test_is_in_doubt() {
    for integrand in [
        "(log(6) - log(2) - log(3))*exp(x^2)",
        "exp((sin(1)^2 + cos(1)^2 - 1)*x^2)",
        "(log(2*x) - log(x) - log(2))*exp(x^2)",
        "(sqrt(1 + x)*sqrt(4 + 4*x) - 2 - 2*x)*exp(x^2)",
        "(exp(I*x) - cos(x) - I*sin(x))/x",
        "(erf(x) + erfc(x) - 1)/x",
    ] {
        assert!(!Liouville::disproves_elementary(&expr(integrand), &expr("x")), "{integrand}");
    }
}

#[test]
fn answers_beyond_floats_are_checked_exactly() {
    assert_eq!(solved("sin(10^15*x)").to_string(), "-cos(1000000000000000*x)/1000000000000000");
    solved("exp(x + exp(x + exp(20)))");
    assert_eq!(solved("x^1000*sin(x)").statistics.steps, 1);
    let is_right = |answer, integrand| is_antiderivative(&expr(answer), &expr(integrand), &expr("x"));
    assert!(!is_right("exp(exp(x + exp(20)))", "exp(x + exp(x + exp(20)))"));
    assert!(!is_right(
        "exp((log(6) - log(2) - log(3))*x)/(log(6) - log(2) - log(3))",
        "exp((log(6) - log(2) - log(3))*x)"
    ));
}

#[test]
fn products_of_special_functions() {
    for integrand in [
        "x^m*sqrt(1 - x^2)*arccos(x)",
        "sqrt(x)*arcsinh(x)^2",
        "x^2*cos(pi*x^2/2)*FresnelC(x)",
        "exp(x^2)*erf(x)/x^3",
        "cosh(x^2)*erf(x)",
        "log(1 + x)*log(3 - x)/x",
    ] {
        solved(integrand);
    }
}

fn random_tower(random: &mut Random, depth: usize) -> String {
    if depth == 0 {
        return random.pick(&["x", "x", "(x + 1)", "(2*x)", "(x^2 + 2)", "3"]).into();
    }
    let (a, b) = (random_tower(random, depth - 1), random_tower(random, depth / 2));
    match random.pick(&["+", "*", "/", "+", "*", "exp", "log", "tan", "sin", "exp", "log", "arctan"]) {
        operator @ ("+" | "*" | "/") => format!("({a} {operator} {b})"),
        function => format!("{function}({a} + x)"),
    }
}

/// The algorithm is complete, so it must undo every derivative.
#[test]
fn derivatives_of_random_towers_are_integrated() {
    let (mut random, x, mut decided) = (Random::new(7), expr("x"), 0);
    for _ in 0..400 {
        let text = random_tower(&mut random, 3);
        let integrand = expr(&text).derivative(&x).unwrap();
        if Liouville::decides(&integrand, &x) {
            let found = Liouville::of(&integrand, &x).filter(Liouville::is_complete).expect(&text).to_expr();
            let verdict = check_antiderivative(&integrand, &found, &x);
            assert!(!matches!(verdict, Verdict::Refuted { .. }), "{text}: {found:?}");
            decided += 1;
        }
    }
    assert!(decided > 300, "only {decided} towers were certain");
}

/// These lead to equations whose coefficients vanish at tan x = ±I, or have a pole at only one of the two.
#[test]
fn derivatives_above_a_tangent_are_integrated() {
    let x = expr("x");
    for text in [
        "x*exp(tan(x))",
        "log(x)*cosh(tan(x))",
        "x*sin(tan(x))",
        "x*exp(cos(x))*sin(sin(x))",
        "exp(sin(x))*cos(cos(x))/(x + tan(x))",
        "exp(x)*tan(x)*tan(x - 3)",
        "log(x + tan(4*x)*tan(5*x))",
    ] {
        let integrand = expr(text).derivative(&x).unwrap();
        assert!(Liouville::of(&integrand, &x).is_some_and(|found| found.is_complete()), "{text}");
        assert!(!Liouville::disproves_elementary(&integrand, &x), "{text}");
    }
}

#[test]
fn a_symbolic_power_beside_a_refined_angle_is_read() {
    for text in ["csc(x)*(2*cot(x))^n", "tan(x)^n*sin(x)", "exp(x)*(1 + exp(x/2))^n"] {
        assert!(Liouville::of(&expr(text), &expr("x")).is_some(), "{text}");
    }
}
