//! Files of problems: JSON Lines, tables, one integrand a line, or the Rubi test suite's lists.

use std::collections::VecDeque;
use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use super::fields::Question;
use super::json;
use super::lines::{Lines, MAX_BYTES};
use super::record::{Progress, Record};
use super::table::{self, Header};
use super::wolfram::{self, Comments};
use crate::{Error, Format, Problem};

/// The name of a row: its `id` as the file has it, or else its line number. It serialises to JSON.
#[derive(Clone, Debug, Serialize)]
pub struct RowId(Box<RawValue>);

/// One problem of a file. A malformed row is a row too, whose [`problem`](Self::problem) is an error.
#[derive(Clone, Debug)]
pub struct Row {
    id: RowId,
    format: Format,
    question: Result<Question, Error>,
}

/// Reads the problems of a file or a stream, as they arrive. An error is a failure to read on.
///
/// The rows are JSON objects with `integrand` and optionally `id` and `var`, or CSV or TSV with those
/// columns, or bare integrands, or lists `{integrand, variable, …}`. The text is in UTF-8, UTF-16 or a Windows code page.
pub struct Rows {
    name: PathBuf,
    lines: Lines,
    number: usize,
    format: Format,
    kind: Content,
    comments: Comments,
    /// The columns, once the file has turned out to be a table.
    header: Option<Header>,
    /// Lines that were read in search of a header or a closing quotation mark.
    ahead: VecDeque<io::Result<String>>,
    /// The rest of a JSON array.
    pending: VecDeque<Row>,
}

/// What a file has turned out to hold. From then on, a line of another kind is an error.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Any,
    Json,
    Lists,
}

impl fmt::Display for RowId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&serde_json::from_str::<String>(self.0.get()).unwrap_or_else(|_| self.0.get().into()))
    }
}

impl Row {
    /// The name of the row.
    pub fn id(&self) -> &RowId {
        &self.id
    }

    /// Parses the row. `var` is the variable of a row that has no field for it.
    pub fn problem(&self, var: Option<&str>) -> Result<Problem, Error> {
        let question = self.question.as_ref().map_err(Error::clone)?;
        let mut problem =
            Problem::parse_as(self.format, &question.integrand, question.var.as_deref().or(var))?;
        problem.spelling.warnings.extend_from_slice(&question.warnings);
        let problem = match (&question.lower, &question.upper) {
            (Some(lower), Some(upper)) => problem.between(lower, upper)?,
            (None, None) => problem,
            _ => return Err(Error::File("give both `lower` and `upper`, or neither".into())),
        };
        question.assume.iter().try_fold(problem, |problem, conditions| problem.assuming(conditions))
    }
}

impl Rows {
    /// Opens a file whose integrands are in this notation.
    pub fn open(path: impl AsRef<Path>, format: Format) -> Result<Rows, Error> {
        let path = path.as_ref();
        Rows::new(path, File::open(path).map_err(|error| Error::io("read", path, error))?, format)
    }

    /// Reads a stream. `name` is used in errors, and its extension may tell the kind of rows.
    ///
    /// ```
    /// use saturint::{Format, Rows};
    ///
    /// let mut rows = Rows::new("table.csv", "id,integrand\nA,cos(x)\n".as_bytes(), Format::Infix)?;
    /// let row = rows.next().unwrap()?;
    /// assert_eq!(format!("{}: {}", row.id(), row.problem(None)?.integrand()), "A: cos(x)");
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn new(
        name: impl AsRef<Path>,
        reader: impl Read + Send + 'static,
        format: Format,
    ) -> Result<Rows, Error> {
        let name = name.as_ref().to_owned();
        let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
        let kind = match extension.to_str() {
            Some("jsonl" | "ndjson" | "json") => Content::Json,
            Some("m" | "wl") => Content::Lists,
            _ => Content::Any,
        };
        let lines = Lines::new(reader).map_err(|error| Error::io("read", &name, error))?;
        let mut rows = Rows {
            name,
            lines,
            number: 0,
            format,
            kind,
            comments: Comments::default(),
            header: None,
            ahead: VecDeque::new(),
            pending: VecDeque::new(),
        };
        if matches!(extension.to_str(), Some("csv" | "tsv" | "tab")) {
            rows.skip_title();
        }
        Ok(rows)
    }

    /// Passes over what stands above the header of a table, if there is one.
    fn skip_title(&mut self) {
        const MAX_TITLE_LINES: usize = 20;
        self.ahead.extend(self.lines.by_ref().take(MAX_TITLE_LINES));
        let is_header = |line: &io::Result<String>| {
            line.as_ref().is_ok_and(|line| table::delimiter_of_header(line).is_some())
        };
        self.number = self.ahead.iter().position(is_header).unwrap_or(0);
        self.ahead.drain(..self.number);
    }

    fn next_line(&mut self) -> io::Result<Option<String>> {
        self.number += 1;
        self.ahead.pop_front().or_else(|| self.lines.next()).transpose()
    }

    fn row(&self, line: usize, (id, question): (Option<Box<RawValue>>, Result<Question, String>)) -> Row {
        Row {
            id: RowId(id.unwrap_or_else(|| to_raw_value(&line).expect("a number is JSON"))),
            format: self.format,
            question: question.map_err(|fault| Error::File(format!("line {line}: {fault}"))),
        }
    }

    fn faulty(&self, line: usize, fault: impl fmt::Display) -> Row {
        self.row(line, (None, Err(fault.to_string())))
    }

    fn table_row(&mut self, line: &str) -> Option<Row> {
        if line.trim().is_empty() {
            return None;
        }
        let first = self.number;
        let record = self.record(line, self.header.as_ref()?.delimiter);
        let row = self.header.as_mut()?.row(&record)?;
        Some(self.row(first, row))
    }

