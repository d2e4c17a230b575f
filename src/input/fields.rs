//! The named fields of a row, from JSON or from a table.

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

/// Whether this is a number such as 1,250, whose mark could stand before decimals or thousands.
pub(super) fn may_have_thousands(text: &str, mark: char) -> bool {
    let Some((whole, rest)) = text.trim_start_matches(['+', '-', '−']).split_once(mark) else {
        return false;
    };
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && rest.len() == 3
        && is_digits(whole)
        && is_digits(rest)
}

/// A bound without the decimal comma of `0,5` and the last sign of `2.5-`, if it is a number beyond doubt.
fn with_plain_number(bound: &str) -> String {
    let (sign, digits) = match bound.trim().strip_suffix('-') {
        Some(digits) => ("-", digits),
        None => ("", bound.trim()),
    };
    let plain = format!("{sign}{}", digits.replacen(',', ".", 1));
    let is_number = plain.trim_start_matches('−').parse::<f64>().is_ok();
    if is_number && !may_have_thousands(digits, ',') { plain } else { bound.into() }
}

impl Fields {
    /// Takes a field that is not empty. `text` is `None` for a value that is no text.
    pub fn set(&mut self, key: &str, text: Option<&str>) -> Result<(), String> {
        let plain = plain_key(key);
        let field = match &*plain {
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
        let text = if matches!(&*plain, "lower" | "upper") { with_plain_number(text) } else { text.into() };
        match field.replace(text.clone()) {
            Some(other) if other != text => Err(format!("`{plain}` is given twice")),
            _ => Ok(()),
        }
    }

    pub fn question(&self) -> Option<Question> {
        Some(Question { integrand: self.integrand.clone()?, ..self.rest.clone() })
    }
}
