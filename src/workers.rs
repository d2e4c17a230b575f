//! The threads of an integrator.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::panic::resume_unwind;
use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::{BroadcastContext, ThreadPool, ThreadPoolBuilder, Yield};
use saturint_rewrites::parallel;

/// A thread that waits for its own jobs runs those of others on top of them.
const STACK_BYTES: usize = 16 << 20;

/// A pool that is started on first use.
#[derive(Default)]
pub(crate) struct Workers {
    /// `None` stands for one thread for each core.
    pub threads: Option<usize>,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub fn new(threads: usize) -> Workers {
        Workers { threads: Some(threads), pool: OnceLock::new() }
    }

    /// Without a pool, as when the system refuses threads, work stays on the calling thread.
    fn pool(&self) -> Option<&ThreadPool> {
        let start = || {
            let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
            let threads = Some(self.threads.unwrap_or_else(cores)).filter(|&threads| threads > 1)?;
            ThreadPoolBuilder::new()
                .num_threads(threads)
                .stack_size(STACK_BYTES)
                .start_handler(|_| parallel::enlist())
                .build()
                .ok()
        };
        self.pool.get_or_init(start).as_ref()
    }

    fn is_own_thread(&self) -> bool {
        self.pool.get().and_then(|pool| pool.as_ref()?.current_thread_index()).is_some()
    }

    /// Runs a task on the calling thread. It has help only if that is one of this pool's.
    pub fn here<T>(&self, task: impl FnOnce() -> T) -> T {
        if self.is_own_thread() { task() } else { parallel::alone(task) }
    }

    /// Runs a task on the pool.
    pub fn run<T: Send>(&self, task: impl FnOnce() -> T + Send) -> T {
        match self.pool() {
            Some(pool) => self.blocking(|| pool.install(|| parallel::attended(task))),
            None => parallel::alone(task),
        }
    }

    /// A thread of another pool would run that pool's jobs while it waits, in the middle of the caller's own.
    /// So it waits for a plain thread, which waits for this pool.
    fn blocking<T: Send>(&self, wait: impl FnOnce() -> T + Send) -> T {
        if rayon::current_thread_index().is_none() || self.is_own_thread() {
            return wait();
        }
        std::thread::scope(|scope| scope.spawn(wait).join()).unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// Each thread takes items from the queue. One that finds it empty helps those that still work.
    /// One thread runs `prepare` first.
    pub fn map_in_order<T, R: Send, E: Send>(
        &self,
        prepare: impl Fn() + Sync,
        items: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> R + Sync,
        emit: impl FnMut(R) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let Some(pool) = self.pool() else {
            prepare();
            return items.map(work).try_for_each(emit);
        };
        let queue = Mutex::new(items.fuse().enumerate());
        let output = Mutex::new(Output { next: 0, waiting: BTreeMap::new(), emit, state: Ok(()) });
        let take = || queue.lock().ok()?.next();
        let serve = |thread: BroadcastContext| {
            if thread.index() == 0 {
                prepare();
            }
            while let Some((index, item)) = take() {
                // Jobs that the last item left behind, such as freeing its graph, would otherwise pile up.
                while rayon::yield_local() == Some(Yield::Executed) {}
                let result = work(item);
                if !output.lock().is_ok_and(|mut output| output.accept(index, result)) {
                    break;
                }
            }
        };
        self.blocking(|| pool.broadcast(serve));
        output.into_inner().unwrap_or_else(PoisonError::into_inner).state
    }
}

/// Emits each result as soon as all before it are done.
struct Output<R, F, E> {
    next: usize,
    waiting: BTreeMap<usize, R>,
    emit: F,
    state: Result<(), E>,
}

impl<R, F: FnMut(R) -> Result<(), E>, E> Output<R, F, E> {
    /// Tells whether more results are welcome.
    fn accept(&mut self, index: usize, result: R) -> bool {
        self.waiting.insert(index, result);
        while self.state.is_ok()
            && let Some(result) = self.waiting.remove(&self.next)
        {
            self.state = (self.emit)(result);
            self.next += 1;
        }
        self.state.is_ok()
    }
}
