-- Reads a count and that many bookings. Prints a statement line for each, and then a summary of the accounts.
local DEPOSIT, WITHDRAWAL, INTEREST, ACCOUNTS = 0, 1, 2, 50
local kind_names = { [0] = "deposit", "withdrawal", "interest", "fee" }
local accounts = {}
for i = 0, ACCOUNTS - 1 do accounts[i] = { balance = 0, bookings = 0, lowest = 0 } end
local function change_of(kind, amount, account)
  if kind == DEPOSIT then return amount end
  if kind == WITHDRAWAL then return -amount end
  if kind == INTEREST then return account.balance * amount / 1000000 end
  return -2.5
end
local function book(change, account)
  account.balance, account.bookings = account.balance + change, account.bookings + 1
  if account.balance < account.lowest then account.lowest = account.balance end
end
for line = 1, io.read("*n") do
  local number, kind, amount = io.read("*n", "*n", "*n")
  local account = accounts[number]
  local change = change_of(kind, amount, account)
  book(change, account)
  io.write(string.format("%7d  %04x  %-10s %+10.2f %12.2f", line, number, kind_names[kind], change, account.balance))
  io.write(account.balance < 0 and " overdrawn\n" or "\n")
end
for i = 0, ACCOUNTS - 1 do
  io.write(string.format("%d %d %f %g\n", i, accounts[i].bookings, accounts[i].lowest, accounts[i].balance))
end