    /// The record that begins with this line. If it never ends, the lines after this one are read again.
    fn record(&mut self, line: &str, delimiter: u8) -> Record {
        const MAX_LINES: usize = 1000;
        let mut record = Record::new(line, delimiter);
        let (mut taken, mut bytes) = (Vec::new(), line.len());
        while record.progress == Progress::Open && taken.len() < MAX_LINES && bytes <= MAX_BYTES {
            let Some(next) = self.ahead.pop_front().or_else(|| self.lines.next()) else { break };
            match &next {
                Ok(line) => {
                    record.read(line);
                    bytes += line.len();
                }
                Err(_) => record.progress = Progress::Broken,
            }
            taken.push(next);
        }
        if record.progress == Progress::Complete {
            self.number += taken.len();
        } else {
            taken.into_iter().rev().for_each(|line| self.ahead.push_front(line));
        }
        record
    }

    fn read_row(&mut self) -> io::Result<Option<Row>> {
        if let Some(row) = self.pending.pop_front() {
            return Ok(Some(row));
        }
        while let Some(line) = self.next_line()? {
            let (number, text) = (self.number, line.trim());
            if line.len() > MAX_BYTES {
                return Ok(Some(self.faulty(number, format!("longer than {MAX_BYTES} bytes"))));
            }
            if self.header.is_some() {
                match self.table_row(&line) {
                    None => continue,
                    row => return Ok(row),
                }
            }
            if !self.comments.is_open() {
                let is_remark = text.starts_with('#') || text.starts_with("//");
                // A column of numbers is often called #.
                let may_be_header = !is_remark || text[1..].starts_with([',', ';', '\t', '|']);
                if self.kind == Content::Any
                    && may_be_header
                    && let Some(delimiter) = table::delimiter_of_header(&line)
                {
                    self.header = Some(Header { delimiter, keys: self.record(&line, delimiter).cells });
                    continue;
                }
                if text.is_empty() || is_remark {
                    continue;
                }
                if text
                    .strip_prefix('[')
                    .is_some_and(|rest| rest.trim_start().bytes().next().is_none_or(|byte| byte == b'{'))
                {
                    return self.read_array(line);
                }
                if self.kind == Content::Json
                    || text.trim_start_matches(['{', '[', ' ', '\t']).starts_with('"')
                {
                    self.kind = Content::Json;
                    return Ok(Some(self.row(number, json::row(text.trim_end_matches(',')))));
                }
            }
            // In an S-expression, `(*` opens a product.
            let text = if self.format == Format::Sexp { line } else { self.comments.strip(text) };
            if !text.trim().is_empty() {
                return self.text_row(text).map(Some);
            }
        }
        let is_unclosed = std::mem::take(&mut self.comments).is_open();
        let fault = "a comment `(*` is never closed; for S-expressions, choose the notation sexp";
        Ok(is_unclosed.then(|| self.faulty(self.number - 1, fault)))
    }

    /// A JSON array is read as a whole, and its rows are numbered by their position.
    fn read_array(&mut self, mut text: String) -> io::Result<Option<Row>> {
        let first = self.number;
        if serde_json::from_str::<&RawValue>(&json::repaired(&text)).is_err_and(|fault| fault.is_eof()) {
            while text.len() <= MAX_BYTES
                && let Some(line) = self.next_line()?
            {
                text = text + "\n" + &line;
            }
        }
        let text = json::repaired(&text);
        let items: Vec<&RawValue> = match serde_json::from_str(&text) {
            Ok(items) => items,
            Err(_) if text.len() > MAX_BYTES => {
                return Err(io::Error::other(format!(
                    "an array of over {MAX_BYTES} bytes must be JSON Lines"
                )));
            }
            Err(fault) => {
                return Ok(Some(self.faulty(first, format!("in this JSON array: {fault}"))));
            }
        };
        self.pending =
            items.iter().zip(1..).map(|(item, place)| self.row(place, json::row(item.get()))).collect();
        self.read_row()
    }

    fn text_row(&mut self, mut text: String) -> io::Result<Row> {
        let first = self.number;
        let is_list =
            text.trim_start().starts_with('{') && (self.kind == Content::Lists || text.contains(','));
        let mut open = if is_list { wolfram::open_lists(&text) } else { 0 };
        while open > 0
            && text.len() <= MAX_BYTES
            && let Some(line) = self.next_line()?
        {
            let more = self.comments.strip(&line);
            open += wolfram::open_lists(&more);
            text = text + " " + &more;
        }
        let texts = match wolfram::problem(&text) {
            Some((integrand, var)) => {
                self.kind = Content::Lists;
                Ok((integrand, Some(var)))
            }
            None if open > 0 => Err("this list is never closed"),
            None if self.kind == Content::Lists => Err("expected a list {integrand, variable, …}"),
            None if table::has_columns(&text) => {
                Err("this line has columns: begin the file with a header that names one `integrand`")
            }
            None => Ok((text.trim(), None)),
        };
        let question = |(integrand, var): (&str, Option<&str>)| Question {
            integrand: integrand.into(),
            var: var.map(String::from),
            ..Question::default()
        };
        Ok(self.row(first, (None, texts.map(question).map_err(String::from))))
    }
}

impl Iterator for Rows {
    type Item = Result<Row, Error>;

    fn next(&mut self) -> Option<Result<Row, Error>> {
        match self.read_row() {
            Err(fault) if fault.kind() == ErrorKind::InvalidData => Some(Ok(self.faulty(self.number, fault))),
            row => row.map_err(|error| Error::io("read", &self.name, error)).transpose(),
        }
    }
}
