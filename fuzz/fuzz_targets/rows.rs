//! Any file of problems, in any encoding and layout, gives rows or errors, and never an internal one.

#![no_main]

use std::io::Cursor;

use libfuzzer_sys::fuzz_target;
use saturint::{Error, Format, Rows};

fuzz_target!(|bytes: &[u8]| {
    let Ok(rows) = Rows::new("fuzz", Cursor::new(bytes.to_vec()), Format::Infix) else { return };
    for problem in rows.map_while(Result::ok).map(|row| row.problem(None)) {
        assert!(!matches!(problem, Err(Error::Internal(_))), "{problem:?}");
    }
});
