/* The part of <string.h> that the kernel and its programs use, and a reader of numbers. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if __STDC_HOSTED__
#include <string.h>
#else
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
int memcmp(const void *left, const void *right, size_t size);
size_t strlen(const char *text);
int strcmp(const char *left, const char *right);
char *strchr(const char *text, int wanted);
#endif

/* Reads all of TEXT as a decimal number. False if it is not one, or needs more than 32 bits. */
bool string_to_number(const char *text, uint32_t *number);
