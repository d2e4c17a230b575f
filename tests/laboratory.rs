//! Strategies, orders, schedulers and cost models.

use saturint::{Builder, CostModel, Expression, Integrator, Order, Outcome, Problem, Status};

const PROBLEMS: [&str; 10] = [
    "sin(x)^(5/2)/(a + b*sin(x))^3",
    "(A + B*sec(x))*(a + a*sec(x))^(3/2)",
    "cos(x)^4/(3 + 2*cos(x))^2",
    "x^4/((a + b*x)^2*(1 + x^2))",
    "x^3*sqrt(2 + x + x^2)",
    "1/(sin(x) + sin(2*x))",
    "x*exp(x)*sin(x)",
    "x^2*arctan(x)",
    "sin(log(x))",
    "sin(a*x)/x^3",
];

fn with(options: &[(&str, &str)]) -> Builder {
    options.iter().fold(Integrator::builder(), |builder, (name, value)| builder.option(name, value).unwrap())
}

fn outcomes(builder: Builder) -> Vec<Outcome> {
    let integrator = builder.build().unwrap();
    PROBLEMS.iter().map(|text| integrator.integrate(text, "x").unwrap()).collect()
}

fn answers(builder: Builder) -> Vec<String> {
    outcomes(builder).iter().map(Outcome::to_string).collect()
}

fn sizes(builder: Builder) -> Vec<u64> {
    let size = |outcome: Outcome| outcome.antiderivative.expect("it is solved").leaf_count();
    outcomes(builder).into_iter().map(size).collect()
}

#[track_caller]
fn assert_no_larger(ours: &[u64], theirs: &[u64]) {
    assert!(ours.iter().zip(theirs).all(|(a, b)| a <= b), "{ours:?} against {theirs:?}");
}

#[test]
fn saturation_does_not_depend_on_order_or_threads_even_under_a_budget() {
    for budget in ["5000", "8"] {
        let run = |order, threads| {
            let found = outcomes(with(&[("max-integrals", budget), ("order", order), ("threads", threads)]));
            found.into_iter().map(|outcome| (outcome.to_string(), outcome.statistics)).collect::<Vec<_>>()
        };
        let expected = run("default", "1");
        for (order, threads) in [("reverse", "1"), ("shuffle:1", "2"), ("shuffle:2", "1"), ("shuffle:3", "3")]
        {
            assert_eq!(run(order, threads), expected, "{order}");
        }
    }
}

/// Other threads search ahead of the insertion, and so beyond the point at which a budget stops it.
#[test]
fn searching_ahead_changes_neither_the_graph_nor_the_work() {
    let problem = Problem::parse("sin(x)^(15/2)*(A + B*sin(x))/(a + b*sin(x))^7", None).unwrap();
    let cases = [
        (("scheduler", "all"), Status::Solved),
        (("scheduler", "backoff"), Status::Solved),
        (("scheduler", "best-first"), Status::Solved),
        (("max-integrals", "30"), Status::Unsolved),
    ];
    for (option, status) in cases {
        let run = |threads| {
            let integrator = with(&[option, ("threads", threads)]).build().unwrap();
            let outcome = integrator.solve(&problem).unwrap();
            assert_eq!(outcome.status, status, "{option:?}");
            (outcome.to_string(), outcome.statistics, integrator.explain(&problem).unwrap().egraph_dot())
        };
        assert!(run("1") == run("3"), "{option:?}");
    }
}

#[test]
fn the_order_does_reach_the_graph() {
    let problem = Problem::parse("1/(sin(x) + sin(2*x))^2 + sin(x)^(5/2)/(2 + sin(x))^3", None).unwrap();
    let graph = |order| with(&[("order", order)]).build().unwrap().explain(&problem).unwrap().egraph_dot();
    assert_ne!(graph("default"), graph("reverse"));
}

#[test]
fn the_baseline_takes_the_first_rule_of_its_order() {
    let problem = Problem::parse("sin(x)^(5/2)/(a + b*sin(x))^3", None).unwrap();
    for rule in ["powers/raise-exponent", "powers/lower-exponent"] {
        let baseline = with(&[("strategy", "sequential")]).order(Order::Listed(vec![rule.into()]));
        let explanation = baseline.build().unwrap().explain(&problem).unwrap();
        assert_eq!(explanation.steps().unwrap()[0].rule, rule);
        assert_eq!(
            (explanation.outcome().status, explanation.outcome().statistics.nodes),
            (Status::Solved, 0)
        );
    }
}

#[test]
fn saturation_is_never_worse_than_the_baseline() {
    let (ours, theirs) = (sizes(with(&[])), sizes(with(&[("strategy", "sequential")])));
    assert_no_larger(&ours, &theirs);
}

