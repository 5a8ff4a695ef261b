/* Digs N mazes by a recursive search, opens a few more walls, and finds the way through each, breadth first. */
#include <stdio.h>
#include <stdlib.h>
static int maze[961], queue[961], tail, seed = 11;
static const int STEPS[] = {1, 31, -1, -31};
static int rnd(int n) { seed = (seed * 3877 + 29573) % 139968; return seed / 16 % n; }
static int leads_on(int wall, int step) {
    int x = wall % 31, y = wall / 31;
    return x > 0 && x < 30 && y > 0 && y < 30 && !maze[wall + step];
}
static void dig(int room) {
    maze[room] = 1;
    int count = rnd(4) + 17;
    do {
        int step = STEPS[count & 3], wall = room + step;
        if (leads_on(wall, step)) { maze[wall] = 1; dig(wall + step); }
    } while ((count += 5) < 37);
}
static void visit(int cell, int distance) {
    if (maze[cell] == 1) { maze[cell] = distance; queue[tail++] = cell; }
}
static int search(void) {
    tail = 0;
    visit(32, 2);
    for (int head = 0; head < tail; head++) {
        int cell = queue[head], distance = maze[cell] + 1;
        visit(cell + 1, distance); visit(cell + 31, distance); visit(cell - 1, distance); visit(cell - 31, distance);
    }
    return maze[928] - 2;
}
int main(int argc, char **argv) {
    int hash = 0;
    for (int n = atoi(argv[1]); n--;) {
        for (int i = 0; i < 961; i++) maze[i] = 0;
        dig(32);
        for (int i = 0; i < 20; i++) { int y = rnd(29) + 1; maze[y * 31 + rnd(29) + 1] = 1; }
        hash = (hash * 31 + search()) & 16777215;
    }
    printf("%d\n", hash);
}
