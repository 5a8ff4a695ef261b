-- Serves SIZE thousand requests from a cache that drops what was used longest ago.
local CAPACITY = 3000
local seed = 3
local function random(n)
  seed = bit.tobit(seed * 69069 + 1013904223)
  return bit.rshift(seed, 8) % n
end
local function unlink(node) node.newer.older, node.older.newer = node.older, node.newer end
local function touch(node, cache)
  local head = cache.ring
  node.newer, node.older = head, head.older
  head.older.newer = node
  head.older = node
end
local function evict(cache)
  local node = cache.ring.newer
  unlink(node)
  cache.nodes[node.key] = nil
  cache.count, cache.evictions = cache.count - 1, cache.evictions + 1
end
local function digit_sum(n)
  local sum = 0
  while n > 0 do sum, n = sum + n % 10, math.floor(n / 10) end
  return sum
end
local function get(key, cache)
  local node = cache.nodes[key]
  if node then
    unlink(node)
    cache.hits = cache.hits + 1
  else
    node = { key = key, value = digit_sum(key), older = false, newer = false }
    cache.nodes[key], cache.count = node, cache.count + 1
  end
  touch(node, cache)
  if cache.count > CAPACITY then evict(cache) end
  return node.value
end
local head = {}
head.older, head.newer = head, head
local cache, hash = { nodes = {}, ring = head, count = 0, hits = 0, evictions = 0 }, 0
for _ = 1, tonumber(arg[1]) * 1000 do hash = bit.band(hash * 31 + get(random(random(20000) + 1), cache), 0xffffff) end
print(cache.hits .. " " .. cache.evictions .. " " .. hash)
