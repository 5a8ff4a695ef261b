/* Builds a random road network of 2,000 towns, and finds the shortest routes from SIZE of them with a binary heap. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
enum { TOWNS = 2000, DEGREE = 6 };
static unsigned seed = 5;
static int rnd(int n) { seed = seed * 69069 + 1013904223; return (seed >> 8) % n; }
typedef struct Road { int to, length; struct Road *next; } Road;
static Road *roads[TOWNS];
static void connect(int from, int to, int length) {
    Road *road = malloc(sizeof *road);
    *road = (Road){to, length, roads[from]};
    roads[from] = road;
}
static int keys[TOWNS * DEGREE + 1], towns[TOWNS * DEGREE + 1], size, distances[TOWNS];
static void place(int key, int town, int i) { keys[i] = key; towns[i] = town; }
static void enqueue(int key, int town) {
    int i = size++;
    for (int parent; i && keys[parent = (i - 1) >> 1] > key; i = parent) place(keys[parent], towns[parent], i);
    place(key, town, i);
}
static void sink(int key, int town) {
    int i = 0;
    for (;;) {
        int child = 2 * i + 1;
        if (child + 1 < size && keys[child + 1] < keys[child]) child++;
        if (child >= size || keys[child] >= key) break;
        place(keys[child], towns[child], i);
        i = child;
    }
    place(key, town, i);
}
static void offer(int distance, int town) {
    if (distance < distances[town]) { distances[town] = distance; enqueue(distance, town); }
}
static int explore(int start) {
    for (int i = 0; i < TOWNS; i++) distances[i] = INT_MAX;
    offer(0, start);
    while (size) {
        int distance = keys[0], town = towns[0];
        size--;
        sink(keys[size], towns[size]);
        if (distance > distances[town]) continue;
        for (Road *road = roads[town]; road; road = road->next) offer(distance + road->length, road->to);
    }
    int sum = 0;
    for (int i = 0; i < TOWNS; i++) sum += distances[i];
    return sum;
}
int main(int argc, char **argv) {
    for (int town = 0; town < TOWNS; town++) {
        connect(town, (town + 1) % TOWNS, 1000);
        for (int i = 1; i < DEGREE; i++) { int to = rnd(TOWNS); connect(town, to, rnd(999) + 1); }
    }
    int hash = 0;
    for (int n = atoi(argv[1]); n--;) hash = (hash * 31 + explore(rnd(TOWNS))) & 0xffffff;
    printf("%d\n", hash);
}
