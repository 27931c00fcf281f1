/* Refuses a system call, or a form of one, that Clockhand does not have. */
#include "kernel/base/host.h"
#include "kernel/base/options.h"
#include "kernel/linux/calls.h"

int32_t linux_unknown_call(uint32_t number)
{
    uint32_t words[] = {current->pid, number};

    if (options.name_unknown_calls)
        host_send(MESSAGE_UNKNOWN_CALL, words, sizeof(words));
    return -ENOSYS;
}
