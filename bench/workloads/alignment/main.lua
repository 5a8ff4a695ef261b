-- Aligns SIZE random genes with mutated copies by dynamic programming, and hashes the edits that it traces back.
local LENGTH, GAP, max = 200, -2, math.max
local seed = 9
local function random(n)
  seed = bit.tobit(seed * 69069 + 1013904223)
  return bit.rshift(seed, 8) % n
end
local function base() return string.byte("ACGT", random(4) + 1) end
local gene, copy, copied, scores = {}, {}, 0, {}
for i = 0, LENGTH do scores[i] = {} end
local function append(c) copied = copied + 1; copy[copied] = c end
local function mutate(c)
  local kind = random(20)
  if kind == 0 then return end
  if kind ~= 2 then append(c) end
  if kind <= 2 then append(base()) end
end
local function diagonal(i, j) return scores[i - 1][j - 1] + (gene[i] == copy[j] and 2 or -1) end
local function above(i, j) return scores[i - 1][j] + GAP end
local function beside(i, j) return scores[i][j - 1] + GAP end
local function fill()
  for j = 0, copied do scores[0][j] = j * GAP end
  for i = 1, LENGTH do
    local row = scores[i]
    row[0] = i * GAP
    for j = 1, copied do row[j] = max(diagonal(i, j), above(i, j), beside(i, j)) end
  end
end
local function mix(hash, x) return bit.band(hash * 31 + x, 0xffffff) end
local MATCH, DELETE, INSERT = string.byte("MDI", 1, -1)
local function trace_back(hash, i, j)
  while i > 0 and j > 0 do
    if scores[i][j] == diagonal(i, j) then hash, i, j = mix(hash, MATCH), i - 1, j - 1
    elseif scores[i][j] == above(i, j) then hash, i = mix(hash, DELETE), i - 1
    else hash, j = mix(hash, INSERT), j - 1 end
  end
  return mix(hash, i + j)
end
local hash = 0
for _ = 1, tonumber(arg[1]) do
  copied = 0
  for i = 1, LENGTH do gene[i] = base(); mutate(gene[i]) end
  fill()
  hash = trace_back(mix(hash, scores[LENGTH][copied]), LENGTH, copied)
end
print(hash)
