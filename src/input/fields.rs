//! The named fields of a row, from JSON or from a table.

use serde_json::value::RawValue;

/// Keys that are not read, but look as if they said what is asked.
const TELLING_KEYS: [&str; 22] = [
    "from",
    "to",
    "limits",
    "bounds",
    "interval",
    "range",
    "lo",
    "hi",
    "min",
    "max",
    "start",
    "end",
    "domain",
    "assumptions",
    "assumption",
    "condition",
    "conditions",
    "where",
    "wrt",
    "vars",
    "variables",
    "parameters",
];

/// What a row asks.
#[derive(Clone, Debug, Default)]
pub(super) struct Question {
    pub integrand: String,
    pub var: Option<String>,
    pub lower: Option<String>,
    pub upper: Option<String>,
    pub assume: Option<String>,
    pub warnings: Vec<String>,
}

#[derive(Default)]
pub(super) struct Fields {
    pub id: Option<Box<RawValue>>,
    pub integrand: Option<String>,
    pub rest: Question,
}

/// The usual name of a key, in any letter case and spelling.
pub(super) fn plain_key(key: &str) -> String {
    let key = key.trim().to_lowercase().replace([' ', '-'], "_");
    match key.trim_end_matches("_limit").trim_end_matches("_bound") {
        "variable" => "var".into(),
        stem @ ("lower" | "upper") => stem.into(),
        _ => key,
    }
}

impl Fields {
    /// Takes a field other than `id` that is not empty. `text` is `None` for a value that is no text.
    pub fn set(&mut self, key: &str, text: Option<&str>) -> Result<(), String> {
        let field = match &*plain_key(key) {
            "integrand" => &mut self.integrand,
            "var" => &mut self.rest.var,
            "lower" => &mut self.rest.lower,
            "upper" => &mut self.rest.upper,
            "assume" => &mut self.rest.assume,
            other => {
                let advice = "the keys are id, integrand, var, lower, upper and assume";
                let warning = || format!("`{key}` is not read: {advice}");
                self.rest.warnings.extend(TELLING_KEYS.contains(&other).then(warning));
                return Ok(());
            }
        };
        let text = text.ok_or_else(|| format!("`{key}` must be a string"))?;
        match field.replace(text.into()) {
            Some(other) if other != text => Err(format!("`{}` is given twice", plain_key(key))),
            _ => Ok(()),
        }
    }

    pub fn question(&self) -> Option<Question> {
        Some(Question { integrand: self.integrand.clone()?, ..self.rest.clone() })
    }
}
