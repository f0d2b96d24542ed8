-- A discrete-event simulation with a coroutine per customer: many are created, resumed and ended.
local CUSTOMERS = 120000

local calendar, now, latest = {}, 0, 0

local function schedule(process, delay)
  local time = now + delay
  local due = calendar[time]
  if due then due[#due + 1] = process else calendar[time] = { process } end
  if time > latest then latest = time end
end

local function sleep(delay) coroutine.yield("sleep", delay) end

local Counter = {}
Counter.__index = Counter
function Counter.new(clerks) return setmetatable({ free = clerks, waiting = {}, first = 1, last = 0 }, Counter) end
function Counter:acquire()
  if self.free > 0 then self.free = self.free - 1 else coroutine.yield("wait", self) end
end
function Counter:release()
  if self.first > self.last then
    self.free = self.free + 1
  else
    schedule(self.waiting[self.first], 1)
    self.waiting[self.first] = nil
    self.first = self.first + 1
  end
end

local counters = { Counter.new(9), Counter.new(10), Counter.new(11) }
local served, spent = 0, 0

local function customer(id)
  local arrived = now
  for stage, counter in ipairs(counters) do
    counter:acquire()
    sleep(id * stage % 13 + 1)
    counter:release()
    sleep(id % 200 + 1)
  end
  served, spent = served + 1, spent + now - arrived
end

schedule(coroutine.create(function()
  for id = 1, CUSTOMERS do
    schedule(coroutine.create(function() customer(id) end), 1)
    sleep(1)
  end
end), 0)

while now <= latest do
  for _, process in ipairs(calendar[now] or {}) do
    local ok, request, detail = coroutine.resume(process)
    assert(ok, request)
    if coroutine.status(process) ~= "dead" then
      if request == "sleep" then
        schedule(process, detail)
      else
        detail.last = detail.last + 1
        detail.waiting[detail.last] = process
      end
    end
  end
  calendar[now] = nil
  now = now + 1
end
print(served, spent, now)
