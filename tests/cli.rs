//! Exit codes, JSON fields and messages of the command line.

use crate::common::{Place, RULE_FILE, RULE_FILE_INTEGRAND, run};

#[test]
fn a_solved_integral_exits_with_0_in_every_notation() {
    let answers = [
        ("infix", "cos(t)"),
        ("wolfram", "Cos[t]"),
        ("sympy", "cos(t)"),
        ("sexp", "(cos t)"),
        ("latex", r"\cos\left(t\right)"),
    ];
    for (format, answer) in answers {
        let finished = run(&["integrate", "-sin(t)", "--var", "t", "--to", format]);
        assert_eq!((finished.code, finished.out.trim(), &*finished.err), (Some(0), answer, ""));
    }
    assert_eq!(run(&["integrate", "--from", "sexp", "(* 2 (cos x))"]).out, "2*sin(x)\n");
}

#[test]
fn an_unsolved_integral_exits_with_1_and_keeps_what_is_done() {
    let finished = run(&["integrate", "cos(x) + x^x"]);
    assert_eq!(finished.code, Some(1));
    assert!(finished.out.contains("sin(x)") && finished.out.contains("Int(x^x, x)"), "{}", finished.out);
    assert!(finished.err.starts_with("unsolved: "));
}

#[test]
fn bad_input_exits_with_2_and_a_caret_under_the_cause() {
    let finished = run(&["integrate", "x + foo(x)"]);
    finished.assert_refused("foo");
    let column = |needle| finished.err.lines().skip(1).find_map(|line| line.find(needle)).unwrap();
    assert_eq!(column("^"), column("foo"));
    assert_eq!(finished.out, "");
}

#[test]
fn bad_options_name_their_cause() {
    let cases = [
        ("--strategy", "sequental", "`sequential`"),
        ("--scheduler", "x", "all, backoff, best-first"),
        ("--cost", "leafs", "`leaves`"),
        ("--to", "maple", "unknown format"),
        ("--without", "raise-exponent", "`powers/raise-exponent`"),
        ("--order", "shuffle:x", "seed"),
        ("--order", "revers", "default, reverse"),
        ("--rules", "missing.toml", "cannot read missing.toml"),
        ("--threads", "0", "from 1 to 1024"),
        ("--threads", "1025", "from 1 to 1024"),
        ("--timeout", "-1", "positive"),
        ("--max-work", "1.5", "whole number"),
        ("--var", "2", "cannot be the variable"),
        ("--egraph", "graph.png", ".json or .dot"),
    ];
    for (option, value, cause) in cases {
        run(&["integrate", "x", option, value]).assert_refused(cause);
    }
    run(&["batch", "missing.jsonl"]).assert_refused("cannot read missing.jsonl");
    run(&["map", "sine-liner"]).assert_refused("`sine-linear`");
    run(&["map", "--integrand", "x^m"]).assert_refused("m and n");
    run(&["integrate", "1/x", "--strategy", "sequential", "--egraph", "g.dot"]).assert_refused("no e-graph");
}

#[test]
fn json_has_the_documented_fields() {
    let row = &run(&["integrate", "x^n", "--json", "--steps", "--to", "wolfram"]).rows()[0];
    assert_eq!((&row["status"], &row["antiderivative"]), (&"solved".into(), &"x^(1 + n)/(1 + n)".into()));
    assert_eq!((&row["assumptions"][0], &row["steps"][0]["integrand"]), (&"1 + n".into(), &"x^n".into()));
    assert!(row["seconds"].as_f64().unwrap() > 0.0 && row["statistics"]["nodes"].as_u64().unwrap() > 0);

    let refused = run(&["integrate", "1/0", "--json"]);
    assert_eq!((refused.code, refused.column("status")), (Some(2), vec!["error".into()]));
}

#[test]
fn a_batch_answers_every_row_in_order() {
    let rows = r#"{"id": "slow", "integrand": "sin(x)^(9/2)/(a + b*sin(x))^4"}
        {"id": 12345678901234567890123, "integrand": "cos(t)", "var": "t", "other": []}
        not json
        {"id": "bad", "integrand": "sin("}
        {"id": "typeless", "integrand": 3}
        {"integrand": "x^x"}"#;
    let finished = Place::new().with("rows", rows).run(&["batch", "rows", "--threads", "3"]);
    assert_eq!((finished.code, &*finished.err), (Some(0), ""));
    assert_eq!(finished.column("status"), ["solved", "solved", "error", "error", "error", "unsolved"]);
    assert_eq!(finished.column("id")[2..], ["3", "bad", "typeless", "6"]);
    assert!(finished.out.contains(r#""id":12345678901234567890123,"#));
    assert_eq!(finished.column("antiderivative")[1..3], ["sin(t)", "null"]);
    assert!(finished.column("message")[2].starts_with("line 3: "));
    assert!(finished.rows().iter().all(|row| row["seconds"].is_f64()));
}

#[test]
fn own_rules_are_listed_used_and_checked_on_loading() {
    let place = Place::new().with("mine.toml", RULE_FILE).with("false.toml", RULE_FILE.replace("]/a", "]*a"));
    let names = place.run(&["rules", "list", "--json", "--rules", "mine.toml"]).column("name");
    assert!(names.contains(&"mine/tower".into()) && names.contains(&"powers/raise-exponent".into()));
    let steps = place
        .run(&["integrate", RULE_FILE_INTEGRAND, "--rules", "mine.toml", "--without", "risch", "--steps"])
        .out;
    assert!(steps.contains("with a = 3 [mine/tower]\n"), "{steps}");
    place.run(&["rules", "check", "--rules", "false.toml"]).assert_refused("false.toml:2: rule mine/tower");
    let place = place.with("broken.toml", RULE_FILE.replace("]/a", "]/")).with("empty.toml", "");
    place
        .run(&["integrate", "x", "--rules", "broken.toml"])
        .assert_refused("broken.toml:2: rule mine/tower: in `");
    place.run(&["integrate", "x", "--rules", "empty.toml"]).assert_refused("no [[rule]]");
}

/// util-linux's `script` lends the command a terminal.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_shows_how_the_input_was_read() {
    let shown = Place::new().shell("script -qec \"saturint integrate 'sin 2t'\" /dev/null < /dev/null").out;
    assert!(shown.contains("read as: ∫ sin(2*t) dx") && shown.contains("give t as the variable"), "{shown}");
}

#[test]
fn a_warning_goes_to_standard_error_and_into_json() {
    let finished = run(&["integrate", "cos(t)", "--json"]);
    assert!(finished.err.starts_with("warning: x does not occur"), "{}", finished.err);
    assert!(finished.out.contains(r#""warnings":["x does not occur"#));
}

#[test]
fn a_picture_is_not_written_under_the_name_of_another_format() {
    let place = Place::new();
    place.run(&["integrate", "sin(x)^3", "--plane", "p.png"]).assert_refused(".svg");
    assert!(!place.path("p.png").exists());
}

#[cfg(unix)]
#[test]
fn an_ignored_interrupt_stays_ignored() {
    let script = "trap '' INT; mkfifo in out; saturint batch in > out & pid=$!
        exec 4< out 3> in; echo x >&3; read -r first <&4
        kill -INT $pid; echo 'cos(x)' >&3; exec 3>&-; cat <&4; wait $pid";
    assert_eq!(Place::new().shell(script).column("antiderivative"), ["sin(x)"]);
}

#[test]
fn a_shell_gets_its_completions() {
    assert!(run(&["completions", "bash"]).out.contains("--exhaustive"));
    run(&["completions", "dos"]).assert_refused("possible values");
}
