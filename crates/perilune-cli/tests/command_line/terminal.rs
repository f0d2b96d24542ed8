//! Drives a command through a real pseudo-terminal.

use std::io::{Read, Write};
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use pty_process::Size;
use pty_process::blocking::{Command, Pty, open};

use crate::support::Folder;

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
/// What the line editor sends once it has taken over the terminal.
const EDITOR_READY: &str = "\x1b[?2004h";

pub struct Terminal {
    pty: Arc<Pty>,
    child: Child,
    chunks: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Terminal {
    /// `command` replaces a shell, so it may start with `env`.
    pub fn start(folder: &Folder, command: &str) -> Terminal {
        let (pty, other_end) = open().unwrap();
        pty.resize(Size::new(50, 120)).unwrap();
        let shell = Command::new("sh")
            .args(["-c", &format!("exec {command}")])
            .current_dir(folder.path(""));
        let child = shell.env_clear().envs(folder.environment()).spawn(other_end).unwrap();
        let pty = Arc::new(pty);
        let (sender, chunks) = channel();
        let reader = Arc::clone(&pty);
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = (&*reader).read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Terminal { pty, child, chunks, unread: Vec::new() }
    }

    pub fn press(&mut self, keys: &str) {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
    }

    /// Waits for `text`, and returns all that came before it.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> String {
        loop {
            if let Some(start) =
                self.unread.windows(text.len()).position(|window| window == text.as_bytes())
            {
                let taken: Vec<u8> = self.unread.drain(..start + text.len()).collect();
                return String::from_utf8_lossy(&taken[..start]).replace('\r', "");
            }
            match self.chunks.recv_timeout(PATIENCE) {
                Ok(chunk) => self.unread.extend(chunk),
                Err(_) => {
                    panic!("{text:?} did not follow {:?}", String::from_utf8_lossy(&self.unread))
                }
            }
        }
    }

    /// Waits until the REPL wants a line, and returns all that came before.
    #[track_caller]
    pub fn await_editor(&mut self) -> String {
        self.expect(EDITOR_READY)
    }

    /// Types `keys` and Enter into the REPL, and returns its answer.
    #[track_caller]
    pub fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.expect("\x1b[?2004l");
        self.expect("\n");
        self.await_editor()
    }

    /// Waits until the process is blocked in the system.
    #[cfg(target_os = "linux")]
    pub fn await_sleep(&self) {
        let status = format!("/proc/{}/status", self.child.id());
        while std::fs::read_to_string(&status).unwrap().contains("(running)") {
            thread::yield_now();
        }
    }

    /// Waits for the end, and returns the rest of the output and the exit code.
    pub fn finish(mut self) -> (String, Option<i32>) {
        loop {
            match self.chunks.recv_timeout(PATIENCE) {
                Ok(chunk) => self.unread.extend(chunk),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => {
                    panic!("no end after {:?}", String::from_utf8_lossy(&self.unread))
                }
            }
        }
        (String::from_utf8_lossy(&self.unread).replace('\r', ""), self.child.wait().unwrap().code())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
