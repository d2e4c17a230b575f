//! The limits, and what happens at them.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use saturint::{Builder, Integrator, Status, Strategy};

use crate::common::Place;

fn serial() -> Builder {
    Integrator::builder().threads(1)
}

fn sum(count: usize, term: impl Fn(usize) -> String) -> String {
    (1..=count).map(term).collect::<Vec<_>>().join(" + ")
}

#[cfg(target_os = "linux")]
#[test]
fn the_impossible_is_refused_in_bounded_memory_and_the_batch_goes_on() {
    let cases = [
        (format!("{}x{}", "(".repeat(200_000), ")".repeat(200_000)), "nested more than"),
        ("x+".repeat(2_000_001), "longer than 4000000 bytes"),
        ("x".repeat(16_000_001), "longer than 16000000 bytes"),
        ("9^9^9^9".into(), "10000 digits"),
        ("sin(x)^(10^9)".into(), "exponent is too large"),
        ("1/(1 + x + x^100000)".into(), "a degree is too large"),
        ("1/0".into(), "division by zero"),
        ("(a+b+c+d+x)^900/(1+x^2)".into(), "the expansion of a power is too large"),
        ("1/x".into(), "log(x)"),
    ];
    let lines: String = cases.iter().map(|(text, _)| format!("{text}\n")).collect();
    let finished = Place::new()
        .with("rows", lines)
        .shell("ulimit -v 4000000; saturint batch rows --threads 2 --timeout 600");
    assert_eq!((finished.code, finished.rows().len()), (Some(0), cases.len()));
    for (row, (_, cause)) in finished.out.lines().zip(cases) {
        assert!(row.contains(cause), "no `{cause}` in {row:.300}");
    }
}

#[test]
fn a_file_that_is_read_whole_has_a_limit() {
    let place = Place::new().with("rules.toml", "\n".repeat(16_000_001));
    place.run(&["rules", "list", "--rules", "rules.toml"]).assert_refused("longer than 16000000 bytes");
}

#[test]
fn both_strategies_stop_at_each_budget_and_at_a_hidden_zero() {
    const DEEP: &str = "1/(a + b*sin(x))^12";
    for strategy in [Strategy::Saturate, Strategy::Sequential] {
        let integrate =
            |builder: Builder, text| builder.strategy(strategy).build().unwrap().integrate(text, "x");
        assert_eq!(integrate(serial(), DEEP).unwrap().status, Status::Solved);
        for builder in [serial().max_integrals(3), serial().max_work(2000)] {
            assert_eq!(
                integrate(builder, DEEP).unwrap().reason.unwrap(),
                "the search budget ran out; max-work and max-integrals raise it"
            );
        }
        let hidden = integrate(serial(), "x/((a + 1)^2 - a^2 - 2*a - 1)");
        assert_eq!(hidden.unwrap_err().to_string(), "the integrand divides by zero");
    }
}

/// With no budget on work, only the clock can end these.
#[test]
fn a_timeout_ends_long_algebra() {
    for strategy in [Strategy::Saturate, Strategy::Sequential] {
        let builder = serial().strategy(strategy).max_work(u64::MAX).option("timeout", "0.02").unwrap();
        let outcome = builder.build().unwrap().integrate("(a+b+c+x)^300/(d+x^2)", "x").unwrap();
        assert_eq!(outcome.status, Status::Timeout);
    }
}

#[test]
fn a_long_sum_costs_in_proportion_to_its_terms() {
    for term in ["x*sin(k*x)", "1/(x + k)"] {
        let [short, long] = [100, 1000].map(|count| {
            let integrand = sum(count, |k| term.replace('k', &k.to_string()));
            // The longer sum needs more than this, and has it.
            let outcome = serial().max_integrals(500).build().unwrap().integrate(&integrand, "x").unwrap();
            assert_eq!(outcome.status, Status::Solved);
            outcome.statistics
        });
        assert!(long.work <= 12 * short.work && long.nodes <= 12 * short.nodes, "{short:?} {long:?}");
    }
}

#[test]
fn deep_input_and_long_routes_fit_a_small_stack() {
    let nested = |open: &str| format!("{}x{}", open.repeat(126), ")".repeat(126));
    let run = move || {
        for strategy in [Strategy::Saturate, Strategy::Sequential] {
            let integrator = serial().strategy(strategy).max_work(20_000_000).build().unwrap();
            for open in ["sin(", "log(", "exp(", "sqrt(1 + ", "1/(1 + ", "x*(1 + "] {
                let outcome = integrator.integrate(&nested(open), "x").unwrap();
                assert!(!outcome.reason.unwrap_or_default().contains("internal"), "{open}");
            }
        }
        let baseline = serial().strategy(Strategy::Sequential).max_integrals(3000).max_work(u64::MAX);
        let endless = "[[rule]]\nname = 'endless'\nintegrand = 'x^x*(a + Sin[x])'\n\
                       result = 'Int[x^x*(a + 1 + Sin[x])] - Int[x^x]'\nexamples = ['x^x*(2 + Sin[x])']";
        let rules = saturint::Rules::builtin().filter(|_| false).with_file("endless", endless).unwrap();
        let outcome = baseline.rules(rules).build().unwrap().integrate("x^x*(1 + sin(x))", "x").unwrap();
        assert_eq!(outcome.statistics.integrals, 3000);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

/// Rows that are each longer than a pipe holds.
fn long_rows() -> Place {
    let row = format!("{{\"id\": \"{}\", \"integrand\": \"x\"}}\n", "i".repeat(300_000));
    Place::new().with("rows", row.repeat(8))
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let place = long_rows();
    let mut child =
        place.command(&["batch", "rows"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[cfg(unix)]
#[test]
fn an_interruption_waits_for_the_end_of_the_line() {
    let place = long_rows();
    let mut child = place.command(&["batch", "rows"]).stdout(Stdio::piped()).spawn().unwrap();
    let (mut stdout, mut bytes) = (child.stdout.take().unwrap(), vec![0; 10]);
    stdout.read_exact(&mut bytes).unwrap();
    assert_eq!(place.shell(&format!("kill -TERM {}", child.id())).code, Some(0));
    stdout.read_to_end(&mut bytes).unwrap();
    assert_eq!(child.wait().unwrap().code(), None);
    assert!(bytes.ends_with(b"}\n") && crate::common::json_lines(str::from_utf8(&bytes).unwrap()).len() < 8);
}
