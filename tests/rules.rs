//! Every built-in rule fires on its examples and is true.

use saturint::Rules;

#[test]
fn every_rule_passes_its_check() {
    let rules = Rules::builtin();
    let faults: Vec<String> =
        rules.iter().filter_map(|rule| rule.check().err()).map(|fault| fault.to_string()).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
