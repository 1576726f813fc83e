//! An order-preserving parallel map on scoped threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{iter, panic, thread};

use crate::sort;

pub fn available_threads() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Returns `work(0), work(1), ..., work(jobs - 1)`, computed on up to `threads` threads.
///
/// The calling thread is one of them, so the work gets done even if no other can be started.
pub fn map<T: Send>(jobs: usize, threads: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let threads = threads.min(jobs);
    if threads <= 1 {
        return (0..jobs).map(work).collect();
    }
    let next = AtomicUsize::new(0);
    let drain = || -> Vec<(usize, T)> {
        iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&job| job < jobs)
            .map(|job| (job, work(job)))
            .collect()
    };
    let mut done = thread::scope(|scope| {
        let workers: Vec<_> =
            (1..threads).map_while(|_| thread::Builder::new().spawn_scoped(scope, drain).ok()).collect();
        let mut done = drain();
        for worker in workers {
            done.extend(worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        done
    });
    sort::by_key(&mut done, |&(job, _)| job);
    done.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_come_in_job_order() {
        for (jobs, threads) in [(0, 4), (1, 4), (500, 0), (500, 1), (500, 7)] {
            let squares: Vec<_> = (0..jobs).map(|job| job * job).collect();
            assert_eq!(super::map(jobs, threads, |job| job * job), squares);
        }
    }
}
