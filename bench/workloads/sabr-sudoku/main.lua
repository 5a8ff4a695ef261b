-- Makes SIZE sudokus by blanking cells of a full grid, and counts the solutions of each, up to 20.
local ffi, band, bor, bxor, floor = require("ffi"), bit.band, bit.bor, bit.bxor, math.floor
local grid, rows, columns, boxes = ffi.new("int[81]"), ffi.new("int[9]"), ffi.new("int[9]"), ffi.new("int[9]")
local guesses, seed = 0, 8
local function random(n)
  seed = bit.tobit(seed * 69069 + 1013904223)
  return bit.rshift(seed, 8) % n
end
local function places(cell) return floor(cell / 9), cell % 9, floor(cell / 27) * 3 + floor(cell % 9 / 3) end
local function toggle(digit, cell)
  local row, column, box = places(cell)
  grid[cell], rows[row] = bxor(grid[cell], digit), bxor(rows[row], digit)
  columns[column], boxes[box] = bxor(columns[column], digit), bxor(boxes[box], digit)
end
local function candidates(cell)
  local row, column, box = places(cell)
  return band(bit.bnot(bor(rows[row], columns[column], boxes[box])), 511)
end
local function count_bits(bits)
  local n = 0
  while bits ~= 0 do n, bits = n + 1, band(bits, bits - 1) end
  return n
end
local function tightest()
  local best, fewest = -1, 10
  for cell = 0, 80 do
    if grid[cell] == 0 then
      local n = count_bits(candidates(cell))
      if n < fewest then
        fewest, best = n, cell
        if n < 2 then break end
      end
    end
  end
  return best
end
local function solve(wanted)
  local cell = tightest()
  if cell < 0 then return 1 end
  local found, bits = 0, candidates(cell)
  while bits ~= 0 and found < wanted do
    local digit = band(bits, -bits)
    bits, guesses = bxor(bits, digit), guesses + 1
    toggle(digit, cell)
    found = found + solve(wanted - found)
    toggle(digit, cell)
  end
  return found
end
local function deal()
  local shift = random(9)
  for cell = 0, 80 do toggle(grid[cell], cell) end
  for cell = 0, 80 do
    if random(100) < 33 then toggle(bit.lshift(1, (floor(cell / 9) * 3 + floor(cell / 27) + cell + shift) % 9), cell) end
  end
end
local solutions = 0
for _ = 1, tonumber(arg[1]) do deal(); solutions = solutions + solve(20) end
print(solutions .. " " .. guesses)
