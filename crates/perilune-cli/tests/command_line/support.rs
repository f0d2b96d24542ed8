//! A scratch folder in which shell commands find the program as `lua`.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub struct Folder(TempDir);

#[derive(Debug, PartialEq)]
pub struct Run {
    pub output: String,
    pub errors: String,
    pub code: i32,
}

impl Folder {
    /// Its commands can run `lua` and `lua5.3`.
    pub fn new() -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        fs::create_dir(folder.path("bin")).unwrap();
        for name in ["bin/lua", "bin/lua5.3"] {
            symlink(env!("CARGO_BIN_EXE_perilune"), folder.path(name)).unwrap();
        }
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Folder {
        fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    /// All the environment that a command gets.
    pub fn environment(&self) -> [(&'static str, String); 3] {
        let home = self.0.path().display();
        let path = format!("{home}/bin:{}", std::env::var("PATH").unwrap());
        [("HOME", home.to_string()), ("PATH", path), ("TERM", "xterm".to_owned())]
    }

    pub fn run(&self, command: impl AsRef<OsStr>) -> Run {
        let mut shell = Command::new("sh");
        shell
            .arg("-c")
            .arg(command)
            .current_dir(self.path(""))
            .env_clear()
            .envs(self.environment());
        let result = shell.stdin(Stdio::null()).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Run {
            output: text(&result.stdout),
            errors: text(&result.stderr),
            code: result.status.code().unwrap_or(-1),
        }
    }

    /// The output of a command that must succeed quietly.
    #[track_caller]
    pub fn output(&self, command: impl AsRef<OsStr>) -> String {
        let run = self.run(command);
        assert!(run.code == 0 && run.errors.is_empty(), "{run:#?}");
        run.output
    }

    /// The errors of a command that must fail.
    #[track_caller]
    pub fn errors(&self, command: &str) -> String {
        let run = self.run(command);
        assert_eq!(run.code, 1, "{run:#?}");
        run.errors
    }
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
