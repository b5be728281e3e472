//! What the benchmark and the differential tests share: problems as plain data, and the ways to
//! have them solved by `alg` and by each peer.

pub mod breadth;
pub mod generate;
pub mod jobs;
pub mod ours;
pub mod peers;
pub mod report;
pub mod systems;
pub mod task;
pub mod workloads;
