//! Reads the built-in rule files once, since parsing TOML would be a third of a short run.

#[path = "src/rule/tables.rs"]
mod tables;

use std::path::Path;
use std::{env, fs};

use tables::Tables;

/// In the default order of their rules.
const FAMILIES: &[&str] = &[
    "steps",
    "identities",
    "normalize",
    "sine-linear",
    "sine-quadratic",
    "powers",
    "rational",
    "conic",
    "pseudo-elliptic",
    "elliptic",
    "hypergeometric",
    "multiple-angle",
    "sine-integral",
    "special",
    "holonomic",
    "waves",
    "substitution",
    "polylog",
    "parts",
    "risch",
    "ansatz",
    "definite",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=rules");
    let mut files = Vec::new();
    for name in FAMILIES.iter().map(|family| format!("{family}.toml")) {
        let text = fs::read_to_string(Path::new("rules").join(&name))?;
        files.push(Tables::<toml::Table>::parse(&name, &text).map_err(|fault| fault.to_string())?);
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("rules.json"), serde_json::to_string(&files)?)?)
}
