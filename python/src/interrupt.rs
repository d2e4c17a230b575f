//! Work that runs without the GIL, and that Ctrl-C stops.
//!
//! Python runs its signal handlers only between bytecodes. Polling for them would need a second
//! thread for each call, and waking one takes as long as a small integral. So for the length of a
//! call, SIGINT cancels the work instead, and is then sent again to the handler that it was meant for.

use std::ffi::c_int;
use std::mem::transmute;
use std::sync::{PoisonError, RwLock};

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use saturint::{Cancellation, Error, Integrator};

use crate::exception;

const SIGINT: c_int = 2;

/// What SIGINT cancels. It changes only while `on_sigint` is not installed.
static RUNNING: RwLock<Option<Cancellation>> = RwLock::new(None);

extern "C" fn on_sigint(_: c_int) {
    // A signal handler must not wait or allocate.
    if let Ok(running) = RUNNING.try_read() {
        running.iter().for_each(Cancellation::cancel);
    }
}

type Handler = unsafe extern "C" fn(c_int);

/// Returns the handler that SIGINT had. `None` is the system's default.
///
/// # Safety
/// The handler must be fit to run at any moment.
unsafe fn install(handler: Option<Handler>) -> Option<Handler> {
    type Set<T> = unsafe extern "C" fn(c_int, T) -> T;
    // SAFETY: an optional function has the ABI of a function. PyO3's declaration leaves out the null.
    unsafe { transmute::<Set<Handler>, Set<Option<Handler>>>(pyo3::ffi::PyOS_setsig)(SIGINT, handler) }
}

/// Holds the handler that SIGINT had, and puts it back when dropped.
struct Diversion(Option<Handler>);

impl Diversion {
    fn to(cancellation: &Cancellation) -> Diversion {
        *RUNNING.write().unwrap_or_else(PoisonError::into_inner) = Some(cancellation.clone());
        // SAFETY: `on_sigint` only reads and writes atomics.
        Diversion(unsafe { install(Some(on_sigint)) })
    }
}

impl Drop for Diversion {
    fn drop(&mut self) {
        // SAFETY: this is the handler that was installed before.
        unsafe { install(self.0) };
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
        py.import("signal")?.call_method1("raise_signal", (SIGINT,))?;
    }
}

/// Python interrupts no other thread.
fn is_main_thread(py: Python<'_>) -> PyResult<bool> {
    static MAIN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static CURRENT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let main = MAIN.import(py, "threading", "main_thread")?.call0()?;
    Ok(main.is(CURRENT.import(py, "threading", "current_thread")?.call0()?))
}
