//! Integrals from a calculus book, and the ways in which integrators are known to fail.

use saturint::{Integrator, Outcome, Status, Strategy};
use saturint_algebra::Expr;
use saturint_numeric::{Complex64, evaluate};
use saturint_syntax as syntax;
use saturint_syntax::infix;

fn integrate(integrand: &str) -> Outcome {
    Integrator::builder().threads(1).build().unwrap().integrate(integrand, "x").unwrap()
}

/// The answer, which no rule may have got wrong on the way.
fn answer(integrand: &str) -> String {
    let outcome = integrate(integrand);
    assert_eq!(outcome.status, Status::Solved, "{integrand}: {:?}", outcome.reason);
    assert_eq!(outcome.statistics.rejected, 0, "{integrand}");
    outcome.to_string()
}

fn value_at(text: &str) -> impl Fn(f64) -> Complex64 + use<> {
    let expr = syntax::parse(text, "x").unwrap();
    move |x| evaluate(&expr, &[(Expr::symbol("x"), x.into())]).unwrap()
}

/// Compares an elementary answer with Simpson's rule, which shares nothing with the verifier's derivatives.
fn assert_area(integrand: &str, from: f64, to: f64) {
    const STEPS: u32 = 200;
    let (f, antiderivative) = (value_at(integrand), value_at(&answer(integrand)));
    let width = (to - from) / f64::from(STEPS);
    let panel = |left: f64| (f(left) + 4.0 * f(left + width / 2.0) + f(left + width)) * width / 6.0;
    let expected: Complex64 = (0..STEPS).map(|k| panel(from + f64::from(k) * width)).sum();
    let found = antiderivative(to) - antiderivative(from);
    assert!((found - expected).norm() < 1e-7 * expected.norm(), "{integrand}: {found} is not {expected}");
}

#[test]
fn first_inputs_have_the_answers_of_a_table() {
    for (integrand, expected) in [
        ("x*exp(x)", "(x - 1)*exp(x)"),
        ("log(x)", "x*(log(x) - 1)"),
        ("1/(x*log(x))", "log(log(x))"),
        ("exp(-x^2)", "sqrt(pi)*erf(x)/2"),
        ("sin(3*x)/x", "Si(3*x)"),
        ("log(1 - x)/x", "-polylog(2, x)"),
        ("cos(x)*exp(sin(x))", "exp(sin(x))"),
        ("1/(x*(x + 1))", "log(x) - log(1 + x)"),
        ("1/(1 + exp(x))", "x - log(1 + exp(x))"),
        ("1/(1 - x^2)", "arctanh(x)"),
        ("exp(x)*(cot(x) - csc(x)^2)", "exp(x)*cot(x)"),
        ("x^sin(x)*(cos(x)*log(x) + sin(x)/x)", "x^sin(x)"),
        ("2*x*arccot(0)", "pi*x^2/2"),
    ] {
        let read = |text: &str| syntax::parse(text, "x").unwrap();
        assert_eq!(read(&answer(integrand)), read(expected), "{integrand}");
    }
}

#[test]
fn elementary_answers_give_the_area() {
    for integrand in [
        "log(x)^3",
        "x^2*arcsin(x)^2",
        "x*arctan(x)^2",
        "x^2*exp(-x)*cos(2*x)",
        "x*exp(2*x)*sinh(2*x + 1)",
        "sin(sqrt(2)*x)*cos(x)",
        "x*sec(2*x - 1)^4",
        "cos(log(3*x^2))",
        "sin(x^(1/3))",
        "sqrt(2 + sqrt(x + 3))",
        "sqrt(x + sqrt(x))",
        "x/(sqrt(x + 2) - sqrt(x))",
        "(x + sqrt(x^2 + 4))^(1/3)",
        "x*exp(3*arctanh(x))",
        "exp(2*arcsin(x))",
        "x^x*(1 + log(x))",
        "(x + log(x)^2)^2/x^2",
        "x^2/(x*sin(x) + cos(x))^2",
    ] {
        assert_area(integrand, 0.2, 0.7);
    }
}

