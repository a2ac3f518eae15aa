use super::{Computer, Process, Resources};
use solverforge::prelude::*;
use solverforge::SolverConfig;
use std::sync::OnceLock;

/// A group's weight sees only its key and its sum. Looking the computer up here saves a join on every move.
pub static COMPUTERS: OnceLock<Vec<Computer>> = OnceLock::new();

#[planning_solution(constraints = "constraints", config = "config")]
pub struct Cloud {
    #[problem_fact_collection]
    pub computers: Vec<Computer>,
    #[planning_entity_collection]
    pub processes: Vec<Process>,
    #[planning_score]
    pub score: Option<HardSoftScore>,
    pub candidates: &'static [usize],
    pub settings: &'static str,
}

fn config(cloud: &Cloud, _defaults: SolverConfig) -> SolverConfig {
    SolverConfig::from_toml_str(cloud.settings).expect("the settings are valid")
}

#[solverforge_constraints]
fn constraints() -> impl ConstraintSet<Cloud, HardSoftScore> {
    let computers = COMPUTERS.get().expect("the computers are read");
    (ConstraintFactory::<Cloud, HardSoftScore>::new()
        .for_each(Cloud::processes())
        .filter(|process: &Process| process.computer.is_some())
        .group_by(
            |process: &Process| process.computer.unwrap_or_default(),
            sum(|process: &Process| process.required),
        )
        .penalize(hard_weight(move |computer: &usize, used: &Resources| {
            let Computer { capacity, cost, .. } = &computers[*computer];
            let overload = (0..3).map(|resource| (used.0[resource] - capacity.0[resource]).max(0));
            HardSoftScore::of(overload.sum(), *cost)
        }))
        .named("Capacity and cost"),)
}
