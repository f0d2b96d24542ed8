//! Compiles each shape of source at two sizes, ten times apart. Compilation is linear if both have
//! about the same throughput.

use criterion::{BenchmarkId, Criterion, Throughput};
use lua_compiler::{Level, compile};

/// A name, then what comes before, in and after the repetition. `#` stands for a serial number.
const SHAPES: &[(&str, &str, &str, &str)] = &[
    ("or", "local a; return ", "a or ", "a"),
    ("and-or", "local a; return ", "a and a < 1 or ", "a"),
    ("sum", "return ", "a + ", "a"),
    ("elseif", "local a; if a then ", "elseif a then ", "end"),
    ("numbers", "return {", "#.5, ", "}"),
    ("records", "return {", "{ name = 'user#', id = # }, ", "}"),
    ("labels", "", "goto l# ::l#:: f() ", ""),
    ("breaks", "local a; repeat ", "if a then break end ", "until a"),
    ("functions", "local a; ", "function f#(b) return a + b end ", ""),
    ("long string", "return [==[", "some ]=] text\r\n", "]==]"),
    ("comments", "", "-- some text\n--[[ more ]]", ""),
];

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for &(name, before, item, after) in SHAPES {
        let mut group = criterion.benchmark_group(name);
        for count in [2_000, 20_000] {
            let items: String = (0..count).map(|it| item.replace('#', &it.to_string())).collect();
            let source = [before, &items, after].concat();
            group.throughput(Throughput::Elements(count));
            for &level in Level::ALL {
                group.bench_function(BenchmarkId::new(level.name(), count), |bencher| {
                    bencher.iter(|| compile(source.as_bytes(), b"=growth", level).unwrap());
                });
            }
        }
    }
    criterion.final_summary();
}
