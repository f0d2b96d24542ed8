//! The results as Markdown, padded so that it also reads well in a terminal.

use super::{Contender, Figure, REFERENCE, Row, geometric_mean, position_of};

/// A table of time and a table of peak memory: the baseline's own figure, then ratios to it.
pub(super) fn programs(contenders: &[Contender], rows: &[Row]) -> String {
    let baseline = position_of(REFERENCE, contenders).unwrap_or(0);
    let [time, memory] =
        [Figure::Time, Figure::Memory].map(|figure| ratios(figure, contenders, baseline, rows));
    format!("{time}\n{memory}\nNo peak reads lower than this tool's own size, a few MB.\n")
}

fn ratios(figure: Figure, contenders: &[Contender], baseline: usize, rows: &[Row]) -> String {
    let (title, unit, decimals) = match figure {
        Figure::Time => ("CPU time", "s", 3),
        Figure::Memory => ("Peak memory", "MB", 1),
    };
    let others = || (0..contenders.len()).filter(|&index| index != baseline);
    let cell = |ratio: Option<f64>| ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.2}"));
    let baseline_name = &contenders[baseline].name;

    let mut header = vec!["program".to_owned(), format!("{baseline_name} ({unit})")];
    header.extend(others().map(|index| contenders[index].name.clone()));
    let mut lines = vec![header];
    for row in rows {
        let own = row.samples[baseline].map_or(f64::NAN, |sample| figure.of(sample));
        let mut line = vec![row.program.name.clone(), format!("{own:.decimals$}")];
        line.extend(others().map(|index| cell(row.ratio(figure, index, baseline))));
        lines.push(line);
    }

    let main: Vec<_> = rows.iter().filter(|row| row.program.is_main()).collect();
    let mut subset = main.clone();
    let subset_name = if figure == Figure::Time {
        subset.retain(|row| row.samples.iter().all(Option::is_some));
        "that all run"
    } else {
        subset.retain(|row| row.program.allocation_heavy);
        "allocation-heavy"
    };
    if subset.len() == main.len() {
        subset.clear();
    }
    for (name, rows) in [("main programs", main), (subset_name, subset)] {
        if !rows.is_empty() {
            let mut line =
                vec![format!("**geometric mean, {} {name}**", rows.len()), String::new()];
            line.extend(others().map(|index| {
                cell(geometric_mean(
                    rows.iter().filter_map(|row| row.ratio(figure, index, baseline)),
                ))
            }));
            lines.push(line);
        }
    }
    format!("{title} as a share of {baseline_name}'s:\n\n{}", markdown(&lines))
}

/// A table whose first line is its header.
pub(super) fn markdown(lines: &[Vec<String>]) -> String {
    let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
    let widths: Vec<_> = (0..lines[0].len()).map(width).collect();
    let rule: Vec<_> = widths.iter().map(|&width| "-".repeat(width)).collect();
    let mut text = String::new();
    for line in [&lines[0], &rule].into_iter().chain(&lines[1..]) {
        text.extend(line.iter().zip(&widths).map(|(cell, width)| format!("| {cell:width$} ")));
        text += "|\n";
    }
    text
}
