-- Ray-traces nine shiny spheres, with shadows, on SIZE by SIZE pixels. Prints a hash of the picture.
local pun = require("ffi").new("union { double number; uint64_t bits; }")
local FAR = 1e30
local function root_of(square)
  pun.number = square
  pun.bits = bit.rshift(pun.bits, 1) + 0x1ff8000000000000ULL
  local root = pun.number
  for _ = 1, 4 do root = (root + square / root) * 0.5 end
  return root
end
local function normalized(x, y, z)
  local k = 1 / root_of(x * x + y * y + z * z)
  return x * k, y * k, z * k
end
local scene = { { x = 0, y = -1001.5, z = 0, radius = 1000, shine = 0.2 } }
for i = 1, 8 do scene[i + 1] = { x = i % 4 * 1.6 - 2.4, y = i % 3 - 0.8, z = i * 0.5 + 5, radius = 0.7, shine = 0.5 } end
local lx, ly, lz = normalized(-0.5, 1, -0.6)
local function hit(ox, oy, oz, dx, dy, dz, s)
  local x, y, z = s.x - ox, s.y - oy, s.z - oz
  local along = x * dx + y * dy + z * dz
  local gap = along * along - (x * x + y * y + z * z) + s.radius * s.radius
  if gap <= 0 then return FAR end
  local t = along - root_of(gap)
  return t > 0.0001 and t or FAR
end
local function nearest(ox, oy, oz, dx, dy, dz)
  local best, least = nil, FAR
  for i = 1, #scene do
    local t = hit(ox, oy, oz, dx, dy, dz, scene[i])
    if t < least then best, least = scene[i], t end
  end
  return best, least
end
local function trace(ox, oy, oz, dx, dy, dz, bounces)
  local ball, t = nearest(ox, oy, oz, dx, dy, dz)
  if not ball then return dy * 0.2 + 0.3 end
  local px, py, pz = ox + t * dx, oy + t * dy, oz + t * dz
  local nx, ny, nz = normalized(px - ball.x, py - ball.y, pz - ball.z)
  local brightness, facing = 0.1, nx * lx + ny * ly + nz * lz
  if facing > 0 and not nearest(px, py, pz, lx, ly, lz) then brightness = brightness + facing * 0.6 end
  if bounces > 0 then
    local k = (dx * nx + dy * ny + dz * nz) * -2
    brightness = brightness + trace(px, py, pz, dx + k * nx, dy + k * ny, dz + k * nz, bounces - 1) * ball.shine
  end
  return brightness
end
local size, hash = tonumber(arg[1]), 0
for row = 0, size - 1 do
  for column = 0, size - 1 do
    local dx, dy, dz = normalized(column / size - 0.5, 0.5 - row / size, 1)
    hash = bit.tobit(hash * 31 + math.floor(trace(0, 0, 0, dx, dy, dz, 3) * 255))
  end
end
print(hash % 2 ^ 32)
