//! From bytes to lines of text.
//!
//! A byte-order mark, or a zero in the first two bytes, marks UTF-16. Otherwise a line is UTF-8 if
//! it can be, and else in a Windows code page. A line ends at LF, CRLF or CR.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::code_page;
use crate::Error;

/// The most bytes of one line, and of a file that is read as a whole.
pub(super) const MAX_BYTES: usize = 16_000_000;

pub(super) struct Lines {
    bytes: BufReader<Box<dyn Read + Send>>,
    follows_return: bool,
}

impl Lines {
    pub fn new(mut reader: impl Read + Send + 'static) -> io::Result<Lines> {
        let mut start = Vec::new();
        reader.by_ref().take(2).read_to_end(&mut start)?;
        let wide = match start[..] {
            [0xFF, 0xFE] | [1..=0xFF, 0] => Some(UTF_16LE),
            [0xFE, 0xFF] | [0, _] => Some(UTF_16BE),
            _ => None,
        };
        let whole = Cursor::new(start).chain(reader);
        let bytes: Box<dyn Read + Send> = match wide {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(wide).build(whole)),
            None => Box::new(whole),
        };
        let mut bytes = BufReader::new(bytes);
        if wide.is_some() && bytes.fill_buf()?.iter().take(2).any(|&byte| byte == 0) {
            return Err(io::Error::other(
                "it is not text in UTF-8, UTF-16 or a Windows code page; save it as UTF-8",
            ));
        }
        Ok(Lines { bytes, follows_return: false })
    }

    /// The next line without its end. Of a longer line than the limit, one byte more is kept.
    fn next_bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        loop {
            let buffer = match self.bytes.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Ok([]) => return Ok(Some(line).filter(|line| !line.is_empty())),
                buffer => buffer?,
            };
            if std::mem::take(&mut self.follows_return) && buffer[0] == b'\n' {
                self.bytes.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let length = end.unwrap_or(buffer.len());
            line.extend(&buffer[..length.min(MAX_BYTES + 1 - line.len())]);
            self.follows_return = buffer.get(length) == Some(&b'\r');
            self.bytes.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(line));
            }
        }
    }
}

impl Iterator for Lines {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<io::Result<String>> {
        self.next_bytes().transpose().map(|bytes| bytes.and_then(decode))
    }
}

/// An error of the kind `InvalidData` concerns this line alone.
fn decode(mut bytes: Vec<u8>) -> io::Result<String> {
    // Files that were joined have a mark at the start of each part.
    if bytes.starts_with("\u{FEFF}".as_bytes()) {
        bytes.drain(..3);
    }
    let line = String::from_utf8(bytes).or_else(|error| code_page::decode(error.as_bytes()));
    let line = line.map_err(|fault| io::Error::new(ErrorKind::InvalidData, fault))?;
    // The fences of text that was copied from a Markdown page.
    Ok(if line.starts_with("```") { String::new() } else { line })
}

/// The text of a small file, with LF at the end of each line, and with plain spaces.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    let read = || {
        let mut bytes = Vec::new();
        if File::open(path)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)? > MAX_BYTES {
            return Err(io::Error::other(format!("it is longer than {MAX_BYTES} bytes")));
        }
        let lines = Lines::new(Cursor::new(bytes))?.zip(1..).map(|(line, number)| match line {
            Ok(line) => Ok(line.replace('\u{A0}', " ") + "\n"),
            Err(fault) => Err(io::Error::other(format!("line {number}: {fault}"))),
        });
        lines.collect()
    };
    read().map_err(|error| Error::io("read", path, error))
}
