//! Statements that reach every kind of op by its fast and slow paths. Their operands are in
//! fixtures.lua; `r` and `s` take results, and `none` is nil.

use crate::declined;
use lua_vm::raw::Intrinsic;
use lua_vm::{Level, Native};

/// Every template with every filling for its `@`. Both lists are separated by `¦`.
fn each(templates: &str, fillings: &str) -> Vec<String> {
    let fill = |it| items(fillings).map(move |filling| str::replace(it, '@', filling));
    items(templates).flat_map(fill).collect()
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split('¦').map(str::trim)
}

fn plain(list: &str) -> Vec<String> {
    items(list).map(String::from).collect()
}

pub fn operators(_: Level) -> Vec<String> {
    let any = "r = one @ two ¦ r = minus @ 3 ¦ r = one @ -3 ¦ r = 3 @ two ¦ r = one @ 70
        ¦ r = one @ 2.0 ¦ r = 2.0 @ one ¦ r = scripted @ one ¦ r = one @ scripted
        ¦ r = scripted @ 3 ¦ r = 3 @ scripted ¦ r = scripted @ 2.0 ¦ r = 2.0 @ scripted
        ¦ r = native @ one ¦ r = variadic @ 3 ¦ r = scripted @ 'x'";
    let floats = "r = half @ half ¦ r = one @ half ¦ r = half @ 3 ¦ r = 3 @ half ¦ r = half @ 1.5
        ¦ r = 1.5 @ half ¦ r = half @ 2 ¦ r = half @ huge ¦ r = huge @ half";
    let comparisons = each(
        "one @ two ¦ two @ one ¦ half @ half ¦ one @ half ¦ name @ other ¦ long @ longer
        ¦ one @ 1 ¦ two @ 1 ¦ 1 @ two ¦ 1 @ zero ¦ half @ 1 ¦ 1 @ half ¦ one @ 1.5 ¦ name @ 'x'
        ¦ 1 @ 2 ¦ scripted @ scripted_too ¦ native @ native_too ¦ variadic @ variadic_too
        ¦ scripted @ 1 ¦ 1 @ scripted ¦ ordered @ scripted ¦ ordered @ ordered",
        "== ¦ < ¦ <=",
    );
    let tests = "none == nil ¦ one == nil ¦ yes == true ¦ other == 'x' ¦ record == list
        ¦ record == scripted ¦ userdata == userdata ¦ one ¦ none";
    let tests = comparisons.join("¦") + "¦" + tests;
    [
        each(any, "+ ¦ - ¦ * ¦ / ¦ % ¦ // ¦ ^ ¦ & ¦ | ¦ ~ ¦ << ¦ >>"),
        each(floats, "+ ¦ - ¦ * ¦ / ¦ % ¦ // ¦ ^"),
        each("r = @ one ¦ r = @ scripted ¦ r = @ native", "- ¦ ~ ¦ not"),
        each("r = #@", "list ¦ name ¦ holes ¦ map ¦ plain ¦ scripted ¦ native ¦ userdata"),
        each("r = name .. @ .. name", "other ¦ one ¦ half ¦ long ¦ longer ¦ scripted"),
        each("if @ then r = 1 end ¦ if not (@) then r = 1 end", &tests),
        each("r = one @ two ¦ r = none @ two", "and ¦ or"),
        plain("r = native .. name ¦ r = -half ¦ r = digits + 1 ¦ r = one < two ¦ r = one > two"),
    ]
    .concat()
}

