-- Writes SIZE pages of made-up words, and counts each word in a table.
local ffi, byte = require("ffi"), string.byte
local seed = 1
local function random(n)
  seed = bit.tobit(seed * 69069 + 1013904223)
  return bit.rshift(seed, 8) % n
end
local page, length = ffi.new("uint8_t[16384]"), 0
local function put(c) page[length] = c; length = length + 1 end
local function put_word()
  for _ = 0, random(random(3) + 1) do put(byte("tnshrdlcmw", random(10) + 1)); put(byte("eaoi", random(4) + 1)) end
  put(random(12) > 0 and 32 or 10)
end
local counts = {}
for _ = 1, tonumber(arg[1]) do
  length = 0
  for _ = 1, 1000 do put_word() end
  local text, start = ffi.string(page, length), 1
  for i = 1, length do
    if byte(text, i) <= 32 then
      if i > start then
        local word = text:sub(start, i - 1)
        counts[word] = (counts[word] or 0) + 1
      end
      start = i + 1
    end
  end
end
local used, best, most = 0, nil, 0
for word, count in pairs(counts) do
  used = used + 1
  if count > most then best, most = word, count end
end
print(used .. " " .. best .. " " .. most)
