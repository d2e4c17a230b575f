//! The warnings that are collected while a text is read.

/// A long text repeats its habits, and a few warnings show them all.
const MAX_WARNINGS: usize = 8;
/// A longer piece of text is shortened in a warning.
const MAX_QUOTED: usize = 40;

#[derive(Default)]
pub(crate) struct Doubts(pub Vec<String>);

impl Doubts {
    pub fn note(&mut self, warning: impl FnOnce() -> String) {
        if self.0.len() < MAX_WARNINGS {
            let warning = warning();
            self.0.extend((!self.0.contains(&warning)).then_some(warning));
        }
    }

    pub fn extend(&mut self, warnings: impl IntoIterator<Item = String>) {
        warnings.into_iter().for_each(|warning| self.note(|| warning));
    }
}

/// A piece of the text, for a warning.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
