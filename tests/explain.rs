//! Steps, pictures and exported graphs.

use std::collections::BTreeSet;

use saturint::{Explanation, Expression, Format, Integrator, Problem, Rules, Step, Strategy};
use saturint_algebra::{Expr, Func};
use saturint_numeric::{Verdict, check_antiderivative};
use saturint_syntax as syntax;
use svg::parser::Event;

fn explain(integrator: &Integrator, text: &str) -> Explanation {
    integrator.explain(&Problem::parse(text, None).unwrap()).unwrap()
}

/// Differentiates each step, both as it is held and as it is printed. Returns the names of their rules.
fn verify_steps(explanation: &Explanation) -> Vec<String> {
    let read = |expression: &Expression| syntax::parse(&expression.to_text(Format::Wolfram), "x").unwrap();
    let verify = |step: Step| {
        let (integrand, result) = (read(&step.integrand), read(&step.result));
        assert_eq!(
            check_antiderivative(&integrand, &result, &Expr::symbol("x")),
            Verdict::Confirmed,
            "{step:?}"
        );
        let [left, right] = step.equation().each_ref().map(read);
        assert!(left != right && !step.description.is_empty(), "{step:?}");
        let Some((Func::Int, [integrand, letter])) = left.as_call() else { panic!("{step:?}") };
        // The value of a new variable is in the description.
        if !result.calls(Func::Subst) {
            assert_eq!(check_antiderivative(integrand, &right, letter), Verdict::Confirmed, "{step:?}");
        }
        step.rule
    };
    explanation.steps().unwrap().into_iter().map(verify).collect()
}

/// The text of a picture, which must be well formed.
fn labels(picture: &str) -> BTreeSet<String> {
    let label = |event| match event {
        Event::Text(text) => Some(text.to_owned()),
        Event::Tag(name, ..) if ["svg", "rect", "line", "circle", "polygon", "text"].contains(&name) => None,
        other => panic!("{other:?}"),
    };
    svg::read(picture).unwrap().filter_map(label).collect()
}

#[test]
fn every_step_is_true_described_and_not_idle() {
    let factors = ["1", "x", "3*x^2", "1/x", "sqrt(x)", "exp(x)", "sin(x)", "cos(x)^2", "1/(1 + x)", "a*x^3"];
    let others = [
        "sin(x)^3",
        "tan(x)",
        "exp(2*x)",
        "log(x)",
        "log(x)^2",
        "arctan(x)",
        "cos(x^2)",
        "sqrt(1 - x^2)",
        "1/(2 + x^3)",
        "1/(x^2 - 1)",
        "cos(sqrt(x))",
        "1/(2 + sin(x))^2",
        "sqrt(a + a*cos(x))",
        "(cos(x) + x^x)",
        "1/sqrt(1 + x^4)",
    ];
    for strategy in [Strategy::Saturate, Strategy::Sequential] {
        let integrator = Integrator::builder().strategy(strategy).max_work(40_000_000).build().unwrap();
        for text in factors.iter().flat_map(|factor| others.map(|other| format!("{factor}*{other}"))) {
            let explanation = explain(&integrator, &text);
            verify_steps(&explanation);
            if let Some(answer) = &explanation.outcome().antiderivative {
                let steps = explanation.steps().unwrap();
                assert_eq!(steps[0].integrand, Problem::parse(&text, None).unwrap().integrand());
                assert_eq!(steps.last().unwrap().result, *answer, "{text}");
            }
        }
    }
}

#[test]
fn a_textbook_integral_takes_the_textbook_method() {
    for (text, method) in [
        ("x*exp(x)", "Integrate by parts with u = x, dv = exp(x) dx"),
        ("x*cos(x^2)", "Substitute u = x^2"),
        ("sin(x)^3", "Substitute u = cos(x)"),
        ("1/(x^2 + 3*x + 2)", "Split into partial fractions"),
        ("x^4*(1 - x)^20", "Expand in powers of one factor"),
        ("1/(x^2 + 2*x + 5)", "Complete the square, and use the table of basic integrals"),
        ("sec(x)^2", "Take this from the table of basic integrals"),
        ("sin(x)*cos(cos(x))", "Substitute u = cos(x)"),
        ("sqrt(x)/(1 + x^(1/3))", "Substitute u = x^(1/6)"),
    ] {
        assert_eq!(explain(&Integrator::default(), text).steps().unwrap()[0].description, method);
    }
}

#[test]
fn every_procedure_describes_its_steps() {
    let rules = saturint_rewrites::RuleSet::builtin();
    for source in rules.rules().iter().map(|rule| rule.source()) {
        assert!(source.procedure.is_none() || source.description.is_some(), "{}", source.name);
    }
}

const BY_PARTS: &str = r#"
[[rule]]
name = 'a_b & <c> "d" \e/sine'
description = 'a_b & <c> "d" \e'
integrand = "E^x*Sin[x]"
result = "E^x*Sin[x] - Int[E^x*Cos[x]]"
examples = ["E^x*Sin[x]"]