#[test]
fn two_quadratics_have_a_real_answer() {
    for integrand in ["(2 + x)/((3 + x + x^2)*sqrt(1 + 5*x^2))", "1/((2 + 2*x + x^2)*sqrt(9 - x^2))"] {
        assert!(!answer(integrand).contains('I'), "{integrand}");
        assert_area(integrand, 1.0, 1.1);
    }
}

#[test]
fn roots_of_numbers_stay_recognisable() {
    let answer = answer("1/(x^3 - 2)");
    assert!(answer.contains("2^(1/3)") && !answer.contains("/6)"), "{answer}");
}

#[test]
fn a_root_sum_captures_no_parameter() {
    assert!(answer("1/(x*(log(r*x)^5 + log(r*x) + 3))").contains("log(log(r*x) - s)"));
}

#[test]
fn nothing_is_divided_by_a_hidden_zero() {
    let outcome = integrate("1/(x*log(exp(x)))");
    assert_eq!((outcome.status, outcome.statistics.rejected), (Status::Unsolved, 0));
    for pole in ["arctanh(-1)", "Gamma(0)", "arcsec(0)", "Ei(0)"] {
        assert!(saturint::integrate(pole, "x").unwrap_err().to_string().contains("no value"), "{pole}");
    }
}

#[test]
fn lists_and_the_functions_of_rule_files_are_no_integrands() {
    for integrand in ["x*AnyRoot[a]", "List[x]", "Sin[Function[t, t]]"] {
        assert!(saturint::integrate(integrand, "x").unwrap_err().to_string().contains("in this place"));
    }
    assert!(saturint::Problem::parse("HypergeometricPFQ[{1, 1}, {2, 2}, x]", None).is_ok());
}

#[test]
fn signs_under_roots_are_kept() {
    for integrand in [
        "sqrt(sin(x)^2)",
        "sqrt(x^2 + x^6)",
        "x*sqrt(1 - cos(2*x))",
        "x*(sin(x)^3)^(1/3)",
        "arcsec(2*x)/sqrt(4*x^2 - 1)^3",
        "x*log(x^2)",
        "arcsin(sin(x + 3))",
        "x*arccos(cos(x))",
    ] {
        assert_area(integrand, 0.7, 1.4);
        assert_area(integrand, -1.4, -0.7);
    }
}

#[test]
fn no_term_of_a_sum_is_dropped() {
    assert_area("1 + x*log(x) - 3*exp(2*x) + arctan(x) + sqrt(x)", 0.5, 2.0);
    let outcome = integrate("x*exp(x) + sin(sin(x))");
    assert_eq!(outcome.status, Status::Unsolved);
    let partial = outcome.to_string();
    assert!(partial.contains("Int(sin(sin(x)), x)") && partial.contains("exp(x)"), "{partial}");
}

#[test]
fn integrals_without_a_closed_form_may_cancel() {
    assert!(!answer("sin(x + x^2)/x^2 - cos(x + x^2)/x").contains("Int"));
    assert_area("x/sin(x)^(3/2) + x*sqrt(sin(x))", 0.5, 2.0);
}

#[test]
fn only_zero_has_the_answer_zero() {
    assert_area("sin(x)^2 + cos(x)^2", 0.0, 1.0);
    assert_area("log(exp(x))/x", 1.0, 2.0);
    assert_area("arctan(x) + arccot(x)", -2.0, -1.0);
}

#[test]
fn high_powers_take_few_integrals() {
    for integrand in ["x^30*sin(x)", "x^40*exp(-3*x)", "x^3*log(x)^20", "1/(2 + cos(x)^4)"] {
        let outcome = integrate(integrand);
        assert_eq!(outcome.status, Status::Solved, "{integrand}");
        assert!(outcome.statistics.integrals < 100, "{integrand}: {}", outcome.statistics.integrals);
    }
}

#[test]
fn quotients_are_simplified() {
    for integrand in ["sin(4*x)/cos(x)", "x*sin(3*x)/sin(x)", "x*(exp(2*x) - 1)/(exp(x) + 1)"] {
        assert_area(integrand, 0.3, 1.2);
    }
}

