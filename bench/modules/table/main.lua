-- Counts each word of the input. Prints how many differ, and the greatest count.
-- LuaJIT compiles a loop over the bytes, and would interpret one over `gmatch`.
local text, byte, sub = io.read("*a") .. " ", string.byte, string.sub
local counts, start = {}, 1
for i = 1, #text do
  if byte(text, i) <= 32 then
    if i > start then
      local word = sub(text, start, i - 1)
      counts[word] = (counts[word] or 0) + 1
    end
    start = i + 1
  end
end
local different, most = 0, 0
for _, count in pairs(counts) do
  different, most = different + 1, math.max(most, count)
end
print(different .. " " .. most)
