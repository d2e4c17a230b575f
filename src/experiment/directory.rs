//! The directory of an experiment, as a log from which it can resume.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;

use serde::Serialize;

use super::Run;
use super::plan::Plan;
use crate::{Error, Integrator};

pub(super) const PLAN: &str = "experiment.json";
pub(super) const RUNS: &str = "runs.jsonl";

pub(super) fn json_line(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("its keys are strings") + "\n"
}

/// Replaces a file at once, so that an interruption leaves the old one or the new one.
pub(super) fn replace(directory: &Path, name: &str, text: &str) -> Result<(), Error> {
    let (path, draft) = (directory.join(name), directory.join(format!("{name}.new")));
    fs::write(&draft, text)
        .and_then(|()| fs::rename(&draft, &path))
        .map_err(|error| Error::io("write", &path, error))
}

/// Makes the directory this plan's, unless it is another's.
pub(super) fn claim(plan: &Plan, directory: &Path) -> Result<(), Error> {
    fs::create_dir_all(directory).map_err(|error| Error::io("create", directory, error))?;
    let path = directory.join(PLAN);
    let is_own = match fs::read(&path) {
        Ok(bytes) => serde_json::from_slice::<Plan>(&bytes).is_ok_and(|known| known.is_same(plan)),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(Error::io("read", &path, error)),
        Err(_) if directory.join(RUNS).exists() => false,
        Err(_) => return replace(directory, PLAN, &json_line(plan)),
    };
    let fault = "it holds another experiment; choose a new directory";
    if is_own { Ok(()) } else { Err(Error::io("write to", directory, fault)) }
}

/// The runs in the log. A last line that a kill cut short is removed from it.
fn recover(log: &mut File, plan: &Plan) -> io::Result<Vec<Run>> {
    let mut bytes = Vec::new();
    log.read_to_end(&mut bytes)?;
    bytes.truncate(bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1));
    let read = |(line, number): (&[u8], usize)| {
        let run = serde_json::from_slice(line).map_err(|_| "this is not a run".to_owned());
        let run = run.and_then(|run| plan.check(&run).and(Ok(run)));
        run.map_err(|fault| io::Error::other(format!("line {number}: {fault}")))
    };
    let runs = bytes.split_inclusive(|&byte| byte == b'\n').zip(1..).map(read).collect::<io::Result<_>>()?;
    log.set_len(bytes.len() as u64)?;
    log.seek(SeekFrom::End(0))?;
    Ok(runs)
}

/// Appends the missing runs to the log, and returns all runs.
pub(super) fn complete(
    plan: &Plan,
    directory: &Path,
    host: &Integrator,
    mut progress: impl FnMut(usize) + Send,
) -> Result<Vec<Run>, Error> {
    claim(plan, directory)?;
    let path = directory.join(RUNS);
    let unwritable = |error| Error::io("write", &path, error);
    let mut log = File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(&path)
        .map_err(unwritable)?;
    if let Err(TryLockError::WouldBlock) = log.try_lock() {
        return Err(Error::io("write", &path, "this experiment is running already"));
    }
    let mut runs = recover(&mut log, plan).map_err(|error| Error::io("resume from", &path, error))?;
    let mut is_done = vec![false; plan.runs()];
    runs.iter().for_each(|run| is_done[run.run] = true);
    progress(runs.len());
    plan.execute((0..plan.runs()).filter(|&number| !is_done[number]), host, |run| {
        log.write_all(json_line(&run).as_bytes()).map_err(unwritable)?;
        runs.push(run);
        progress(runs.len());
        Ok(())
    })?;
    Ok(runs)
}
