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
    let mut fields = Fields::default();
    let question = read(text, &mut fields).and_then(|()| fields.question().ok_or(EXPECTED.into()));
    (fields.id, question)
}

fn read(text: &str, fields: &mut Fields) -> Result<(), String> {
    if !text.starts_with('{') {
        return Err(EXPECTED.into());
    }
    let text = without_trailing_commas(text);
    let mut reader = serde_json::Deserializer::from_str(&text);
    let entries = reader.deserialize_map(Entries).and_then(|entries| reader.end().and(Ok(entries)));
    let mut entries = entries.map_err(|fault| {
        format!("not a JSON row: {}", fault.to_string().replace("line 1 column", "column"))
    })?;
    entries.retain(|(_, value)| !matches!(value.get(), "null" | "[]"));
    fields.id = entries.iter().find(|(key, _)| plain_key(key) == "id").map(|(_, id)| (*id).to_owned());
    entries.iter().try_for_each(|(key, value)| {
        // A bound may be a number, which is taken as it is written.
        let is_number = value.get().starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let bound =
            (is_number && matches!(&*plain_key(key), "lower" | "upper")).then(|| value.get().to_owned());
        fields.set(key, bound.or_else(|| serde_json::from_str(value.get()).ok()).as_deref())
    })
}

/// Blanks each comma after the last item of an object or an array, so that columns stay as they are.
pub(super) fn without_trailing_commas(text: &str) -> String {
    let (mut in_string, mut is_escaped) = (false, false);
    let keep = |(at, character): (usize, char)| {
        in_string ^= character == '"' && !is_escaped;
        is_escaped = in_string && character == '\\' && !is_escaped;
        let ends = || text[at + 1..].trim_start().starts_with(['}', ']']);
        if character == ',' && !in_string && ends() { ' ' } else { character }
    };
    text.char_indices().map(keep).collect()
}
