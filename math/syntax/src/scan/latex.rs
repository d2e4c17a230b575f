//! Scans what follows a backslash: LaTeX commands, and Wolfram's named letters.

use saturint_algebra::Constant;

use super::{Kind, Scanner, Token};
use crate::error::{ParseError, fail};
use crate::names::{self, Head};

impl<'a> Scanner<'a> {
    pub(super) fn command(&mut self) -> Result<(), ParseError> {
        let name = self.take_while(|c| c.is_ascii_alphabetic());
        let kind = match name {
            "" => return self.escaped_sign(),
            "left" | "right" | "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr"
            | "biggl" | "biggr" | "quad" | "qquad" | "displaystyle" | "textstyle" | "limits" => {
                return Ok(());
            }
            "cdot" | "times" | "ast" => Kind::Operator(b'*'),
            "prime" => Kind::Operator(b'\''),
            "div" => Kind::Operator(b'/'),
            "frac" | "dfrac" | "tfrac" | "cfrac" => return self.fraction(),
            "over" => return self.over(),
            "sqrt" if self.rest().trim_start().starts_with('[') => Kind::Root,
            "sqrt" => Kind::Radical(2),
            "dd" | "differentialD" => Kind::Word("d".into()),
            "rm" => match self.rest().trim_start().as_bytes() {
                [b'd' | b'e' | b'i', rest @ ..] if !rest.first().is_some_and(u8::is_ascii_alphanumeric) => {
                    return self.font(name);
                }
                _ => return Ok(()),
            },
            "int" => Kind::Integral(None),
            "pi" => Kind::Constant(Constant::Pi),
            "mathrm" | "operatorname" | "text" | "textrm" | "mathit" => return self.font(name),
            _ if names::is_greek(name.trim_start_matches("var")) => {
                self.greek(name.trim_start_matches("var"), name.starts_with("var"))?
            }
            _ => match Head::from_any(name) {
                Some(head) => Kind::Function(head),
                None => return fail(&self.span(), format!("unknown LaTeX command `\\{name}`")),
            },
        };
        self.push(kind);
        Ok(())
    }

    /// The argument of a font command: a name in braces, or one letter.
    fn font_argument(&mut self, command: &str) -> Result<&'a str, ParseError> {
        self.take_while(char::is_whitespace);
        if self.rest().starts_with(|c: char| c.is_ascii_alphabetic()) {
            self.at += 1;
            return Ok(&self.text[self.at - 1..self.at]);
        }
        let is_open = self.eat("{");
        let content = self.take_while(|c| c != '}').trim();
        if !(is_open && self.eat("}")) {
            return fail(&self.span(), format!("write \\{command}{{name}}"));
        }
        Ok(content)
    }

    fn font(&mut self, command: &str) -> Result<(), ParseError> {
        let kind = match self.font_argument(command)? {
            content if command == "mathit" => self.literal(content.replace("\\_", "_").into())?,
            "e" => Kind::Constant(Constant::E),
            "i" => Kind::Constant(Constant::I),
            "" => return Ok(()),
            word @ ("if" | "for" | "otherwise" | "else") => Kind::Symbol(word.into()),
            content => self
                .literal(content.into())
                .map(|_| Kind::Word(content.into()))
                .or_else(|error| names::constant(content).map(Kind::Constant).ok_or(error))?,
        };
        self.push(kind);
        Ok(())
    }

    /// Turns `{a \over b}` into the tokens of `\frac{a}{b}`.
    fn over(&mut self) -> Result<(), ParseError> {
        let mut depth = 0;
        let open = self.tokens.iter().rposition(|token| {
            depth += i32::from(matches!(token.kind, Kind::Close(_)));
            depth -= i32::from(matches!(token.kind, Kind::Open(_)));
            depth < 0
        });
        let Some(open) = open.filter(|&open| &self.text[self.tokens[open].span.clone()] == "{") else {
            return fail(&self.span(), "write {a \\over b}, with braces around each fraction");
        };
        self.tokens.insert(open, Token { kind: Kind::Fraction, span: self.tokens[open].span.clone() });
        self.push(Kind::Close(b'{'));
        self.push(Kind::Open(b'{'));
        Ok(())
    }

    fn escaped_sign(&mut self) -> Result<(), ParseError> {
        // Wolfram writes α as \[Alpha].
        if let Some(rest) = self.rest().strip_prefix('[')
            && let (name, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(0))
            && after.starts_with(']')
            && (name == "Pi" || names::is_greek(&name.to_lowercase()))
        {
            self.at += name.len() + 2;
            let kind = match names::constant(name) {
                Some(constant) => Kind::Constant(constant),
                None => Kind::Symbol((name.to_lowercase() + self.take_while(|c| c.is_ascii_digit())).into()),
            };
            self.push(kind);
        } else if self.rest().starts_with([',', ';', ':', '!', ' ', '(', ')', '[', ']']) {
            self.at += 1;
        } else if !self.rest().starts_with(['{', '}']) {
            return self.unexpected('\\');
        }
        Ok(())
    }

    /// In `\frac12`, each digit or letter is an argument.
    fn fraction(&mut self) -> Result<(), ParseError> {
        self.push(Kind::Fraction);
        for _ in 0..2 {
            self.take_while(char::is_whitespace);
            let Some(sign) = self.rest().chars().next().filter(char::is_ascii_alphanumeric) else { break };
            (self.start, self.at) = (self.at, self.at + 1);
            self.push(match sign.to_digit(10) {
                Some(digit) => Kind::Number(i64::from(digit).into()),
                None => Kind::Word(self.text[self.span()].into()),
            });
        }
        Ok(())
    }
}
