/* Maps kernel stacks at KERNEL_STACKS, through page tables that every directory shares. */
#include "mm/tables/kernel_stack.h"

#include "mm/base/heap.h"
#include "mm/tables/page_table.h"

struct stack_entries {
    pte_t guard_below, stack[BLOCK_SIZE / PAGE_SIZE], guard_above;
};

static _Alignas(PAGE_SIZE) struct stack_entries stacks[MAX_KERNEL_STACKS];

static linear_t address_of(const pte_t *pte)
{
    return KERNEL_STACKS + (pte - (const pte_t *)stacks) * PAGE_SIZE;
}

void kernel_stacks_init(void)
{
    for (uint32_t table = 0; table < sizeof(stacks) / PAGE_SIZE; table++)
        kernel_directory[directory_index(KERNEL_STACKS) + table] =
            (kernel_to_physical(stacks) + table * PAGE_SIZE) | PTE_PRESENT | PTE_WRITABLE;
}

void *kernel_stack_create(void)
{
    struct stack_entries *entries = stacks;

    while (entries->stack[0])
        if (++entries == &stacks[MAX_KERNEL_STACKS])
            return NULL;
    char *block = block_allocate();

    if (!block)
        return NULL;
    for (uint32_t i = 0; i < ARRAY_SIZE(entries->stack); i++)
        entries->stack[i] = kernel_to_physical(block + i * PAGE_SIZE) | PTE_PRESENT | PTE_WRITABLE;
    return (void *)address_of(&entries->guard_above);
}

void kernel_stack_destroy(void *top)
{
    pte_t *above = (pte_t *)stacks + ((linear_t)top - KERNEL_STACKS) / PAGE_SIZE;
    struct stack_entries *entries = CONTAINER_OF(above, struct stack_entries, guard_above);

    block_free(physical_to_kernel(entries->stack[0] & PTE_ADDRESS));
    for (uint32_t i = 0; i < ARRAY_SIZE(entries->stack); i++)
        pte_set(&entries->stack[i], address_of(&entries->stack[i]), 0);
}

bool kernel_stacks_hold(linear_t address)
{
    uint32_t page = (address - KERNEL_STACKS) / PAGE_SIZE;

    return page * sizeof(pte_t) < sizeof(stacks) && ((const pte_t *)stacks)[page];
}
