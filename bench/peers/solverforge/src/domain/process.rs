use super::{Cloud, Resources};
use solverforge::prelude::*;

#[planning_entity]
pub struct Process {
    /// The process's position in the file.
    #[planning_id]
    pub id: usize,
    pub required: Resources,
    // Given a value range instead, the swap selector would copy it for every process at every step.
    #[planning_variable(candidate_values = "every_computer")]
    pub computer: Option<usize>,
}

pub(super) fn every_computer(cloud: &Cloud, _process: usize, _variable: usize) -> &[usize] {
    cloud.candidates
}
