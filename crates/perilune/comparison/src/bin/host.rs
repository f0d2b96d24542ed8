//! Runs one host program against both crates, and fails unless they print the same.

use std::process::ExitCode;

mod ours {
    use perilune as mlua;
    include!("../tour.rs");
}

mod theirs {
    include!("../tour.rs");
}

fn main() -> ExitCode {
    let (ours, theirs) = (ours::tour().unwrap(), theirs::tour().unwrap());
    assert_eq!(ours.len(), theirs.len());
    let mut differences = 0;
    for (ours, theirs) in ours.iter().zip(&theirs) {
        println!("{ours}");
        if ours != theirs {
            println!("{theirs}  <- with mlua");
            differences += 1;
        }
    }
    println!("{} lines, {differences} different", ours.len());
    ExitCode::from(u8::from(differences > 0))
}
