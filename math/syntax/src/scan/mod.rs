//! Cuts text into tokens. Unicode and LaTeX become the same tokens as their plain spellings.

mod escapes;
pub mod italic;
mod latex;
pub mod relations;

use std::borrow::Cow;
use std::ops::Range;

pub(crate) use escapes::check_lost_backslashes;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use saturint_algebra::{Constant, Expr, Func, Rational};

use crate::dialect::Dialect;
use crate::error::{DEFINITE, ParseError, fail};
use crate::limits::{self, MAX_DIGITS};
use crate::names::{self, Head};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind<'a> {
    Number(Rational),
    /// Letters whose meaning is still to be decided.
    Word(Cow<'a, str>),
    Symbol(Cow<'a, str>),
    Constant(Constant),
    Function(Head),
    /// A function whose first arguments are in its name, as in `f''` and `J_0`.
    Begun(Func, Vec<Expr>),
    /// One of `+ - * / ^ _ , ' !`.
    Operator(u8),
    /// A relation, or `And`, `Or` or `Element` between its operands.
    Connective(Func),
    Open(u8),
    /// Holds the opening bracket that it matches.
    Close(u8),
    /// A root sign, with its degree.
    Radical(i64),
    /// A root sign whose degree follows it, as in `\sqrt[n]{x}`.
    Root,
    Fraction,
    /// An integral sign, with the variable of its differential.
    Integral(Option<Expr>),
    Differential,
    End,
}

impl Kind<'_> {
    pub fn starts_operand(&self) -> bool {
        !matches!(self, Kind::Operator(_) | Kind::Connective(_) | Kind::Close(_) | Kind::End)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Range<usize>,
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵖʳˢᵗᵘᵛʷˣʸᶻ";
const RAISED: &str = "0123456789+-()/abcdefghijklmnprstuvwxyz";
const FRACTIONS: [(char, i64, i64); 9] = [
    ('½', 1, 2),
    ('⅓', 1, 3),
    ('⅔', 2, 3),
    ('¼', 1, 4),
    ('¾', 3, 4),
    ('⅕', 1, 5),
    ('⅙', 1, 6),
    ('⅚', 5, 6),
    ('⅛', 1, 8),
];

/// The tokens of a text, of which the last is `End`.
pub(super) fn scan(text: &str, dialect: Dialect) -> Result<Vec<Token<'_>>, ParseError> {
    limits::check_length(text)?;
    let tokens = Vec::with_capacity(text.len().min(1024) + 1);
    let mut scanner =
        Scanner { text, dialect, start: 0, at: 0, depth: 0, tokens, shapes: FxHashMap::default() };
    while let Some(first) = scanner.rest().chars().next() {
        scanner.start = scanner.at;
        scanner.token(first)?;
    }
    scanner.start = scanner.at;
    scanner.push(Kind::End);
    Ok(scanner.tokens)
}

struct Scanner<'a> {
    text: &'a str,
    dialect: Dialect,
    start: usize,
    at: usize,
    depth: usize,
    tokens: Vec<Token<'a>>,
    /// For each Greek name so far, whether it had its variant shape.
    shapes: FxHashMap<Cow<'a, str>, bool>,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self) -> Range<usize> {
        self.start..self.at
    }

    fn push(&mut self, kind: Kind<'a>) {
        self.tokens.push(Token { kind, span: self.span() });
    }

    fn last_kind(&self) -> Option<&Kind<'a>> {
        self.tokens.last().map(|token| &token.kind)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn is_followed_by(&self, prefix: &str, wanted: impl Fn(char) -> bool) -> bool {
        self.rest().strip_prefix(prefix).is_some_and(|rest| rest.starts_with(wanted))
    }

    fn token(&mut self, first: char) -> Result<(), ParseError> {
        if first.is_ascii_digit() || self.is_followed_by(".", |c| c.is_ascii_digit()) {
            return self.number();
        }
        if self.relation_or_bar()? {
            return Ok(());
        }
        if first.is_ascii_alphabetic() {
            return self.word();
        }
        self.at += first.len_utf8();
        let kind = match first {
            '*' if self.dialect != Dialect::Formula && self.eat("*") => Kind::Operator(b'^'),
            '+' | '-' | '*' | '/' | '^' | ',' => Kind::Operator(first as u8),
            '(' | '[' | '{' => {
                self.depth += 1;
                limits::check_nesting(self.depth, &self.span())?;
                Kind::Open(first as u8)
            }
            ')' | ']' | '}' => {
                self.depth = self.depth.saturating_sub(1);
                Kind::Close(if first == ')' { b'(' } else { first as u8 - 2 })
            }
            _ if first.is_whitespace() => return Ok(()),
            _ if self.dialect == Dialect::Formula => return self.unexpected(first),
            _ => return self.typed_sign(first),
        };
        self.push(kind);
        Ok(())
    }

    fn typed_sign(&mut self, sign: char) -> Result<(), ParseError> {
        let kind = match sign {
            '\\' => return self.command(),
            '$' | '~' | '\u{feff}' | '\u{200b}' | '\u{2061}' | '\u{2062}' => return Ok(()),
            // The end of a statement or a sentence, and MATLAB's `.*`, `./` and `.^`.
            ';' | '.' if self.rest().trim_matches(|c: char| c.is_whitespace() || c == '$').is_empty() => {
                return Ok(());
            }
            '.' if self.rest().starts_with(['*', '/', '^']) => return Ok(()),
            '\'' if self.rest().starts_with("integrate") => return Ok(()),
            '_' | '!' => Kind::Operator(sign as u8),
            '\'' | '′' | '’' => Kind::Operator(b'\''),
            '″' => {
                self.push(Kind::Operator(b'\''));
                Kind::Operator(b'\'')
            }
            '−' | '–' | '—' | '‐' | '‑' => Kind::Operator(b'-'),
            '·' | '×' | '⋅' | '∙' | '∗' | '•' => Kind::Operator(b'*'),
            '÷' | '∕' | '⁄' => Kind::Operator(b'/'),
            '√' => Kind::Radical(2),
            '∛' => Kind::Radical(3),
            '∜' => Kind::Radical(4),
            '∫' => Kind::Integral(None),
            'ⅆ' => Kind::Word("d".into()),
            'π' => Kind::Constant(Constant::Pi),
            'ℯ' | 'ⅇ' => Kind::Constant(Constant::E),
            'ⅈ' => Kind::Constant(Constant::I),
            '%' => Kind::Constant(match self.take_while(|c| c.is_ascii_alphabetic()) {
                "e" => Constant::E,
                "i" => Constant::I,
                "pi" => Constant::Pi,
                "gamma" => Constant::EulerGamma,
                _ => return fail(&self.span(), "the constants with `%` are %e, %i, %pi and %gamma"),
            }),
            _ if SUPERSCRIPTS.contains(sign) => return self.superscript(),
            '₀'..='ₜ' if matches!(self.last_kind(), Some(Kind::Integral(_))) => {
                return fail(&self.span(), DEFINITE);
            }
            _ => match (names::greek_letter(sign), FRACTIONS.iter().find(|entry| entry.0 == sign)) {
                (Some(name), _) => self.greek(name, names::is_variant_shape(sign))?,
                (_, Some(&(_, numerator, denominator))) => {
                    Kind::Number(Rational::new(numerator, denominator))
                }
                _ => return self.unexpected(sign),
            },
        };
        self.push(kind);
        Ok(())
    }

    fn unexpected(&self, sign: char) -> Result<(), ParseError> {
        let hint = match sign {
            '=' => ": give the integrand alone, not an equation",
            '°' => ": angles are in radians, so multiply by pi/180",
            '#' | '&' => ": write Function[t, …] for a pure function",
            '.' => ": write * for a product",
            _ => "",
        };
        fail(&self.span(), format!("unexpected character `{}`{hint}", sign.escape_debug()))
    }

    fn number(&mut self) -> Result<(), ParseError> {
        let is_digit = |c: char| c.is_ascii_digit();
        let whole = self.take_while(is_digit);
        let decimals = if self.eat(".") { self.take_while(is_digit) } else { "" };
        let mut scale = -(decimals.len() as i64);
        if self.dialect == Dialect::Typed
            && let Some(mark) = ["e", "e-", "e+", "E", "E-", "E+"]
                .into_iter()
                .find(|mark| self.is_followed_by(mark, is_digit))
        {
            self.at += mark.len();
            let size = i64::from(self.take_while(is_digit).parse().unwrap_or(u32::MAX));
            scale += if mark.ends_with('-') { -size } else { size };
        }
        if (whole.len() + decimals.len()) as i64 + scale.max(0) > MAX_DIGITS as i64
            || -scale >= MAX_DIGITS as i64
        {
            return fail(&self.span(), limits::long_number());
        }
        let value = match whole.parse::<i64>() {
            Ok(small) if decimals.is_empty() => Rational::from(small),
            _ => [whole, decimals].concat().parse::<BigInt>().unwrap_or_default().into(),
        };
        self.push(Kind::Number(if scale == 0 { value } else { value * Rational::from(10).pow(scale) }));
        Ok(())
    }

    fn word(&mut self) -> Result<(), ParseError> {
        let word = self.take_while(|c| c.is_ascii_alphanumeric());
        let kind = match word {
            _ if word.len() == 1 => Kind::Word(self.subscripted(word)),
            "sympy" | "sp" | "sym" | "np" | "numpy" | "math" | "Math" if self.eat(".") => {
                return self.member();
            }
            "arc" | "Arc" | "ARC" if self.join_inverse() => return Ok(()),
            "Symbol" if self.eat("('") || self.eat("(\"") || self.eat("[\"") => {
                let name = self.take_while(|c| c != '\'' && c != '"');
                if !(self.eat("')") || self.eat("\")") || self.eat("\"]")) {
                    return fail(&self.span(), "write a symbol as Symbol('name')");
                }
                self.literal(name.replace('$', "_").into())?
            }
            "Function" if self.eat("('") => {
                let name = Expr::symbol(self.take_while(|c| c.is_ascii_alphanumeric() || c == '_'));
                if !self.eat("')") || !name.as_symbol().is_some_and(is_name) {
                    return fail(&self.span(), "write an undefined function as Function('f')(x)");
                }
                Kind::Begun(Func::Undefined, vec![name, Expr::zero()])
            }
            // The subscript of an integral is a limit.
            "int" if self.tokens.is_empty() => Kind::Word(word.into()),
            // The subscript of a logarithm is its base.
            _ if word.ends_with("log") || word.ends_with("Log") || word == "LOG" => {
                if self.eat("_gamma") {
                    self.push(Kind::Function(Head::Func(Func::LogGamma)));
                    return Ok(());
                }
                self.push(Kind::Word(word.into()));
                if let Ok(base) = self.lowered_digits().parse::<i64>() {
                    self.push(Kind::Operator(b'_'));
                    self.push(Kind::Number(base.into()));
                }
                return Ok(());
            }
            _ => Kind::Word(self.subscripted(word)),
        };
        self.push(kind);
        Ok(())
    }

    /// What follows `np.` or `math.` is that module's constant or function, and never a parameter.
    fn member(&mut self) -> Result<(), ParseError> {
        let start = self.at;
        let name = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
        let constant = match name {
            "e" => Some(Constant::E),
            "euler_gamma" => Some(Constant::EulerGamma),
            _ => names::constant(name),
        };
        match constant {
            Some(constant) => self.push(Kind::Constant(constant)),
            None if name == "sinc" && self.text[self.start..].starts_with('n') => {
                return fail(&self.span(), "NumPy's sinc(z) is sinc(pi*z) here: write that");
            }
            None if matches!(name, "S" | "Function" | "Symbol")
                || Head::from_any(name).is_some()
                || names::means_integral(name) =>
            {
                self.at = start;
            }
            None => {
                let member = &self.text[self.span()];
                return fail(&self.span(), format!("`{member}` is unknown: write its value or its formula"));
            }
        }
        Ok(())
    }

    /// Reads the function after `arc`, as in `arc sin x`, if there is one.
    fn join_inverse(&mut self) -> bool {
        let rest = self.rest().trim_start();
        let letters = rest.bytes().take(8).take_while(u8::is_ascii_alphabetic).count();
        let inverse = (2..=letters).rev().find_map(|length| match Head::from_any(&rest[..length])? {
            Head::Func(func) if func.is_trigonometric() => Some((func.inverse()?, length)),
            _ => None,
        });
        let Some((func, length)) = inverse else { return false };
        self.at = self.text.len() - rest.len() + length;
        self.push(Kind::Function(Head::Func(func)));
        true
    }

    fn literal(&self, name: Cow<'a, str>) -> Result<Kind<'a>, ParseError> {
        if !is_name(&name) || names::constant(&name).is_some() {
            return fail(
                &self.span(),
                "a name is a letter and then letters or digits, and is not a constant",
            );
        }
        Ok(Kind::Symbol(name))
    }

    /// Both shapes of a letter have one name, so a text may use only one of them.
    fn greek(&mut self, letter: &'a str, is_variant: bool) -> Result<Kind<'a>, ParseError> {
        // `ω0` is a name, as `w0` is.
        let name = match self.take_while(|c| c.is_ascii_digit()) {
            "" => self.subscripted(letter),
            digits => [letter, digits].concat().into(),
        };
        if *self.shapes.entry(name.clone()).or_insert(is_variant) != is_variant {
            let advice = format!("use one shape, or give this one another name, such as {letter}_2");
            return fail(&self.span(), format!("both shapes of {letter} are read as `{name}`: {advice}"));
        }
        Ok(if name == "Gamma" || name == "zeta" { Kind::Word(name) } else { Kind::Symbol(name) })
    }

    fn lowered_digits(&mut self) -> String {
        let digits = self.take_while(|c| ('₀'..='₉').contains(&c));
        digits.chars().map(|c| char::from(b'0' + (c as u32 - '₀' as u32) as u8)).collect()
    }

    /// Adds subscripts to a name: `a_1`, `a_{1}`, `a₁` and Wolfram's `a$1` are the same.
    fn subscripted(&mut self, stem: &'a str) -> Cow<'a, str> {
        let is_part = |c: char| c.is_ascii_alphanumeric();
        let is_digit = |c: char| c.is_ascii_digit();
        let mut name = Cow::Borrowed(stem);
        while self.rest().starts_with(|c| matches!(c, '_' | '$' | '₀'..='₉')) {
            let before = self.at;
            let braced = self.eat("_{");
            let is_number = self.dialect != Dialect::Formula && self.is_followed_by("_", is_digit);
            let part = match braced || self.eat("_") || self.eat("$") {
                // `a_1x` is a product.
                true if is_number && !braced => self.take_while(is_digit).to_string(),
                true => self.take_while(is_part).to_string(),
                false => self.lowered_digits(),
            };
            if part.is_empty() || (braced && !self.eat("}")) {
                self.at = before;
                break;
            }
            name.to_mut().extend(["_", &part]);
        }
        name
    }

    fn superscript(&mut self) -> Result<(), ParseError> {
        self.at = self.start;
        let lower = |c| SUPERSCRIPTS.chars().zip(RAISED.chars()).find(|pair| pair.0 == c).map(|pair| pair.1);
        let plain: String = self.take_while(|c| SUPERSCRIPTS.contains(c)).chars().filter_map(lower).collect();
        let inner =
            scan(&plain, Dialect::Wolfram).map_err(|error| ParseError { span: self.span(), ..error })?;
        // `³√x` is a cube root, but `x³√x` has a power.
        let has_base = self.tokens.last().is_some_and(|last| match &last.kind {
            Kind::Operator(_) | Kind::Open(_) | Kind::Integral(_) => false,
            _ => last.span.end == self.start,
        });
        let is_degree = !has_base && self.eat("√");
        self.push(if is_degree { Kind::Root } else { Kind::Operator(b'^') });
        self.push(Kind::Open(b'{'));
        for token in inner {
            match token.kind {
                Kind::Word(word) => word.chars().for_each(|c| match c.to_digit(10) {
                    Some(digit) => self.push(Kind::Number(i64::from(digit).into())),
                    None => self.push(Kind::Symbol(c.to_string().into())),
                }),
                Kind::Number(number) => self.push(Kind::Number(number)),
                Kind::Operator(sign) => self.push(Kind::Operator(sign)),
                Kind::Open(bracket) => self.push(Kind::Open(bracket)),
                Kind::Close(bracket) => self.push(Kind::Close(bracket)),
                _ => {}
            }
        }
        self.push(Kind::Close(b'{'));
        Ok(())
    }
}

/// Whether a symbol with this name can be printed and read again.
pub(super) fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.split('_').all(|part| !part.is_empty() && part.bytes().all(|b| b.is_ascii_alphanumeric()))
}
