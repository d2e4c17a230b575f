//! Specs, shards, and resuming.

use std::fs;

use saturint::experiment::{Experiment, Run, Shard};
use saturint::{Cancellation, Error, Integrator};
use tempfile::TempDir;

const SPEC: &str = r#"
strategies = ["sequential", "saturate"]
orders = ["default", "shuffle:1..2"]
budgets = [5000, 2]
problems = { generator = "mixed", count = 4, seed = 5, max-exponent = 3 }
"#;

fn experiment() -> Experiment {
    Experiment::parse("spec.toml", SPEC).unwrap()
}

fn untimed(runs: &[Run]) -> Vec<Run> {
    let mut runs = runs.to_vec();
    runs.iter_mut().for_each(|run| run.seconds = 0.0);
    runs
}

fn local_runs() -> Vec<Run> {
    let serial = Integrator::builder().threads(1).build().unwrap();
    untimed(experiment().run_into(TempDir::new().unwrap(), &serial, drop).unwrap().runs())
}

#[test]
fn shards_that_travel_as_json_merge_into_the_local_results() {
    let run_elsewhere = |shard: &Shard| {
        let shard: Shard = serde_json::from_str(&serde_json::to_string(shard).unwrap()).unwrap();
        let reply = serde_json::to_string(&shard.run(&Integrator::default()).unwrap()).unwrap();
        serde_json::from_str::<Vec<Run>>(&reply).unwrap()
    };
    let runs: Vec<Run> = experiment().shards(5).iter().rev().flat_map(run_elsewhere).collect();
    assert_eq!(runs.len(), 4 * 2 * 3 * 2);
    let with_repeats = runs.iter().chain(&runs[..3]).cloned();
    assert_eq!(untimed(experiment().merge(with_repeats).unwrap().runs()), local_runs());
    assert!(experiment().merge(runs[1..].to_vec()).unwrap_err().to_string().contains("missing"));
    let other = Experiment::parse("spec.toml", &SPEC.replace("5000", "400")).unwrap();
    assert!(other.merge(runs).unwrap_err().to_string().contains("another experiment"));
}

