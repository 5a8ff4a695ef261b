// Sorts SIZE random cells with qsort.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int compare(const void *a, const void *b) {
  int32_t x = *(const int32_t *)a, y = *(const int32_t *)b;
  return (x > y) - (x < y);
}

int main(int argc, char **argv) {
  int size = atoi(argv[1]);
  int32_t *items = malloc(size * sizeof *items);
  uint32_t seed = 1, sum = 0;
  for (int i = 0; i < size; i++) items[i] = seed = seed * 1664525 + 1013904223;
  qsort(items, size, sizeof *items, compare);
  for (int i = 0; i < size; i++) sum = sum * 31 + items[i];
  printf("%d\n", (int32_t)sum);
}
