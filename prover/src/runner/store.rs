//! Where the runner keeps what is finished.

use std::time::Duration;

use crate::error::Result;

/// Where finished jobs outlast the process.
pub trait Store: Sync {
    /// What a job gives, and what is handed on once that is stored.
    type Done;
    type Kept: Send;

    /// None if the job is not finished, or if what was kept of it is damaged.
    fn recall(&self, job: u64) -> Option<Self::Kept>;
    fn keep(&self, job: u64, done: Self::Done, took: Duration) -> Result<Self::Kept>;
}
