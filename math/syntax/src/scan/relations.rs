//! Scans the signs of conditions, the bars of an absolute value, and their like.

use saturint_algebra::Func;

use super::{Kind, Scanner};
use crate::error::ParseError;
use crate::limits;
use crate::names::Head;

#[derive(Clone, Copy)]
enum RelationSign {
    Connective(Func),
    /// Opens the argument of a function, with the byte that stands for this kind of bracket.
    Opens(Func, u8),
    Closes(u8),
    Bar,
    Name(&'static str),
}

use RelationSign::{Bar, Closes, Connective, Name, Opens};

/// The bracket of LaTeX's `cases`.
pub(crate) const CASES: u8 = b'c';

/// Longer spellings stand before those that they begin with.
const SIGNS: &[(&str, RelationSign)] = &[
    ("<= ≤ ⩽ \\le \\leq \\leqslant", Connective(Func::LessEqual)),
    (">= ≥ ⩾ \\ge \\geq \\geqslant", Connective(Func::GreaterEqual)),
    ("< \\lt", Connective(Func::Less)),
    ("> \\gt", Connective(Func::Greater)),
    ("==", Connective(Func::Equal)),
    ("!= ≠ \\ne \\neq", Connective(Func::Unequal)),
    ("&& ∧ \\land \\wedge", Connective(Func::And)),
    ("∨ \\lor \\vee", Connective(Func::Or)),
    ("¬ \\lnot \\neg", Connective(Func::Not)),
    ("∈ \\in", Connective(Func::Element)),
    ("ℝ \\mathbb{R}", Name("Reals")),
    ("ℤ \\mathbb{Z}", Name("Integers")),
    ("\\left| \\left\\vert \\lvert", Opens(Func::Abs, b'|')),
    ("\\right| \\right\\vert \\rvert", Closes(b'|')),
    ("| ∣ \\vert \\mid", Bar),
    ("⌊ \\lfloor", Opens(Func::Floor, b'f')),
    ("⌋ \\rfloor", Closes(b'f')),
    ("⌈ \\lceil", Opens(Func::Ceiling, b'g')),
    ("⌉ \\rceil", Closes(b'g')),
    ("\\begin{cases}", Opens(Func::Piecewise, CASES)),
    ("\\end{cases}", Closes(CASES)),
];

const RELATION_SIGNS: [char; 6] = ['<', '>', '=', '≤', '≥', '≠'];

impl Scanner<'_> {
    /// Scans one of these signs, if one is next.
    pub(super) fn relation_or_bar(&mut self) -> Result<bool, ParseError> {
        match self.rest().as_bytes()[0] {
            b'a' | b'n' | b'o' => return Ok(self.sign_in_context()),
            b'<' | b'>' | b'=' | b'!' | b'&' | b'|' | b'\\' | 0x80.. => {}
            _ => return Ok(false),
        }
        let mut spellings =
            SIGNS.iter().flat_map(|(all, meaning)| all.split(' ').map(move |one| (one, *meaning)));
        match spellings.find(|(spelling, _)| self.eat_whole(spelling)).map(|entry| entry.1) {
            Some(Connective(func)) => self.push(Kind::Connective(func)),
            Some(Name(name)) => self.push(Kind::Word(name.into())),
            Some(Opens(func, bracket)) => self.open(func, bracket)?,
            Some(Closes(bracket)) => self.close(bracket),
            Some(Bar) => self.bar()?,
            None => return Ok(self.sign_in_context()),
        }
        Ok(true)
    }

    /// Eats a sign, or a word that no letter follows.
    fn eat_whole(&mut self, spelling: &str) -> bool {
        let is_letter = |c: char| c.is_ascii_alphabetic();
        !(spelling.ends_with(is_letter) && self.is_followed_by(spelling, is_letter)) && self.eat(spelling)
    }

