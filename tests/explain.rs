//! Steps, pictures and exported graphs.

use std::collections::BTreeSet;

use saturint::{Explanation, Format, Integrator, Problem, Rules, Strategy};
use saturint_algebra::{Expr, Func, Node};
use saturint_numeric::{Verdict, check_antiderivative};
use saturint_syntax as syntax;
use saturint_syntax::infix;
use svg::parser::Event;

fn explain(integrator: &Integrator, text: &str) -> Explanation {
    integrator.explain(&Problem::parse(text, None).unwrap()).unwrap()
}

/// Reads the printed steps back and differentiates each. Returns the names of their rules.
fn verify_steps(explanation: &Explanation) -> Vec<String> {
    let (text, x) = (explanation.steps_to_text(Format::Wolfram).unwrap(), Expr::symbol("x"));
    let lines: Vec<&str> = text.lines().collect();
    let verify = |step: &[&str]| {
        let (left, right) = step[1].split_once(" = ").unwrap();
        let [left, right] = [left, right].map(|side| syntax::parse(side, "x").unwrap());
        let Node::Call(Func::Int, arguments) = left.node() else {
            panic!("{} is not an integral", infix(&left))
        };
        assert_eq!(check_antiderivative(&arguments[0], &right, &x), Verdict::Confirmed, "{step:?}");
        step[0].split_once(". ").unwrap().1.to_owned()
    };
    lines.chunks(2).map(verify).collect()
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
fn every_printed_step_is_true_and_names_a_rule() {
    let problems = [
        "3*a*sin(x)^(5/2)/(a + b*sin(x))^2",
        "sqrt(sec(x))*sqrt(a + a*cos(x))",
        "x^2/((1 + x)*(2 + x^3))",
        "x*exp(x)*sin(x)",
        "x*log(x)^2 + cos(sqrt(x))",
        "cos(x) + x^x",
    ];
    let rules = Rules::builtin();
    for strategy in [Strategy::Saturate, Strategy::Sequential] {
        let integrator = Integrator::builder().strategy(strategy).build().unwrap();
        for text in problems {
            let explanation = explain(&integrator, text);
            let mut names = verify_steps(&explanation);
            names.retain(|name| rules.iter().any(|rule| rule.name() == name));
            assert_eq!(names.len(), explanation.outcome().statistics.steps, "{text}");
            assert_eq!(
                explanation.steps().unwrap()[0].integrand,
                Problem::parse(text, None).unwrap().integrand()
            );
            assert_eq!(
                explanation.outcome().to_string(),
                integrator.integrate(text, "x").unwrap().to_string()
            );
        }
    }
}

const BY_PARTS: &str = r#"
[[rule]]
name = 'a_b & <c> "d" \e/sine'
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
    assert!(latex.contains(r#"\text{a\_b \& <c> "d" \textbackslash{}e/sine}"#), "{latex}");
    assert!(explanation.egraph_dot().unwrap().contains(r#"[label="sum by a_b &amp; <c> \"d\" \\e/sine"]"#));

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
    assert_eq!(explanation.firings().values().sum::<usize>(), sums);
}
