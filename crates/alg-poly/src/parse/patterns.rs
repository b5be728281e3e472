//! Looks ahead at a text, for the forms that the tokeniser must tell apart.

use super::alphabet;

/// Whether the text after `--` may be that of a comment, in place of an operand.
pub(super) fn may_be_comment(after: &str) -> bool {
    let words = alphabet::first_words(after);
    let is_apart = after.starts_with([' ', '\t']) && words.contains(char::is_alphabetic);
    is_apart || after.starts_with(char::is_alphabetic) && alphabet::has_word(words)
}

/// The length of the `$`, `\[` or `\(` that opens a formula, or of its partner.
pub(super) fn delimiter_len(text: &str) -> Option<usize> {
    match text.as_bytes() {
        // Magma's generator with no name.
        [b'$', b'.', b'0'..=b'9', ..] => None,
        [b'$', ..] => Some(1),
        [b'\\', b'[', ..] if named_letter_len(text).is_some() => None,
        [b'\\', b'[' | b']' | b'(' | b')', ..] => Some(2),
        _ => None,
    }
}

/// The length of a letter as Mathematica names it, such as `\[Alpha]`.
pub(super) fn named_letter_len(text: &str) -> Option<usize> {
    let name = text.strip_prefix("\\[")?;
    let len = name.bytes().take_while(u8::is_ascii_alphabetic).count();
    (len > 1 && name[len..].starts_with(']')).then_some(len + 3)
}

/// The length of `%3` before an `=`, or of `(%o3)`.
pub(super) fn history_len(text: &str) -> Option<usize> {
    let after_digits = |digits: &'_ str| {
        let len = digits.bytes().take_while(u8::is_ascii_digit).count();
        (len > 0).then_some(text.len() - digits.len() + len)
    };
    if let Some(digits) = text.strip_prefix("(%o").or_else(|| text.strip_prefix("(%i")) {
        return after_digits(digits).filter(|&len| text[len..].starts_with(')')).map(|len| len + 1);
    }
    let len = after_digits(text.strip_prefix('%')?)?;
    text[len..].trim_start_matches(' ').starts_with('=').then_some(len)
}

/// The length of an index in these brackets, or 0.
pub(super) fn index_len(
    text: &str,
    [open, close]: [char; 2],
    is_digit: fn(&char) -> bool,
) -> usize {
    let Some(inside) = text.strip_prefix(open) else { return 0 };
    let after = inside.trim_start_matches(|c| is_digit(&c) || c == ',' || c == ' ');
    let index = &inside[..inside.len() - after.len()];
    let is_part = |part: &str| !part.trim().is_empty() && !part.trim().contains(' ');
    if after.starts_with(close) && index.split(',').all(is_part) { index.len() + 2 } else { 0 }
}

/// The bytes of plain terms, and those of lists of such.
pub(super) static TERM_BYTES: [bool; 256] = byte_set(b"+-*/^._ ");
pub(super) static LIST_BYTES: [bool; 256] = byte_set(b"+-*/^._ ,;\t\r\n");

const fn byte_set(signs: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    let mut i = 0;
    while i < 256 {
        set[i] = (i as u8).is_ascii_alphanumeric();
        i += 1;
    }
    i = 0;
    while i < signs.len() {
        set[signs[i] as usize] = true;
        i += 1;
    }
    set
}

/// The length of the run of such bytes, short of any mark that may start a comment.
pub(super) fn plain_len(bytes: &[u8], set: &[bool; 256]) -> usize {
    // With no branch for each byte, since signs come at random.
    let is_plain = |&[a, b]: &[u8; 2]| {
        let is_mark = (a == b'-') & (b == b'-') | (a == b'/') & ((b == b'/') | (b == b'*'));
        set[usize::from(a)] & !is_mark
    };
    bytes.array_windows().take_while(|pair| is_plain(pair)).count()
}
