//! Shared ownership of a node, which costs nothing for the nodes that are never freed.
//!
//! Letters and small numbers are part of almost every expression. If references to them were counted,
//! each count would take their cache line away from the other threads.

use std::mem::ManuallyDrop;
use std::ops::Deref;

use triomphe::Arc;

use super::Stored;

/// Owns one count of its node, unless that is permanent.
pub(super) struct Handle(ManuallyDrop<Arc<Stored>>);

impl Handle {
    #[inline]
    pub fn counted(shared: Stored) -> Handle {
        Handle(ManuallyDrop::new(Arc::new(shared)))
    }

    pub fn permanent(shared: Stored) -> Handle {
        Handle::counted(Stored { is_permanent: true, ..shared })
    }
}

impl Clone for Handle {
    #[inline]
    fn clone(&self) -> Handle {
        // SAFETY: no handle gives up the count of a permanent node, so the copy stays valid.
        if self.is_permanent { unsafe { std::ptr::read(self) } } else { Handle(self.0.clone()) }
    }
}

impl Drop for Handle {
    #[inline]
    fn drop(&mut self) {
        if !self.is_permanent {
            // SAFETY: this handle owns a count, and is not used again.
            unsafe { ManuallyDrop::drop(&mut self.0) }
        }
    }
}

impl Deref for Handle {
    type Target = Stored;

    #[inline]
    fn deref(&self) -> &Stored {
        &self.0
    }
}
