//! Work that runs without the GIL, and that Ctrl-C stops.
//!
//! Python runs its signal handlers only between bytecodes. Polling for them would need a second
//! thread for each call, and waking one takes as long as a small integral. So for the length of a
//! call, SIGINT cancels the work instead, and is then sent again to the handler that it was meant for.

use std::ffi::c_int;
use std::sync::{PoisonError, RwLock};

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use saturint::{Cancellation, Error, Integrator};

use crate::exception;

/// What SIGINT cancels. It changes only while `on_sigint` is not installed.
static RUNNING: RwLock<Option<Cancellation>> = RwLock::new(None);

extern "C" fn on_sigint(_: c_int) {
    // A signal handler must not wait or allocate.
    if let Ok(running) = RUNNING.try_read() {
        running.iter().for_each(Cancellation::cancel);
    }
}

/// Holds all that SIGINT had, flags and mask included, and puts it back when dropped.
struct Diversion(handler::Saved);

impl Diversion {
    /// An ignored signal stays ignored.
    fn to(cancellation: &Cancellation) -> Option<Diversion> {
        *RUNNING.write().unwrap_or_else(PoisonError::into_inner) = Some(cancellation.clone());
        handler::replace(on_sigint).map(Diversion)
    }
}

impl Drop for Diversion {
    fn drop(&mut self) {
        handler::restore(&self.0);
    }
}

#[cfg(unix)]
mod handler {
    use std::ffi::c_int;
    use std::ptr::{null, null_mut};

    use libc::{SIG_IGN, SIGINT, sigaction, sighandler_t};

    pub type Saved = sigaction;

    pub fn replace(handler: extern "C" fn(c_int)) -> Option<Saved> {
        // SAFETY: zeros are a valid `sigaction`, and the handler only reads and writes atomics.
        unsafe {
            let [mut saved, mut own]: [sigaction; 2] = std::mem::zeroed();
            (own.sa_sigaction, own.sa_flags) = (handler as sighandler_t, libc::SA_ONSTACK);
            let is_heeded = sigaction(SIGINT, null(), &mut saved) == 0 && saved.sa_sigaction != SIG_IGN;
            (is_heeded && sigaction(SIGINT, &own, null_mut()) == 0).then_some(saved)
        }
    }

    pub fn restore(saved: &Saved) {
        // SAFETY: this is the action that was in place before.
        unsafe { sigaction(SIGINT, saved, null_mut()) };
    }
}

#[cfg(not(unix))]
mod handler {
    use std::ffi::c_int;

    use libc::{SIG_IGN, SIGINT, sighandler_t, signal};

    pub type Saved = sighandler_t;

    pub fn replace(handler: extern "C" fn(c_int)) -> Option<Saved> {
        // SAFETY: the handler only reads and writes atomics.
        let saved = unsafe { signal(SIGINT, handler as sighandler_t) };
        if saved == SIG_IGN {
            restore(&saved);
        }
        (saved != SIG_IGN).then_some(saved)
    }

    pub fn restore(saved: &Saved) {
        // SAFETY: this is the handler that was in place before.
        unsafe { signal(SIGINT, *saved) };
    }
}

/// Runs `task` with a stoppable copy of `integrator`. If SIGINT comes and its handler raises no
/// exception, the task starts again.
pub fn run<T: Send>(
    py: Python<'_>,
    integrator: &Integrator,
    task: impl Fn(&Integrator) -> Result<T, Error> + Sync,
) -> PyResult<T> {
    if !is_main_thread(py)? {
        return py.detach(|| task(integrator)).map_err(exception);
    }
    loop {
        let cancellation = Cancellation::default();
        let diversion = Diversion::to(&cancellation);
        py.check_signals()?;
        let result = py.detach(|| task(&integrator.to_builder().cancellation(cancellation.clone()).build()?));
        drop(diversion);
        if !cancellation.is_cancelled() {
            return result.map_err(exception);
        }
        py.import("signal")?.call_method1("raise_signal", (libc::SIGINT,))?;
    }
}

/// Python interrupts no other thread.
fn is_main_thread(py: Python<'_>) -> PyResult<bool> {
    static MAIN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static CURRENT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let main = MAIN.import(py, "threading", "main_thread")?.call0()?;
    Ok(main.is(CURRENT.import(py, "threading", "current_thread")?.call0()?))
}
