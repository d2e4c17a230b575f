//! The few differences between the notations that are read.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Typed,
    /// Typed text with a call such as `Sin[x]`. Here `e` is always a parameter.
    Wolfram,
    Formula,
}

impl Dialect {
    pub fn of(text: &str) -> Dialect {
        let is_call = |(at, _)| {
            let before: &str = &text[..at];
            let name = &before[before.trim_end_matches(|c: char| c.is_ascii_alphanumeric()).len()..];
            name.len() > 1 && name.starts_with(|c: char| c.is_ascii_uppercase())
        };
        if text.match_indices('[').any(is_call) { Dialect::Wolfram } else { Dialect::Typed }
    }
}
