//! Strategies by family, the kinds of answer, growth with the exponents, threads, and extraction.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use egg::Runner;
use saturint::{Builder, Integrator, Problem, Status, Strategy};
use saturint_algebra::budget::Budget;
use saturint_extract::{Choices, Derivations, assemble, candidates};
use saturint_rewrites::search::{Graph, Ledger, add_integral};
use saturint_rewrites::{Environment, Multiplier, RuleSet, Step};
use saturint_syntax as syntax;

const STRATEGIES: [Strategy; 2] = [Strategy::Saturate, Strategy::Sequential];

const FAMILIES: [(&str, [&str; 3]); 9] = [
    (
        "plane",
        ["sin(x)^2/(a + b*sin(x))^3", "(A + B*sec(x))*(a + a*sec(x))^(5/2)", "cos(x)^(3/2)/(2 + cos(x))"],
    ),
    ("rational", ["x^4/((a + b*x)^2*(c + d*x))", "1/(1 + x + x^2)^3", "x/(a + b*x^3)"]),
    ("binomial", ["x^4*sqrt(a + b*x^2)", "1/(x^2*(a + b*x)^(5/2))", "x^m*(a + b*x^3)^p"]),
    ("angles", ["1/(sin(x) + sin(2*x))", "(cos(x) + 2*sin(3*x))^3", "cos(3*x)/sin(2*x)"]),
    ("transcendental", ["x^3*exp(a*x)", "sin(a + b*x)/x^2", "x^2*log(x)^2"]),
    (
        "disguised",
        [
            "sin(x*(x + 1))*(2*x + 1)/cos(x^2 + x)^2",
            "(cosh(x) + sinh(x))^3*sin(2*x)/cos(x)",
            "cos(cos(x) + x) - cos(cos(x) - x)",
        ],
    ),
    ("towers", ["(1 - log(x))/(x + log(x))^2", "(1 + x*exp(x))*exp(exp(x))", "(1 + 2*x)*exp(-(x + x^2)^2)"]),
    (
        "pseudo-elliptic",
        ["(x - 1)/((x + 1)*sqrt(x^3 + x^2 + x))", "sqrt(2 + sqrt(4 + x^2))", "1/sqrt(x^3 + x + 1)"],
    ),
    ("holonomic", ["x^3*BesselJ(0, x)", "x*AiryAi(x)^2", "x*EllipticK(x)"]),
];

const REAL: [&str; 3] = ["1/(a + b*cos(x))", "abs(sin(x))*cos(x)^2", "(1 + x^2)/(1 + x^4)"];
const DEFINITE: [&str; 4] = [
    "integrate(1/(2 + cos(x)), x, 0, 2*pi)",
    "integrate(x^2*exp(-a*x^2), x, 0, oo)",
    "integrate(x^3/(exp(x) - 1), x, 0, oo)",
    "integrate(cos(x)/(1 + x^2), x, -oo, oo)",
];

fn integrator(strategy: Strategy, threads: usize) -> Integrator {
    Integrator::builder().strategy(strategy).threads(threads).build().expect("the settings are valid")
}

/// From text to a verified answer. A failure is not worth timing.
fn solve(integrator: &Integrator, text: &str) {
    let outcome = integrator.solve(&Problem::parse(text, None).expect(text)).expect(text);
    assert_eq!(outcome.status, Status::Solved, "{text}");
}

fn lattice(m: u32, n: u32) -> String {
    format!("sin(x)^({m} - 1/2)/(a + b*sin(x))^{n}")
}

fn families(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("family");
    for ((name, problems), strategy) in FAMILIES.iter().flat_map(|family| STRATEGIES.map(|s| (family, s))) {
        let integrator = integrator(strategy, 1);
        group.bench_function(BenchmarkId::new(*name, strategy), |bencher| {
            bencher.iter(|| problems.iter().for_each(|text| solve(&integrator, text)));
        });
    }
}

