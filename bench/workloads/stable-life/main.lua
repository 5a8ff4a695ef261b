-- Plays Life on a 30 by 30 torus for N generations, and seeds it afresh every 200. Prints a hash of the populations.
local ffi = require("ffi")
local field, next, seed = ffi.new("int[1024]"), ffi.new("int[1024]"), 7
-- The fate of a cell, by twice its neighbours plus itself. A table spares the tracer an unbiased branch.
local FATE = ffi.new("int[18]", { 0, 0, 0, 0, 0, 1, 1, 1 })
local function random(n)
  seed = (seed * 3877 + 29573) % 139968
  return bit.rshift(seed, 4) % n
end
local function sow()
  for y = 1, 30 do for x = 1, 30 do field[y * 32 + x] = random(3) == 0 and 1 or 0 end end
end
local function wrap()
  for i = 1, 30 do field[i], field[992 + i] = field[960 + i], field[32 + i] end
  for i = 0, 992, 32 do field[i], field[i + 31] = field[i + 30], field[i + 1] end
end
local function neighbours(c)
  return field[c - 33] + field[c - 32] + field[c - 31] + field[c - 1] + field[c + 1] + field[c + 31] + field[c + 32] + field[c + 33]
end
local function step()
  local population = 0
  for y = 1, 30 do
    for c = y * 32 + 1, y * 32 + 30 do
      local alive = FATE[2 * neighbours(c) + field[c]]
      next[c], population = alive, population + alive
    end
  end
  for i = 32, 991 do field[i] = next[i] end
  return population
end
local hash = 0
for generation = 0, tonumber(arg[1]) - 1 do
  if generation % 200 == 0 then sow() end
  wrap()
  hash = bit.band(hash * 31 + step(), 16777215)
end
print(hash)