pub fn tables(_: Level) -> Vec<String> {
    let readable = "record ¦ map ¦ object ¦ cleared ¦ plain ¦ dictionary ¦ deep ¦ scripted
        ¦ native ¦ variadic ¦ userdata ¦ name";
    let reads = "r = @.x ¦ r = @.inherited ¦ r = @.missing ¦ r = up_@.x ¦ r = up_@.inherited";
    let keys = "1 ¦ 100 ¦ 0.5 ¦ one ¦ minus ¦ name ¦ half ¦ long ¦ record";
    let indexed = "r = map[@] ¦ r = up_map[@] ¦ r = object[@] ¦ r = deep[@] ¦ r = scripted[@]
        ¦ r = up_scripted[@] ¦ r = native[@] ¦ r = userdata[@]";
    let places = "record.x ¦ up_record.x ¦ map.x ¦ object.x ¦ scripted.x ¦ up_scripted.x
        ¦ native.x ¦ forwarding.x ¦ userdata.x ¦ list[1] ¦ list[one] ¦ up_list[1] ¦ up_list[one]
        ¦ map[100] ¦ map[name] ¦ up_map[100] ¦ up_map[name] ¦ map[half] ¦ map[0.5] ¦ scripted[1]
        ¦ scripted[name] ¦ up_scripted[1] ¦ up_scripted[name] ¦ native[one] ¦ userdata[one]";
    let stores = "@ = one ¦ @ = 1 ¦ @ = nil @ = one ¦ @ = nil @ = 1";
    // After a collection the table is black, so storing a new object takes the barrier.
    let barriers = "record.x ¦ up_record.x ¦ list[1] ¦ up_list[one] ¦ map[name] ¦ up_map[100]
        ¦ record.y = nil record.y ¦ up_empty";
    let changing = "s = varied() ¦ s = fresh() ¦ s = object edit_class()";
    [
        each(reads, readable),
        each("@:method()", "object ¦ cleared ¦ plain ¦ dictionary ¦ scripted ¦ userdata ¦ name"),
        each("object:method(@)", "one ¦ 1 ¦ up_one ¦ record.x ¦ _ENV.one ¦ list[one] ¦ one + 1"),
        each("@ r = s.inherited ¦ @ r = s.missing ¦ @ s:method()", changing),
        each("@ up_empty = s r = up_empty.inherited", changing),
        each(indexed, keys),
        each(stores, places),
        each("collect() s = {} @ = s", barriers),
        each(
            "s = varied_store() s.x = @ s.x = nil s.x = @
            ¦ up_empty = varied_store() up_empty.x = @ up_empty.x = nil up_empty.x = @
            ¦ r = { x = @, y = @ } ¦ r = { x = 1, y = {}, z = @ } ¦ s = {} s.x = @ s.y = @
            ¦ s = fresh() s.x = @ ¦ s = {} s[one] = @ s[two] = @ s[5] = @ s[name] = @
            ¦ s = {} s.__index = @",
            "one ¦ 1",
        ),
        plain("r = {} ¦ r = { 1, 2 } ¦ r = { ... } ¦ r = { {}, {} } ¦ r = { spread(70) }"),
        plain("r = { [one] = 1 } ¦ r = _ENV.missing ¦ _ENV.global = one ¦ _ENV.global = 1"),
        vec![format!("r = {{ {} }}", "1, ".repeat(60))],
    ]
    .concat()
}

pub fn control(level: Level) -> Vec<String> {
    let callees = "nothing ¦ first ¦ both ¦ third ¦ all ¦ skip ¦ probe ¦ native_closure
        ¦ scripted ¦ native ¦ variadic";
    let calls = "@() ¦ r = @(one) ¦ r, s = @(one, 1) ¦ r = @(up_one) ¦ r = @(record.x)
        ¦ r = @(_ENV.one) ¦ r = @(list[one]) ¦ r = @(one + 1) ¦ r = @(...) ¦ r = @(spread(70))
        ¦ up_@() ¦ _ENV.@() ¦ s = { f = @ } s.f() s[name] = @ s[name]() s:f()
        ¦ s = setmetatable({}, { __index = { f = @ } }) s:f()
        ¦ tail(@, 1) ¦ tail_bare(@) ¦ tail_open(@, 1, 2) ¦ tail_spread(@, 2) ¦ tail_closing(@)
        ¦ pcall(@, 1) ¦ r, s = pcall(@, 1, 2) ¦ pcall(pcall, @, 1) ¦ xpcall(@, first, 1)
        ¦ wrap(@)(1) ¦ resume(create(@), 1) ¦ call(@, 1)";
    let loops = "_ = 1, 3 ¦ _ = 1, 0 ¦ _ = 3, 1, -1 ¦ _ = one, 3, two ¦ _ = 0.5, 2 ¦ _ = 1, 2.5
        ¦ _ = 1.0, 0 ¦ _ in next, list ¦ _, _ in next, map ¦ _ in next, holes ¦ _ in next, empty
        ¦ _, _, _ in next, record ¦ _, _ in ipairs_step, list, 0 ¦ _ in ipairs_step, object, 0
        ¦ _ in ipairs_step, map, 99 ¦ _ in ipairs_step, name, 0 ¦ _ in count_up, 2, 0
        ¦ _, _, _ in count_up, 2, 0 ¦ _ in native_closure ¦ _ in native";
    let closing = "do local _ <close> = @ end ¦ for _ in next, list, nil, @ do end
        ¦ r = (function() local _ <close> = @ return 1 end)()
        ¦ r = (function(...) local _ <close> = @ return ... end)(1, 2)";
    [
        each(calls, callees),
        each("for @ do r = one end", loops),
        each("r, s = capture(@)", "nil ¦ 0 ¦ 1 ¦ 2 ¦ 3"),
        plain(
            "r = one ¦ r = 'x' ¦ local _, _, _ ¦ r = up_one ¦ up_empty = one ¦ up_empty = {}
            ¦ r, s = ... ¦ r = function() end ¦ r = function() return one, up_one end
            ¦ local a r = function() return a end ¦ descend(300)
            ¦ if one then r = 1 else r = 2 end ¦ r = 0 while r < 2 do r = r + 1 end
            ¦ r = 0 repeat r = r + 1 until r > 1 ¦ for _ in next, map do for _ in next, map do end end
            ¦ r = 0 repeat local a = 1 r = r + 1 s = function() return a end until r > 1
            ¦ r = 0 for _ = greatest - 1, greatest do r = r + 1 if r > 3 then break end end
            ¦ r = generator(1) ¦ r, s = resume(coroutine, 1) ¦ resume(coroutine, spread(70))
            ¦ pcall(generator) ¦ pcall(resume, coroutine) ¦ for _ in generator do break end
            ¦ s = wrap(function() pcall(yield) end) s() s() ¦ s = create(yield) resume(s) resume(s)
            ¦ s = create(nothing) resume(s) resume(s) ¦ pcall(error) ¦ resume(create(error))
            ¦ r, s = next(list) ¦ r = next(map, name) ¦ r = next(empty) ¦ collect()",
        ),
        if level == Level::Lua53 { vec![] } else { each(closing, "none ¦ scripted ¦ native") },
    ]
    .concat()
}

