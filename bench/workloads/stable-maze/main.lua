-- Digs N mazes by a recursive search, opens a few more walls, and finds the way through each, breadth first.
local ffi = require("ffi")
local maze, queue, tail, seed = ffi.new("int[961]"), ffi.new("int[961]"), 0, 11
local STEPS = { [0] = 1, 31, -1, -31 }
local function random(n)
  seed = (seed * 3877 + 29573) % 139968
  return bit.rshift(seed, 4) % n
end
local function leads_on(wall, step)
  local x, y = wall % 31, math.floor(wall / 31)
  return x > 0 and x < 30 and y > 0 and y < 30 and maze[wall + step] == 0
end
local function dig(room)
  maze[room] = 1
  for count = random(4) + 17, 36, 5 do
    local step = STEPS[bit.band(count, 3)]
    local wall = room + step
    if leads_on(wall, step) then maze[wall] = 1; dig(wall + step) end
  end
end
local function visit(cell, distance)
  if maze[cell] == 1 then maze[cell], queue[tail], tail = distance, cell, tail + 1 end
end
local function search()
  tail = 0
  visit(32, 2)
  local head = 0
  while head < tail do
    local cell = queue[head]
    local distance = maze[cell] + 1
    visit(cell + 1, distance); visit(cell + 31, distance); visit(cell - 1, distance); visit(cell - 31, distance)
    head = head + 1
  end
  return maze[928] - 2
end
local hash = 0
for _ = 1, tonumber(arg[1]) do
  for i = 0, 960 do maze[i] = 0 end
  dig(32)
  for _ = 1, 20 do
    local y = random(29) + 1
    maze[y * 31 + random(29) + 1] = 1
  end
  hash = bit.band(hash * 31 + search(), 16777215)
end
print(hash)
