//! The check of rules: every built-in rule passes it, and a malformed one is refused.

use saturint::Rules;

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
