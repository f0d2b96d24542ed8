//! Shows a table by its contents, much as a constructor would write it.
//!
//! It reads raw, so showing a value runs no code. Depth, entries and long strings are all bounded, so
//! `_G` or a million-element list gives a page rather than a flood.

use lua_number::NumberBuffer;
use lua_vm::{Context, Field, TValue, Table, Variant};

use crate::chain::as_name;
use crate::terminal::{Palette, Style};

const WIDTH: usize = 80;
const INDENT: &str = "  ";
const DEEPEST: usize = 5;
const ENTRIES_PER_TABLE: usize = 100;
/// Once this many entries have been shown in all, further tables are folded.
const ENTRIES_IN_ALL: usize = 400;
const LONGEST_STRING: usize = 200;

pub(super) fn show<'a, 's>(cx: &'a Context<'s>, value: TValue<'a, 's>, palette: Palette) -> String {
    Inspector { cx, palette, open: Vec::new(), shown: 0 }.value(value).text
}

/// Text with its visible width, which colours do not add to. Several lines count as too wide.
struct Piece {
    text: String,
    width: usize,
}

impl Piece {
    fn plain(text: &str) -> Piece {
        Piece { text: text.to_owned(), width: text.chars().count() }
    }

    fn then(self, next: Piece) -> Piece {
        Piece { text: self.text + &next.text, width: self.width + next.width }
    }
}

struct Inspector<'a, 's> {
    cx: &'a Context<'s>,
    palette: Palette,
    /// The tables that enclose the current value.
    open: Vec<Table<'a, 's>>,
    shown: usize,
}

impl<'a, 's> Inspector<'a, 's> {
    fn styled(&self, style: Style, text: &str) -> Piece {
        Piece { text: self.palette.paint(style, text), width: text.chars().count() }
    }

    fn value(&mut self, value: TValue<'a, 's>) -> Piece {
        if let Some(number) = value.as_number() {
            return self.styled(
                Style::Constant,
                &String::from_utf8_lossy(NumberBuffer::new().number(number)),
            );
        }
        match value.variant() {
            Variant::Nil => self.styled(Style::Constant, "nil"),
            Variant::Boolean(boolean) => self.styled(Style::Constant, &boolean.to_string()),
            Variant::String(string) => self.styled(Style::String, &quote(string.as_bytes())),
            Variant::Table(table) if self.open.contains(&table) => {
                self.styled(Style::Remark, "<cycle>")
            }
            Variant::Table(table) => match self.class_name(value) {
                Some(name) => Piece::plain(&format!("{name} ")).then(self.table(table)),
                None => self.table(table),
            },
            _ => {
                let kind =
                    self.class_name(value).unwrap_or_else(|| value.type_of().name().to_owned());
                self.styled(
                    Style::Remark,
                    &format!("<{kind}: {:#x}>", value.address().unwrap_or(0)),
                )
            }
        }
    }

    fn class_name(&self, value: TValue<'a, 's>) -> Option<String> {
        let quoted = quote(self.cx.metafield(value, Field::Name).as_string()?.as_bytes());
        Some(quoted.trim_matches('"').to_owned())
    }

    fn table(&mut self, table: Table<'a, 's>) -> Piece {
        if table.pairs().next().is_none() {
            return Piece::plain("{}");
        }
        if self.open.len() == DEEPEST || self.shown >= ENTRIES_IN_ALL {
            return self.styled(Style::Remark, "{...}");
        }
        self.open.push(table);
        let length = (1i64..).take_while(|&index| !table.get(index).is_nil()).last().unwrap_or(0);
        let list = (1..=length).map(|index| (None, table.get(index)));
        let is_in_list =
            |key: TValue<'_, '_>| key.as_integer().is_some_and(|key| (1..=length).contains(&key));
        let others = table
            .pairs()
            .filter(|&(key, _)| !is_in_list(key))
            .map(|(key, value)| (Some(key), value));
        let mut entries = list.chain(others);
        let mut is_flat_list = true;
        let mut pieces = Vec::new();
        for (key, value) in entries.by_ref().take(ENTRIES_PER_TABLE) {
            self.shown += 1;
            is_flat_list &= key.is_none() && value.as_table().is_none();
            pieces.push(self.key(key).then(self.value(value)));
        }
        match entries.count() {
            0 => {}
            count => pieces.push(self.styled(Style::Remark, &format!("... {count} more"))),
        }
        self.open.pop();
        lay_out(pieces, self.open.len(), is_flat_list)
    }

    fn key(&mut self, key: Option<TValue<'a, 's>>) -> Piece {
        let Some(key) = key else { return Piece::plain("") };
        match key
            .as_string()
            .and_then(|name| as_name(name.as_bytes()))
            .filter(|name| name.len() <= LONGEST_STRING)
        {
            Some(name) => Piece::plain(&format!("{name} = ")),
            None => Piece::plain("[").then(self.value(key)).then(Piece::plain("] = ")),
        }
    }
}

/// Puts entries on one line if they fit, and otherwise one to a line, or as many as fit if `fills_lines`.
fn lay_out(pieces: Vec<Piece>, depth: usize, fills_lines: bool) -> Piece {
    let indent = INDENT.repeat(depth);
    let room = WIDTH - indent.len() - INDENT.len();
    let width = pieces.iter().map(|piece| piece.width + 2).sum::<usize>() + 2;
    if width <= room {
        let texts: Vec<String> = pieces.into_iter().map(|piece| piece.text).collect();
        return Piece { text: format!("{{ {} }}", texts.join(", ")), width };
    }
    let mut text = "{".to_owned();
    let mut used = room;
    for piece in pieces {
        if fills_lines && used + piece.width + 2 <= room {
            text.push(' ');
        } else {
            text += &format!("\n{indent}{INDENT}");
            used = 0;
        }
        text += &piece.text;
        text.push(',');
        used += piece.width + 2;
    }
    Piece { text: format!("{text}\n{indent}}}"), width: WIDTH }
}

/// A Lua literal for the start of `bytes`. Nothing in it can drive the terminal.
fn quote(bytes: &[u8]) -> String {
    let shown = &bytes[..bytes.len().min(LONGEST_STRING)];
    let escape =
        |bytes: &[u8]| bytes.iter().map(|byte| format!("\\x{byte:02X}")).collect::<String>();
    let mut text = "\"".to_owned();
    for chunk in shown.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' | '\\' | '\n' | '\r' | '\t' => text.extend(character.escape_default()),
                _ if character.is_control() => {
                    text += &escape(character.encode_utf8(&mut [0; 4]).as_bytes())
                }
                _ => text.push(character),
            }
        }
        text += &escape(chunk.invalid());
    }
    text + &if shown.len() < bytes.len() {
        format!("\"... ({} bytes)", bytes.len())
    } else {
        "\"".to_owned()
    }
}
