//! Keeps the last few results of costly work.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use super::error::Result;
use super::locked;

/// The default one keeps nothing.
pub(crate) struct Cache<T> {
    capacity: usize,
    /// The most recently used comes first.
    entries: Mutex<VecDeque<(String, Arc<T>)>>,
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self::keeping(0)
    }
}

impl<T> Cache<T> {
    pub fn keeping(capacity: usize) -> Self {
        Self { capacity, entries: Mutex::default() }
    }

    /// `key` is all that the result depends on.
    pub fn get_or_make(
        &self,
        key: &impl serde::Serialize,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        if self.capacity == 0 {
            return make().map(Arc::new);
        }
        let key = serde_json::to_string(key).expect("a key is plain data");
        let known = locked(&self.entries).iter().find(|it| it.0 == key).map(|it| it.1.clone());
        let result = known.map_or_else(|| make().map(Arc::new), Ok)?;
        let mut entries = locked(&self.entries);
        entries.retain(|entry| entry.0 != key);
        entries.push_front((key, result.clone()));
        entries.truncate(self.capacity);
        Ok(result)
    }
}
