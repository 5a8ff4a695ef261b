-- Builds a random road network of 2,000 towns, and finds the shortest routes from SIZE of them with a binary heap.
local TOWNS, DEGREE = 2000, 6
local seed = 5
local function random(n)
  seed = bit.tobit(seed * 69069 + 1013904223)
  return bit.rshift(seed, 8) % n
end
local roads, keys, towns, size, distances = {}, {}, {}, 0, {}
local function connect(from, to, length) roads[from] = { to = to, length = length, next = roads[from] } end
local function enqueue(key, town)
  local i = size
  size = size + 1
  while i > 0 do
    local parent = bit.rshift(i - 1, 1)
    if keys[parent] <= key then break end
    keys[i], towns[i], i = keys[parent], towns[parent], parent
  end
  keys[i], towns[i] = key, town
end
local function sink(key, town)
  local i = 0
  while true do
    local child = 2 * i + 1
    if child + 1 < size and keys[child + 1] < keys[child] then child = child + 1 end
    if child >= size or keys[child] >= key then break end
    keys[i], towns[i], i = keys[child], towns[child], child
  end
  keys[i], towns[i] = key, town
end
local function offer(distance, town)
  if distance < distances[town] then distances[town] = distance; enqueue(distance, town) end
end
local function explore(start)
  for i = 0, TOWNS - 1 do distances[i] = math.huge end
  offer(0, start)
  while size > 0 do
    local distance, town = keys[0], towns[0]
    size = size - 1
    sink(keys[size], towns[size])
    local road = distance <= distances[town] and roads[town]
    while road do offer(distance + road.length, road.to); road = road.next end
  end
  local sum = 0
  for i = 0, TOWNS - 1 do sum = sum + distances[i] end
  return sum
end
for town = 0, TOWNS - 1 do
  connect(town, (town + 1) % TOWNS, 1000)
  for _ = 2, DEGREE do connect(town, random(TOWNS), random(999) + 1) end
end
local hash = 0
for _ = 1, tonumber(arg[1]) do hash = bit.band(hash * 31 + explore(random(TOWNS)), 0xffffff) end
print(hash)
