//! Mathematical italic letters, which equation editors put on the clipboard, and the full-width
//! characters of East Asian keyboards.

use std::borrow::Cow;
use std::ops::Range;

const GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ";

fn upright_letter(letter: char) -> Option<char> {
    let offset = |first: char| letter as usize - first as usize;
    match letter {
        '𝐴'..='𝑍' => ('A'..='Z').nth(offset('𝐴')),
        '𝑎'..='𝑧' => ('a'..='z').nth(offset('𝑎')),
        '𝛢'..='𝜛' => GREEK.chars().nth(offset('𝛢')),
        '！'..='～' => ('!'..='~').nth(offset('！')),
        'ℎ' => Some('h'),
        _ => None,
    }
}

/// The text with plain letters in place of italic and wide ones, character for character.
pub fn upright(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    text.chars().map(|letter| upright_letter(letter).unwrap_or(letter)).collect()
}

/// The bytes of the text that became this span of its upright form.
pub fn original_span(text: &str, upright: &str, span: Range<usize>) -> Range<usize> {
    let original = |at: usize| {
        let mut pairs = text.char_indices().zip(upright.char_indices());
        pairs.find(|(_, (own, _))| *own >= at).map_or(text.len(), |((original, _), _)| original)
    };
    original(span.start)..original(span.end)
}