    /// Scans a sign that has its meaning only among cases, or beside a relation.
    fn sign_in_context(&mut self) -> bool {
        let is_in_cases = |scanner: &Self| scanner.open_bracket() == Some(CASES);
        let kind = match self.rest().as_bytes() {
            [b'\\', b'\\', ..] if is_in_cases(self) && self.eat("\\\\") => {
                self.skip_row_space();
                Kind::Operator(b';')
            }
            [b'&', ..] if is_in_cases(self) && self.eat("&") => Kind::Operator(b'&'),
            [b'=', ..] if is_in_cases(self) && self.eat("=") => Kind::Connective(Func::Equal),
            [b'&', ..] if self.has_relation() && self.eat("&") => Kind::Connective(Func::And),
            [b'a', b'n', b'd', b' ', ..] if self.has_relation() && self.eat("and") => {
                Kind::Connective(Func::And)
            }
            [b'o', b'r', b' ', ..] if self.has_relation() && self.eat("or") => Kind::Connective(Func::Or),
            [b'n', b'o', b't', b' ' | b'(', ..]
                if self.rest().contains(RELATION_SIGNS) && self.eat("not") =>
            {
                Kind::Connective(Func::Not)
            }
            _ => return false,
        };
        self.push(kind);
        true
    }

    /// Passes over the `[2pt]` of `\\[2pt]`.
    fn skip_row_space(&mut self) {
        let start = self.at;
        let has_size =
            self.eat("[") && !self.take_while(|c| c.is_ascii_digit() || ".- ".contains(c)).is_empty();
        if !(has_size && ["pt]", "ex]", "em]", "mm]", "cm]"].iter().any(|unit| self.eat(unit))) {
            self.at = start;
        }
    }

    fn has_relation(&self) -> bool {
        self.tokens.iter().rev().take(LOOK_BACK).any(|token| match &token.kind {
            Kind::Word(name) => matches!(Head::from_any(name), Some(Head::Func(func)) if func.is_logical()),
            kind => matches!(kind, Kind::Connective(_)),
        })
    }

    /// The innermost bracket that is not closed yet.
    fn open_bracket(&self) -> Option<u8> {
        let mut depth = 0;
        self.tokens.iter().rev().take(LOOK_BACK).find_map(|token| {
            depth += i32::from(matches!(token.kind, Kind::Close(_)))
                - i32::from(matches!(token.kind, Kind::Open(_)));
            if let (Kind::Open(bracket), ..0) = (&token.kind, depth) { Some(*bracket) } else { None }
        })
    }

    /// A bar after an operand closes an open one. Between two conditions it is `or`.
    fn bar(&mut self) -> Result<(), ParseError> {
        let follows_operand = match self.last_kind() {
            Some(Kind::Word(name)) => !Head::from_any(name).is_some_and(Head::is_elementary),
            kind => {
                matches!(kind, Some(Kind::Number(_) | Kind::Symbol(_) | Kind::Constant(_) | Kind::Close(_)))
            }
        };
        if follows_operand && self.open_bracket() == Some(b'|') {
            self.close(b'|');
        } else if follows_operand && self.has_relation() && (self.eat("|") || self.is_between_brackets()) {
            self.push(Kind::Connective(Func::Or));
        } else {
            self.open(Func::Abs, b'|')?;
        }
        Ok(())
    }

    /// SymPy writes `(x < 0) | (x > 1)` and `Eq(a, 0) | Eq(b, 0)`.
    fn is_between_brackets(&self) -> bool {
        let next = self.rest().trim_start().trim_start_matches(|c: char| c.is_ascii_alphabetic());
        self.last_kind() == Some(&Kind::Close(b'(')) && next.starts_with('(')
    }

    fn open(&mut self, func: Func, bracket: u8) -> Result<(), ParseError> {
        self.depth += 1;
        self.push(Kind::Function(Head::Func(func)));
        self.push(Kind::Open(bracket));
        limits::check_nesting(self.depth, &self.span())
    }

    fn close(&mut self, bracket: u8) {
        self.depth = self.depth.saturating_sub(1);
        self.push(Kind::Close(bracket));
    }
}

/// How many tokens are searched for an open bracket or a relation, so that scanning stays linear.
const LOOK_BACK: usize = 4096;
