/* Writes SIZE pages of made-up words, and counts each word in a hash table that grows. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static unsigned seed = 1;
static int rnd(int n) { seed = seed * 69069 + 1013904223; return (seed >> 8) % n; }
static char page[16384];
static int length;
static void put_word(void) {
    for (int n = rnd(rnd(3) + 1) + 1; n--;) { page[length++] = "tnshrdlcmw"[rnd(10)]; page[length++] = "eaoi"[rnd(4)]; }
    page[length++] = rnd(12) ? ' ' : '\n';
}
typedef struct { char *text; int length, count; } Entry;
static Entry *table;
static int capacity = 64, used;
static Entry *find(const char *word, int n) {
    unsigned hash = 0;
    for (int i = 0; i < n; i++) hash = hash * 65599 + word[i];
    for (;; hash++) {
        Entry *entry = table + (hash & (capacity - 1));
        if (!entry->text || (entry->length == n && !memcmp(entry->text, word, n))) return entry;
    }
}
static void grow(void) {
    Entry *old = table;
    table = calloc(capacity *= 2, sizeof *table);
    for (int i = 0; i < capacity / 2; i++) if (old[i].text) *find(old[i].text, old[i].length) = old[i];
    free(old);
}
static void tally(const char *word, int n) {
    Entry *entry = find(word, n);
    entry->count++;
    if (entry->text) return;
    entry->text = memcpy(malloc(n), word, n);
    entry->length = n;
    if (++used * 2 > capacity) grow();
}
int main(int argc, char **argv) {
    table = calloc(capacity, sizeof *table);
    for (int pages = atoi(argv[1]); pages--;) {
        length = 0;
        for (int i = 0; i < 1000; i++) put_word();
        for (int i = 0; i < length; i++) {
            int start = i;
            while (i < length && page[i] > ' ') i++;
            if (i > start) tally(page + start, i - start);
        }
    }
    Entry *best = table;
    for (int i = 0; i < capacity; i++) if (table[i].count > best->count) best = table + i;
    printf("%d %.*s %d\n", used, best->length, best->text, best->count);
}
