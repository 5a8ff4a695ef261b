-- Writes a random JSON document, then parses it SIZE times by recursive descent, hashing what it finds.
local tobit, bxor, rshift, byte = bit.tobit, bit.bxor, bit.rshift, string.byte
local seed, parts = 7, {}
local function random(n)
  seed = tobit(seed * 1103515245LL + 12345)
  return rshift(seed, 16) % n
end
local function put(s) parts[#parts + 1] = s end
local function put_string()
  put('"')
  for _ = 1, random(10) + 2 do put(random(20) > 0 and string.char(97 + random(26)) or "\\n") end
  put('"')
end
local function put_value(level)
  local kind = random(level > 0 and 10 or 6)
  if kind < 2 then
    if random(2) > 0 then put("-") end
    put(random(60000))
  elseif kind < 4 then put_string()
  elseif kind == 4 then put(random(2) > 0 and "true" or "false")
  elseif kind == 5 then put("null")
  elseif kind < 8 then
    put("[")
    for n = random(6) + 1, 0, -1 do put_value(level - 1); if n > 0 then put(", ") end end
    put("]")
  else
    put("{")
    for n = random(6) + 1, 0, -1 do put_string(); put(": "); put_value(level - 1); if n > 0 then put(",\n  ") end end
    put("}")
  end
end
put("[")
for _ = 1, 300 do put_value(4); put(",") end
put("0]")

local text, cursor = table.concat(parts), 1
local QUOTE, BACKSLASH, COMMA, COLON, MINUS, ZERO, NINE = byte('"\\,:-09', 1, -1)
local OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT, T, F, N = byte("[]{}tfn", 1, -1)
local function fail() error("bad JSON at " .. cursor) end
local function mix(hash, x) return tobit(hash * 31 + x) end
local function skip_blanks()
  local c = byte(text, cursor)
  while c == 32 or c == 10 do cursor = cursor + 1; c = byte(text, cursor) end
  return c
end
local function accept(wanted)
  if skip_blanks() ~= wanted then return false end
  cursor = cursor + 1
  return true
end
local function expect(c) if not accept(c) then fail() end end
local function keyword(word)
  if text:sub(cursor, cursor + #word - 1) ~= word then fail() end
  cursor = cursor + #word
  return #word
end
local function parse_digits()
  local n, c = 0, byte(text, cursor)
  while c >= ZERO and c <= NINE do n = n * 10 + c - ZERO; cursor = cursor + 1; c = byte(text, cursor) end
  return n
end
local function parse_string()
  expect(QUOTE)
  local hash = 0
  while true do
    local c = byte(text, cursor) or fail()
    cursor = cursor + 1
    if c == QUOTE then return hash end
    if c == BACKSLASH then
      c = byte(text, cursor); cursor = cursor + 1
      if c == N then c = 10 end
    end
    hash = mix(hash, c)
  end
end
local function parse_value()
  local c = skip_blanks()
  if c == OPEN_OBJECT then
    cursor = cursor + 1
    local hash = 2
    if accept(CLOSE_OBJECT) then return hash end
    repeat
      local key = parse_string()
      expect(COLON)
      hash = mix(hash, bxor(key, parse_value()))
    until not accept(COMMA)
    expect(CLOSE_OBJECT)
    return hash
  elseif c == OPEN_ARRAY then
    cursor = cursor + 1
    local hash = 1
    if accept(CLOSE_ARRAY) then return hash end
    repeat hash = mix(hash, parse_value()) until not accept(COMMA)
    expect(CLOSE_ARRAY)
    return hash
  elseif c == QUOTE then return parse_string()
  elseif c == MINUS then cursor = cursor + 1; return -parse_digits()
  elseif c == T then return keyword("true")
  elseif c == F then return keyword("false")
  elseif c == N then return keyword("null")
  elseif c >= ZERO and c <= NINE then return parse_digits()
  end
  fail()
end
local sum = 0
for _ = 1, tonumber(arg[1]) do cursor = 1; sum = mix(sum, parse_value()) end
print(sum)
