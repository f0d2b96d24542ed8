//! Runs each workload at two sizes, ten times apart. Growth is linear if both have about the same
//! throughput, and about the same peak of memory for each element.

use std::sync::Arc;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use lua_stdlib::{ChunkMode, Options, compile};
use lua_vm::{Level, Prototype, Result, State};

const WORKLOADS: &str = include_str!("growth.lua");
const SIZES: [u32; 2] = [100_000, 1_000_000];

fn run(workload: &Arc<Prototype>, size: u32) -> Result<()> {
    State::new(Level::Lua54)?.enter(|cx| {
        Options::new().open(cx)?;
        cx.push(cx.load(workload, cx.globals().into())?)?;
        cx.push(i64::from(size))?;
        cx.call(1, Some(0))
    })
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    for workload in WORKLOADS.split("\n-- ").skip(1) {
        let (name, body) = workload.split_once('\n').unwrap();
        let source = format!("local n = ... {body}");
        let workload = compile(source.as_bytes(), b"=growth", ChunkMode::Text, Level::Lua54);
        let workload = workload.unwrap();
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        for size in SIZES {
            let mut peak = None;
            group.throughput(Throughput::Elements(size.into()));
            group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
                let measure = || allocation_counter::measure(|| run(&workload, size).unwrap());
                bencher.iter(|| peak = Some(measure().bytes_max));
            });
            if let Some(bytes) = peak {
                println!("{:24}peak:   {} bytes for each element\n", "", bytes / u64::from(size));
            }
        }
    }
    criterion.final_summary();
}
