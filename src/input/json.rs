//! Rows in JSON, as people write it.

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

const EXPECTED: &str = "expected an object with a string `integrand`, on one line";

#[derive(Deserialize)]
pub(super) struct Fields {
    pub id: Option<Box<RawValue>>,
    integrand: Option<Value>,
    var: Option<Value>,
}

impl Fields {
    pub fn parse(text: &str) -> Result<Fields, String> {
        if !text.starts_with('{') {
            return Err(EXPECTED.into());
        }
        serde_json::from_str(&without_trailing_commas(text)).map_err(|fault| {
            format!("not a JSON row: {}", fault.to_string().replace("line 1 column", "column"))
        })
    }

    /// The integrand and the variable.
    pub fn texts(&self) -> Result<(&str, Option<&str>), &'static str> {
        let integrand = self.integrand.as_ref().and_then(Value::as_str).ok_or(EXPECTED)?;
        let var = self.var.as_ref().map(|var| var.as_str().ok_or("`var` must be a string"));
        Ok((integrand, var.transpose()?))
    }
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
