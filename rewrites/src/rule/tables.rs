//! The tables of a rule file, with their lines. The build script shares this module.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use toml::Spanned;

const FORMAT_VERSION: u32 = 1;

/// A fault in a rule file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}: {message}")]
pub struct LoadError {
    pub file: String,
    pub line: usize,
    pub message: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<R> {
    version: Option<Spanned<u32>>,
    #[serde(default)]
    define: BTreeMap<String, Spanned<String>>,
    #[serde(default = "Vec::new")]
    rule: Vec<Spanned<R>>,
}

/// Each entry comes after its line, in the order of the file.
#[derive(Deserialize, Serialize)]
pub(crate) struct Tables<R> {
    pub file: String,
    /// The names and values of the abbreviations that the file's formulas share.
    pub definitions: Vec<(usize, String, String)>,
    pub rules: Vec<(usize, R)>,
}

impl<R: DeserializeOwned> Tables<R> {
    pub fn parse(name: &str, text: &str) -> Result<Tables<R>, LoadError> {
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let line = |offset: usize| line_ends.partition_point(|&end| end < offset) + 1;
        let error = |offset, message| LoadError { file: name.into(), line: line(offset), message };
        let file: File<R> = toml::from_str(text)
            .map_err(|fault| error(fault.span().map_or(0, |span| span.start), fault.message().into()))?;
        if let Some(version) = file.version.filter(|version| *version.get_ref() != FORMAT_VERSION) {
            let found = version.get_ref();
            let message =
                format!("format version {found} is unknown; this release reads version {FORMAT_VERSION}");
            return Err(error(version.span().start, message));
        }
        let mut written = Vec::from_iter(file.define);
        written.sort_by_key(|(_, value)| value.span().start);
        let definitions =
            written.into_iter().map(|(name, value)| (line(value.span().start), name, value.into_inner()));
        let rules = file.rule.into_iter().map(|table| (line(table.span().start), table.into_inner()));
        Ok(Tables { file: name.into(), definitions: definitions.collect(), rules: rules.collect() })
    }
}
