//! Rows of CSV and TSV, as spreadsheets save them.

use std::collections::BTreeSet;

use serde_json::value::{RawValue, to_raw_value};

use super::fields::{Fields, Question, may_have_thousands, plain_key};
use super::record::{Progress, Record};

type OwnId = Option<Box<RawValue>>;

/// In a table of one column, only a tab could not be part of the integrand.
const DELIMITERS: [u8; 4] = [b'\t', b',', b';', b'|'];

/// The first row of a table.
pub(super) struct Header {
    pub delimiter: u8,
    pub keys: Vec<String>,
}

/// The delimiter of a line that is a header, as it is if one of its cells is `integrand`.
pub(super) fn delimiter_of_header(line: &str) -> Option<u8> {
    const KEY: &[u8] = b"integrand";
    let has_key = line.as_bytes().windows(KEY.len()).any(|word| word.eq_ignore_ascii_case(KEY));
    if !has_key || line.trim_start().starts_with(['{', '[']) {
        return None;
    }
    let parts_key =
        |&delimiter: &u8| Record::new(line, delimiter).cells.iter().any(|key| plain_key(key) == "integrand");
    DELIMITERS.into_iter().find(parts_key)
}

/// Whether a line without a header has columns, which must not be read as one product.
pub(super) fn has_columns(text: &str) -> bool {
    let is_open = |cell: &str| cell.trim_end().ends_with(['+', '-', '*', '/', '^', '(', '[', '{', ',']);
    text.trim().split('\t').rev().skip(1).any(|cell| !cell.trim().is_empty() && !is_open(cell))
}

impl Header {
    /// The row's own `id` and what it asks, unless it is empty, a remark, or the header again.
    pub fn row(&mut self, record: &Record) -> Option<(OwnId, Result<Question, String>)> {
        let cells = &record.cells;
        let filled = Vec::from_iter(cells.iter().enumerate().filter(|(_, cell)| !cell.trim().is_empty()));
        let is_key_of_id = |column: usize| self.keys.get(column).is_some_and(|key| plain_key(key) == "id");
        let own_id = filled.iter().find(|(column, _)| is_key_of_id(*column)).map(|(_, cell)| id(cell));
        if record.progress != Progress::Complete {
            return Some((own_id, Err("a quotation mark is never closed".into())));
        }
        let is_remark = filled.len() == 1 && (cells[0].starts_with('#') || cells[0].starts_with("//"));
        if filled.is_empty() || is_remark {
            return None;
        }
        // Tables that were joined may have their columns in different orders.
        let key_set = |keys: &[String]| BTreeSet::from_iter(keys.iter().map(|key| plain_key(key)));
        if key_set(cells) == key_set(&self.keys) {
            self.keys = cells.clone();
            return None;
        }
        Some((own_id, self.question(&filled)))
    }

    fn question(&self, filled: &[(usize, &String)]) -> Result<Question, String> {
        let mut fields = Fields::default();
        for &(column, cell) in filled {
            let Some(key) = self.keys.get(column) else {
                let delimiter = char::from(self.delimiter).escape_debug();
                return Err(format!(
                    "there are more cells than the header has; put a cell with `{delimiter}` in quotation marks"
                ));
            };
            fields.set(key, Some(cell))?;
            fields.rest.warnings.extend(self.doubt(&plain_key(key), cell));
        }
        fields.question().ok_or("the cell `integrand` is empty".into())
    }

    fn doubt(&self, key: &str, cell: &str) -> Option<String> {
        // Two stray marks in one column, such as ditto marks, make one cell of all between them.
        let delimiters = cell.bytes().filter(|&byte| byte == self.delimiter).count();
        if cell.contains('\n') && key != "integrand" && delimiters + 1 >= self.keys.len() {
            return Some(format!(
                "the cell `{key}` is read as {} lines in quotation marks; if those are rows, write each mark as \"\"\"\"",
                cell.split('\n').count()
            ));
        }
        // Spreadsheets save with semicolons where the point parts the thousands.
        let is_bound = matches!(key, "lower" | "upper");
        (is_bound && self.delimiter == b';' && may_have_thousands(cell, '.')).then(|| {
            format!("the bound `{cell}` is read as a decimal; for thousands, write {}", cell.replace('.', ""))
        })
    }
}

/// A number, if that loses nothing, as it would of `007`.
fn id(cell: &str) -> Box<RawValue> {
    let number = cell.parse::<u32>().ok().filter(|number| number.to_string() == cell);
    number.map_or_else(|| to_raw_value(cell), |number| to_raw_value(&number)).expect("both are JSON")
}
