//! Bytes in, struct out, beside the peers. Each contender's result is checked before it is timed.
//!
//! An argument picks the groups whose title contains it. `--repeat N JOB` instead runs one job N
//! times and nothing else, for a profiler.

mod forms;
mod json;
mod requests;

use std::fmt::Debug;
use std::hint::black_box;

use binder_benches::timing::race;
use binder_benches::verdict;

/// Jobs that are timed together. The first is the one that the others are compared with.
struct Group {
    title: String,
    jobs: Vec<Job>,
    /// Work that every job has to do first, and whose time is taken off.
    preparation: Option<Box<dyn Fn()>>,
}

impl Group {
    fn less(self, preparation: impl Fn() + 'static) -> Self {
        Self { preparation: Some(Box::new(preparation)), ..self }
    }
}

struct Job {
    name: &'static str,
    run: Box<dyn Fn()>,
    /// What this job's time should be, as a multiple of the first job's.
    target: Option<Target>,
}

#[derive(Clone, Copy)]
enum Target {
    AtLeast(f64),
    AtMost(f64),
}

impl Job {
    fn new<T: PartialEq + Debug>(
        name: &'static str,
        expected: &T,
        run: impl Fn() -> T + 'static,
    ) -> Self {
        assert_eq!(&run(), expected, "{name} gave a wrong result");
        Self { name, run: Box::new(move || drop(black_box(run()))), target: None }
    }

    fn should_take(self, target: Target) -> Self {
        Self { target: Some(target), ..self }
    }
}

fn group(title: impl Into<String>, jobs: impl IntoIterator<Item = Job>) -> Group {
    Group { title: title.into(), jobs: jobs.into_iter().collect(), preparation: None }
}

fn report(group: &Group) {
    let runs = group.jobs.iter().map(|job| &*job.run).chain(group.preparation.as_deref());
    let mut times = race(&runs.collect::<Vec<_>>());
    let preparation = times.get(group.jobs.len()).copied().unwrap_or(0.0);
    times.iter_mut().for_each(|time| *time -= preparation);
    println!("{}", group.title);
    for (job, time) in group.jobs.iter().zip(&times) {
        let ratio = time / times[0];
        let target = match job.target {
            Some(Target::AtLeast(least)) => {
                format!("  at least {least}: {}", verdict(ratio >= least))
            }
            Some(Target::AtMost(most)) => format!("  at most {most}: {}", verdict(ratio <= most)),
            None => String::new(),
        };
        println!("  {:<28}{time:>12.0} ns{ratio:>8.2}{target}", job.name);
    }
}

/// Kept out of line, so that callgrind can collect this function alone.
#[inline(never)]
fn repeat(job: &Job, times: u32) {
    (0..times).for_each(|_| (job.run)());
}

fn main() {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let groups: Vec<Group> =
        [requests::groups(), forms::groups(), json::groups()].into_iter().flatten().collect();
    if let [option, times, wanted] = &arguments[..]
        && option == "--repeat"
    {
        let mut jobs =
            groups.iter().flat_map(|group| group.jobs.iter().map(move |job| (group, job)));
        let (_, job) = jobs
            .find(|(group, job)| format!("{}/{}", group.title, job.name) == *wanted)
            .expect("name a job as `group/job`, such as `flat/binder`");
        return repeat(job, times.parse().expect("a number of calls"));
    }
    let is_wanted =
        |group: &&Group| arguments.iter().all(|part| group.title.contains(part.as_str()));
    groups.iter().filter(is_wanted).for_each(report);
}
