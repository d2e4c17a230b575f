//! The check of rules: every built-in rule passes it, and a malformed one is refused.

use saturint::{Integrator, Problem, Rules};

#[test]
fn every_rule_passes_its_check() {
    let rules = Rules::builtin();
    let faults: Vec<String> =
        rules.iter().filter_map(|rule| rule.check().err()).map(|fault| fault.to_string()).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn refusal(result: &str, example: &str) -> String {
    let file =
        format!("[[rule]]\nname = 'bad'\nintegrand = 'u'\nresult = '{result}'\nexamples = ['{example}']");
    Rules::builtin().with_file("bad.toml", &file).map(drop).unwrap_err().to_string()
}

#[test]
fn a_result_must_be_linear_in_its_integrals() {
    for result in [
        "Int[u]^2",
        "x + 1/Int[u]",
        "2^Int[u]",
        "x*(1 + Sin[Int[u]])",
        "Int[u]*Int[x]",
        "Int[Int[u]]",
        "Subst[Int[u], x, Int[x]]",
    ] {
        let message = refusal(result, "Sin[x]");
        assert!(message.contains("is not a sum of multiples of Int"), "{result}: {message}");
    }
}

#[test]
fn an_example_may_bring_an_integral_into_any_place_of_the_result() {
    for example in ["Int[x]^2", "Sin[Int[x]]"] {
        let message = refusal("u", example);
        assert!(message.contains("on its example") && !message.contains("internal"), "{message}");
    }
}

fn with_condition(result: &str, valid: &str) -> Result<Rules, saturint::Error> {
    let file = format!(
        "[[rule]]\nname = 'mine/a'\nintegrand = 'x^n*Cos[x^a]'\nresult = '{result}'\nvalid = '{valid}'\n\
         examples = ['x^6*Cos[x^7]']"
    );
    Rules::builtin().with_file("mine.toml", &file)
}

#[test]
fn values_are_drawn_to_satisfy_the_conditions() {
    for valid in ["a >= 7", "a = 7; n >= 6", "n = a - 1; a > 6; integer(a)", "a^2 >= 49; n = 6"] {
        let message = with_condition("Sin[x^7]/7", valid).map(drop).unwrap_err().to_string();
        assert!(message.contains("the derivative of"), "{valid}: {message}");
    }
    let rules = with_condition("Sin[x^a]/a", "n = a - 1; a >= 7").unwrap();
    assert_eq!(rules.iter().find(|rule| rule.family() == "mine").unwrap().check(), Ok(()));
}

/// Whether a rule with this `valid` loads, which it does only if it fires on its example with a = 2 and n = 3.
/// Other rules may lower the n of an indefinite example first, so its parity tells nothing.
fn loads(shape: &str, valid: &str) -> Result<(), String> {
    let (bounds, result) = match shape {
        "definite" => (", 0, Infinity", "Gamma[n + 1]/a^(n + 1)"),
        _ => ("", "-x^n*E^(-a*x)/a + n/a*Int[x^(n - 1)*E^(-a*x)]"),
    };
    let file = format!(
        "[define]\nk = 'a + 2'\n[[rule]]\nname = 'mine/a'\nshape = '{shape}'\nvalid = '{valid}'\n\
         integrand = 'x^n*E^(-a*x){bounds}'\nresult = '{result}'\nexamples = ['x^3*E^(-2*x){bounds}']"
    );
    Rules::builtin().with_file("mine.toml", &file).map(drop).map_err(|error| error.to_string())
}

#[test]
fn every_shape_reads_both_spellings_of_a_condition() {
    for shape in ["expression", "definite"] {
        for valid in [
            "a > 0; integer(n) and n > 0",
            "a > 0, n positive integer",
            "a, n > 0; a is even; a real",
            "not negative(a); a != 0; number(n); n >= 0; k even",
            "a > 0; n > 0; sqrt(a) != 1; (n == 3 or n > 5) and a < 9",
        ] {
            assert_eq!(loads(shape, valid), Ok(()), "{shape}: {valid}");
        }
        for valid in ["a odd", "not integer(n)", "a, n > 2", "n negative", "integer(a/4) or a > 2", "k odd"] {
            let message = loads(shape, valid).unwrap_err();
            assert!(message.contains("does not fire"), "{shape}: {valid}: {message}");
        }
        for (valid, cause) in [
            ("q integer", "`q` is not a constant"),
            ("integer(q)", "`q` is not a constant"),
            ("n whole", "is no condition"),
            ("a > 0; n", "is no condition"),
        ] {
            let message = loads(shape, valid).unwrap_err();
            assert!(message.contains(cause), "{shape}: {valid}: {message}");
        }
    }
}

#[test]
fn a_rule_that_cannot_be_tried_loads_but_does_not_pass_the_check() {
    let file = "[[rule]]\nname = 'mine/a'\nintegrand = 'Cos[a*x]'\nresult = 'Sin[a*x]/a'\n\
                valid = 'Sin[a] = Sin[1000]'\nexamples = ['Cos[1000*x]']";
    let rules = Rules::builtin().with_file("mine.toml", file).unwrap();
    let fault = rules.iter().find(|rule| rule.family() == "mine").unwrap().check().unwrap_err();
    assert!(fault.to_string().contains("could not be tried"), "{fault}");
}

#[test]
fn a_name_selects_the_rules_that_had_it() {
    let rules_used = |integrand: &str, upper: &str, without: &str| {
        let problem = Problem::parse(integrand, None).unwrap().between("0", upper).unwrap();
        let integrator = Integrator::builder().without(without).build().unwrap();
        Vec::from_iter(
            integrator.explain(&problem).unwrap().steps().unwrap().into_iter().map(|step| step.rule),
        )
    };
    let (transform, period) = ("definite/laplace-cosine", "definite/laplace-period-cosine");
    assert_eq!(rules_used("sqrt(x)*exp(-x)*cos(2*x)", "oo", period), [transform]);
    assert_eq!(rules_used("1/(3 - 2*cos(x))^2", "2*pi", "definite/laplace-sine"), [period]);
    assert!(!rules_used("1/(3 - 2*cos(x))^2", "2*pi", transform).contains(&period.into()));
}
