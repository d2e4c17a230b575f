//! Definite integrals: values, conditions, divergence and digits.

use std::time::Duration;

use saturint::{Format, Integrator, Order, Outcome, Problem, Status, Strategy};

fn solve_with(integrator: &Integrator, integral: &str, assume: &str) -> Outcome {
    let problem = Problem::parse(&format!("integrate({})", integral.replacen(';', ", x,", 1)), None).unwrap();
    integrator.solve(&problem.assuming(assume).unwrap()).unwrap()
}

/// An integral is written `f; a, b`.
fn solve(integral: &str, assume: &str) -> Outcome {
    solve_with(&Integrator::builder().timeout(Duration::MAX).build().unwrap(), integral, assume)
}

fn check(assume: &str, rows: &[(&str, &str)]) {
    let shown = |outcome: Outcome| {
        let conditions = outcome.conditions.iter().map(|condition| format!(" if {condition}"));
        outcome.to_string() + &String::from_iter(conditions)
    };
    let found = rows.iter().map(|(integral, wanted)| (integral, shown(solve(integral, assume)), wanted));
    let faults = Vec::from_iter(found.filter(|(_, found, wanted)| found != *wanted));
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_infinite_bound_is_written_as_it_is_typed() {
    let partial = solve("exp(-x)/(2 + x^x); 0, oo", "").partial.unwrap();
    assert_eq!(partial.to_string(), "Int(exp(-x)/(2 + x^x), [x, 0, oo])");
    assert!(partial.to_text(Format::Wolfram).ends_with("{x, 0, Infinity}]"));
}

#[test]
fn the_fundamental_theorem_minds_jumps_and_kinks() {
    check(
        "",
        &[
            ("1/(3 + cos(x)); 0, 2*pi", "pi/sqrt(2)"),
            ("sqrt(1 - cos(x)); 0, 2*pi", "4*sqrt(2)"),
            ("abs(sin(x)); 0, 1000*pi", "2000"),
            ("floor(x^2); 0, 3/2", "2 - sqrt(2)"),
            ("1/(4 + x^2); oo, 2", "-pi/8"),
            ("exp(x)*DiracDelta(2*x - 2); 0, 3", "E/2"),
        ],
    );
}

#[test]
fn integrals_without_an_antiderivative() {
    check(
        "",
        &[
            ("exp(exp(I*x)); 0, 2*pi", "2*pi"),
            ("x^2/(exp(x) - 1); 0, oo", "2*Zeta(3)"),
            ("log(cos(x)); 0, pi/2", "-pi*log(2)/2"),
            ("cos(x)/(1 + exp(x^3)); -pi/2, pi/2", "1"),
            ("(arctan(2*x) - arctan(x))/x; 0, oo", "pi*log(2)/2"),
            ("arctan(x)/x; 0, 1", "Catalan"),
        ],
    );
}

#[test]
fn parameters_give_conditions_and_cases() {
    check("", &[("x^p; 1, oo", "-1/(1 + p) if p < -1"), ("sin(a*x)/x; 0, oo", "pi*sign(a)/2")]);
    check(
        "m integer, n integer, m > 0, n > 0",
        &[("cos(m*x)*cos(n*x); -pi, pi", "Piecewise((pi, m == n), (0, True))")],
    );
}

#[test]
fn a_region_without_a_value_hides_no_other() {
    let condition = solve("1/(a + cos(x)); 0, pi", "").conditions[0].to_string();
    assert!(condition.contains("a > 1") && condition.contains("a < -1"), "{condition}");
    assert_eq!(solve("1/(a + b*cos(x)); 0, pi", "a > b, b > 0").conditions, []);
}

#[test]
fn divergence_names_its_point() {
    for (integral, point) in [
        ("1/x^2; -1, 1", "to 0"),
        ("x/(x^2 - 1); -2, 2", "to -1"),
        ("tan(x); 0, pi", "to pi/2"),
        ("sin(x); 0, oo", "Infinity"),
        ("1/(x*log(x)); 2, oo", "Infinity"),
        ("1/(x - cos(x)); 0, 1", "0.739085"),
    ] {
        let outcome = solve(integral, "");
        assert_eq!((outcome.status, &outcome.approximation), (Status::Diverges, &None), "{integral}");
        assert!(outcome.reason.as_ref().unwrap().contains(point), "{:?}", outcome.reason);
    }
}

#[test]
fn principal_values() {
    let integrator = Integrator::builder().principal_value(true).timeout(Duration::MAX).build().unwrap();
    for (integral, value) in
        [("1/x; -1, 2", "log(2)"), ("1/(1 - x^2); 0, oo", "0"), ("(1 + x)/(1 + x^2); -oo, oo", "pi")]
    {
        assert_eq!(solve_with(&integrator, integral, "").to_string(), value);
    }
    assert_eq!(solve_with(&integrator, "1/x^2; -1, 1", "").status, Status::Diverges);
}

#[test]
fn digits_without_a_closed_form() {
    let outcome = solve_with(
        &Integrator::builder().digits(50).timeout(Duration::MAX).build().unwrap(),
        "x^(-x); 0, 1",
        "",
    );
    assert_eq!(outcome.status, Status::Unsolved);
    // The sum of n^-n.
    assert_eq!(outcome.approximation.unwrap(), "1.2912859970626635404072825905956005414986193682745");
}

#[test]
fn typed_bounds() {
    let wanted = Problem::parse("exp(-t)", Some("t")).unwrap().between("0", "oo").unwrap();
    for text in [
        r"\int_0^\infty e^{-t} dt",
        "∫_0^∞ exp(-t) dt",
        "Integrate[E^(-t), {t, 0, Infinity}]",
        "integrate(exp(-t), (t, 0, oo))",
        "int(exp(-t), t = 0..infinity)",
    ] {
        assert_eq!(Problem::parse(text, None).unwrap(), wanted, "{text}");
    }
    assert_eq!(
        Problem::parse("∫₋₁² x dx", None).unwrap(),
        Problem::parse("x", None).unwrap().between("-1", "2").unwrap()
    );
    for text in ["∫_0 x dx", "∫_0^pi/2 x dx", "integrate(x, x, 0, x)", "integrate(x, x, 0, I)"] {
        assert!(Problem::parse(text, None).is_err(), "{text}");
    }
}

#[test]
fn steps_name_their_rules() {
    let problem = Problem::parse("∫_0^2 abs(x - 1) dx", None).unwrap();
    let explanation = Integrator::default().explain(&problem).unwrap();
    assert_eq!(explanation.steps().unwrap()[0].rule, "definite/pieces");
    assert!(explanation.steps_to_text(Format::Latex).unwrap().contains(r"\int_{0}^{2}"));
}

fn explained(builder: saturint::Builder) -> saturint::Explanation {
    builder.build().unwrap().explain(&Problem::parse("∫_0^1 x*sin(x) dx", None).unwrap()).unwrap()
}

#[test]
fn one_graph_holds_a_definite_integral_and_its_antiderivative() {
    let explanation = explained(Integrator::builder());
    let graph: egraph_serialize::EGraph = serde_json::from_str(&explanation.egraph_json().unwrap()).unwrap();
    let nodes_of = |class: &egraph_serialize::ClassId| graph[class].nodes.iter().map(|node| &graph[node]);
    let root = &graph.root_eclasses[0];
    assert!(nodes_of(root).any(|node| node.op == "Int[x*sin(x), {x, 0, 1}]"));
    let value = nodes_of(root).find(|node| node.op.ends_with("sin(1) - cos(1)")).unwrap();
    let antiderivative = &graph[&value.children[0]].eclass;
    assert!(nodes_of(antiderivative).any(|node| node.op == "Int[x*sin(x), x]"));
    assert!(nodes_of(antiderivative).any(|node| node.op.starts_with("sum by")));
    assert_eq!(explanation.firings()["definite/fundamental-theorem"], 1);
}

#[test]
fn an_order_changes_the_route_of_the_sequential_strategy_alone() {
    let route = |strategy, order| {
        let explanation = explained(Integrator::builder().strategy(strategy).order(order));
        assert_eq!(explanation.outcome().to_string(), "sin(1) - cos(1)");
        Vec::from_iter(explanation.steps().unwrap().into_iter().map(|step| step.rule))
    };
    let parts_first = || Order::Listed(vec!["definite/parts".into()]);
    assert_eq!(route(Strategy::Sequential, Order::Default), ["definite/fundamental-theorem"]);
    assert_eq!(
        route(Strategy::Sequential, parts_first()),
        ["definite/parts", "definite/fundamental-theorem"]
    );
    assert_eq!(route(Strategy::Saturate, parts_first()), ["definite/fundamental-theorem"]);
    assert_eq!(route(Strategy::Portfolio, parts_first())[0], "definite/parts");
}

#[test]
fn digits_write_the_constants_of_an_antiderivative_as_decimals() {
    let outcome =
        saturint::Integrator::builder().digits(4).build().unwrap().integrate("exp(-x^2)", "x").unwrap();
    assert_eq!(outcome.approximation.unwrap(), "0.8862*erf(x)");
}
