//! No answer rests on a sample: thresholds of a parameter, scales, divisors and needless conditions.

use std::time::Duration;

use saturint::{Builder, Integrator, Outcome, Problem, Status};

use crate::common::{admits, number};

/// A problem is written `f` or `f; a, b`.
fn solve(builder: Builder, problem: &str) -> Outcome {
    let text = format!("integrate({})", problem.replacen(';', ", x,", 1));
    let problem = Problem::parse(if problem.contains(';') { &text } else { problem }, Some("x")).unwrap();
    builder.timeout(Duration::MAX).build().unwrap().solve(&problem).unwrap()
}

fn plain() -> Builder {
    Integrator::builder()
}

fn real() -> Builder {
    plain().real(true)
}

fn assert_near(found: f64, wanted: f64, outcome: &Outcome) {
    assert!((found - wanted).abs() <= 1e-9 * wanted.abs(), "{outcome} gives {found} and not {wanted}");
}

/// Each value of a has its integral, or none if that diverges.
fn assert_values(builder: Builder, integral: &str, rows: &[(&str, Option<f64>)]) {
    let outcome = solve(builder, integral);
    for (a, wanted) in rows {
        assert_eq!(admits(&outcome, &[("a", a)]), wanted.is_some(), "{integral} at {a}: {outcome:?}");
        if let Some(wanted) = wanted {
            assert_near(number(outcome.value.as_ref().unwrap(), &[("a", a)]).unwrap(), *wanted, &outcome);
        }
    }
}

fn assert_rise(outcome: &Outcome, a: &str, [lower, upper]: [&str; 2], wanted: f64) {
    let at = |x| number(outcome.antiderivative.as_ref().unwrap(), &[("a", a), ("x", x)]).unwrap();
    assert_near(at(upper) - at(lower), wanted, outcome);
}

/// The result, and after it each condition and each divisor.
fn shown(outcome: &Outcome) -> String {
    let conditions = outcome.conditions.iter().map(|condition| format!(", {condition}"));
    let divisors = outcome.assumptions.iter().map(|divisor| format!(", {divisor} != 0"));
    outcome.to_string() + &String::from_iter(conditions.chain(divisors))
}

#[test]
fn a_value_changes_at_a_threshold_far_from_one() {
    assert_values(
        plain().assume("a > 0"),
        "abs(x^2 - a); 0, 1/2",
        &[("0.01", Some(0.038)), ("1", Some(11.0 / 24.0))],
    );
    assert_values(
        plain(),
        "UnitStep(x^2 - a); 10, 20",
        &[("1", Some(10.0)), ("225", Some(5.0)), ("900", Some(0.0))],
    );
    assert_values(plain(), "x; 0, max(a - 5, 0)", &[("1", Some(0.0)), ("6", Some(0.5))]);
}

#[test]
fn convergence_ends_at_such_a_threshold() {
    let beyond = (0.3f64.atanh() - 0.7f64.atanh()) / 100.0;
    let rows = [("900", None), ("2000", None), ("4900", None), ("10000", Some(beyond))];
    assert_values(plain(), "1/(x^2 - a); 30, 70", &rows);
    assert_values(
        plain(),
        "exp(-x) + floor(a^2/1000); 0, oo",
        &[("31", Some(1.0)), ("32", None), ("-32", None)],
    );
    assert_values(plain(), "(x^2 - a^2)/(x^2 + a^2)^2; 0, 1", &[("2", Some(-0.2)), ("0", None)]);
}

#[test]
fn a_real_form_names_the_sign_that_it_rests_on() {
    assert!(shown(&solve(real(), "1/(x^2 + 4*x + a)")).ends_with(", a < 4"));
    let outcome = solve(real().cases(true), "1/(x^2 + 4*x + a)");
    assert!(outcome.continuous && outcome.conditions.is_empty() && outcome.warnings.is_empty());
    assert_rise(&outcome, "5", ["-2", "-1"], std::f64::consts::FRAC_PI_4);
    assert_rise(&outcome, "4", ["-1", "0"], 0.5);
    assert_rise(&outcome, "3", ["0", "1"], 1.5f64.ln() / 2.0);
}

