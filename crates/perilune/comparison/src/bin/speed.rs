//! Times the same calls on Perilune and on mlua, in turns, and prints the best time of each.
//! The rounds are short and many, so that some of them meet no noise.

use std::time::Instant;

mod ours {
    use perilune as mlua;
    include!("../workloads.rs");
}

mod theirs {
    include!("../workloads.rs");
}

const ROUNDS: usize = 200;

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
        let ours = rounds.iter().map(|(ours, _)| ours.0).fold(f64::MAX, f64::min);
        let theirs = rounds.iter().map(|(_, theirs)| theirs.0).fold(f64::MAX, f64::min);
        println!("| {name} | {ours:.1} | {theirs:.1} | {:.2} |", ours / theirs);
    }
}
