//! Lines that are not UTF-8.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};

/// Fewer bytes than this do not tell the code pages of Chinese and Korean apart.
const TELLING_BYTES: usize = 14;

/// Formulas are read as Windows-1252. Only a word of another script has its code page detected.
///
/// Fails if a quoted name could be in several code pages. A wrong guess in a comment does no harm.
pub(super) fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    const SIGNS: &[u8] = b"\xA0\xB2\xB3\xB7\xB9\xBC\xBD\xBE\xD7\xF7";
    let western = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let characters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    if characters.filter(|character| !character.is_ascii()).count() > 2 * strays {
        let chunks = bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), western(chunk.invalid())]);
        return Ok(chunks.collect());
    }
    let is_foreign = |word: &[u8]| word.iter().filter(|byte| !SIGNS.contains(byte)).count() >= 3;
    if !bytes.split(u8::is_ascii).any(is_foreign) {
        return Ok(western(bytes).into());
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(bytes, true);
    let guess = detector.guess(None, false);
    if is_quoted(bytes) && is_doubtful(bytes, guess) {
        return Err("the code page of this name cannot be told; save the file as UTF-8");
    }
    Ok(guess.decode_without_bom_handling(bytes).0.into())
}

/// Whether the first byte beyond ASCII follows an open quotation mark.
fn is_quoted(bytes: &[u8]) -> bool {
    let before = bytes.iter().take_while(|byte| byte.is_ascii());
    before.filter(|&&byte| byte == b'"').count() % 2 == 1
}

fn is_doubtful(bytes: &[u8], guess: &'static Encoding) -> bool {
    let fits = |other: &'static Encoding| {
        other != guess && other.decode_without_bom_handling_and_without_replacement(bytes).is_some()
    };
    // Shift JIS has first bytes of its own.
    !(guess.is_single_byte() || guess == SHIFT_JIS)
        && bytes.iter().filter(|byte| !byte.is_ascii()).count() < TELLING_BYTES
        && [GBK, EUC_KR, BIG5].into_iter().any(fits)
}
