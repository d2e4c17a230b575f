//! One record of a table, cut into cells by the parser of the csv crate.
//!
//! The parser is given one line at a time, so that a quotation mark that is never closed costs one row,
//! and not all that follow.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    Complete,
    /// A cell in quotation marks goes on in the next line.
    Open,
    /// Such a cell has run into a mark that belongs to another row.
    Broken,
}

pub(super) struct Record {
    parser: Reader,
    /// The cells that are complete.
    pub cells: Vec<String>,
    pub progress: Progress,
    /// The present cell as the file has it, and as the parser reads it.
    typed: String,
    content: String,
}

impl Record {
    /// The record that begins with this line, which is not blank.
    pub fn new(line: &str, delimiter: u8) -> Record {
        let mut record = Record {
            parser: ReaderBuilder::new().delimiter(delimiter).build(),
            cells: Vec::new(),
            progress: Progress::Open,
            typed: String::new(),
            content: String::new(),
        };
        record.read(line);
        record
    }

    pub fn read(&mut self, line: &str) {
        let line = format!("{line}\n");
        let (mut rest, mut buffer) = (line.as_str(), vec![0; line.len()]);
        while self.progress == Progress::Open {
            // The parser would take a quotation mark after a space as part of the cell.
            if self.typed.is_empty() {
                rest = rest.trim_start_matches(' ');
            }
            let (result, taken, written) = self.parser.read_field(rest.as_bytes(), &mut buffer);
            self.typed += &rest[..taken];
            self.content += &String::from_utf8_lossy(&buffer[..written]);
            rest = &rest[taken..];
            let ReadFieldResult::Field { record_end } = result else { return };
            match self.take_cell() {
                Some(cell) => self.cells.push(cell),
                None => self.progress = Progress::Broken,
            }
            if record_end && self.progress == Progress::Open {
                self.progress = Progress::Complete;
            }
        }
    }

    /// What stands in quotation marks is kept to the letter. Only such a cell may have several lines.
    fn take_cell(&mut self) -> Option<String> {
        let (mut typed, content) = (std::mem::take(&mut self.typed), std::mem::take(&mut self.content));
        // The delimiter, or the end of the line.
        typed.pop();
        let bare = typed.trim_end();
        let inside = content.strip_suffix(&typed[bare.len()..]).unwrap_or(&content);
        if bare == format!("\"{}\"", inside.replace('"', "\"\"")) {
            return Some(inside.into());
        }
        (!typed.contains('\n')).then(|| content.trim().into())
    }
}
