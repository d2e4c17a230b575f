//! The files of the Rubi test suite: lists `{integrand, variable, …}` among `(* comments *)`.

/// Removes comments, which nest and may span lines.
#[derive(Default)]
pub(super) struct Comments {
    depth: usize,
}

impl Comments {
    pub fn is_open(&self) -> bool {
        self.depth > 0
    }

    pub fn strip(&mut self, line: &str) -> String {
        let (mut kept, mut characters) = (String::new(), line.chars().peekable());
        while let Some(character) = characters.next() {
            match character {
                '(' if characters.next_if_eq(&'*').is_some() => self.depth += 1,
                '*' if self.is_open() && characters.next_if_eq(&')').is_some() => {
                    self.depth -= 1;
                    kept.push(' ');
                }
                _ if self.is_open() => {}
                _ => kept.push(character),
            }
        }
        kept
    }
}

/// How many more lists a text opens than it closes.
pub(super) fn open_lists(text: &str) -> isize {
    text.bytes().map(|byte| isize::from(byte == b'{') - isize::from(byte == b'}')).sum()
}

/// The integrand and the variable, if the text is one list with at least these.
pub(super) fn problem(text: &str) -> Option<(&str, &str)> {
    let inner = text.trim().trim_end_matches([',', ';']).strip_prefix('{')?.strip_suffix('}')?;
    let (mut depth, mut is_one_list) = (0isize, true);
    let is_separator = |character: char| {
        depth += isize::from("([{".contains(character)) - isize::from(")]}".contains(character));
        is_one_list &= depth >= 0;
        character == ',' && depth == 0
    };
    let elements: Vec<&str> = inner.split(is_separator).map(str::trim).collect();
    match elements[..] {
        [integrand, var, ..] if is_one_list => Some((integrand, var)),
        _ => None,
    }
}
