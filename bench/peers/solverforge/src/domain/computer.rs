use solverforge::prelude::*;
use std::ops::{AddAssign, SubAssign};

/// CPU, memory and network. One `sum` collects all three.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Resources(pub [i64; 3]);

impl AddAssign for Resources {
    fn add_assign(&mut self, other: Self) {
        self.0 = std::array::from_fn(|resource| self.0[resource] + other.0[resource]);
    }
}

impl SubAssign for Resources {
    fn sub_assign(&mut self, other: Self) {
        self.0 = std::array::from_fn(|resource| self.0[resource] - other.0[resource]);
    }
}

#[problem_fact]
pub struct Computer {
    #[planning_id]
    pub id: usize,
    pub capacity: Resources,
    pub cost: i64,
}
