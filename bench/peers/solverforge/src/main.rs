//! Runs one cloud job with SolverForge. The README describes jobs and answers.
mod domain;

use domain::{Cloud, Computer, Process, Resources, COMPUTERS};
use serde_json::{json, Value};
use solverforge::{SolverEvent, SolverManager, SolverTelemetry};
use std::cmp::Reverse;

static MANAGER: SolverManager<Cloud> = SolverManager::new();

fn read_json(path: &str) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path).expect("a readable file")).expect("JSON")
}

fn rows<'a>(document: &'a Value, table: &str) -> &'a [Value] {
    document[table].as_array().expect("an array")
}

fn resources(row: &Value, fields: [&str; 3]) -> Resources {
    Resources(fields.map(|field| row[field].as_i64().expect("a whole number")))
}

fn read_cloud(document: &Value, settings: String) -> Cloud {
    let computers = rows(document, "computerList").iter().map(|row| Computer {
        id: row["id"].as_u64().expect("a whole number") as usize,
        capacity: resources(row, ["cpuPower", "memory", "networkBandwidth"]),
        cost: row["cost"].as_i64().expect("a whole number"),
    });
    let processes = rows(document, "processList").iter().enumerate().map(|(id, row)| Process {
        id,
        required: resources(row, ["requiredCpuPower", "requiredMemory", "requiredNetworkBandwidth"]),
        computer: None,
    });
    let mut processes: Vec<Process> = processes.collect();
    // Construction takes them in order, and does best with the largest first.
    processes.sort_by_key(|process| Reverse(process.required.0.iter().product::<i64>()));
    let computers = COMPUTERS.get_or_init(|| computers.collect()).clone();
    let candidates = Vec::from_iter(0..computers.len()).leak();
    Cloud { computers, processes, score: None, candidates, settings: settings.leak() }
}

fn settings(job: &Value, limit: f64) -> String {
    let construction = format!(
        r#"
        random_seed = {}
        move_thread_count = "none"
        termination.seconds_spent_limit = {}
        [[phases]]
        type = "construction_heuristic"
        construction_heuristic_type = "cheapest_insertion"
        "#,
        job["seed"],
        limit.ceil()
    );
    let search = match job["mode"].as_str() {
        Some("start") => String::new(),
        Some("moves") => format!(
            r#"
            [[phases]]
            type = "local_search"
            acceptor = {{ type = "late_acceptance", late_acceptance_size = {} }}
            forager = {{ type = "accepted_count", limit = 1 }}
            [phases.move_selector]
            type = "union_move_selector"
            selectors = [{{ type = "change_move_selector" }}, {{ type = "swap_move_selector" }}]
            "#,
            job["history"]
        ),
        _ => "[[phases]]\ntype = \"local_search\"".to_string(),
    };
    construction + &search
}

fn main() {
    let job = read_json(&std::env::args().nth(1).expect("the path of a job"));
    let mut document = read_json(job["problem"].as_str().expect("a path"));
    let marks = rows(&job, "marks");
    let seconds: Vec<f64> = marks.iter().filter_map(Value::as_f64).collect();
    let cloud = read_cloud(&document, settings(&job, seconds[seconds.len() - 1]));

    // Each best solution is filed under the first mark that it came in time for.
    let mut best_by: Vec<Option<Cloud>> = vec![None; marks.len()];
    let mut constructed: Option<SolverTelemetry> = None;
    let (_, mut events) = MANAGER.solve(cloud).expect("a free slot");
    let ended = loop {
        match events.blocking_recv().expect("a last event") {
            SolverEvent::BestSolution { metadata, solution } => {
                let elapsed = metadata.telemetry.elapsed.as_secs_f64();
                if let Some(mark) = seconds.iter().position(|&mark| elapsed <= mark) {
                    best_by[mark] = Some(solution);
                }
                constructed.get_or_insert(metadata.telemetry);
            }
            SolverEvent::Completed { metadata, .. } => break metadata.telemetry,
            SolverEvent::Failed { error, .. } => panic!("{error}"),
            _ => {}
        }
    };

    let mut claims = Vec::new();
    let mut best = None;
    for (mark, found) in marks.iter().zip(best_by) {
        best = found.or(best);
        let Some(cloud) = &best else { continue };
        for process in &cloud.processes {
            document["processList"][process.id]["computer"] = json!(process.computer.map(|at| cloud.computers[at].id));
        }
        let path = format!("{}/{mark}.sol", job["folder"].as_str().expect("a path"));
        std::fs::write(path, document.to_string()).expect("a writable folder");
        let score = cloud.score.expect("a score");
        claims.push(json!({ "mark": mark, "hard": -score.hard(), "cost": -score.soft() }));
    }
    let constructed = constructed.expect("a first solution");
    let moves = ended.moves_evaluated - constructed.moves_evaluated - (ended.moves_not_doable - constructed.moves_not_doable);
    let searched = (ended.elapsed - constructed.elapsed).as_secs_f64();
    println!("{}", json!({ "claims": claims, "moves": moves, "seconds": searched }));
}
