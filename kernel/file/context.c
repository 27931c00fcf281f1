/* Keeps each process's current folder and the name of its program. */
#include "kernel/file/context.h"

#include "kernel/file/name_table.h"
#include "kernel/schedule/process.h"

enum { USUAL_CREATION_MASK = 022 };

void file_context_start(struct file_context *context)
{
    *context = (struct file_context){name_hold(&root_folder), NULL, USUAL_CREATION_MASK};
}

void file_context_copy(struct file_context *to, const struct file_context *from)
{
    *to = *from;
    name_hold(to->folder);
    name_hold(to->program);
}

void file_context_release(struct file_context *context)
{
    name_release(context->folder);
    name_release(context->program);
    *context = (struct file_context){0};
}

struct file_context *file_context_of(uint32_t pid)
{
    if (pid == 0)
        return &current->file_context;
    struct process *process = process_find(pid);

    return process && process->d_space ? &process->file_context : NULL;
}
