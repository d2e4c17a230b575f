//! LaTeX that has been through a string literal with single backslashes.

use crate::error::{ParseError, fail};
use crate::warnings::Doubts;

/// What each escape of JSON and Python leaves, its letter, and the commands that begin with it.
/// Other control characters mean nothing, so any letters after them will do.
const ESCAPES: [(char, char, &[&str]); 7] = [
    ('\t', 't', &["an", "au", "heta", "imes", "ext", "frac", "binom", "ilde"]),
    ('\r', 'r', &["ho", "ight", "vert", "floor", "ceil", "m"]),
    ('\n', 'n', &["u", "eg", "abla", "olimits"]),
    ('\x07', 'a', &[""]),
    ('\x08', 'b', &[""]),
    ('\x0b', 'v', &[""]),
    ('\x0c', 'f', &[""]),
];

const ADVICE: &str = "in JSON and Python, double each backslash, or use a raw string";

/// Refuses `"\frac{1}{x}"`, which reaches the reader as a form feed and `rac{1}{x}`. A line feed may be
/// meant, so the `\nu` of a string mostly gets a warning.
pub(crate) fn check_lost_backslashes(text: &str, doubts: &mut Doubts) -> Result<(), ParseError> {
    let is_latex = text.contains('\\');
    for (at, control) in text.char_indices().filter(|(_, character)| character.is_ascii_control()) {
        let Some((_, letter, endings)) = ESCAPES.iter().find(|escape| escape.0 == control) else { continue };
        let (before, rest) = (&text[..at], &text[at + 1..]);
        let word = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
        if word.is_empty() || !endings.iter().any(|ending| word.starts_with(ending)) {
            continue;
        }
        // A formula that goes on in a new line may well begin it with u, but not after a bracket or a `/`.
        if control != '\n' || (word == "u" && before.ends_with(['{', '(', '/', '^', '*'])) {
            let cause =
                format!("a control character stands in place of the `\\{letter}` of `\\{letter}{word}`");
            return fail(&(at..at + 1 + word.len()), format!("{cause}: {ADVICE}"));
        }
        let is_usual_break = [" +", " -"].iter().any(|end| before.ends_with(end)) && !is_latex;
        if endings.contains(&word) && !is_usual_break && !before.ends_with('\r') {
            doubts.note(|| {
                format!("a line feed and `{word}` are read as the name {word}; for `\\n{word}` {ADVICE}")
            });
        }
    }
    Ok(())
}