#[test]
fn the_assembly_only_shrinks_answers() {
    let (assembled, plain) = (sizes(with(&[])), sizes(with(&[("plain_sum", "true")])));
    assert_no_larger(&assembled, &plain);
    assert_ne!(assembled, plain);
}

#[test]
fn an_exhaustive_search_weighs_more_candidates() {
    let candidates = |builder| outcomes(builder).iter().map(|o| o.statistics.candidates).sum::<usize>();
    assert!(candidates(with(&[("exhaustive", "true")])) > candidates(with(&[])));
}

#[test]
fn schedulers_take_other_ways_to_an_answer() {
    let statistics = |scheduler| {
        let integrator =
            with(&[("scheduler", scheduler), ("exhaustive", "true"), ("extra-work", "0")]).build().unwrap();
        let outcome = integrator.integrate("sin(x)^(13/2)/(2 + sin(x))^7", "x").unwrap();
        assert_eq!(outcome.status, Status::Solved);
        outcome.statistics
    };
    let [all, backoff, best_first] = ["all", "backoff", "best-first"].map(statistics);
    assert!(backoff.nodes == all.nodes && backoff.iterations > all.iterations);
    assert!(best_first.integrals < all.integrals);
    assert_eq!(answers(with(&[("scheduler", "backoff")])), answers(with(&[])));
}

#[test]
fn a_cost_model_chooses_the_answer() {
    struct Largest;
    impl CostModel for Largest {
        fn size(&self, answer: &Expression, _: usize) -> u64 {
            u64::MAX - answer.leaf_count()
        }
    }
    let exhaustive = || with(&[("exhaustive", "true")]);
    assert!(sizes(exhaustive().cost_model(Largest)) > sizes(exhaustive()));
    let steps = |cost| {
        let found = outcomes(exhaustive().option("cost", cost).unwrap());
        found.iter().map(|outcome| outcome.statistics.steps as u64).collect::<Vec<_>>()
    };
    assert_no_larger(&steps("steps"), &steps("leaves"));
    // Two sums, x, 1, 2 and the sine and the product.
    let repeated = Problem::parse("(1 + x)*(2 + sin(1 + x))", None).unwrap().integrand();
    assert_eq!((saturint::DagSize.size(&repeated, 0), repeated.leaf_count()), (7, 10));
}

#[test]
fn rules_can_be_switched_off_and_freed_of_their_regions() {
    let problem = Problem::parse("sin(x)^(3/2)", None).unwrap();
    let firings = |options| with(options).build().unwrap().explain(&problem).unwrap().firings();
    assert!(firings(&[]).contains_key("elliptic/legendre"));
    assert!(!firings(&[("without", "elliptic")]).keys().any(|name| name.starts_with("elliptic/")));
    const AWAY: &str = "sine-linear/raise-m-no-binomial";
    assert!(!firings(&[]).contains_key(AWAY));
    assert!(firings(&[("ignore-regions", "true"), ("max-integrals", "30")]).contains_key(AWAY));
}

#[test]
fn later_stages_compete_with_the_first_answer() {
    let size = |options: &[(&str, &str)]| {
        let outcome = with(options).build().unwrap().integrate("cos(x)^9*(1 + I*tan(x))^4", "x").unwrap();
        outcome.antiderivative.unwrap().leaf_count()
    };
    assert!(size(&[("exhaustive", "true")]) < size(&[("extra-work", "0")]));
    assert_no_larger(&sizes(with(&[("exhaustive", "true")])), &sizes(with(&[("extra-work", "0")])));
}

#[test]
fn the_outcome_says_whether_a_fixed_point_was_reached() {
    let is_saturated = |work| {
        let integrator = with(&[("exhaustive", "true"), ("extra-work", work)]).build().unwrap();
        integrator.integrate("x^2", "x").unwrap().statistics.saturated
    };
    assert!(is_saturated("1000000") && !is_saturated("1"));
}

#[test]
fn a_portfolio_is_the_best_of_its_orders() {
    let portfolio = |orders| answers(with(&[("strategy", "portfolio"), ("portfolio", orders)]));
    assert_eq!(portfolio("1"), answers(with(&[("strategy", "sequential")])));
    assert_ne!(portfolio("8"), portfolio("1"));
}

#[test]
fn only_a_shuffle_across_stages_changes_saturation() {
    let run = |order| {
        outcomes(with(&[("order", order)])).into_iter().map(|outcome| outcome.statistics).collect::<Vec<_>>()
    };
    assert_eq!(run("within:1"), run("default"));
    assert_ne!(run("across:1"), run("default"));
}
