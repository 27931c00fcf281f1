/* 64-bit division, which the compiler calls for. libgcc's may use instructions a Pentium lacks. */
#include <stdint.h>

uint64_t __udivmoddi4(uint64_t dividend, uint64_t divisor, uint64_t *remainder)
{
    uint64_t quotient = 0, bit = 1;

    if ((dividend | divisor) >> 32 == 0) {
        quotient = (uint32_t)dividend / (uint32_t)divisor;
        dividend -= quotient * divisor;
    } else {
        for (; divisor < dividend && divisor >> 63 == 0 && bit >> 63 == 0; bit <<= 1)
            divisor <<= 1;
        for (; bit; bit >>= 1, divisor >>= 1) {
            if (dividend >= divisor) {
                dividend -= divisor;
                quotient |= bit;
            }
        }
    }
    if (remainder)
        *remainder = dividend;
    return quotient;
}

uint64_t __udivdi3(uint64_t dividend, uint64_t divisor)
{
    return __udivmoddi4(dividend, divisor, 0);
}

uint64_t __umoddi3(uint64_t dividend, uint64_t divisor)
{
    uint64_t remainder;

    __udivmoddi4(dividend, divisor, &remainder);
    return remainder;
}
