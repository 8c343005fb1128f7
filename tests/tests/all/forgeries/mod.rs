//! Forged bundles, one file for each rule. Each has an honest twin.

mod box_return;
mod interior_disc;
mod pictures;
