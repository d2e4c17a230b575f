//! Writes conditions, pieces, and the functions that are written as brackets.

use saturint_algebra::{Expr, Func};

use super::{Printer, Style};

impl Printer<'_> {
    /// Writes a call that is not written as a name and its arguments. Returns whether it is one.
    pub(super) fn in_own_notation(&mut self, func: Func, arguments: &[Expr]) -> bool {
        match (func, arguments) {
            (Func::Abs | Func::Floor | Func::Ceiling, _) => return self.in_brackets(func, &arguments[0]),
            (Func::And | Func::Or, []) => self.word(if func == Func::And { "True" } else { "False" }),
            (Func::Reals | Func::Integers, _) => self.put(match (self.format, func) {
                (Style::Latex, Func::Reals) => "\\mathbb{R}",
                (Style::Latex, _) => "\\mathbb{Z}",
                _ => func.name(),
            }),
            (Func::Piecewise, _) => self.pieces(arguments),
            (Func::UnitStep, [z]) if self.format == Style::Sympy => {
                self.named("Heaviside", &[z.clone(), Expr::one()])
            }
            _ => {
                let Some(sign) = connective(func, self.format) else { return false };
                for (index, part) in arguments.iter().enumerate() {
                    self.put(if index > 0 { sign } else { "" });
                    let is_joined = matches!(part.as_call(), Some((Func::And | Func::Or, _)));
                    let binds_loosely = self.format == Style::Sympy && part.is_condition();
                    self.parenthesised(is_joined || binds_loosely, |printer| printer.expr(part));
                }
            }
        }
        true
    }

    fn in_brackets(&mut self, func: Func, argument: &Expr) -> bool {
        let (open, close) = match func {
            _ if !self.is_latex() => return false,
            Func::Abs => ("\\left|", "\\right|"),
            Func::Floor => ("\\left\\lfloor ", "\\right\\rfloor"),
            _ => ("\\left\\lceil ", "\\right\\rceil"),
        };
        self.between(open, close, |printer| printer.expr(argument));
        true
    }

    fn word(&mut self, word: &str) {
        let (open, close) = if self.is_latex() { ("\\text{", "}") } else { ("", "") };
        self.between(open, close, |printer| printer.put(word));
    }

    fn pieces(&mut self, arguments: &[Expr]) {
        let [open, before, middle, after, last, close] = match self.format {
            Style::Wolfram => ["Piecewise[{", "{", ", ", "}", "}, ", "]"],
            Style::Latex => ["\\begin{cases} ", "", " & ", "", " \\\\ ", " & \\text{otherwise} \\end{cases}"],
            _ => ["Piecewise(", "(", ", ", ")", ", (", ", True))"],
        };
        self.put(open);
        for (index, piece) in arguments.chunks(2).enumerate() {
            if let [value, condition] = piece {
                self.put(if index == 0 {
                    ""
                } else if self.is_latex() {
                    " \\\\ "
                } else {
                    ", "
                });
                self.between(before, middle, |printer| printer.expr(value));
                self.between("", after, |printer| printer.expr(condition));
            } else {
                self.between(last, close, |printer| printer.expr(&piece[0]));
            }
        }
    }
}

/// The sign that stands between the arguments.
fn connective(func: Func, format: Style) -> Option<&'static str> {
    let (plain, sympy, latex) = match func {
        Func::Less => (Some(" < "), Some(" < "), " < "),
        Func::LessEqual => (Some(" <= "), Some(" <= "), " \\le "),
        Func::Greater => (Some(" > "), Some(" > "), " > "),
        Func::GreaterEqual => (Some(" >= "), Some(" >= "), " \\ge "),
        Func::Equal => (Some(" == "), None, " = "),
        Func::Unequal => (Some(" != "), None, " \\ne "),
        Func::And => (Some(" && "), Some(" & "), " \\land "),
        Func::Or => (Some(" || "), Some(" | "), " \\lor "),
        Func::Element => (None, None, " \\in "),
        _ => return None,
    };
    match format {
        Style::Latex => Some(latex),
        Style::Sympy => sympy,
        _ => plain,
    }
}
