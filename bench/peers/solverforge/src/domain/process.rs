use super::Resources;
use solverforge::prelude::*;

#[planning_entity]
pub struct Process {
    /// The process's position in the file.
    #[planning_id]
    pub id: usize,
    pub required: Resources,
    #[planning_variable(value_range_provider = "computers")]
    pub computer: Option<usize>,
}
