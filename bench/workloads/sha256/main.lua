-- SHA-256 of SIZE kilobytes of patterned data. Prints the digest's words, xored together.
local ffi = require("ffi")
local tobit, band, bor, bxor, bnot = bit.tobit, bit.band, bit.bor, bit.bxor, bit.bnot
local ror, lshift, rshift = bit.ror, bit.lshift, bit.rshift
local function words(list)
  local array = ffi.new("int32_t[?]", #list)
  for i, x in ipairs(list) do array[i - 1] = tobit(x) end
  return array
end
local K = words({
  0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
  0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
  0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
  0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
  0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
  0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
  0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
  0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
})
local state = words({
  0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
})
local w, block, data = ffi.new("int32_t[64]"), ffi.new("uint8_t[64]"), ffi.new("uint8_t[1024]")
local filled, total = 0, 0
local function choose(x, y, z) return bxor(band(x, y), band(bnot(x), z)) end
local function majority(x, y, z) return bxor(band(x, y), band(x, z), band(y, z)) end
local function big_sigma0(x) return bxor(ror(x, 2), ror(x, 13), ror(x, 22)) end
local function big_sigma1(x) return bxor(ror(x, 6), ror(x, 11), ror(x, 25)) end
local function sigma0(x) return bxor(ror(x, 7), ror(x, 18), rshift(x, 3)) end
local function sigma1(x) return bxor(ror(x, 17), ror(x, 19), rshift(x, 10)) end
local function big_endian(p) return bor(lshift(block[p], 24), lshift(block[p + 1], 16), lshift(block[p + 2], 8), block[p + 3]) end
local function accumulate(i, x) state[i] = tobit(state[i] + x) end
local function compress()
  for i = 0, 15 do w[i] = big_endian(4 * i) end
  for i = 16, 63 do w[i] = tobit(sigma1(w[i - 2]) + w[i - 7] + sigma0(w[i - 15]) + w[i - 16]) end
  local a, b, c, d, e, f, g, h = state[0], state[1], state[2], state[3], state[4], state[5], state[6], state[7]
  for i = 0, 63 do
    local t = tobit(h + big_sigma1(e) + choose(e, f, g) + K[i] + w[i])
    a, b, c, d, e, f, g, h = tobit(t + big_sigma0(a) + majority(a, b, c)), a, b, c, tobit(d + t), e, f, g
  end
  accumulate(0, a); accumulate(1, b); accumulate(2, c); accumulate(3, d)
  accumulate(4, e); accumulate(5, f); accumulate(6, g); accumulate(7, h)
end
local function feed(byte)
  block[filled] = byte
  filled = filled + 1
  if filled == 64 then compress(); filled = 0 end
end
local function update(bytes, n)
  for i = 0, n - 1 do feed(bytes[i]) end
  total = total + n
end
for i = 0, 1023 do data[i] = band(i * 7 + 3, 255) end
for _ = 1, tonumber(arg[1]) do update(data, 1024) end
feed(0x80)
while filled ~= 56 do feed(0) end
for _ = 1, 4 do feed(0) end
for i = 3, 0, -1 do feed(band(rshift(total * 8, 8 * i), 255)) end
local sum = 0
for i = 0, 7 do sum = bxor(sum, state[i]) end
print(sum)
