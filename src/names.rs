//! Things that users choose by name.

use crate::Error;

/// A message for a name that is not among the known ones. It suggests the nearest.
pub(crate) fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const SHORT_LIST: usize = 6;
    let known: Vec<&str> = known.into_iter().collect();
    // A rule is often named without its family.
    let distance = |known: &&&str| {
        let tail = known.rsplit('/').next().unwrap_or(known);
        strsim::osa_distance(name, known).min(strsim::osa_distance(name, tail) + 1)
    };
    let hint = match known.iter().min_by_key(distance) {
        Some(nearest) if known.len() > SHORT_LIST || 2 * distance(&nearest) <= name.len() => {
            format!("; did you mean `{nearest}`?")
        }
        Some(_) => format!("; use one of {}", known.join(", ")),
        None => String::new(),
    };
    format!("unknown {kind} `{name}`{hint}")
}

/// The value that a name stands for in a table, in any letter case and with `_` for `-`.
pub(crate) fn choose<T: Copy>(kind: &str, name: &str, table: &[(&str, T)]) -> Result<T, Error> {
    let plain = name.to_ascii_lowercase().replace('_', "-");
    let found = table.iter().find(|(known, _)| *known == plain).map(|(_, value)| *value);
    found.ok_or_else(|| Error::Setting(unknown(kind, name, table.iter().map(|(known, _)| *known))))
}

/// Implements `FromStr` and `Display` for an enum.
macro_rules! named {
    ($type:ident, $kind:literal: $($name:literal => $variant:ident),+) => {
        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> Result<$type, $crate::Error> {
                $crate::names::choose($kind, name, &[$(($name, $type::$variant)),+])
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $($type::$variant => $name),+ })
            }
        }
    };
}

pub(crate) use named;
