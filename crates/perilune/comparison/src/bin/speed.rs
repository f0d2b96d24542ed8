//! Times the same calls on Perilune and on mlua, in turns, and prints the median of each.

use std::time::Instant;

mod ours {
    use perilune as mlua;
    include!("../workloads.rs");
}

mod theirs {
    include!("../workloads.rs");
}

const ROUNDS: usize = 15;

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    println!("| operation | Perilune, ns | mlua, ns | ratio |\n|---|---|---|---|");
    for ((name, count, ours), (_, _, theirs)) in
        ours::workloads().into_iter().zip(theirs::workloads())
    {
        if !name.contains(&filter) {
            continue;
        }
        let time = |run: &dyn Fn(i64) -> i64| {
            let start = Instant::now();
            let checksum = run(count);
            (start.elapsed().as_secs_f64() * 1e9 / count as f64, checksum)
        };
        let rounds: Vec<_> = (0..ROUNDS).map(|_| (time(&ours), time(&theirs))).collect();
        assert!(
            rounds.iter().all(|(ours, theirs)| ours.1 == theirs.1),
            "{name}: the results differ"
        );
        let column = |pick: fn(f64, f64) -> f64| {
            median(rounds.iter().map(|(a, b)| pick(a.0, b.0)).collect())
        };
        println!(
            "| {name} | {:.1} | {:.1} | {:.2} |",
            column(|a, _| a),
            column(|_, b| b),
            column(|a, b| a / b)
        );
    }
}
