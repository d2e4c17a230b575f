//! Runs the shell examples of the README and of `docs/`, each page in a directory of its own.
//!
//! An `sh` block must succeed. In a `console` block, each line after `$ ` must succeed and print the
//! lines below it, where `...` stands for anything. `cargo run … --` stands for the program. Lines
//! that build, install or measure are left out, and a block with `ignore` after its language is too.

#![cfg(unix)]

use std::fs;
use std::path::Path;

use crate::common::Place;

fn runnable(script: &str) -> String {
    const LEFT_OUT: [&str; 4] = ["cargo ", "pip ", "maturin ", "saturint experiment experiments/"];
    let line = |line: &str| {
        let arguments = line.split_once(" -- ").filter(|_| line.starts_with("cargo run "));
        let line = arguments.map_or(line.into(), |(_, arguments)| format!("saturint {arguments}"));
        (!LEFT_OUT.iter().any(|start| line.starts_with(start))).then(|| line + "\n")
    };
    script.lines().filter_map(line).collect()
}

fn fits(printed: &str, expected: &str) -> bool {
    let Some((head, rest)) = expected.split_once("...") else { return printed == expected };
    let Some(tail) = printed.strip_prefix(head) else { return false };
    (0..=tail.len()).filter_map(|start| tail.get(start..)).any(|tail| fits(tail, rest))
}

/// Returns the number of examples that were run.
fn run_page(page: &Path) -> usize {
    let (text, place) = (fs::read_to_string(page).unwrap(), Place::new());
    let blocks = text.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    let examples = blocks.flat_map(|(language, body)| match language {
        "sh" => vec![(body, "...")],
        "console" => {
            let commands = body.trim_start_matches("$ ").split("\n$ ");
            commands.map(|lines| lines.split_once('\n').unwrap_or((lines, ""))).collect()
        }
        _ => Vec::new(),
    });
    let mut count = 0;
    for (script, expected) in examples.filter(|(script, _)| !runnable(script).is_empty()) {
        let finished = place.shell(&format!("exec 2>&1\n{}", runnable(script)));
        let is_right = finished.code == Some(0) && fits(finished.out.trim_end(), expected);
        assert!(is_right, "{}: {script}\nexit {:?}\n{}", page.display(), finished.code, finished.out);
        count += 1;
    }
    count
}

#[test]
fn every_shell_example_does_what_it_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = files.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    assert!(pages.map(|page| run_page(&page)).sum::<usize>() >= 10);
    assert!(run_page(&root.join("README.md")) >= 1);
}
