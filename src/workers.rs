//! The threads of an integrator.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder, Yield};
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
            ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build().ok()
        };
        self.pool.get_or_init(start).as_ref()
    }

    pub fn run<T: Send>(&self, task: impl FnOnce() -> T + Send) -> T {
        match self.pool() {
            Some(pool) => pool.install(|| parallel::attended(task)),
            None => task(),
        }
    }

    /// Lets a thread of the pool begin with a task, or runs it now if there is no pool.
    pub fn start(&self, task: impl FnOnce() + Send + 'static) {
        match self.pool() {
            Some(pool) => pool.spawn(task),
            None => task(),
        }
    }

    /// Each thread takes items from the queue. One that finds it empty helps those that still work.
    pub fn map_in_order<T, R: Send, E: Send>(
        &self,
        items: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> R + Sync,
        emit: impl FnMut(R) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let Some(pool) = self.pool() else { return items.map(work).try_for_each(emit) };
        let queue = Mutex::new(items.fuse().enumerate());
        let output = Mutex::new(Output { next: 0, waiting: BTreeMap::new(), emit, state: Ok(()) });
        let take = || queue.lock().ok()?.next();
        pool.broadcast(|_| {
            while let Some((index, item)) = take() {
                // Jobs that the last item left behind, such as freeing its graph, would otherwise pile up.
                while rayon::yield_local() == Some(Yield::Executed) {}
                let result = work(item);
                if !output.lock().is_ok_and(|mut output| output.accept(index, result)) {
                    break;
                }
            }
        });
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
