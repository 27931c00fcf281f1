/* Keeps all the locks on files in one list. The locks of one owner never overlap. */
#include "kernel/file/file_lock.h"

#include "kernel/file/waiters.h"
#include "lib/abi/file_calls.h"
#include "lib/linux.h"
#include "mm/base/heap.h"

static LIST(locks);
static LIST(waiters);
static uint32_t lock_count;
static SLAB(lock_slab, struct file_lock);

const struct file_lock *file_lock_in_the_way(const struct file_lock *wanted)
{
    if (wanted->kind == FILE_LOCK_NONE)
        return NULL;
    list_for_each (struct file_lock, lock, &locks, in_locks)
        if (lock->file == wanted->file && lock->owner != wanted->owner &&
            !lock->pid == !wanted->pid && lock->start < wanted->end && wanted->start < lock->end &&
            (lock->kind == FILE_LOCK_EXCLUSIVE || wanted->kind == FILE_LOCK_EXCLUSIVE))
            return lock;
    return NULL;
}

/* Returns a copy of MODEL that is in the list, or NULL if there is no room for it. */
static struct file_lock *add(const struct file_lock *model)
{
    struct file_lock *lock = lock_count < MAX_FILE_LOCKS ? slab_allocate(&lock_slab) : NULL;

    if (lock) {
        *lock = *model;
        list_append(&locks, &lock->in_locks);
        lock_count++;
    }
    return lock;
}

static void drop(struct file_lock *lock)
{
    list_remove(&lock->in_locks);
    slab_free(&lock_slab, lock);
    lock_count--;
}

/*
 * Takes the bytes of WANTED out of LOCK, or joins the two if they are of one kind. Returns false,
 * and changes nothing, if LOCK must be split and there is no room for its second part.
 */
static bool make_way(struct file_lock *lock, struct file_lock *wanted)
{
    bool has_head = lock->start<wanted->start, has_tail = lock->end> wanted->end;

    if (lock->kind == wanted->kind || (!has_head && !has_tail)) {
        wanted->start = MIN(wanted->start, lock->start);
        wanted->end = MAX(wanted->end, lock->end);
        drop(lock);
        return true;
    }
    struct file_lock *tail = has_head && has_tail ? add(lock) : lock;

    if (!tail)
        return false;
    if (has_tail)
        tail->start = wanted->end;
    if (has_head)
        lock->end = wanted->start;
    return true;
}

int32_t file_lock_set(struct file_lock wanted, bool may_sleep)
{
    while (file_lock_in_the_way(&wanted))
        if (!may_sleep || !waiters_sleep(&waiters, END_OF_TIME))
            return may_sleep ? -EINTR : -EAGAIN;
    struct file_lock *added = wanted.kind == FILE_LOCK_NONE ? &wanted : add(&wanted);

    if (!added)
        return -ENOLCK;
    /* A lock that must be split is the only one that touches these bytes, so nothing is lost. */
    list_for_each (struct file_lock, lock, &locks, in_locks) {
        if (lock != added && lock->file == wanted.file && lock->owner == wanted.owner &&
            lock->start <= wanted.end && wanted.start <= lock->end && !make_way(lock, added)) {
            if (added != &wanted)
                drop(added);
            return -ENOLCK;
        }
    }
    waiters_wake(&waiters);
    return 0;
}

void file_locks_drop(const struct file *file, const void *owner)
{
    list_for_each (struct file_lock, lock, &locks, in_locks) {
        if (lock->file == file && lock->owner == owner) {
            drop(lock);
            waiters_wake(&waiters);
        }
    }
}
