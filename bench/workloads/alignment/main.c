/* Aligns SIZE random genes with mutated copies by dynamic programming, and hashes the edits that it traces back. */
#include <stdio.h>
#include <stdlib.h>
enum { LENGTH = 200, WIDTH = 401, GAP = -2 };
static unsigned seed = 9;
static int rnd(int n) { seed = seed * 69069 + 1013904223; return (seed >> 8) % n; }
static char base(void) { return "ACGT"[rnd(4)]; }
static char gene[LENGTH], copy[WIDTH];
static int copied, scores[LENGTH + 1][WIDTH];
static void mutate(char c) {
    int kind = rnd(20);
    if (kind == 0) return;
    if (kind != 2) copy[copied++] = c;
    if (kind <= 2) copy[copied++] = base();
}
static int max(int a, int b) { return a > b ? a : b; }
static int diagonal(int i, int j) { return scores[i - 1][j - 1] + (gene[i - 1] == copy[j - 1] ? 2 : -1); }
static int above(int i, int j) { return scores[i - 1][j] + GAP; }
static int beside(int i, int j) { return scores[i][j - 1] + GAP; }
static void fill(void) {
    for (int j = 0; j <= copied; j++) scores[0][j] = j * GAP;
    for (int i = 1; i <= LENGTH; i++) {
        scores[i][0] = i * GAP;
        for (int j = 1; j <= copied; j++) scores[i][j] = max(max(diagonal(i, j), above(i, j)), beside(i, j));
    }
}
static int mix(int hash, int x) { return (hash * 31 + x) & 0xffffff; }
static int trace_back(int hash, int i, int j) {
    while (i && j) {
        if (scores[i][j] == diagonal(i, j)) { hash = mix(hash, 'M'); i--; j--; }
        else if (scores[i][j] == above(i, j)) { hash = mix(hash, 'D'); i--; }
        else { hash = mix(hash, 'I'); j--; }
    }
    return mix(hash, i + j);
}
int main(int argc, char **argv) {
    int hash = 0;
    for (int n = atoi(argv[1]); n--;) {
        copied = 0;
        for (int i = 0; i < LENGTH; i++) mutate(gene[i] = base());
        fill();
        hash = trace_back(mix(hash, scores[LENGTH][copied]), LENGTH, copied);
    }
    printf("%d\n", hash);
}
