//! What the benchmarks share: the models, the bodies, and a clock.

pub mod models;
pub mod timing;
pub mod workloads;

/// How a figure stands to its target, for a table's last column.
pub fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}
