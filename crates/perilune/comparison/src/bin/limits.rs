//! Times the programs in `benches/programs` with every limit on and with none, in turns.

use std::path::Path;
use std::time::{Duration, Instant};

use perilune::{CapturedOutput, Limits, Lua};

/// Gives the time and the output.
fn run(program: &Path, is_limited: bool) -> (f64, Vec<u8>) {
    let output = CapturedOutput::new(1 << 20);
    let lua = Lua::builder().output(output.clone()).build().unwrap();
    if is_limited {
        lua.set_limits(Limits::new().memory(8 << 30).work(1 << 60).time(Duration::from_secs(3600)));
        lua.interrupt_handle();
    }
    let start = Instant::now();
    lua.load(program).exec().unwrap();
    (start.elapsed().as_secs_f64(), output.take())
}

fn main() {
    let rounds: usize =
        std::env::args().nth(1).map_or(5, |rounds| rounds.parse().expect("a number of rounds"));
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../benches/programs");
    let mut programs: Vec<_> =
        directory.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    programs.sort();
    let mut logarithms = 0.0;
    for program in &programs {
        // The best time of each, since noise only ever adds.
        let mut best = [f64::MAX; 2];
        for round in 0..rounds {
            let outputs = [round % 2, 1 - round % 2].map(|side| {
                let (time, output) = run(program, side == 1);
                best[side] = best[side].min(time);
                output
            });
            assert_eq!(outputs[0], outputs[1]);
        }
        println!("{:.3} {}", best[1] / best[0], program.file_name().unwrap().display());
        logarithms += (best[1] / best[0]).ln();
    }
    println!("{:.3} geometric mean", (logarithms / programs.len() as f64).exp());
}
