//! Any text is read or refused with a span inside it, and whatever is read survives printing.

#![no_main]

use libfuzzer_sys::fuzz_target;
use saturint_syntax::{Style, parse, parse_conditions, parse_formula, parse_sexp, print, read, read_bound};

fuzz_target!(|text: &str| {
    // A message may quote the text.
    if text.contains("internal") {
        return;
    }
    let x = parse("x", "x").unwrap();
    for result in [
        read(text, None).map(|reading| reading.expr),
        parse(text, "x"),
        parse_sexp(text),
        parse_formula(text),
        read_bound(text, &x, &x).map(|(bound, _)| bound),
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
        // SymPy gets a polynomial of a fractional degree as its hypergeometric series.
        let is_series = format == Style::Sympy && printed.contains("hyper(") && back.is_ok();
        assert!(is_limit || is_series || back.as_ref() == Ok(&expr), "{format:?}: {printed} reads as {back:?}");
    }
});