fn answers(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("answer");
    let kinds: [(&str, &[&str], &[&str]); 5] = [
        ("complex", &[], &REAL),
        ("real", &["real"], &REAL),
        ("cases", &["real", "cases"], &REAL),
        ("smallest", &["smallest"], &FAMILIES[0].1),
        ("definite", &[], &DEFINITE),
    ];
    for (name, options, problems) in kinds {
        let builder = options
            .iter()
            .try_fold(Integrator::builder().threads(1), |builder, option| builder.option(option, "true"));
        let integrator = builder.and_then(Builder::build).expect("the settings are valid");
        group.bench_function(name, |bencher| {
            bencher.iter(|| problems.iter().for_each(|text| solve(&integrator, text)))
        });
    }
    let integrator = integrator(Strategy::Saturate, 1);
    let problem = Problem::parse("x^2*sqrt(1 - x^2)", None).expect("it is well formed");
    group.bench_function("steps", |bencher| bencher.iter(|| integrator.explain(&problem)?.steps()));
}

fn growth(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("growth");
    group.sample_size(10);
    for strategy in STRATEGIES {
        let integrator = integrator(strategy, 1);
        for (m, n) in [(2, 2), (4, 2), (8, 2), (16, 2), (2, 4), (2, 8), (2, 16), (4, 4), (8, 8)] {
            let (id, text) = (BenchmarkId::new(strategy.to_string(), format!("m={m},n={n}")), lattice(m, n));
            group.bench_function(id, |bencher| bencher.iter(|| solve(&integrator, &text)));
        }
    }
}

fn threads(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("threads");
    group.sample_size(10);
    let batch: Vec<&str> = FAMILIES.iter().flat_map(|(_, problems)| *problems).cycle().take(150).collect();
    for threads in [1, 2, 4] {
        let (integrator, large) = (integrator(Strategy::Saturate, threads), lattice(10, 10));
        group.bench_function(BenchmarkId::new("one integral", threads), |bencher| {
            bencher.iter(|| solve(&integrator, &large));
        });
        group.bench_function(BenchmarkId::new("batch", threads), |bencher| {
            bencher.iter(|| integrator.batch(&batch, |text| solve(&integrator, text), Ok::<(), ()>));
        });
    }
}

/// The graph that the first stage of rules saturates. Its root is the first integral.
fn saturated(text: &str, rules: &RuleSet) -> Graph {
    let syntax::Reading { expr, var, .. } = syntax::read(text, None).expect(text);
    let ledger = || Ledger::new(Environment::new(var.clone(), Budget::UNLIMITED));
    let mut graph = Graph::new(ledger());
    let (_, root) = Step::default().integral(&expr, &var).parts.remove(0);
    add_integral(&mut graph, root.integral().expect(text).clone());
    let runner: Runner<_, _> =
        Runner::new(ledger()).with_egraph(graph).with_iter_limit(100).with_node_limit(usize::MAX);
    runner.run(rules.rewrites()).egraph
}

fn extraction(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("extraction");
    let rules = RuleSet::builtin().filtered(|rule| rule.stage() == 0);
    for size in [2, 6] {
        let graph = saturated(&lattice(size, size), &rules);
        let var = &graph.analysis.environment.var;
        let choose = || {
            let mut derivations = Derivations::new(var.clone());
            let best = candidates(&Choices::of(&graph), &rules, &mut derivations, 0, 4)[0].node;
            (derivations, best)
        };
        group.bench_function(BenchmarkId::new("candidates", size), |bencher| bencher.iter(choose));
        let (derivations, best) = choose();
        group.bench_function(BenchmarkId::new("assembly", size), |bencher| {
            bencher.iter(|| assemble(&derivations.pieces(best, &Multiplier::one()), var));
        });
    }
}

criterion_group!(benches, families, answers, growth, threads, extraction);
criterion_main!(benches);