#[test]
fn decimals_are_exact() {
    assert_eq!(answer("2*x*exp(0.1234567890123)"), "exp(0.1234567890123)*x^2");
    assert_eq!(answer("0.5*x*exp(-0.25*x)"), answer("x*exp(-x/4)/2"));
}

#[test]
fn generic_parameters_are_reported() {
    let assumed =
        |integrand| integrate(integrand).assumptions.iter().map(ToString::to_string).collect::<Vec<_>>();
    assert_eq!(assumed("x^n*log(x)"), ["1 + n"]);
    let frequencies = assumed("sin(a*x)*sin(b*x)");
    assert!(frequencies.iter().any(|text| text == "a - b" || text == "b - a"), "{frequencies:?}");
}

#[test]
fn special_functions_appear_where_they_are_the_answer() {
    for (integrand, function) in [
        ("exp(3*x)/(x + 2)^2", "Ei("),
        ("x^2*cos(2*x^2)", "FresnelS("),
        ("x^a*exp(-x^3)", "Gamma("),
        ("x^2*cot(3*x)", "polylog(3"),
        ("arctan(x)/(x + 3)", "polylog(2"),
        ("Si(3*x)/x", "HypergeometricPFQ("),
        ("x*Si(2*x + 1)^2", "Ci("),
    ] {
        let found = answer(integrand);
        assert!(found.to_lowercase().contains(&function.to_lowercase()), "{integrand}: {found}");
    }
}

#[test]
fn hyperbolic_answers_are_real() {
    for integrand in ["x^2*tanh(x)", "x*sinh(x)^3", "cosh(2*x)/(x + 1)", "x*arcsinh(x)^2", "sinh(x^2)"] {
        let found = syntax::parse(&answer(integrand), "x").unwrap();
        assert!(found.is_free_of(&Expr::i()), "{integrand}: {}", infix(&found));
    }
}

#[test]
fn hopeless_integrals_end_with_a_reason() {
    for integrand in ["Si(1 + x)/x", "x^x", "tan(x)/x", "exp(x)*arcsin(x)", "log(x)/(x + exp(x))"] {
        let outcome = integrate(integrand);
        assert_eq!(outcome.status, Status::Unsolved, "{integrand}");
        assert!(outcome.reason.is_some() && outcome.statistics.integrals < 1000, "{integrand}");
    }
}

#[test]
fn the_sequential_strategy_reads_the_same_rules() {
    let sequential = Integrator::builder().threads(1).strategy(Strategy::Sequential).build().unwrap();
    for integrand in ["x^2*cos(x)*Si(x)", "x*arcsin(x)^2", "x*csc(x)^2", "exp(sqrt(x))"] {
        assert_eq!(sequential.integrate(integrand, "x").unwrap().status, Status::Solved, "{integrand}");
    }
}

#[test]
fn the_sequential_strategy_writes_waves_as_exponentials_only_to_go_on() {
    let sequential = Integrator::builder().threads(1).strategy(Strategy::Sequential).build().unwrap();
    for integrand in
        ["exp(x^2)*cos(b*x)", "sin(a*x)^2*cos(x)^n", "exp(2*sin(x))*cos(x)", "exp(sin(x))*sin(2*x)"]
    {
        assert_eq!(sequential.integrate(integrand, "x").unwrap().status, Status::Solved, "{integrand}");
    }
}

#[test]
fn the_smallest_answer_keeps_the_whole_angle() {
    let smallest = saturint::Integrator::builder().smallest(true).build().unwrap();
    for (integrand, expected) in [
        ("(1 - x^2)/((1 + x^2)*sqrt(1 + x^2 + x^4))", "arctan(x/sqrt(1 + x^2 + x^4))"),
        ("(x*sin(x) + cos(x))/(x^2 + cos(x)^2)", "arctan(x*sec(x))"),
    ] {
        assert_eq!(smallest.integrate(integrand, "x").unwrap().to_string(), expected);
    }
}
