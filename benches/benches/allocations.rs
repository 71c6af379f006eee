//! The allocations of a clean `construct`, beyond those that the finished value owns.

use binder_benches::models::{Order, SignUp};
use binder_benches::verdict;
use binder_benches::workloads::{FLAT, NESTED};
use binder_core::{Bindable, Binder, Values};

fn report<T: Bindable>(name: &str, body: &[u8], most: u64) {
    let binder = Binder::<T>::new();
    let mut value = None;
    let counted = allocation_counter::measure(|| {
        value = Some(binder.construct(Values::from_urlencoded(body)).into_result().unwrap());
    });
    // Only the value is still alive, so what has not been freed is what it owns.
    let owned = counted.count_current.unsigned_abs();
    let extra = counted.count_total - owned;
    println!(
        "  {name:<8}{owned:>4} owned {extra:>4} more  at most {most}: {}",
        verdict(extra <= most)
    );
}

fn main() {
    println!("allocations");
    report::<SignUp>("flat", FLAT, 5);
    report::<Order>("nested", NESTED, 12);
}
