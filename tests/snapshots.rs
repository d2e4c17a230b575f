//! The answer to every example of the built-in rules, one file for each family.
//!
//! After a change of output, `INSTA_UPDATE=always cargo test` rewrites the files, and `git diff` shows it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use saturint::{Integrator, Problem, Rules};

#[test]
fn the_answers_to_the_examples_are_as_recorded() {
    let mut families = BTreeMap::<String, Vec<String>>::new();
    for rule in Rules::builtin().iter() {
        let listing = serde_json::to_value(rule).unwrap();
        let known = families.entry(rule.family().into()).or_default();
        for example in listing["examples"].as_array().into_iter().flatten().filter_map(|text| text.as_str()) {
            known.extend((!known.iter().any(|other| other == example)).then(|| example.to_owned()));
        }
    }
    let integrator = Integrator::default();
    families.retain(|_, examples| !examples.is_empty());
    let distinct = BTreeSet::from_iter(families.values());
    assert_eq!(distinct.len(), families.len(), "two families have the same examples");
    for (family, examples) in families {
        let mut text = String::new();
        for example in examples {
            let problem = match Vec::from_iter(example.rsplitn(3, ','))[..] {
                [upper, lower, integrand] if family == "definite" => {
                    Problem::parse(integrand, None).and_then(|read| read.between(lower, upper))
                }
                _ => Problem::parse(&example, None),
            };
            let problem = problem.expect(&example);
            writeln!(text, "{}\n    {}", problem.integrand(), integrator.solve(&problem).unwrap()).unwrap();
        }
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(family, text);
        });
    }
}
