//! Any text is read or refused with a span inside it, and whatever is read survives printing.

#![no_main]

use libfuzzer_sys::fuzz_target;
use saturint_syntax::{Style, parse, parse_bound, parse_conditions, parse_formula, parse_sexp, print, read};

fuzz_target!(|text: &str| {
    // A message may quote the text.
    if text.contains("internal") {
        return;
    }
    for result in [
        read(text, None).map(|reading| reading.expr),
        parse(text, "x"),
        parse_sexp(text),
        parse_formula(text),
        parse_bound(text, "x"),
    ] {
        if let Err(error) = result {
            assert!(text.get(error.span.clone()).is_some(), "{error:?}");
            assert!(!error.message.contains("internal error"), "{error:?}");
        }
    }
    if let Err(error) = parse_conditions(text, "x") {
        assert!(text.get(error.span.clone()).is_some() && !error.message.contains("internal error"), "{error:?}");
    }
    // LaTeX's `=` is read only among cases, so a bare condition need not read back.
    let Some(expr) = parse(text, "x").ok().filter(|expr| !expr.is_condition()) else { return };
    for format in Style::ALL {
        let printed = print(&expr, format);
        let back = if format == Style::Sexp { parse_sexp(&printed) } else { parse(&printed, "x") };
        // Printing may add a level of nesting or digits, and so pass a limit.
        let is_limit = back.as_ref().is_err_and(|error| error.message.contains("limit"));
        assert!(is_limit || back.as_ref() == Ok(&expr), "{format:?}: {printed} reads as {back:?}");
    }
});
