//! The large inputs that the compilers are timed on.
//!
//! They are generated, and streamed to disk: a child's peak memory starts from its parent's.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use crate::{Result, workspace};

const DATA_BYTES: usize = 20 << 20;
const CODE_BYTES: usize = 10 << 20;

/// One table of records, as a program would save its data.
pub(super) fn write_data(path: &Path) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "return {{")?;
    let (mut written, mut id, mut random) = (0, 0, 1_u64);
    while written < DATA_BYTES {
        id += 1;
        random = random * 16807 % 2_147_483_647;
        let record = format!(
            "  {{ id = {id}, name = \"item {random:x}\", price = {}.{:02}, active = {}, \
             tags = {{ \"tag{}\", \"tag{}\" }}, position = {{ x = {}, y = -{}.5 }}, \
             [\"last note\"] = \"line one\\nline {}\" }},\n",
            random % 1000,
            random % 97,
            random % 2 == 0,
            random % 50,
            random % 31,
            random % 4096,
            random % 777,
            random % 9,
        );
        file.write_all(record.as_bytes())?;
        written += record.len();
    }
    writeln!(file, "}}")?;
    Ok(file.flush()?)
}

/// The benchmark programs and whichever of Debian's libraries are installed, each as the body of a
/// function, over and over.
pub(super) fn write_code(path: &Path) -> Result<()> {
    let mut sources = workspace::files_under(&workspace::root().join("benches"), "lua")?;
    for library in workspace::debian_libraries().iter().filter(|library| library.exists()) {
        sources.extend(workspace::files_under(library, "lua")?);
    }
    let mut file = BufWriter::new(File::create(path)?);
    let mut written = 0;
    for source in sources.iter().cycle() {
        if written >= CODE_BYTES {
            break;
        }
        let text = fs::read(source)?;
        // A `#!` line is only allowed at the start of a file.
        let comment = if text.starts_with(b"#") { "--" } else { "" };
        write!(file, "register(function(...)\n{comment}")?;
        file.write_all(&text)?;
        writeln!(file, "\nend)")?;
        written += text.len();
    }
    Ok(file.flush()?)
}
