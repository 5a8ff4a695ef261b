-- Builds SIZE lines of an invoice in a text buffer, formatting each number by hand.
-- Each page is also written to /dev/null. Prints a hash of the text.
local byte, floor, tobit = string.byte, math.floor, bit.tobit
local function add_char(c, t) t.length = t.length + 1; t.data[t.length] = c end
local function add_string(s, t) for i = 1, #s do add_char(byte(s, i), t) end end
local digits = {}
local function add_number(n, base, width, filler, t)
  local used = 0
  repeat
    used = used + 1
    digits[used] = byte("0123456789abcdef", n % base + 1)
    n = floor(n / base)
  until n == 0
  for _ = used + 1, width do add_char(filler, t) end
  for i = used, 1, -1 do add_char(digits[i], t) end
end
local SPACE, ZERO, POINT, NEWLINE = byte(" 0.\n", 1, -1)
local function add_money(cents, t)
  add_number(floor(cents / 100), 10, 7, SPACE, t); add_char(POINT, t); add_number(cents % 100, 10, 2, ZERO, t)
end
local function hash_text(hash, t)
  for i = 1, t.length do hash = tobit(hash * 31 + t.data[i]) end
  return hash
end
local seed = 11
local function random(n)
  seed = bit.band(tobit(seed * 1103515245LL + 12345), 0x7fffffff)
  return bit.rshift(seed, 8) % n
end
local products = { "bolt", "washer", "hinge, brass", "bracket", "spring" }
local function add_line(number, t)
  local quantity = random(50) + 1
  local cents = random(20000) * quantity
  add_string("item ", t); add_number(number, 10, 8, ZERO, t)
  add_string(" | sku 0x", t); add_number(random(1000000), 16, 6, ZERO, t)
  add_string(" | ", t); add_string(products[random(5) + 1], t)
  add_string(" x ", t); add_number(quantity, 10, 0, SPACE, t)
  add_string(" = ", t); add_money(cents, t)
  add_char(NEWLINE, t)
  return cents
end
local sink, page, hash, total = io.open("/dev/null", "w"), { data = {}, length = 0 }, 0, 0
for line = 0, tonumber(arg[1]) - 1 do
  total = total + add_line(line, page)
  if line % 40 == 39 then
    hash = hash_text(hash, page)
    sink:write(string.char(unpack(page.data, 1, page.length)))
    sink:write(string.format("page %5d, carried forward %14.2f\n", floor(line / 40), total / 100))
    page.length = 0
  end
end
sink:close()
print(hash_text(hash, page) % 2 ^ 32)
