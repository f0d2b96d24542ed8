//! The programs under `benches/` and their markers, which `benches/README.md` describes.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Result, workspace};

/// A folder of `benches/`. Each answers to a different goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Group {
    Programs,
    Libraries,
    Inheritance,
    Metamethods,
    CacheHostile,
}

const FOLDERS: [(&str, Group); 5] = [
    ("programs", Group::Programs),
    ("libraries", Group::Libraries),
    ("inheritance", Group::Inheritance),
    ("metamethods", Group::Metamethods),
    ("cache_hostile", Group::CacheHostile),
];

#[derive(Clone, Debug)]
pub(super) struct Program {
    /// The folder and the file's stem, such as `programs/sieve`.
    pub name: String,
    pub path: PathBuf,
    pub group: Group,
    pub allocation_heavy: bool,
    pub needs_integers: bool,
    required_modules: Vec<String>,
}

impl Program {
    pub fn load_all() -> Result<Vec<Self>> {
        let benches = workspace::root().join("benches");
        let mut programs = Vec::new();
        for (folder, group) in FOLDERS {
            let folder = benches.join(folder);
            for path in workspace::files_under(&folder, "lua")? {
                // Deeper files are modules that the programs load.
                if path.parent() == Some(&folder) {
                    let name = workspace::relative_name(&path.with_extension(""), &benches);
                    programs.push(Self::load(name, path, group)?);
                }
            }
        }
        Ok(programs)
    }

    /// Whether it counts towards the main geometric mean.
    pub fn is_main(&self) -> bool {
        matches!(self.group, Group::Programs | Group::Libraries)
    }

    /// A module that it requires and that is not installed.
    pub fn missing_module(&self) -> Option<&str> {
        self.required_modules.iter().map(String::as_str).find(|module| {
            let path = Path::new(workspace::DEBIAN_MODULES).join(module.replace('.', "/"));
            !path.with_extension("lua").exists() && !path.join("init.lua").exists()
        })
    }

    fn load(name: String, path: PathBuf, group: Group) -> Result<Self> {
        let source = fs::read_to_string(&path)?;
        let mut program = Self {
            name,
            path,
            group,
            allocation_heavy: false,
            needs_integers: false,
            required_modules: Vec::new(),
        };
        for marker in source.lines().filter_map(|line| line.strip_prefix("-- bench:")) {
            match &marker.split_whitespace().collect::<Vec<_>>()[..] {
                ["allocation-heavy"] => program.allocation_heavy = true,
                ["needs-integers"] => program.needs_integers = true,
                ["requires", modules @ ..] => {
                    program.required_modules.extend(modules.iter().map(|&name| name.to_owned()));
                }
                _ => return Err(format!("{}: unknown marker '{marker}'", program.name).into()),
            }
        }
        Ok(program)
    }
}
