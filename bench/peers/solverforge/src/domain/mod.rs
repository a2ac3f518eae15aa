solverforge::planning_model! {
    root = "src/domain";

    mod cloud;
    mod computer;
    mod process;

    pub use cloud::{Cloud, COMPUTERS};
    pub use computer::{Computer, Resources};
    pub use process::Process;
}
