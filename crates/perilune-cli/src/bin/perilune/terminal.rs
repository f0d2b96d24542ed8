//! Colours, for the places where a person is reading.

use std::env;

/// What a piece of Lua text is, and so how it looks.
#[derive(Clone, Copy)]
pub enum Style {
    Keyword,
    Constant,
    String,
    Remark,
    Mistake,
}

/// Whether to use colours on a terminal.
#[derive(Clone, Copy)]
pub struct Palette {
    pub is_coloured: bool,
}

impl Palette {
    pub fn from_environment() -> Palette {
        let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Palette {
            is_coloured: !is_refused && env::var_os("TERM").is_none_or(|name| name != "dumb"),
        }
    }

    pub fn paint(self, style: Style, text: &str) -> String {
        let code = match style {
            _ if !self.is_coloured => return text.to_owned(),
            Style::Keyword => 35,
            Style::Constant => 33,
            Style::String => 32,
            Style::Remark => 90,
            Style::Mistake => 31,
        };
        format!("\x1b[{code}m{text}\x1b[0m")
    }
}
