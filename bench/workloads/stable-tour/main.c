/* Plans N round trips through 100 random towns: by the nearest neighbour first, then by reversing stretches. */
#include <stdio.h>
#include <stdlib.h>
enum { TOWNS = 100 };
static int xs[TOWNS + 1], ys[TOWNS + 1], seed = 5;
static int rnd(int n) { seed = (seed * 3877 + 29573) % 139968; return seed / 16 % n; }
static int distance(int u, int v) { return abs(xs[u] - xs[v]) + abs(ys[u] - ys[v]); }
static void exchange(int u, int v) {
    int x = xs[u], y = ys[u];
    xs[u] = xs[v]; ys[u] = ys[v]; xs[v] = x; ys[v] = y;
}
static void scatter(void) {
    for (int i = 0; i < TOWNS; i++) { xs[i] = rnd(1000); ys[i] = rnd(1000); }
    xs[TOWNS] = xs[0]; ys[TOWNS] = ys[0];
}
static void follow_nearest(void) {
    for (int i = 0; i < TOWNS - 1; i++) {
        int least = 9999, best = 0;
        for (int j = i + 1; j < TOWNS; j++) { int d = distance(i, j); if (d < least) { least = d; best = j; } }
        exchange(i + 1, best);
    }
}
static int improve(void) {
    int helped = 0;
    for (int i = 0; i < TOWNS - 2; i++) for (int j = i + 2; j < TOWNS; j++) {
        if (distance(i, j) + distance(i + 1, j + 1) >= distance(i, i + 1) + distance(j, j + 1)) continue;
        for (int low = i + 1, high = j; low < high; low++, high--) exchange(low, high);
        helped = 1;
    }
    return helped;
}
int main(int argc, char **argv) {
    int hash = 0;
    for (int n = atoi(argv[1]); n--;) {
        scatter();
        follow_nearest();
        while (improve()) {}
        int length = 0;
        for (int i = 0; i < TOWNS; i++) length += distance(i, i + 1);
        hash = (hash * 31 + length) & 16777215;
    }
    printf("%d\n", hash);
}
