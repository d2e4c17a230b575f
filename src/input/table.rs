//! Rows of CSV and TSV, as spreadsheets save them.

use csv::{ReaderBuilder, StringRecord, Trim};
use serde_json::value::{RawValue, to_raw_value};

use super::fields::{Fields, Question, plain_key};

type OwnId = Option<Box<RawValue>>;

/// In a table of one column, only a tab could not be part of the integrand.
const DELIMITERS: [u8; 4] = [b'\t', b',', b';', b'|'];

/// The first row of a table.
pub(super) struct Header {
    delimiter: u8,
    keys: StringRecord,
}

fn cells(text: &str, delimiter: u8) -> StringRecord {
    // The reader takes a quotation mark after a space as part of the cell.
    let separator = char::from(delimiter);
    let text = text.trim_start_matches(' ').replace(&format!("{separator} \""), &format!("{separator}\""));
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).delimiter(delimiter).trim(Trim::All).buffer_capacity(text.len() + 1);
    builder.from_reader(text.as_bytes()).into_records().next().and_then(Result::ok).unwrap_or_default()
}

/// Whether a cell in quotation marks goes on in the next line.
pub(super) fn is_unfinished(text: &str) -> bool {
    text.bytes().filter(|&byte| byte == b'"').count() % 2 == 1
}

/// Whether a line without a header has columns, which must not be read as one product.
pub(super) fn has_columns(text: &str) -> bool {
    let is_open = |cell: &str| cell.trim_end().ends_with(['+', '-', '*', '/', '^', '(', '[', '{', ',']);
    text.trim().split('\t').rev().skip(1).any(|cell| !cell.trim().is_empty() && !is_open(cell))
}

impl Header {
    /// A line is a header if one of its cells is `integrand`.
    pub fn of(line: &str) -> Option<Header> {
        const KEY: &[u8] = b"integrand";
        let has_key = line.as_bytes().windows(KEY.len()).any(|word| word.eq_ignore_ascii_case(KEY));
        let delimiters =
            DELIMITERS.into_iter().filter(|_| has_key && !line.trim_start().starts_with(['{', '[']));
        delimiters
            .map(|delimiter| Header { delimiter, keys: cells(line, delimiter) })
            .find(|header| header.keys.iter().any(|key| plain_key(key) == "integrand"))
    }

    /// The row's own `id` and what it asks, unless it is empty, a remark, or the header again.
    pub fn row(&self, text: &str) -> Option<(OwnId, Result<Question, String>)> {
        let cells = cells(text, self.delimiter);
        let filled = || cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
        let is_remark = filled().count() == 1 && (cells[0].starts_with('#') || cells[0].starts_with("//"));
        if filled().count() == 0 || is_remark || cells == self.keys {
            return None;
        }
        let mut fields = Fields::default();
        let read = filled().try_for_each(|(column, cell)| match self.keys.get(column) {
            None => Err(format!(
                "there are more cells than the header has; put a cell with `{}` in quotation marks",
                char::from(self.delimiter).escape_debug()
            )),
            Some(key) if plain_key(key) == "id" => {
                fields.id = Some(id(cell));
                Ok(())
            }
            Some(key) => fields.set(key, Some(cell)),
        });
        let question = read.and_then(|()| fields.question().ok_or("the cell `integrand` is empty".into()));
        Some((fields.id, question))
    }
}

/// A number, if that loses nothing, as it would of `007`.
fn id(cell: &str) -> Box<RawValue> {
    let number = cell.parse::<u32>().ok().filter(|number| number.to_string() == cell);
    number.map_or_else(|| to_raw_value(cell), |number| to_raw_value(&number)).expect("both are JSON")
}
