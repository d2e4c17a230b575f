//! Answers that numbers can be put into: false poles, `--real`, steps, assumptions and cases.

use saturint::{Builder, Integrator, Outcome, Problem, Status};
use saturint_algebra::Expr;
use saturint_numeric::approximate;
use saturint_syntax::parse;

fn solve(builder: Builder, integrand: &str) -> Outcome {
    let outcome = builder.threads(1).build().unwrap().integrate(integrand, "x").unwrap();
    assert_eq!(outcome.status, Status::Solved, "{integrand}: {:?}", outcome.reason);
    outcome
}

fn real() -> Builder {
    Integrator::builder().real(true)
}

/// The real value of a text at exact values, such as `a = 2, x = pi`.
fn value(text: &str, values: &str) -> f64 {
    let read = |text: &str| parse(text, "x").unwrap();
    let pairs = values.split(", ").filter_map(|pair| pair.split_once(" = "));
    let expr =
        pairs.fold(read(text), |expr, (name, value)| expr.substitute(&Expr::symbol(name), &read(value)));
    let found = approximate(&expr, 12).unwrap_or_else(|| panic!("{text} has no value at {values}")).value();
    assert!(found.im.abs() < 1e-12, "{text} is complex at {values}");
    found.re
}

fn assert_area(outcome: &Outcome, parameters: &str, [lower, upper, area]: [&str; 3]) {
    let at = |x: &str| value(&outcome.to_string(), &format!("{parameters}, x = {x}"));
    let found = at(upper) - at(lower);
    assert!((found - value(area, "")).abs() < 1e-9, "{outcome} rises by {found} and not by {area}");
}

#[test]
fn a_default_answer_has_no_false_pole() {
    for (integrand, area) in [
        ("x^2*sin(x)", ["0", "pi/2", "pi - 2"]),
        ("1/(5 - 4*cos(x))", ["0", "2*pi", "2*pi/3"]),
        ("1/(1 + 3*sin(x)^2)", ["-pi/2", "pi", "3*pi/4"]),
        ("1/(1 - sin(x))", ["-pi/2", "0", "1"]),
        ("sin(x)/(2 - cos(x))", ["0", "pi", "log(3)"]),
        ("(1 + x^2)/(1 + x^4)", ["-1", "1", "pi/sqrt(2)"]),
    ] {
        assert_area(&solve(Integrator::builder(), integrand), "", area);
    }
    assert_area(&solve(Integrator::builder(), "sqrt(R^2 - x^2)"), "R = 2", ["-2", "2", "2*pi"]);
}

#[test]
fn the_smallest_answer_may_have_one() {
    let size = |builder| solve(builder, "1/(5 - 4*cos(x))").antiderivative.unwrap().leaf_count();
    assert!(size(Integrator::builder().smallest(true)) < size(Integrator::builder()));
}

#[test]
fn real_answers_are_continuous() {
    for (integrand, area) in [
        ("1/x", ["-E", "-1", "-1"]),
        ("1/(1 - x^2)", ["2", "3", "log(2/3)/2"]),
        ("sqrt(1 + cos(x))", ["-pi", "3*pi", "8*sqrt(2)"]),
        ("sqrt(x^2 - 2*x + 1)", ["0", "3", "5/2"]),
        ("abs(sin(x)*cos(x))", ["-pi/2", "3*pi", "7/2"]),
        ("abs(sin(x))*exp(-x)", ["0", "2*pi", "(1 + exp(-pi))^2/2"]),
        ("(1/2 - x)*Heaviside(x - 1/2)", ["0", "3/2", "-1/2"]),
        ("x*floor(x)", ["-1", "3", "7"]),
        ("mod(x, 2)", ["-1", "4", "11/2"]),
        ("1/(1 + abs(x))", ["-1", "1", "log(4)"]),
        ("abs(abs(x) - 1)", ["-2", "1", "3/2"]),
        ("1/max(1, x^2)", ["-2", "2", "3"]),
        ("If[x < 1, 2, x]", ["0", "3", "6"]),
        ("surd(x, 3)", ["-8", "1", "-45/4"]),
    ] {
        let outcome = solve(real(), integrand);
        assert_area(&outcome, "", area);
        assert!(outcome.continuous && outcome.warnings.is_empty(), "{integrand}: {:?}", outcome.warnings);
    }
}