#[test]
fn a_pole_counts_however_small_its_factor() {
    for integral in ["exp(-x)/(x - 750); 0, oo", "exp(-1000*x)/(x - 1)^2; 0, oo"] {
        assert_eq!(solve(plain(), integral).status, Status::Diverges, "{integral}");
    }
}

#[test]
fn a_narrow_piece_counts() {
    assert_rise(&solve(plain(), "max(0, 1 - abs(x)*1e9)"), "0", ["-1", "1"], 1e-9);
    assert_rise(&solve(plain(), "sign(x^2 - 1e-20)"), "0", ["-1e-10", "1e-10"], -2e-10);
    assert_rise(&solve(plain().assume("x > -1e-9"), "sign(x)"), "0", ["-1e-10", "0"], -1e-10);
    let outcome = solve(real(), "1/(1 + 1e-12 + cos(x))");
    assert!(outcome.continuous);
    assert_rise(&outcome, "0", ["0", "2*pi"], std::f64::consts::TAU / 2e-12f64.sqrt());
}

#[test]
fn a_side_on_which_the_integrand_overflows_counts() {
    let outcome = solve(plain(), "exp(-1e6*x) + sign(2 + 1e6*x)");
    assert_rise(&outcome, "0", ["-4e-6", "-3e-6"], (4f64.exp() - 3f64.exp() - 1.0) * 1e-6);
    assert_rise(&solve(plain(), "max(0, exp(1e8*x) - 1)"), "0", ["0", "1e-8"], (1f64.exp() - 2.0) * 1e-8);
}

#[test]
fn a_principal_value_that_exists_is_not_called_divergent() {
    for (integral, digits) in [("1/(x^3 - 3*x + 1); 0, 1", "-0.44465"), ("tan(x); 0, 10000", "0.04902")] {
        let outcome = solve(plain().principal_value(true), integral);
        assert_ne!(outcome.status, Status::Diverges, "{integral}");
        assert!(outcome.approximation.is_none_or(|found| found.starts_with(digits)), "{integral}");
    }
}

#[test]
fn every_divisor_of_an_answer_is_listed() {
    let outcome = solve(plain(), "sin(a + x)*csc(c + x)^3");
    assert!(!admits(&outcome, &[("a", "1"), ("c", "1")]) && admits(&outcome, &[("a", "1"), ("c", "2")]));
    assert_values(plain(), "x^(a - 1)/(1 + x)^6; 0, oo", &[("2", Some(0.05)), ("6", None)]);
}

#[test]
fn a_condition_is_stated_only_if_it_is_needed_and_solved_for_its_parameter() {
    for (integral, wanted) in [
        ("x; 0, 1 + cos(t)", "(1 + cos(t))^2/2"),
        ("abs(p*q - r*s)*x; 0, 1", "abs(p*q - r*s)/2"),
        ("exp(-x*(1 + I*w)); 0, oo", "1/(1 + I*w)"),
        ("x^(-log(a) - 7/10); 1, oo", "-10/(3 - 10*log(a)), a > exp(3/10)"),
    ] {
        assert_eq!(shown(&solve(plain(), integral)), wanted);
    }
}

#[test]
fn no_value_is_claimed_at_a_pole_that_only_a_zero_parameter_removes() {
    assert!(!admits(&solve(real(), "x^3*(1 + arcsin(a/x))"), &[("a", "0")]));
    assert_rise(&solve(real().cases(true), "x^3*(1 + arcsin(a/x))"), "0", ["0", "2"], 4.0);
}

#[test]
fn a_form_is_real_on_both_sides_of_a_hyperbolic_pole() {
    let outcome = solve(real(), "1/(5*sech(x) - 3)");
    for x in ["-2", "0", "2"] {
        assert!(number(outcome.antiderivative.as_ref().unwrap(), &[("x", x)]).is_ok(), "{outcome}");
    }
}

#[test]
fn periodic_jumps_are_proved_for_every_period() {
    for (integrand, area) in [("max(0, sin(x))", 4.0), ("x*min(0, sin(x))", -10.0 * std::f64::consts::PI)] {
        let outcome = solve(plain(), integrand);
        assert!(outcome.continuous && outcome.warnings.is_empty(), "{outcome:?}");
        assert_rise(&outcome, "0", ["0", "4*pi"], area);
    }
}
