//! Writing to the terminal and to files.

use std::ffi::c_int;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::Fault;

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn note(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

/// The name for a picture, unless it promises another format.
pub fn svg_file(name: &str) -> Result<PathBuf, &'static str> {
    const OTHERS: [&str; 12] =
        ["png", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "pdf", "eps", "ps", "svgz"];
    let extension = Path::new(name).extension().unwrap_or_default();
    match OTHERS.iter().any(|other| extension.eq_ignore_ascii_case(other)) {
        true => Err("pictures are SVG, so the name should end in .svg"),
        false => Ok(name.into()),
    }
}

pub fn save(path: &Path, text: &str) -> Result<(), Fault> {
    std::fs::write(path, text)
        .map_err(|error| Fault::Usage(format!("cannot write {}: {error}", path.display())))
}

/// A bar, or a counter if the total is unknown. It shows only on a terminal.
pub fn progress_bar(total: Option<usize>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total as u64), "{wide_bar} {pos}/{len}, {eta} left"),
        None => (ProgressBar::no_length(), "{pos} done"),
    };
    bar.with_style(ProgressStyle::with_template(template).expect("the template is valid"))
}

/// Standard output on which an interruption waits for the end of the line. A second one does not wait.
pub struct WholeLines {
    may_stop: Arc<AtomicBool>,
    deferred: Arc<AtomicUsize>,
}

impl WholeLines {
    pub fn new() -> io::Result<WholeLines> {
        let lines = WholeLines { may_stop: Arc::new(true.into()), deferred: Arc::default() };
        for signal in [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)) {
            // These run in order, so a signal that comes as a line ends is either noted or obeyed.
            flag::register_usize(signal, lines.deferred.clone(), signal as usize)?;
            flag::register_conditional_default(signal, lines.may_stop.clone())?;
            flag::register(signal, lines.may_stop.clone())?;
        }
        Ok(lines)
    }

    pub fn write(&self, line: &str) -> io::Result<()> {
        self.may_stop.store(false, SeqCst);
        let written = io::stdout().write_all(line.as_bytes());
        self.may_stop.store(true, SeqCst);
        match self.deferred.load(SeqCst) {
            0 => written,
            signal => signal_hook::low_level::emulate_default_handler(signal as c_int),
        }
    }
}

/// Whether the parent process has asked for a signal to be ignored, as a shell does for a background job.
#[cfg(unix)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only reads the present one.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut present) == 0 && present.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: c_int) -> bool {
    false
}
