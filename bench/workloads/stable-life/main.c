/* Plays Life on a 30 by 30 torus for N generations, and seeds it afresh every 200. Prints a hash of the populations. */
#include <stdio.h>
#include <stdlib.h>
static int field[1024], next[1024], seed = 7;
static int rnd(int n) { seed = (seed * 3877 + 29573) % 139968; return seed / 16 % n; }
static void sow(void) {
    for (int y = 1; y < 31; y++) for (int x = 1; x < 31; x++) field[y * 32 + x] = rnd(3) == 0;
}
static void wrap(void) {
    for (int i = 1; i < 31; i++) { field[i] = field[960 + i]; field[992 + i] = field[32 + i]; }
    for (int i = 0; i < 32; i++) { field[i * 32] = field[i * 32 + 30]; field[i * 32 + 31] = field[i * 32 + 1]; }
}
static int neighbours(int *c) { return c[-33] + c[-32] + c[-31] + c[-1] + c[1] + c[31] + c[32] + c[33]; }
static int step(void) {
    int population = 0;
    for (int y = 1; y < 31; y++) for (int x = 1; x < 31; x++) {
        int c = y * 32 + x, n = neighbours(field + c);
        population += next[c] = (n == 3) | ((n == 2) & (field[c] == 1));
    }
    for (int i = 32; i < 992; i++) field[i] = next[i];
    return population;
}
int main(int argc, char **argv) {
    int generations = atoi(argv[1]), hash = 0;
    for (int generation = 0; generation < generations; generation++) {
        if (generation % 200 == 0) sow();
        wrap();
        hash = (hash * 31 + step()) & 16777215;
    }
    printf("%d\n", hash);
}
