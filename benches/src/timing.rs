//! A clock for comparing contenders on a machine that may be busy.

use std::time::{Duration, Instant};

const ROUNDS: usize = 200;
const BATCH_TIME: Duration = Duration::from_millis(1);

/// The nanoseconds that one call of each job takes.
///
/// The jobs take turns in short batches, so that all of them meet the same conditions. Each is
/// given its fastest batch, since interference only ever adds time.
pub fn race(jobs: &[&dyn Fn()]) -> Vec<f64> {
    let time = |job: &dyn Fn(), calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| job());
        start.elapsed()
    };
    let batch_size = |job: &&dyn Fn()| {
        let mut sizes = (0..24).map(|power| 1 << power);
        sizes.find(|&calls| time(job, calls).min(time(job, calls)) >= BATCH_TIME).unwrap_or(1)
    };
    let sizes: Vec<u32> = jobs.iter().map(batch_size).collect();

    let mut best = vec![f64::INFINITY; jobs.len()];
    for _ in 0..ROUNDS {
        for ((job, &calls), best) in jobs.iter().zip(&sizes).zip(&mut best) {
            *best = best.min(time(job, calls).as_secs_f64() * 1e9 / f64::from(calls));
        }
    }
    best
}
