/* Serves SIZE thousand requests from a cache that drops what was used longest ago. */
#include <stdio.h>
#include <stdlib.h>
enum { BUCKETS = 4096, CAPACITY = 3000 };
typedef struct Node { long key, value; struct Node *chain, *older, *newer; } Node;
typedef struct { Node **buckets, *ring; long count, hits, evictions; } Cache;
static long seed = 3;
static long rnd(long n) { seed = (seed * 69069 + 1013904223) & 0xffffffff; return (seed >> 8) % n; }
static void unlink_node(Node *node) { node->newer->older = node->older; node->older->newer = node->newer; }
static Node **link_of(long key, Cache *cache) {
    Node **p = cache->buckets + (key * 40503 >> 4) % BUCKETS;
    while (*p && (*p)->key != key) p = &(*p)->chain;
    return p;
}
static void touch(Node *node, Cache *cache) {
    Node *head = cache->ring;
    node->newer = head; node->older = head->older;
    head->older->newer = node; head->older = node;
}
static void evict(Cache *cache) {
    Node *node = cache->ring->newer;
    unlink_node(node);
    *link_of(node->key, cache) = node->chain;
    free(node);
    cache->count--; cache->evictions++;
}
static long digit_sum(long n) { long sum = 0; for (; n; n /= 10) sum += n % 10; return sum; }
static long get(long key, Cache *cache) {
    Node **p = link_of(key, cache), *node = *p;
    if (node) { unlink_node(node); cache->hits++; }
    else { *p = node = malloc(sizeof *node); *node = (Node){key, digit_sum(key)}; cache->count++; }
    touch(node, cache);
    if (cache->count > CAPACITY) evict(cache);
    return node->value;
}
int main(int argc, char **argv) {
    Cache *cache = calloc(1, sizeof *cache);
    cache->buckets = calloc(BUCKETS, sizeof(Node *));
    Node *head = cache->ring = calloc(1, sizeof *head);
    head->older = head->newer = head;
    long hash = 0;
    for (long n = atol(argv[1]) * 1000; n--;) hash = (hash * 31 + get(rnd(rnd(20000) + 1), cache)) & 0xffffff;
    printf("%ld %ld %ld\n", cache->hits, cache->evictions, hash);
}
