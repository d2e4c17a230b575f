//! What quadrature does for a definite integral: it checks the value, and gives digits.

use std::time::Duration;

use saturint::{Integrator, Outcome, Problem, Rules, Status};
use saturint_rewrites::definite::{Agreement, Definite, PathPoint, agreement};

/// An integral is written `f; a, b`.
fn solve_with(integrator: &Integrator, integral: &str) -> Outcome {
    let problem = Problem::parse(&format!("integrate({})", integral.replacen(';', ", x,", 1)), None).unwrap();
    integrator.solve(&problem).unwrap()
}

fn solve(integral: &str) -> Outcome {
    solve_with(&Integrator::builder().timeout(Duration::MAX).build().unwrap(), integral)
}

fn assert_values(rows: &[(&str, &str)]) {
    for (integral, value) in rows {
        let outcome = solve(integral);
        assert_eq!((outcome.status, outcome.to_string().as_str()), (Status::Solved, *value), "{integral}");
    }
}

fn assert_digits(rows: &[(&str, &str)]) {
    for (integral, digits) in rows {
        let outcome = solve(integral);
        assert_eq!(
            (outcome.approximation.as_deref(), &outcome.warnings[..]),
            (Some(*digits), &[][..]),
            "{integral}"
        );
    }
}

#[test]
fn tiny_and_huge_values_have_their_digits() {
    assert_digits(&[
        ("exp(-x^2); 30, oo", "2.27286738229812e-393"),
        ("exp(-x); 800, oo", "3.66787458417769e-348"),
        ("exp(x); 0, 1000", "1.97007111401705e434"),
        ("exp(-1000)*x^x; 0, 1", "3.97666107146097e-435"),
    ]);
    assert_values(&[("exp(-x); 800, oo", "exp(-800)"), ("exp(x); 0, 1000", "exp(1000) - 1")]);
}

#[test]
fn narrow_peaks_and_pieces_count() {
    assert_digits(&[
        ("x^x + exp(-1e6*(x - 0.3)^2); 0, 1", "0.785202964563040"),
        ("x^x + 1e12*sech(1e12*(x - 0.3)); 0, 1", "3.92502316430193"),
        ("UnitStep(x*exp(-x) - 0.367879); 0, 3", "0.00309739141054817"),
    ]);
    assert_values(&[
        ("exp(-(x - 1e6)^2); -oo, oo", "sqrt(pi)"),
        ("max(0, 1 - abs(x)*1e9); -1, 1", "1/1000000000"),
        ("exp(x) + exp(x)*sign(abs(x) - 2); -1, 1", "0"),
    ]);
}

#[test]
fn slow_ends_are_confirmed() {
    assert_values(&[
        ("1/(x*log(x)^2); 2, oo", "1/log(2)"),
        ("1/(x*log(x)^2); 0, 1/2", "1/log(2)"),
        ("x^-1.01; 1, oo", "100"),
        ("(1 - x)^-0.9999; 0, 1", "10000"),
    ]);
}

#[test]
fn impulses_are_taken_out() {
    assert_values(&[
        ("cos(w*x)*DiracDelta(x); -oo, oo", "1"),
        ("exp(-I*w*x)*DiracDelta(x - a); -oo, oo", "exp(-I*a*w)"),
        ("x^2*DiracDelta(x); -1, 1", "0"),
    ]);
    assert_digits(&[("x^x + x*DiracDelta(4*x^2 - 1); 0, 1", "0.908430510712134")]);
    for integral in
        ["DiracDelta(x); 0, 1", "DiracDelta(x^2); -1, 1", "sign(x - 1/3)*DiracDelta(3*x - 1); 0, 1"]
    {
        assert_eq!(solve(integral).approximation, None, "{integral}");
    }
}

#[test]
fn undefined_functions_of_parameters_are_constants() {
    assert_values(&[("x*f[a]; 0, 1", "f(a)/2"), ("x*f'(a) + x^2*g[b]; 0, 1", "f'(a)/2 + g(b)/3")]);
}

#[test]
fn fourier_transforms_of_bounded_pulses() {
    assert_values(&[
        ("exp(-I*w*x)*UnitStep(1 - abs(x)); -oo, oo", "2*sin(w)/w"),
        ("exp(-I*w*x)*max(0, 1 - abs(x)); -oo, oo", "2*(1 - cos(w))/w^2"),
    ]);
}

#[test]
fn missing_digits_get_a_warning() {
    let integrator = Integrator::builder().digits(20).timeout(Duration::MAX).build().unwrap();
    for (integral, has_digits, warning) in [
        ("a*x; 0, 1", false, "has parameters"),
        ("(1 + exp(-1e6*sin(x - 1)^2))/(1 + x^2); 0, oo", false, "did not converge"),
        ("exp(-x^4)*(2 + x^2)^(-x^2)*sin(x) + exp(-200 - x^2)*2^(-x^4); -1, 1", false, "size is below 1e-"),
        ("x^x*cos(1/x^2)^2/(1 + x^x); 0, 1", true, "of 20 digits"),
    ] {
        let outcome = solve_with(&integrator, integral);
        assert_eq!(outcome.approximation.is_some(), has_digits, "{outcome:?}");
        assert!(matches!(&outcome.warnings[..], [only] if only.contains(warning)), "{outcome:?}");
    }
}

#[test]
fn values_are_compared_relative_to_their_size() {
    let expr = |text: &str| saturint_syntax::parse(text, "x").unwrap();
    let [lower, upper] = ["-1", "1"].map(|bound| PathPoint::At(expr(bound)));
    let interval = Definite { integrand: expr("0"), var: expr("x"), lower, upper };
    for size in ["1", "10^-12", "exp(-1000)", "exp(1000)"] {
        let verdict = |integrand: &str, value: &str| {
            let estimate = interval.of(expr(size) * expr(integrand)).estimate();
            agreement(&(expr(size) * expr(value)), estimate.as_ref())
        };
        assert_eq!(verdict("x^2", "2/3"), Agreement::Agrees, "{size}");
        assert_eq!(verdict("x^3", "0"), Agreement::Agrees, "{size}");
        assert_eq!(verdict("x^2", "0.66667"), Agreement::Differs, "{size}");
        assert_eq!(verdict("x^2", "0"), Agreement::Differs, "{size}");
    }
    let tiny = interval.of(expr("exp(-1000)")).estimate();
    assert_ne!(agreement(&expr("sin(1)^2 + cos(1)^2 - 1"), tiny.as_ref()), Agreement::Agrees);
}

#[test]
fn a_value_that_fails_only_far_from_one_is_rejected() {
    let status_with_factor = |factor: &str| {
        let rule = format!(
            r#"[[rule]]
            name = "mine/claim"
            shape = "definite"
            integrand = "E^(a*x), 0, 1"
            result = "{factor}*(E^a - 1)/a"
            examples = ["E^(2*x), 0, 1"]"#
        );
        let rules =
            Rules::builtin().with_file("mine.toml", &rule).unwrap().filter(|rule| rule.family() == "mine");
        let integrator = Integrator::builder().rules(rules).timeout(Duration::MAX).build().unwrap();
        solve_with(&integrator, "exp(b*x); 0, 1").status
    };
    assert_eq!(status_with_factor("1"), Status::Solved);
    assert_eq!(status_with_factor("(1 + E^(-1000/a^2))"), Status::Unsolved);
    assert_eq!(status_with_factor("(1 + E^(-1000*a^2))"), Status::Unsolved);
}