#[test]
fn an_interrupted_experiment_resumes_with_nothing_lost_or_doubled() {
    let (directory, cancellation) = (TempDir::new().unwrap(), Cancellation::default());
    let host = Integrator::builder().cancellation(cancellation.clone()).build().unwrap();
    let stopped =
        experiment().run_into(&directory, &host, |done| _ = (done == 10).then(|| cancellation.cancel()));
    assert_eq!(stopped.unwrap_err(), Error::Cancelled);
    let log = directory.path().join("runs.jsonl");
    let kept = fs::read_to_string(&log).unwrap();
    fs::write(&log, kept.clone() + r#"{"version":1,"run":10,"prob"#).unwrap();

    let mut progress = Vec::new();
    let results =
        experiment().run_into(&directory, &Integrator::default(), |done| progress.push(done)).unwrap();
    assert_eq!(progress, Vec::from_iter(10..=48));
    assert_eq!(untimed(results.runs()), local_runs());
    let written = fs::read_to_string(&log).unwrap();
    assert!(written.starts_with(&kept) && written.lines().count() == 48);
    for name in ["summary.md", "summary.jsonl", "solved.svg", "size.svg", "steps.svg", "time.svg"] {
        assert!(directory.path().join(name).is_file(), "{name}");
    }
    let other = Experiment::parse("spec.toml", &SPEC.replace("seed = 5", "seed = 6")).unwrap();
    let refused = other.run_into(&directory, &Integrator::default(), drop);
    assert!(refused.unwrap_err().to_string().contains("another experiment"));
}

#[test]
fn a_summary_compares_with_the_first_configuration_where_both_solve() {
    let spec = "vary.cost = ['leaves', 'dag']\nproblems = { generator = 'rational', count = 4 }";
    let experiment = Experiment::parse("spec.toml", spec).unwrap();
    let mut runs = experiment.shards(1)[0].run(&Integrator::default()).unwrap();
    assert!(runs.iter().all(|run| run.firings.values().sum::<usize>() >= run.steps && run.steps > 0));
    for (run, size) in
        runs.iter_mut().zip([Some(10), Some(80), Some(10), Some(5), None, Some(1), Some(9), Some(2)])
    {
        (run.solved, run.size, run.class) = (size.is_some(), size, size.map(|size| u8::from(size == 2)));
    }
    let results = experiment.merge(runs).unwrap();
    let summary = &results.summaries()[1];
    assert_eq!((summary.solved, summary.smaller, summary.larger, summary.harder), (4, 1, 1, 1));
    assert!((summary.size.unwrap() - 2.0).abs() < 1e-12);
    assert!(results.to_string().contains("| saturate, cost leaves | 75.0 "), "{results}");
}

#[test]
fn a_fault_in_a_spec_has_its_line_and_a_suggestion() {
    let cases = [
        ("stratgies = []", "unknown key `stratgies`; did you mean `strategies`?"),
        ("strategies = ['saturat']", "did you mean `saturate`?"),
        ("options.timeuot = 1", "did you mean `timeout`?"),
        ("options.without = ['powers/rise-exponent']", "did you mean `powers/raise-exponent`?"),
        ("vary.without = ['', 'eliptic']", "did you mean `elliptic`?"),
        ("orders = ['shuffle:1..99999999999']", "from 1 to 100000 configurations"),
        ("orders = []", "from 1 to 100000 configurations"),
        ("orders = ['Reverse', 'shuffle:5..1']", "the first seed is above the last"),
        ("budgets = [-1]", "whole number"),
        ("problems.file = 'x'", "either `file`"),
        ("version = 2", "only version 1"),
    ];
    for (line, cause) in cases {
        let spec = format!("\n{line}\nproblems.generator = 'plane'\nproblems.count = 1");
        let message = Experiment::parse("spec.toml", &spec).unwrap_err().to_string();
        assert!(message.starts_with("spec.toml:2: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn the_published_specs_are_valid() {
    let directory = concat!(env!("CARGO_MANIFEST_DIR"), "/experiments");
    for entry in fs::read_dir(directory).unwrap() {
        assert!(Experiment::open(entry.unwrap().path()).unwrap().runs() > 0);
    }
    assert_eq!(Experiment::open(format!("{directory}/orders.toml")).unwrap().runs(), 200 * 42);
}

#[test]
fn the_results_of_an_earlier_release_are_resumed_and_said_to_be_mixed() {
    let directory = TempDir::new().unwrap();
    experiment().run_into(&directory, &Integrator::default(), drop).unwrap();
    let release = format!(r#""release":"{}","#, env!("CARGO_PKG_VERSION"));
    let (plan, log) = (directory.path().join("experiment.json"), directory.path().join("runs.jsonl"));
    fs::write(&plan, fs::read_to_string(&plan).unwrap().replace(&release, r#""release":"0.0.1","#)).unwrap();
    let kept: String =
        fs::read_to_string(&log).unwrap().replace(&release, "").split_inclusive('\n').take(5).collect();
    fs::write(&log, &kept).unwrap();
    let results = experiment().run_into(&directory, &Integrator::default(), drop).unwrap();
    assert!(fs::read_to_string(&log).unwrap().starts_with(&kept));
    assert!(results.runs().len() == 48 && results.to_string().contains("more than one release"));
    assert!(results.charts().contains_key("anytime"));
}

#[test]
fn an_interval_holds_the_ratio_and_narrows_with_more_problems() {
    let width = |count: usize| {
        let spec = format!(
            "vary.cost = ['leaves', 'dag']\nproblems = {{ generator = 'binomial', count = {count} }}"
        );
        let experiment = Experiment::parse("spec.toml", &spec).unwrap();
        let mut runs = experiment.shards(1)[0].run(&Integrator::default()).unwrap();
        runs.iter_mut().for_each(|run| run.seconds = [1.0, 2.0, 1.0, 0.5][run.run % 4]);
        let [low, high] = experiment.merge(runs).unwrap().summaries()[1].time_interval.unwrap();
        assert!(low < 1.0 && 1.0 < high);
        high - low
    };
    assert!(width(40) < width(6));
}

#[test]
fn ablations_graphs_and_the_search_for_an_order() {
    let (host, directory) = (Integrator::default(), TempDir::new().unwrap());
    let ablations =
        Experiment::parse("spec.toml", "ablate = true\nproblems = { generator = 'rational', count = 1 }");
    let results = ablations.unwrap().run_into(directory.path().join("ablations"), &host, drop).unwrap();
    assert!(results.to_string().contains("saturate, without rational"));

    assert_eq!(experiment().write_graphs(&directory, &host).unwrap(), 24);
    serde_json::from_str::<egraph_serialize::EGraph>(
        &fs::read_to_string(directory.path().join("6.json")).unwrap(),
    )
    .unwrap();

    let angles = Experiment::parse("spec.toml", "problems = { generator = 'angles', count = 12 }").unwrap();
    assert_ne!(angles.best_order(100, &host).unwrap(), angles.best_order(0, &host).unwrap());
}
