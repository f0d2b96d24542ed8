-- A cooperative task scheduler: five kinds of task, three classes deep, pass packets through
-- linked mailboxes. Nearly all of the time is polymorphic method calls and field accesses.
local TICKS = 600000

local function class(parent)
  local cls = {}
  cls.__index = cls
  cls.super = parent
  setmetatable(cls, { __index = parent })
  function cls.new(...)
    local self = setmetatable({}, cls)
    self:init(...)
    return self
  end
  return cls
end

local Mailbox = class()
function Mailbox:init() self.size = 0 end
function Mailbox:isEmpty() return self.head == nil end
function Mailbox:put(packet)
  packet.link = nil
  if self.tail then self.tail.link = packet else self.head = packet end
  self.tail = packet
  self.size = self.size + 1
end
function Mailbox:take()
  local packet = self.head
  self.head = packet.link
  if not self.head then self.tail = nil end
  self.size = self.size - 1
  return packet
end

local Task = class()
function Task:init(scheduler, priority)
  self.scheduler = scheduler
  self.priority = priority
  self.mailbox = Mailbox.new()
  self.state = "waiting"
  self.handled = 0
end
function Task:isRunnable() return not self.mailbox:isEmpty() end
function Task:deliver(packet)
  self.mailbox:put(packet)
  if self.state == "waiting" then self.scheduler:wake(self) end
end
function Task:step()
  self.handled = self.handled + 1
  self:handle(self.mailbox:take())
end

local Relay = class(Task)
function Relay:connect(target) self.target = target; return target end
function Relay:transform(packet) packet.hops = packet.hops + 1 end
function Relay:handle(packet)
  self:transform(packet)
  self.target:deliver(packet)
end

local Scrambler = class(Relay)
function Scrambler:transform(packet)
  Scrambler.super.transform(self, packet)
  local data = packet.data
  for i = 1, #data do data[i] = (data[i] * 7 + packet.hops) % 251 end
end

local Auditor = class(Relay)
function Auditor:init(scheduler, priority)
  Task.init(self, scheduler, priority)
  self.checksum = 0
end
function Auditor:transform(packet)
  self.checksum = (self.checksum * 31 + packet.data[1] + packet.id) % 1000003
end

local Device = class(Relay)
function Device:handle(packet)
  local held = self.held
  self.held = packet
  if held then self.target:deliver(held) end
end

local Router = class(Task)
function Router:init(scheduler, priority)
  Task.init(self, scheduler, priority)
  self.routes = {}
end
function Router:handle(packet)
  self.routes[(packet.id + packet.hops) % #self.routes + 1]:deliver(packet)
end

local Scheduler = class()
function Scheduler:init(levels)
  self.queues = {}
  for level = 1, levels do self.queues[level] = Mailbox.new() end
  self.switches = 0
end
function Scheduler:wake(task)
  task.state = "ready"
  self.queues[task.priority]:put(task)
end
function Scheduler:pick()
  for _, queue in ipairs(self.queues) do
    if not queue:isEmpty() then return queue:take() end
  end
end
function Scheduler:tick()
  local task = self:pick()
  if task ~= self.current then self.switches = self.switches + 1 end
  self.current = task
  task.state = "running"
  task:step()
  if task:isRunnable() then self:wake(task) else task.state = "waiting" end
end

local scheduler = Scheduler.new(3)
local router, auditor = Router.new(scheduler, 2), Auditor.new(scheduler, 1)
auditor:connect(router)
for lane = 1, 5 do
  local first = (lane % 2 == 0 and Scrambler or Relay).new(scheduler, lane % 3 + 1)
  first:connect(Device.new(scheduler, 3)):connect(Scrambler.new(scheduler, 2)):connect(auditor)
  router.routes[lane] = first
end
for id = 1, 40 do router:deliver { id = id, hops = 0, data = { id, 2, 3, 4 } } end
for _ = 1, TICKS do scheduler:tick() end
print(scheduler.switches, router.handled, auditor.checksum)
