//! Runs 1,000 scripts in a game loop. Each gets a budget for each frame, and the loan of the world.
//!
//! A script is a plain loop that calls `next_frame()`. One that thinks for too long is paused and
//! goes on in the next frame, one that never stops costs only its budget, and one that fails is dropped.
//!
//! `cargo run --release -p perilune --example game_loop`

use std::time::Instant;

use perilune::{
    AnyUserData, Error, Function, Limits, Lua, Progress, Result, Thread, UserData, UserDataMethods,
};

const SCRIPTS: usize = 1_000;
const WORK_PER_FRAME: u64 = 500;

const BEHAVIOURS: &str = r#"
local world, next_frame = ..., coroutine.yield

local function walker(id)
    while true do
        world:move(id, 1)
        next_frame()
    end
end

local function thinker(id)
    while true do
        local score = 0
        for option = 1, 2000 do score = score + option % 7 end
        world:move(id, score % 5 + 1)
    end
end

local function spinner() while true do end end

local function clumsy(id)
    next_frame()
    world:move(-id, 1)
end

return function(id)
    local special = { [13] = clumsy, [666] = spinner }
    return (special[id] or id % 10 == 0 and thinker or walker)(id)
end
"#;

struct World {
    positions: Vec<i64>,
}

impl UserData for World {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_method_mut("move", |_, world, (id, distance): (usize, i64)| {
            let position =
                world.positions.get_mut(id).ok_or_else(|| Error::runtime("no such entity"))?;
            *position = position.saturating_add(distance);
            Ok(())
        });
    }
}

struct Game {
    lua: Lua,
    /// What the scripts know as `world`. It is empty between frames.
    placeholder: AnyUserData,
    scripts: Vec<(usize, Thread)>,
}

impl Game {
    fn new() -> Result<Game> {
        // A pause has to wait inside `table.sort` and the like. The limit on work bounds that wait.
        let lua = Lua::sandboxed(Limits::new().work(100 * WORK_PER_FRAME))?;
        let placeholder = lua.create_placeholder::<World>()?;
        let behaviour: Function =
            lua.load(BEHAVIOURS).set_name("=behaviours").call(&placeholder)?;
        let scripts = (0..SCRIPTS)
            .map(|id| Ok((id, lua.create_thread(behaviour.clone())?)))
            .collect::<Result<_>>()?;
        Ok(Game { lua, placeholder, scripts })
    }

    /// Gives each script its turn, and says how many were paused.
    fn frame(&mut self, world: &mut World) -> Result<usize> {
        let mut paused = 0;
        self.lua.scope(|scope| {
            scope.lend(&self.placeholder, world)?;
            self.scripts.retain(|(id, script)| {
                match script.resume_for::<()>(WORK_PER_FRAME, *id) {
                    Ok(progress) => {
                        paused += usize::from(progress == Progress::Paused);
                        progress != Progress::Finished(())
                    }
                    Err(error) => {
                        println!("script {id} is dropped: {error}");
                        false
                    }
                }
            });
            Ok(paused)
        })
    }
}

fn main() -> Result<()> {
    let (mut game, mut world) = (Game::new()?, World { positions: vec![0; SCRIPTS] });
    for frame in 1..=60 {
        let start = Instant::now();
        let paused = game.frame(&mut world)?;
        let (time, distance) = (start.elapsed(), world.positions.iter().sum::<i64>());
        if frame % 15 == 0 {
            println!(
                "frame {frame}: {} scripts, {paused} paused, distance {distance}, {time:.1?}",
                game.scripts.len()
            );
        }
    }
    Ok(())
}

#[test]
fn each_kind_of_script_gets_its_share() {
    let (mut game, mut world) = (Game::new().unwrap(), World { positions: vec![0; SCRIPTS] });
    let paused: Vec<_> = (0..10).map(|_| game.frame(&mut world).unwrap()).collect();
    assert_eq!(paused, [101; 10]);
    assert_eq!(game.scripts.len(), SCRIPTS - 1);
    let step = (1..=2000).map(|option| option % 7).sum::<i64>() % 5 + 1;
    assert_eq!([1, 10, 666].map(|id| world.positions[id]), [10, 2 * step, 0]);
}
