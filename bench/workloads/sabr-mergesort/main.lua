-- Merge-sorts a vector of SIZE random numbers, removes the repeats and searches it. Prints a hash.
local rshift = bit.rshift
local seed = 2024
local function random()
  seed = bit.band(bit.tobit(seed * 1103515245LL + 12345), 0x7fffffff)
  return rshift(seed, 8)
end
local function slice(source, first, last)
  local target = {}
  for i = first, last do target[i - first + 1] = source[i] end
  return target
end
local function merge(left, right, target)
  local i, j, lefts, rights = 1, 1, #left, #right
  for k = 1, lefts + rights do
    if i <= lefts and (j > rights or left[i] <= right[j]) then target[k] = left[i]; i = i + 1
    else target[k] = right[j]; j = j + 1 end
  end
end
local function sort(v)
  local n = #v
  if n < 2 then return end
  local left, right = slice(v, 1, rshift(n, 1)), slice(v, rshift(n, 1) + 1, n)
  sort(left); sort(right)
  merge(left, right, v)
end
local function distinct(source)
  local target, n = {}, 0
  for _, x in ipairs(source) do
    if target[n] ~= x then n = n + 1; target[n] = x end
  end
  return target
end
local function lower_bound(x, v, high)
  local low = 0
  while low < high do
    local middle = rshift(low + high, 1)
    if v[middle + 1] < x then low = middle + 1 else high = middle end
  end
  return low
end
local size, numbers = tonumber(arg[1]), {}
for i = 1, size do numbers[i] = random() end
sort(numbers)
local unique = distinct(numbers)
local count = #unique
local hash = count
for _ = 1, size / 4 do hash = (hash * 31 + lower_bound(random(), unique, count)) % 1000000007 end
print(hash)
