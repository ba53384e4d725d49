//! Runs a few jobs at a time, tells their progress, and stops one whose request has gone.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use axum::http::StatusCode;
use tokio::sync::Semaphore;

use super::failure::Failure;
use crate::util::error::Error;
use crate::util::locked;
use crate::util::progress::Monitor;

const MOST_RUNNING: usize = 3;
const MOST_WAITING: usize = 13;

#[derive(Default)]
struct JobStatus {
    is_cancelled: AtomicBool,
    progress: Mutex<(String, f32)>,
}

pub(super) struct Jobs {
    threads: Arc<rayon::ThreadPool>,
    running: Arc<Semaphore>,
    admitted: Semaphore,
    by_number: Mutex<BTreeMap<u32, Arc<JobStatus>>>,
}

/// The server drops a request's future when its connection closes, and this with it.
struct CancelOnDrop<'a>(&'a Jobs, u32, Arc<JobStatus>);

impl Drop for CancelOnDrop<'_> {
    fn drop(&mut self) {
        self.2.is_cancelled.store(true, Ordering::Relaxed);
        locked(&self.0.by_number).remove(&self.1);
    }
}

impl Jobs {
    pub fn new(threads: usize) -> Result<Self, Error> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool =
            pool.map_err(|cause| Error::other(format!("cannot start the threads: {cause}")))?;
        Ok(Self {
            threads: Arc::new(pool),
            running: Arc::new(Semaphore::new(MOST_RUNNING)),
            admitted: Semaphore::new(MOST_RUNNING + MOST_WAITING),
            by_number: Mutex::default(),
        })
    }

    /// The running stage, and the share of it that is done.
    pub fn progress(&self, number: u32) -> Option<(String, f32)> {
        locked(&self.by_number).get(&number).map(|job| locked(&job.progress).clone())
    }

    pub async fn run<T: Send + 'static>(
        &self,
        number: u32,
        work: impl FnOnce(&Monitor) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        const BUSY: &str = "the studio has too much to do; try again in a moment";
        const FAILED: &str = "the studio failed at this; please report it with the recipe";
        let busy = || Failure::new(StatusCode::TOO_MANY_REQUESTS, BUSY);
        let _place = self.admitted.try_acquire().map_err(|_| busy())?;
        let progress = Mutex::new(("waiting".into(), 0.0));
        let job = Arc::new(JobStatus { progress, ..JobStatus::default() });
        locked(&self.by_number).insert(number, job.clone());
        let _ticket = CancelOnDrop(self, number, job.clone());
        let (turn, threads) =
            (self.running.clone().acquire_owned().await.map_err(|_| busy())?, self.threads.clone());
        let outcome = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            let monitor = Monitor::new(move |stage, done| {
                *locked(&job.progress) = (stage.into(), done);
                match job.is_cancelled.load(Ordering::Relaxed) {
                    true => ControlFlow::Break(()),
                    false => ControlFlow::Continue(()),
                }
            });
            threads.install(|| work(&monitor))
        });
        outcome.await.map_err(|_| Failure::new(StatusCode::INTERNAL_SERVER_ERROR, FAILED))?
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::channel;

    use super::*;
    use crate::util::progress::Task;

    #[test]
    fn abandoned_work_stops_and_a_crowd_is_turned_away() {
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        let (jobs, (alive, gone)) = (Arc::new(Jobs::new(1).unwrap()), channel::<()>());
        runtime.block_on(async {
            let endless = |number: u32| {
                let (jobs, alive) = (jobs.clone(), alive.clone());
                let work = move |monitor: &Monitor| -> Result<(), Failure> {
                    let _alive = alive;
                    loop {
                        Task::new(monitor, &Default::default())
                            .stage("waiting", |_| std::thread::yield_now())?;
                    }
                };
                tokio::spawn(async move { jobs.run(number, work).await.is_ok() })
            };
            let crowd: Vec<_> = (0..16).map(endless).collect();
            assert!(!endless(16).await.unwrap());
            assert!(jobs.progress(15).is_some());
            for request in crowd {
                request.abort();
                assert!(request.await.is_err());
            }
        });
        drop(alive);
        assert!(gone.recv().is_err() && jobs.progress(15).is_none());
    }
}
