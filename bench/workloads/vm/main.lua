-- A stack machine with 22 opcodes. Its program sums the Collatz steps and the digits of each number below SIZE.
local tobit, band, bxor, arshift, floor = bit.tobit, bit.band, bit.bxor, bit.arshift, math.floor
local HALT, PUSH, LOAD, SAVE, DUP, DROP, SWAP, ADD, SUB, MUL, DIV = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10
local MOD, AND, XOR, SHR, EQ, LT, JUMP, JZ, JNZ, CALL, RET = 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21
local code, here = {}, 1
local function op(x) code[here] = x; here = here + 1 end
local function op2(operand, opcode) op(opcode); op(operand) end
local function forward(opcode) op(opcode); op(0); return here - 1 end
local function resolve(hole) code[hole] = here end
local function assemble_steps()
  local entry = here
  op2(2, SAVE)
  local top = here
  op2(2, LOAD); op2(1, PUSH); op(EQ); local done = forward(JNZ)
  op2(2, LOAD); op2(1, PUSH); op(AND); local even = forward(JZ)
  op2(2, LOAD); op2(3, PUSH); op(MUL); op2(1, PUSH); op(ADD); op2(2, SAVE)
  resolve(even)
  op2(2, LOAD); op2(1, PUSH); op(SHR); op2(2, SAVE)
  op2(1, LOAD); op2(1, PUSH); op(ADD); op2(1, SAVE)
  op2(top, JUMP)
  resolve(done); op(RET)
  return entry
end
local function assemble_digits()
  local entry = here
  op(DUP); op2(10, PUSH); op(MOD); op2(1, LOAD); op(SWAP); op(ADD); op2(1, SAVE)
  op2(10, PUSH); op(DIV); op(DUP); op2(entry, JNZ)
  op(DROP); op(RET)
  return entry
end
local function assemble(size, steps, digits)
  local entry = here
  op2(1, PUSH); op2(0, SAVE)
  local top = here
  op2(0, LOAD); op2(0xffff, PUSH); op(AND); op2(1, PUSH); op(ADD); op2(steps, CALL)
  op2(0, LOAD); op2(digits, CALL)
  op2(1, LOAD); op2(0, LOAD); op(XOR); op2(0xffffff, PUSH); op(AND); op2(1, SAVE)
  op2(0, LOAD); op2(-1, PUSH); op(SUB); op(DUP); op2(0, SAVE)
  op2(size, PUSH); op(LT); op2(top, JNZ)
  op2(1, LOAD); op(HALT)
  return entry
end
local function run(pc)
  local stack, calls, slots, sp, cp = {}, {}, { [0] = 0, 0, 0 }, 0, 0
  while true do
    local opcode = code[pc]
    pc = pc + 1
    if opcode == PUSH then sp = sp + 1; stack[sp] = code[pc]; pc = pc + 1
    elseif opcode == LOAD then sp = sp + 1; stack[sp] = slots[code[pc]]; pc = pc + 1
    elseif opcode == SAVE then slots[code[pc]] = stack[sp]; sp = sp - 1; pc = pc + 1
    elseif opcode == DUP then sp = sp + 1; stack[sp] = stack[sp - 1]
    elseif opcode == DROP then sp = sp - 1
    elseif opcode == SWAP then stack[sp - 1], stack[sp] = stack[sp], stack[sp - 1]
    elseif opcode == ADD then sp = sp - 1; stack[sp] = tobit(stack[sp] + stack[sp + 1])
    elseif opcode == SUB then sp = sp - 1; stack[sp] = tobit(stack[sp] - stack[sp + 1])
    elseif opcode == MUL then sp = sp - 1; stack[sp] = tobit(stack[sp] * stack[sp + 1])
    elseif opcode == DIV then sp = sp - 1; stack[sp] = floor(stack[sp] / stack[sp + 1])
    elseif opcode == MOD then sp = sp - 1; stack[sp] = stack[sp] % stack[sp + 1]
    elseif opcode == AND then sp = sp - 1; stack[sp] = band(stack[sp], stack[sp + 1])
    elseif opcode == XOR then sp = sp - 1; stack[sp] = bxor(stack[sp], stack[sp + 1])
    elseif opcode == SHR then sp = sp - 1; stack[sp] = arshift(stack[sp], stack[sp + 1])
    elseif opcode == EQ then sp = sp - 1; stack[sp] = stack[sp] == stack[sp + 1] and -1 or 0
    elseif opcode == LT then sp = sp - 1; stack[sp] = stack[sp] < stack[sp + 1] and -1 or 0
    elseif opcode == JUMP then pc = code[pc]
    elseif opcode == JZ then pc = stack[sp] == 0 and code[pc] or pc + 1; sp = sp - 1
    elseif opcode == JNZ then pc = stack[sp] ~= 0 and code[pc] or pc + 1; sp = sp - 1
    elseif opcode == CALL then cp = cp + 1; calls[cp] = pc + 1; pc = code[pc]
    elseif opcode == RET then pc = calls[cp]; cp = cp - 1
    elseif opcode == HALT then return stack[sp]
    else error("bad opcode")
    end
  end
end
print(run(assemble(tonumber(arg[1]), assemble_steps(), assemble_digits())))
