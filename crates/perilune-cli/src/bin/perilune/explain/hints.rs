//! Hints for errors at run time: a name that was not found, a forgotten `__index`, a dot for a colon.

use lua_bytecode::NameKind;
use lua_vm::{Activation, Context, Event, Table, Type};

use super::Explanation;
use super::origin::{Lookup, Site};
use crate::chain::{Chain, as_name};

/// How many keys are compared with a misspelt name, or searched for a table's name.
const SEARCHED_KEYS: usize = 100_000;
/// How many tables of a chain are named.
const NAMED_TABLES: usize = 10;

/// `frames` starts with the function that failed.
pub(super) fn add<'a, 's>(
    cx: &'a Context<'s>,
    frames: &[Activation<'a, 's>],
    message: &[u8],
    explanation: &mut Explanation,
) {
    // The method that got the wrong `self` may have failed itself, or in a library function.
    let is_native = frames.first().is_some_and(|frame| !frame.function().is_lua());
    let mut calls = frames.windows(2).take(1 + usize::from(is_native));
    if let Some(hint) = calls.find_map(|pair| dot_for_colon(cx, pair[0], pair[1], message)) {
        explanation.hints.push(hint);
    } else if let Some(site) = frames.first().and_then(|&frame| Site::new(cx, frame))
        && let Some(lookup) = site.failed_lookup()
        && message.windows(3).any(|word| word == b"nil")
    {
        let sites = frames.iter().filter_map(|&frame| Site::new(cx, frame)).collect();
        Search { cx, sites, lookup }.explain(explanation);
    }
}

fn dot_for_colon<'a, 's>(
    cx: &'a Context<'s>,
    callee: Activation<'a, 's>,
    caller: Activation<'a, 's>,
    message: &[u8],
) -> Option<String> {
    let (lookup, argument_count) = Site::new(cx, caller)?.call()?;
    let key = cx.new_string(lookup.key).ok()?;
    if lookup.kind != NameKind::Field
        || Chain::of(cx, lookup.object).get(key) != callee.function().into()
    {
        return None;
    }
    let is_sure = match cx.prototype(callee.function()) {
        Some(prototype)
            if prototype.parameter_count > 0 && prototype.local_name(0, 0) == Some(b"self") =>
        {
            // `Base.init(self)` is right as it stands: there `self` is an object, and nothing is missing.
            let receiver = callee.register(0)?;
            let is_object = matches!(receiver.type_of(), Type::Table | Type::Userdata);
            let is_one_short = argument_count == Some(u32::from(prototype.parameter_count) - 1);
            Chain::of(cx, receiver).get(key).is_nil()
                && (!is_object || (is_one_short && cx.metatable(receiver).is_none()))
        }
        Some(_) => false,
        // A string or a file has library functions only as methods.
        None => {
            lookup.object.as_table().is_none()
                && message.windows(12).any(|words| words == b"bad argument")
        }
    };
    let object = lookup.object_name.and_then(as_name).unwrap_or("object");
    let method = lookup.key;
    is_sure
        .then(|| format!("'{method}' is a method; call it with a colon, as {object}:{method}(...)"))
}

/// A lookup that found nothing, and the frames whose variables can name what it went through.
struct Search<'a, 's> {
    cx: &'a Context<'s>,
    sites: Vec<Site<'a, 's>>,
    lookup: Lookup<'a, 's>,
}

impl<'a, 's> Search<'a, 's> {
    fn explain(&self, explanation: &mut Explanation) {
        let Lookup { object, key, kind, .. } = self.lookup;
        let Ok(string) = self.cx.new_string(key) else { return };
        let chain = Chain::of(self.cx, object);
        if chain.tables.is_empty() || !chain.get(string).is_nil() {
            return;
        }
        if kind != NameKind::Global {
            explanation.notes.push(self.route(&chain));
        }
        let unused_class =
            chain.tables.last().and_then(|last| last.metatable()).filter(|&metatable| {
                self.cx
                    .metamethod(chain.tables[chain.tables.len() - 1].into(), Event::Index)
                    .is_nil()
                    && !Chain::of(self.cx, metatable.into()).get(string).is_nil()
            });
        if let Some(metatable) = unused_class {
            explanation.hints.push(match self.name_of(metatable) {
                Some(class) => format!("the metatable {class} has '{key}' but no __index; add {class}.__index = {class}"),
                None => format!("the metatable has '{key}' but no __index; set its __index to the metatable itself"),
            });
        } else if let Some(name) = self.nearest_name(&chain) {
            explanation.hints.push(format!("did you mean '{name}'?"));
        }
    }

    fn route(&self, chain: &Chain<'a, 's>) -> String {
        let describe = |&table: &Table<'a, 's>| {
            let own_name = self
                .lookup
                .object_name
                .and_then(as_name)
                .filter(|_| self.lookup.object == table.into());
            own_name.map(str::to_owned).or_else(|| self.name_of(table)).unwrap_or_else(|| {
                if self.lookup.object == table.into() { "the object" } else { "an unnamed table" }
                    .to_owned()
            })
        };
        let mut places: Vec<String> =
            chain.tables.iter().take(NAMED_TABLES).map(describe).collect();
        if chain.tables.len() > NAMED_TABLES {
            places.push(format!("{} more", chain.tables.len() - NAMED_TABLES));
        }
        if !chain.is_complete {
            places.push("an __index function".to_owned());
        }
        format!("looked for '{}' in {}", self.lookup.key, places.join(", then "))
    }

    /// A variable, a global or a module that holds `table`, or else the name that it gives its instances.
    fn name_of(&self, table: Table<'a, 's>) -> Option<String> {
        let variables = self.sites.iter().flat_map(|site| site.variables());
        let loaded = self.cx.registry().get(self.cx.new_string("_LOADED").ok()?).as_table();
        let fields = [Some(self.cx.globals()), loaded]
            .into_iter()
            .flatten()
            .flat_map(Table::pairs)
            .take(SEARCHED_KEYS);
        let fields = fields.filter_map(|(key, value)| Some((key.as_string()?.as_bytes(), value)));
        let holders = variables
            .chain(fields)
            .filter(|&(name, value)| value == table.into() && name != b"self");
        let own_name =
            table.get(self.cx.new_string("__name").ok()?).as_string().map(|name| name.as_bytes());
        holders.map(|(name, _)| name).chain(own_name).find_map(as_name).map(str::to_owned)
    }

    /// The name that a slip of the fingers would have turned into the key.
    fn nearest_name(&self, chain: &Chain<'a, 's>) -> Option<&'a str> {
        let Lookup { key, kind, .. } = self.lookup;
        let fields = chain.fields().take(SEARCHED_KEYS);
        let fields =
            fields.filter(|(_, value)| kind != NameKind::Method || value.as_function().is_some());
        let scope = self.sites.first().filter(|_| kind == NameKind::Global);
        let variables = scope
            .into_iter()
            .flat_map(|site| site.variables())
            .filter_map(|(name, _)| as_name(name));
        // One slip in three letters, and none in `x` for `y`, which is no slip.
        let tolerance = (key.len() / 3).min(3);
        let lower_key = key.to_ascii_lowercase();
        variables
            .chain(fields.map(|(name, _)| name))
            .filter(|&name| {
                name != key && name.len().abs_diff(key.len()) <= tolerance && name.len() <= 100
            })
            .map(|name| (strsim::osa_distance(&lower_key, &name.to_ascii_lowercase()), name))
            .filter(|&(distance, _)| distance <= tolerance)
            .min_by_key(|&(distance, _)| distance)
            .map(|(_, name)| name)
    }
}
