-- Plans N round trips through 100 random towns: by the nearest neighbour first, then by reversing stretches.
local TOWNS, abs = 100, math.abs
local xs, ys, seed = {}, {}, 5
local function random(n)
  seed = (seed * 3877 + 29573) % 139968
  return bit.rshift(seed, 4) % n
end
local function distance(u, v) return abs(xs[u] - xs[v]) + abs(ys[u] - ys[v]) end
local function exchange(u, v) xs[u], xs[v], ys[u], ys[v] = xs[v], xs[u], ys[v], ys[u] end
local function scatter()
  for i = 1, TOWNS do xs[i] = random(1000); ys[i] = random(1000) end
  xs[TOWNS + 1], ys[TOWNS + 1] = xs[1], ys[1]
end
local function follow_nearest()
  for i = 1, TOWNS - 1 do
    local least, best = 9999, 0
    for j = i + 1, TOWNS do
      local d = distance(i, j)
      if d < least then least, best = d, j end
    end
    exchange(i + 1, best)
  end
end
local function improve()
  local helped = false
  for i = 1, TOWNS - 2 do
    for j = i + 2, TOWNS do
      if distance(i, j) + distance(i + 1, j + 1) < distance(i, i + 1) + distance(j, j + 1) then
        local low, high = i + 1, j
        while low < high do exchange(low, high); low, high = low + 1, high - 1 end
        helped = true
      end
    end
  end
  return helped
end
local hash = 0
for _ = 1, tonumber(arg[1]) do
  scatter()
  follow_nearest()
  while improve() do end
  local length = 0
  for i = 1, TOWNS do length = length + distance(i, i + 1) end
  hash = bit.band(hash * 31 + length, 16777215)
end
print(hash)