[[rule]]
name = "parts/cosine"
integrand = "E^x*Cos[x]"
result = "E^x*Cos[x] + Int[E^x*Sin[x]]"
examples = ["E^x*Cos[x]"]
"#;

fn by_parts(strategy: Strategy) -> Explanation {
    let rules = Rules::builtin().filter(|_| false).with_file("parts.toml", BY_PARTS).unwrap();
    explain(&Integrator::builder().rules(rules).strategy(strategy).build().unwrap(), "5*exp(x)*sin(x)")
}

#[test]
fn a_loop_ends_in_a_step_that_solves_for_the_integral() {
    for strategy in [Strategy::Saturate, Strategy::Sequential] {
        assert_eq!(verify_steps(&by_parts(strategy))[1..], ["parts/cosine", "solve-for-the-integral"]);
    }
}

#[test]
fn names_stay_text_in_latex_dot_and_svg() {
    let explanation = by_parts(Strategy::Saturate);
    let latex = explanation.steps_to_text(Format::Latex).unwrap();
    assert!(latex.contains(r#"\text{1. a\_b \& <c> "d" \textbackslash{}e: $"#), "{latex}");
    assert!(explanation.egraph_dot().unwrap().contains(r#"[label="sum by a_b &amp; <c> \"d\" \\e/sine""#));

    let rules = Rules::builtin().with_file("parts.toml", BY_PARTS).unwrap();
    let integrator = Integrator::builder().rules(rules).build().unwrap();
    let picture = integrator.map_svg(r#"a_b & <c> "d" \e"#, Some("x^m*(1 + x)^n")).unwrap();
    assert!(labels(&picture).iter().any(|label| label.contains("a_b &amp; &lt;c&gt;")));
}

#[test]
fn the_plane_shows_every_point_and_rule_of_the_lattice() {
    let integrator = Integrator::builder().exhaustive(true).build().unwrap();
    let picture = explain(&integrator, "sin(x)^(5/2)/(a + b*sin(x))^3").plane_svg().unwrap();
    let labels = labels(&picture);
    for label in [
        "powers/raise-exponent",
        "powers/lower-exponent",
        "m is the exponent of sin(x), and n that of a + b*sin(x)",
    ] {
        assert!(labels.contains(label), "{label}");
    }
    // Of 4 × 3 points, the start and the terminal one are not dots. The legend has one.
    assert_eq!(picture.matches(r##"fill="#222222" r="4""##).count(), 11);
    assert!(explain(&integrator, "x^x").plane_svg().is_err());
}

#[test]
fn a_map_follows_the_rules_that_are_in_use() {
    const RULE: &str = "raise-n-lower-m-twice (n + 1, m - 2)";
    let map =
        |builder: saturint::Builder| labels(&builder.build().unwrap().map_svg("sine-linear", None).unwrap());
    let all = map(Integrator::builder());
    assert!(all.contains(RULE) && all.contains("handed to powers"));
    let quadratic = labels(&Integrator::default().map_svg("sine-quadratic", None).unwrap());
    assert!(quadratic.contains("raise-n-keep-m (n + 1)"), "{quadratic:?}");
    assert!(!map(Integrator::builder().without("sine-linear/raise-n-lower-m-twice")).contains(RULE));
}

#[test]
fn the_exported_graph_is_whole() {
    let explanation = explain(&Integrator::default(), "cos(x)^2/(2 + cos(x))^2");
    let graph: egraph_serialize::EGraph = serde_json::from_str(&explanation.egraph_json().unwrap()).unwrap();
    let statistics = &explanation.outcome().statistics;
    assert_eq!((graph.nodes.len(), graph.classes().len()), (statistics.nodes, statistics.classes));
    assert!(
        graph.nodes.values().flat_map(|node| &node.children).all(|child| graph.nodes.contains_key(child))
    );
    assert!(
        graph[&graph.root_eclasses[0]].nodes.iter().any(|node| graph[node].op.starts_with("Int[cos(x)^2/"))
    );
    let sums = graph.nodes.values().filter(|node| node.op.starts_with("sum by ")).count();
    assert!(0 < sums && sums <= explanation.firings().values().sum::<usize>());
}

#[test]
fn the_exported_graph_keeps_the_constant_factor_and_marks_the_route() {
    let explanation = explain(&Integrator::default(), "7*a*cos(x)");
    let graph: egraph_serialize::EGraph = serde_json::from_str(&explanation.egraph_json().unwrap()).unwrap();
    assert_eq!(graph[&graph[&graph.root_eclasses[0]].nodes[0]].op, "times 7*a");
    let filled = explanation.egraph_dot().unwrap().matches("filled").count();
    assert_eq!(filled, explanation.outcome().statistics.steps);
}