macro_rules! intrinsics {
    ($($intrinsic:ident $arguments:literal)*) => {
        /// Each intrinsic's global, its function, and arguments that it takes or declines.
        pub static INTRINSICS: &[(&str, Native, &str)] = &[$((
            stringify!($intrinsic),
            Native::new(declined).intrinsic(Intrinsic::$intrinsic),
            $arguments,
        ),)*];

        /// A new intrinsic must be given its cases here.
        const _: fn(Intrinsic) = |intrinsic| match intrinsic {
            $(Intrinsic::$intrinsic)|* => {}
        };
    };
}

intrinsics! {
    Type "one ¦ record"
    Select "1, one, two ¦ '#', one ¦ -1, one"
    Assert "one, two ¦ none"
    RawGet "record, name ¦ list, 1 ¦ map, record ¦ map, half"
    RawSet "record, name, 1 ¦ {}, name, {} ¦ list, 1, 1 ¦ map, half, 1"
    RawEqual "one, half ¦ long, longer"
    RawLen "list ¦ name"
    GetMetatable "object ¦ name ¦ one"
    SetMetatable "{}, empty ¦ {}, {} ¦ object, empty"
    Pairs "list ¦ object"
    IPairs "list ¦ object"
    ToNumber "one ¦ digits"
    ToString "name ¦ one ¦ half ¦ record"
    Floor "half ¦ one ¦ huge"
    Ceil "half ¦ one ¦ huge"
    Sqrt "half ¦ two"
    Abs "half ¦ minus"
    Min "one, two ¦ half, one, two ¦ one, name"
    Max "one, two ¦ half, one, two ¦ one, name"
    Sin "half ¦ one"
    Cos "half ¦ one"
    MathType "one ¦ half ¦ name"
    Byte "name ¦ long, 2, 2 ¦ long, 1, 3"
    Char "120 ¦ 1, 2"
    Sub "name, 1, 1 ¦ long, 2, 9 ¦ long, 2 ¦ long, 3, 2"
    Len "name"
    Insert "{}, 1 ¦ { 1, 2, 3, 4 }, {} ¦ object, 1"
    Remove "{ 1 } ¦ { 1, 2 }, 2 ¦ empty"
    Unpack "list ¦ list, 2, 3 ¦ many"
}

pub fn intrinsics(_: Level) -> Vec<String> {
    let of_one = |(name, _, arguments): &(&str, Native, &str)| {
        let calls = "F(@) ¦ r = F(@) ¦ r, s = F(@) ¦ local _, _, _ = F(@) ¦ all(F(@))";
        each(&calls.replace('F', name), &format!("{arguments} ¦"))
    };
    INTRINSICS.iter().flat_map(of_one).collect()
}
