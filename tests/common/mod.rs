//! What the tests share: the command in a directory of its own, and a clean solution.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use saturint::{Expression, Outcome, Problem, Status};
use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_saturint");

pub struct Place(TempDir);

pub struct Finished {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Place {
    pub fn new() -> Place {
        Place(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Place {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments).current_dir(&self.0).stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Finished {
        Finished::of(&mut self.command(arguments))
    }

    /// Runs a script in which `saturint` is the program under test.
    pub fn shell(&self, script: &str) -> Finished {
        let directory = PathBuf::from(PROGRAM).with_file_name("");
        let path = format!("{}:{}", directory.display(), std::env::var("PATH").unwrap_or_default());
        Finished::of(Command::new("sh").args(["-ec", script]).current_dir(&self.0).env("PATH", path))
    }
}

impl Finished {
    pub fn of(command: &mut Command) -> Finished {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Finished { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn rows(&self) -> Vec<Value> {
        json_lines(&self.out)
    }

    /// One field of every row, with strings unquoted.
    pub fn column(&self, field: &str) -> Vec<String> {
        let text = |value: &Value| value.as_str().map_or(value.to_string(), String::from);
        self.rows().iter().map(|row| text(&row[field])).collect()
    }

    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert!(self.code == Some(2) && self.err.contains(cause), "exit {:?}: {}", self.code, self.err);
    }
}

/// An integration in x that is solved, with no candidate rejected on the way.
#[track_caller]
pub fn solved(integrand: &str) -> Outcome {
    let outcome = saturint::integrate(integrand, "x").unwrap();
    assert_eq!(
        (outcome.status, outcome.statistics.rejected),
        (Status::Solved, 0),
        "{integrand}: {outcome:?}"
    );
    outcome
}

/// The real value of an expression, or what it is instead.
pub fn number(expression: &Expression, values: &[(&str, &str)]) -> Result<f64, String> {
    let text = expression.evaluate(values, 17).map_err(|error| error.to_string())?;
    text.parse().map_err(|_| text)
}

/// Whether the conditions and the assumptions of an outcome hold at some values.
pub fn admits(outcome: &Outcome, values: &[(&str, &str)]) -> bool {
    let holds = |condition: String| {
        let indicator = Problem::parse(&format!("Piecewise((1, {condition}), (0, True))"), Some("x"));
        number(&indicator.unwrap().integrand(), values) == Ok(1.0)
    };
    outcome.conditions.iter().all(|condition| holds(condition.to_string()))
        && outcome.assumptions.iter().all(|divisor| holds(format!("{divisor} != 0")))
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}

pub fn run(arguments: &[&str]) -> Finished {
    Place::new().run(arguments)
}

/// A rule of stage 0, which fires before the built-in guesses.
pub const RULE_FILE: &str = r#"# Règle à moi
[[rule]]
name = "mine/tower"
integrand = "x^(a*x)*(1 + Log[x])*Cos[x^(a*x)]"
result = "Sin[x^(a*x)]/a"
examples = ["x^(2*x)*(1 + Log[x])*Cos[x^(2*x)]"]
"#;
pub const RULE_FILE_INTEGRAND: &str = "x^(3*x)*(1 + log(x))*cos(x^(3*x))";