#[test]
fn a_step_may_depend_on_a_parameter() {
    let outcome = solve(Integrator::builder(), "max(c, x)");
    assert_area(&outcome, "c = 1", ["-1", "3", "6"]);
    assert_area(&outcome, "c = -1", ["-2", "0", "-3/2"]);
}

#[test]
fn an_impulse_leaves_its_jump() {
    let outcome = solve(Integrator::builder(), "1 + x*DiracDelta(2*x - 6)");
    assert_area(&outcome, "", ["0", "4", "11/2"]);
    assert!(!outcome.continuous);
    assert!(Integrator::default().integrate("DiracDelta(x)^2", "x").is_err());
}

#[test]
fn jumps_that_have_no_sum_leave_an_integral_unsolved() {
    for integrand in ["floor(x^2)", "sign(sin(x))/(1 + x^2)"] {
        let outcome = Integrator::default().integrate(integrand, "x").unwrap();
        assert_eq!((outcome.status, outcome.continuous), (Status::Unsolved, false), "{outcome}");
    }
}

#[test]
fn assumptions_choose_forms_and_conditions_name_them() {
    let outcome = solve(Integrator::builder().assume("a > b, b > 0"), "1/sqrt(a^2 - x^2) + sqrt(b^2)");
    assert_eq!((outcome.to_string().as_str(), outcome.assumptions.len()), ("b*x + arcsin(x/a)", 0));
    let outcome = solve(real(), "1/(a - x^2)");
    assert_eq!(Vec::from_iter(outcome.conditions.iter().map(ToString::to_string)), ["a > 0"]);
    assert!(Problem::parse("a", None).unwrap().assuming("a > b, b > a").is_err());
}

#[test]
fn every_special_value_is_listed_or_has_a_case() {
    let listed = solve(Integrator::builder(), "1/(x*sqrt(a + b*x))").assumptions;
    assert_eq!(Vec::from_iter(listed.iter().map(ToString::to_string)), ["a", "b"]);
    let outcome = solve(real().cases(true), "1/(a + x^2)");
    assert!(outcome.assumptions.is_empty() && outcome.conditions.is_empty());
    for (a, area) in [("a = 0", "1/6"), ("a = -1", "log(3/2)/2"), ("a = 1", "arctan(1/7)")] {
        assert_area(&outcome, a, ["2", "3", area]);
    }
}

#[test]
fn a_plot_marks_complex_values() {
    let plot = |builder: Builder| {
        builder.build().unwrap().explain(&Problem::parse("1/x", None).unwrap()).unwrap().plot_svg().unwrap()
    };
    assert!(plot(Integrator::builder()).contains("complex") && !plot(real()).contains("complex"));
}

#[test]
fn an_assumption_reaches_the_condition_of_a_rule() {
    let text = "version = 1\n[[rule]]\nname = 'mine/tower'\nintegrand = 'x^(a*x)*(1 + Log[x])'\n\
                result = 'x^(a*x)/a'\nvalid = 'a > 0'\nexamples = ['x^(2*x)*(1 + Log[x])']";
    let rules = saturint::Rules::builtin().with_file("mine.toml", text).unwrap();
    let fires = |builder: Builder| {
        let problem = Problem::parse("x^(b*x)*(1 + log(x))", None).unwrap();
        builder
            .rules(rules.clone())
            .build()
            .unwrap()
            .explain(&problem)
            .unwrap()
            .firings()
            .contains_key("mine/tower")
    };
    assert!(fires(Integrator::builder().assume("b > 1")) && !fires(Integrator::builder()));
}

#[test]
fn a_root_of_the_parameters_takes_the_sign_that_leaves_no_false_pole() {
    assert_eq!(
        crate::common::solved("1/(a + cos(x))").to_string(),
        "(x - 2*arctan(sin(x)/(a + sqrt(a^2 - 1) + cos(x))))/sqrt(a^2 - 1)"
    );
}
