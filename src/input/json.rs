//! Rows in JSON, as people write it.

use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::fields::{Fields, Question, plain_key};

const EXPECTED: &str = "expected an object with a string `integrand`, on one line";

/// Reads the entries of an object as they are written, so that a repeated key is seen.
struct Entries;

impl<'a> Visitor<'a> for Entries {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

/// The row's own `id`, which even a faulty row may have, and what it asks.
pub(super) fn row(text: &str) -> (Option<Box<RawValue>>, Result<Question, String>) {
    let mut id = None;
    let question = read(text, &mut id);
    (id, question)
}

fn read(text: &str, id: &mut Option<Box<RawValue>>) -> Result<Question, String> {
    if !text.starts_with('{') {
        return Err(EXPECTED.into());
    }
    let text = repaired(text);
    let mut reader = serde_json::Deserializer::from_str(&text);
    let entries = reader.deserialize_map(Entries).and_then(|entries| reader.end().and(Ok(entries)));
    let mut entries = entries.map_err(|fault| {
        format!("not a JSON row: {}", fault.to_string().replace("line 1 column", "column"))
    })?;
    entries.retain(|(_, value)| !matches!(value.get(), "null" | "[]"));
    *id = entries.iter().find(|(key, _)| plain_key(key) == "id").map(|(_, id)| (*id).to_owned());
    let mut fields = Fields::default();
    for (key, value) in &entries {
        let is_bound = matches!(&*plain_key(key), "lower" | "upper");
        // A bound may be a number, which is taken as it is written.
        let text: Option<String> = match value.get().as_bytes()[0] {
            b'0'..=b'9' | b'-' if is_bound => Some(value.get().into()),
            _ => serde_json::from_str(value.get()).ok(),
        };
        // A table that was converted to JSON has empty strings for its empty cells.
        if !(is_bound && text.as_ref().is_some_and(|text| text.trim().is_empty())) {
            fields.set(key, text.as_deref())?;
        }
    }
    fields.question().ok_or(EXPECTED.into())
}

/// Mends what people and Python write, and JSON does not allow: a comma after the last item, and a bare
/// `Infinity`. All columns stay as they are.
pub(super) fn repaired(text: &str) -> String {
    const BARE_WORDS: [(&str, &str); 2] = [("Infinity", "\"infty\" "), ("-Infinity", "\"-infty\" ")];
    let mut mended = text.to_owned();
    let (mut in_string, mut is_escaped, mut done) = (false, false, 0);
    for (at, character) in text.char_indices() {
        in_string ^= character == '"' && !is_escaped;
        is_escaped = in_string && character == '\\' && !is_escaped;
        if in_string || at < done {
            continue;
        }
        if character == ',' && text[at + 1..].trim_start().starts_with(['}', ']']) {
            mended.replace_range(at..at + 1, " ");
        } else if let Some((word, quoted)) = BARE_WORDS.iter().find(|(word, _)| text[at..].starts_with(word))
        {
            done = at + word.len();
            mended.replace_range(at..done, quoted);
        }
    }
    mended
}
