/* libsum.so, the shared library that uselib maps. Its one function is its entry point. */
#include "user/common/long_sum.h"

uint32_t library_sum(void);

uint32_t library_sum(void)
{
    return add_terms();
}
