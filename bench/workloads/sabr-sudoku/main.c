/* Makes SIZE sudokus by blanking cells of a full grid, and counts the solutions of each, up to 20. */
#include <stdio.h>
#include <stdlib.h>
static long grid[81], rows[9], columns[9], boxes[9], guesses, seed = 8;
static long rnd(long n) { seed = (seed * 69069 + 1013904223) & 0xffffffff; return (seed >> 8) % n; }
static long box(long cell) { return cell / 27 * 3 + cell % 9 / 3; }
static void toggle(long bit, long cell) {
    grid[cell] ^= bit; rows[cell / 9] ^= bit; columns[cell % 9] ^= bit; boxes[box(cell)] ^= bit;
}
static long candidates(long cell) { return ~(rows[cell / 9] | columns[cell % 9] | boxes[box(cell)]) & 511; }
static long count_bits(long bits) { long n = 0; for (; bits; bits &= bits - 1) n++; return n; }
static long tightest(void) {
    long best = -1, fewest = 10;
    for (long cell = 0; cell < 81; cell++) {
        if (grid[cell]) continue;
        long n = count_bits(candidates(cell));
        if (n < fewest) { fewest = n; best = cell; if (n < 2) break; }
    }
    return best;
}
static long solve(long wanted) {
    long cell = tightest(), found = 0;
    if (cell < 0) return 1;
    for (long bits = candidates(cell); bits && found < wanted;) {
        long bit = bits & -bits;
        bits ^= bit;
        guesses++;
        toggle(bit, cell);
        found += solve(wanted - found);
        toggle(bit, cell);
    }
    return found;
}
static void deal(void) {
    long shift = rnd(9);
    for (long cell = 0; cell < 81; cell++) toggle(grid[cell], cell);
    for (long cell = 0; cell < 81; cell++) if (rnd(100) < 33) toggle(1 << (cell / 9 * 3 + cell / 27 + cell + shift) % 9, cell);
}
int main(int argc, char **argv) {
    long solutions = 0;
    for (long n = atol(argv[1]); n--;) { deal(); solutions += solve(20); }
    printf("%ld %ld\n", solutions, guesses);
}
