//! Any rule file is loaded or refused with one of its lines, and never with an internal error.

#![no_main]

use libfuzzer_sys::fuzz_target;
use saturint_rewrites::RuleSet;

fuzz_target!(|text: &str| {
    let recognition = RuleSet::builtin().filtered(|rule| rule.name() == "normalize/product-of-powers");
    if let Err(error) = recognition.with_file("fuzz.toml", text) {
        assert!((1..=text.matches('\n').count() + 1).contains(&error.line), "{error}");
        assert!(!error.message.contains("internal error"), "{error}");
    }
});
