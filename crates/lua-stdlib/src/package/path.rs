//! Search paths: their defaults, their environment variables, and the search itself.
//!
//! The defaults are Debian's, which are the stock ones plus `/usr/share/lua`. LuaRocks' system tree is
//! among them. Its tree in the home directory comes last, so it never hides what the reference finds.

use std::collections::TryReserveError;
use std::env;
use std::fs::File;

use lua_number::Level;
use memchr::memmem;

use crate::system::platform;

/// One of the two search paths.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Lua,
    Native,
}

impl Kind {
    /// The field of `package` that holds it.
    pub(super) fn field(self) -> &'static str {
        match self {
            Kind::Lua => "path",
            Kind::Native => "cpath",
        }
    }

    /// The path's first value.
    pub(super) fn initial(self, level: Level, reads_environment: bool) -> Vec<u8> {
        let mut path = self.default(level).into_bytes();
        if !reads_environment {
            return path;
        }
        if let Kind::Lua = self {
            path.extend(home_tree(level).unwrap_or_default());
        }
        let names = match (self, level >= Level::Lua54) {
            (Kind::Lua, true) => ["LUA_PATH_5_4", "LUA_PATH"],
            (Kind::Lua, false) => ["LUA_PATH_5_3", "LUA_PATH"],
            (Kind::Native, true) => ["LUA_CPATH_5_4", "LUA_CPATH"],
            (Kind::Native, false) => ["LUA_CPATH_5_3", "LUA_CPATH"],
        };
        match names.into_iter().find_map(env::var_os) {
            Some(given) => insert_default(given.as_encoded_bytes(), &path, level),
            None => path,
        }
    }

    fn default(self, level: Level) -> String {
        match self {
            Kind::Lua => format!(
                "/usr/local/share/lua/{level}/?.lua;/usr/local/share/lua/{level}/?/init.lua;\
                 /usr/local/lib/lua/{level}/?.lua;/usr/local/lib/lua/{level}/?/init.lua;\
                 /usr/share/lua/{level}/?.lua;/usr/share/lua/{level}/?/init.lua;./?.lua;./?/init.lua"
            ),
            Kind::Native => format!(
                "/usr/local/lib/lua/{level}/?.so;/usr/lib/{}-linux-gnu/lua/{level}/?.so;\
                 /usr/lib/lua/{level}/?.so;/usr/local/lib/lua/{level}/loadall.so;./?.so",
                env::consts::ARCH,
            ),
        }
    }
}

/// The templates for what `luarocks install --local` has installed, if it has installed anything.
fn home_tree(level: Level) -> Option<Vec<u8>> {
    let tree = env::home_dir()?.join(".luarocks/share/lua").join(level.name());
    let name = tree.as_os_str().as_encoded_bytes();
    let is_usable = memchr::memchr2(b';', b'?', name).is_none() && tree.is_dir();
    is_usable.then(|| [b";", name, b"/?.lua;", name, b"/?/init.lua"].concat())
}

/// Puts the default path in the place of `;;`: of each at 5.3, and of the first at 5.4.
fn insert_default(given: &[u8], default: &[u8], level: Level) -> Vec<u8> {
    let Some(mark) = memmem::find(given, b";;") else { return given.to_vec() };
    if level < Level::Lua54 {
        return replace(given, b";;", &[b";", default, b";"].concat()).unwrap_or_default();
    }
    let parts = [&given[..mark], default, &given[mark + 2..]];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(&b';')
}

/// The outcome of a search.
#[derive(Debug, PartialEq)]
pub(super) enum Search {
    Found(Vec<u8>),
    /// Holds the list of files that were tried, as `require` shows it.
    Missing(Vec<u8>),
}

/// Looks for a readable file among the templates of `path`, with `name` in the place of each `?`.
pub(super) fn search(name: &[u8], path: &[u8], level: Level) -> Result<Search, TryReserveError> {
    // 5.4 substitutes before it splits, so there a name can add templates, and empty ones count.
    let is_54 = level >= Level::Lua54;
    let path = if is_54 { replace(path, b"?", name)? } else { replace(path, b"", b"")? };
    let mut tried = Vec::new();
    for template in path.split(|&byte| byte == b';').filter(|it| is_54 || !it.is_empty()) {
        let file = replace(template, if is_54 { b"" } else { b"?" }, name)?;
        if File::open(platform::os_string(&file)).is_ok() {
            return Ok(Search::Found(file));
        }
        let separator: &[u8] = if is_54 && tried.is_empty() { b"" } else { b"\n\t" };
        for part in [separator, b"no file '", &file, b"'"] {
            tried.try_reserve(part.len())?;
            tried.extend_from_slice(part);
        }
    }
    Ok(Search::Missing(tried))
}

/// `text` with `new` in the place of each `old`. An empty `old` matches nowhere.
pub(super) fn replace(text: &[u8], old: &[u8], new: &[u8]) -> Result<Vec<u8>, TryReserveError> {
    let matches = || memmem::find_iter(text, old).take_while(|_| !old.is_empty());
    let mut result = Vec::new();
    result.try_reserve(matches().count().saturating_mul(new.len()).saturating_add(text.len()))?;
    let mut copied = 0;
    for start in matches() {
        result.extend_from_slice(&text[copied..start]);
        result.extend_from_slice(new);
        copied = start + old.len();
    }
    result.extend_from_slice(&text[copied..]);
    Ok(result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_level_has_its_rule_for_the_default() {
        for (given, at_53, at_54) in [
            (";", ";", ";"),
            (";;", ";D;", "D"),
            ("a;;", "a;D;", "a;D"),
            (";;a;;;b", ";D;a;D;;b", "D;a;;;b"),
        ] {
            assert_eq!(insert_default(given.as_bytes(), b"D", Level::Lua53), at_53.as_bytes());
            assert_eq!(insert_default(given.as_bytes(), b"D", Level::Lua54), at_54.as_bytes());
        }
    }
}
