/* Makes and frees page tables and directories. */
#include "mm/tables/page_table.h"

#include "lib/string.h"
#include "mm/base/heap.h"

#define TABLES_PER_SPACE (SPACE_SIZE / TABLE_SPAN)

_Static_assert(sizeof(struct page_table) == BLOCK_SIZE, "a table and its extras fill a block");

static const pte_t *active_directory = kernel_directory;

/*
 * gdb knows nothing of segment bases. So a D-space table is entered a second time at its unshifted
 * address, unless I-space has a table there. The second entry lacks PTE_USER, so programs
 * cannot look through this window.
 */
static void open_window_for_gdb(pte_t *directory, uint32_t index)
{
    if (index >= TABLES_PER_SPACE && !directory[index - TABLES_PER_SPACE])
        directory[index - TABLES_PER_SPACE] = directory[index] & ~PTE_USER;
}

pte_t *pte_create(pte_t *directory, linear_t address)
{
    pte_t *pte = pte_find(directory, address);

    if (pte)
        return pte;
    struct page_table *table = block_allocate();

    if (!table)
        return NULL;
    cpu_zero_page(table->entries);
    cpu_zero_page(table->extras);
    directory[directory_index(address)] =
        kernel_to_physical(table) | PTE_PRESENT | PTE_WRITABLE | PTE_USER;
    open_window_for_gdb(directory, directory_index(address));
    return &table->entries[table_index(address)];
}

/* An I-space's directory has only the kernel's entries and its own, so one copy brings both. */
pte_t *directory_create(const pte_t *i_space)
{
    pte_t *directory = block_allocate();

    if (directory)
        cpu_copy_page(directory, i_space ? i_space : kernel_directory);
    return directory;
}

void directory_share_i_space(pte_t *directory, const pte_t *i_space)
{
    for (uint32_t index = 0; index < TABLES_PER_SPACE; index++) {
        directory[index] = i_space[index];
        open_window_for_gdb(directory, TABLES_PER_SPACE + index);
    }
    if (directory == active_directory)
        cpu_load_directory(directory); /* This empties the TLB. */
}

void directory_destroy(pte_t *directory, linear_t base)
{
    const pte_t *first = &directory[directory_index(base)];

    if (directory == active_directory)
        directory_activate(kernel_directory);
    for (const pte_t *entry = first; entry < first + TABLES_PER_SPACE; entry++)
        if (*entry)
            block_free(physical_to_kernel(*entry & PTE_ADDRESS));
    block_free(directory);
}

uint32_t directory_count_tables(const pte_t *directory)
{
    uint32_t count = 0;

    for (linear_t address = D_SPACE_BASE; address < KERNEL_BASE; address += TABLE_SPAN)
        count += pte_find(directory, address) != NULL;
    return count;
}

void directory_activate(const pte_t *directory)
{
    if (directory != active_directory)
        cpu_load_directory(directory);
    active_directory = directory;
}
