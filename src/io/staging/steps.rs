//! Every change that a save makes to the disk passes here, so that a test can make any of them fail.

use std::io;

pub(super) struct FileSteps {
    #[cfg(test)]
    fault: Option<std::sync::Arc<faults::Fault>>,
}

impl FileSteps {
    pub fn new() -> Self {
        Self {
            #[cfg(test)]
            fault: faults::PLANNED.take(),
        }
    }

    pub fn take<T>(&self, step: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        #[cfg(test)]
        self.fault.as_ref().map_or(Ok(()), |fault| fault.strike())?;
        step()
    }

    /// For a step that some file systems do not have.
    pub fn link(&self, step: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        #[cfg(test)]
        if self.fault.as_ref().is_some_and(|fault| !fault.has_links) {
            return Err(io::ErrorKind::Unsupported.into());
        }
        self.take(step)
    }
}

#[cfg(test)]
pub(in crate::io) mod faults {
    use std::cell::Cell;
    use std::ops::Range;
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};

    thread_local! {
        pub(super) static PLANNED: Cell<Option<Arc<Fault>>> = const { Cell::new(None) };
    }

    pub struct Fault {
        /// The steps that fail. A run that is killed takes no later step either.
        failing: Range<usize>,
        pub(super) has_links: bool,
        taken: AtomicUsize,
    }

    impl Fault {
        /// For the next save that this thread begins.
        pub fn plan(failing: Range<usize>, has_links: bool) -> Arc<Self> {
            let fault = Arc::new(Self { failing, has_links, taken: 0.into() });
            PLANNED.set(Some(fault.clone()));
            fault
        }

        pub fn has_struck(&self) -> bool {
            self.taken.load(Ordering::Relaxed) > self.failing.start
        }

        pub(super) fn strike(&self) -> std::io::Result<()> {
            match self.failing.contains(&self.taken.fetch_add(1, Ordering::Relaxed)) {
                true => Err(std::io::Error::other("the disk failed")),
                false => Ok(()),
            }
        }
    }
}
