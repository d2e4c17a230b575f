//! LaTeX that has been through a string literal with single backslashes.

use crate::{ParseError, fail};

/// What each escape of JSON and Python leaves, its letter, and the commands that begin with it.
/// Other control characters mean nothing, so any letters after them will do.
const ESCAPES: [(char, char, &[&str]); 7] = [
    ('\t', 't', &["an", "au", "heta", "imes", "ext", "frac"]),
    ('\r', 'r', &["ho", "ight", "vert"]),
    ('\n', 'n', &["u"]),
    ('\x07', 'a', &[""]),
    ('\x08', 'b', &[""]),
    ('\x0b', 'v', &[""]),
    ('\x0c', 'f', &[""]),
];

/// Refuses `"\frac{1}{x}"`, which reaches the reader as a form feed and `rac{1}{x}`.
pub(crate) fn refuse_lost_backslash(text: &str) -> Result<(), ParseError> {
    for (at, control) in text.char_indices().filter(|(_, character)| character.is_ascii_control()) {
        let Some((_, letter, endings)) = ESCAPES.iter().find(|escape| escape.0 == control) else { continue };
        let rest = &text[at + 1..];
        let word = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
        // A formula that goes on in a new line may well begin it with u, but not after a bracket or a `/`.
        let is_line = control == '\n' && (word != "u" || !text[..at].ends_with(['{', '(', '/', '^', '*']));
        if !word.is_empty() && !is_line && endings.iter().any(|ending| word.starts_with(ending)) {
            let advice = "in JSON and Python, double each backslash, or use a raw string";
            let cause =
                format!("a control character stands in place of the `\\{letter}` of `\\{letter}{word}`");
            return fail(&(at..at + 1 + word.len()), format!("{cause}: {advice}"));
        }
    }
    Ok(())
}
