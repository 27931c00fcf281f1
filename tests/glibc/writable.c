/* writable PART: files that can be written, folders and links. It works in the current folder. */
#define _FILE_OFFSET_BITS 64 /* Without this, readdir may fail on the file system of the host. */

#include <dirent.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "tests/glibc/report.h"

static char buffer[5 * PAGE];

static int make(const char *path, const char *text)
{
    int file = open(path, O_RDWR | O_CREAT | O_TRUNC, 0666);

    EXPECT(write(file, text, strlen(text)), strlen(text));
    return file;
}

/* Prints a file, with a dot for each zero. */
static void print(const char *path)
{
    int file = open(path, O_RDONLY);
    long size = or_error(read(file, buffer, 100));

    for (long i = 0; i < size; i++)
        putchar(buffer[i] ? buffer[i] : '.');
    printf(" is %s, of %ld\n", path, size);
    close(file);
}

static void list(const char *path)
{
    struct dirent **names;
    int count = scandir(path, &names, NULL, alphasort);

    for (int i = 0; i < count; i++)
        printf("%s:%d ", names[i]->d_name, names[i]->d_type);
    printf("are in %s\n", path);
}

static struct stat status_of(const char *path)
{
    struct stat status = {0};

    lstat(path, &status);
    return status;
}

static void writing(void)
{
    umask(027);
    int file = make("new", "one two"), appender = open("new", O_WRONLY | O_APPEND);

    SHOW(status_of("new").st_mode);
    SHOW(open("new", O_WRONLY | O_CREAT | O_EXCL, 0600));
    SHOW(pwrite(file, "ONE", 3, 0) + lseek(file, 0, SEEK_CUR));
    SHOW(write(appender, "!", 1) + lseek(appender, 0, SEEK_CUR));
    SHOW(pwrite(file, "far", 3, 12));
    SHOW(pwrite(file, "", 0, 99) + pwrite(file, "x", 1, -1));
    CALL(write, file, UNMAPPED, 1);
    print("new");
    SHOW(ftruncate(file, 2) + truncate("new", 6) + write(file, "end", 3));
    print("new");
    SHOW(ftruncate(file, -1));
    SHOW(ftruncate(open("new", O_RDONLY), 0));
    SHOW(truncate(".", 0));
    SHOW(posix_fallocate(file, 10, 10) + posix_fallocate(file, 0, 1) + fsync(file));
    SHOW(fcntl(file, F_SETFL, O_APPEND) + write(file, "+", 1));
    print("new");
    SHOW(chmod("new", 0700) + access("new", X_OK) + status_of("new").st_mode);
    SHOW(futimens(file, (struct timespec[]){{5, 0}, {77, 0}}) + status_of("new").st_mtime);
    SHOW(close(creat("new", 0600)) + status_of("new").st_size);
    SHOW(unlink("new") + write(file, "kept", 4) + pread(file, buffer, 9, 0));
    SHOW(unlink("new"));
    SHOW(read(open("/dev/zero", O_RDONLY), buffer, sizeof(buffer)) + buffer[0]);
    SHOW(read(open("/dev/urandom", O_RDONLY), buffer, 100) + !memcmp(buffer, buffer + 50, 50));
}

static void folders(void)
{
    struct stat here;

    SHOW(stat(getcwd(buffer, PAGE), &here) + (here.st_ino == status_of(".").st_ino));
    SHOW(mkdir("a", 0777) + mkdir("a/b/", 0777) + mkdir("a/empty", 0777));
    SHOW(mkdir("a", 0777));
    SHOW(mkdir("no/b", 0777));
    close(make("a/b/../b/./f", "text"));
    SHOW(open("a/b/f/", O_RDONLY));
    SHOW(open("a/b/f/..", O_RDONLY));
    SHOW(open("a", O_WRONLY));
    SHOW(read(open("a", O_RDONLY), buffer, 1));
    SHOW(rmdir("a/b"));
    SHOW(rmdir("a/b/f"));
    SHOW(rmdir("a/empty/."));
    SHOW(unlink("a/empty"));
    SHOW(rename("a", "a/b/c"));
    SHOW(rename("a/empty", "a/b"));
    SHOW(rename("a/b/f", "a/empty"));
    SHOW(rename("a/empty", "a/b/f"));
    SHOW(rename("a/b/f", "a/b/f"));
    int folder = open("a", O_RDONLY | O_DIRECTORY);

    SHOW(chdir("a/b") + renameat(folder, "b", folder, "empty"));
    puts(strrchr(getcwd(buffer, PAGE), '/'));
    print("f");
    list("..");
    SHOW(unlink("f") + unlinkat(folder, "empty", AT_REMOVEDIR));
    SHOW(creat("f", 0600));
    SHOW(fchdir(folder));

    /* Each name is listed once, although the listing removes them as it goes. */
    int removed = 0;

    for (int i = 0; i < 300; i++) {
        sprintf(buffer, "%0*d", 1 + i % 255, i);
        close(creat(buffer, 0600));
    }
    DIR *listing = opendir(".");

    for (const struct dirent *entry; (entry = readdir(listing));)
        removed += unlink(entry->d_name) == 0;
    SHOW(removed);
    SHOW(chdir("..") + rmdir("a"));
}

static void links(void)
{
    SHOW(mkdir("d", 0777) + mkdir("d/e", 0777) + close(make("d/f", "text")));
    SHOW(symlink("d/e", "down") + symlink("../f", "d/e/up") + symlink("loop", "loop"));
    SHOW(symlink("x", "loop"));
    print("down/up");
    print("down/../f");
    SHOW(open("loop", O_RDONLY));
    SHOW(open("down/up", O_RDONLY | O_NOFOLLOW));
    SHOW(readlink("down", buffer, 2) + buffer[1]);
    SHOW(S_ISLNK(status_of("down").st_mode) + status_of("down").st_size);
    SHOW(S_ISDIR(status_of("down/").st_mode));
    SHOW(rmdir("down/"));
    SHOW(symlink("later", "d/ahead") + open("d/ahead", O_WRONLY | O_CREAT | O_EXCL, 0600));
    SHOW(close(make("d/ahead", "through")) + link("d/later", "d/twin"));
    SHOW(status_of("d/twin").st_nlink);
    SHOW(rename("d/twin", "d/f") + unlink("d/later") + status_of("d/f").st_nlink);
    print("down/up");
    list("d");
    buffer[readlink("/proc/self/exe", buffer, PAGE)] = '\0';
    puts(strrchr(buffer, '/'));
}

/* Whatever way a byte is written, every way of reading it must see it, in a child too. */
static void agree_on(int file)
{
    enum { SIZE = 60 * PAGE };
    static char shadow[SIZE];

    memset(shadow, 0, SIZE);
    EXPECT(ftruncate(file, SIZE), 0);
    char *memory = mmap(NULL, SIZE, READ_WRITE, MAP_SHARED, file, 0);

    for (int step = 0; step < 150; step++) {
        int size = rand() % (2 * PAGE), at = rand() % (SIZE / 2 - size), way = rand() % 4;

        if (way == 0) {
            memset(memory + at, step, size);
            memset(shadow + at, step, size);
        } else if (way == 1) {
            EXPECT(pwrite(file, memory + at, size, at + SIZE / 2), size);
            memcpy(shadow + at + SIZE / 2, shadow + at, size);
        } else if (way == 2) {
            EXPECT(pread(file, memory + at, size, at + SIZE / 2), size);
            memcpy(shadow + at, shadow + at + SIZE / 2, size);
        } else if (step % 8 == 0) {
            EXPECT(ftruncate(file, SIZE - at) + ftruncate(file, SIZE), 0);
            memset(shadow + SIZE - at, 0, at);
        }
        at = rand() % (SIZE - size);
        EXPECT(pread(file, buffer, size, at), size);
        EXPECT(memcmp(buffer, shadow + at, size) != 0 ||
                   memcmp(memory + at, shadow + at, size) != 0,
               0);
    }
    memory[0] = 1;
    SHOW(touch_in_child(memory, true) + pread(file, buffer, 1, 0) + buffer[0]);
    SHOW(ftruncate(file, 1) + touch_in_child(memory + PAGE, false));
}

static void mapped(void)
{
    char pattern[] = "madeXXXXXX", name[40];

    agree_on(mkstemp(pattern));
    agree_on(fileno(tmpfile()));
    agree_on(memfd_create("mine", MFD_CLOEXEC));
    sprintf(name, "/writable-%d", getpid());
    int file = shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600);

    SHOW(shm_unlink(name));
    agree_on(file);
    SHOW(*(char *)mmap(NULL, PAGE, READ_WRITE, MAP_SHARED, open("/dev/zero", O_RDWR), 0));
}

static int lock(int file, int command, short kind, off_t start, off_t length)
{
    struct flock asked = {.l_type = kind, .l_start = start, .l_len = length};
    int result = fcntl(file, command, &asked);

    if (command == F_GETLK)
        printf("%d %lld+%lld, ", asked.l_type, asked.l_start, asked.l_len);
    return result;
}

static void look_from_a_child(int file)
{
    pid_t child = flush_and_fork();

    if (child == 0) {
        for (int at = 0; at < 60; at += 5)
            lock(file, F_GETLK, F_WRLCK, at, 1);
        SHOW(lock(file, F_SETLK, F_RDLCK, 0, 0));
        SHOW(flock(open("locked", O_RDONLY), LOCK_SH | LOCK_NB));
        exit(0);
    }
    wait_for(child);
}

static void locks(void)
{
    static const short kinds[] = {F_RDLCK, F_WRLCK, F_UNLCK};
    int file = make("locked", "");

    for (int step = 0; step < 30; step++) {
        int start = rand() % 10 * 5, length = rand() % 5 * 5;

        EXPECT(lock(file, F_SETLK, kinds[rand() % 3], start, length), 0);
        EXPECT(flock(file, step % 2 ? LOCK_EX : LOCK_UN), 0);
        look_from_a_child(file);
    }
    SHOW(lock(open("locked", O_RDONLY), F_SETLK, F_WRLCK, 0, 0));
    SHOW(lock(file, F_SETLK, F_WRLCK, 0, 0));
    pid_t child = flush_and_fork();

    if (child == 0)
        _exit(lock(file, F_SETLKW, F_WRLCK, 0, 1) + pread(file, buffer, 9, 0));
    usleep(100000);
    SHOW(write(file, "first", 5) + close(dup(file)));
    SHOW(wait_for(child));
}

/* The children fault in the middle of each write, but no record is mixed with another. */
static void appending(void)
{
    enum { CHILDREN = 3, RECORDS = 8 };
    int file = open("log", O_RDWR | O_CREAT | O_APPEND, 0600), whole = 0;

    for (int child = 0; child < CHILDREN; child++) {
        if (flush_and_fork() != 0)
            continue;
        char *records = memset(map_pages(5 * RECORDS, ANONYMOUS), child, RECORDS * sizeof(buffer));

        for (int i = 0; i < RECORDS; i++)
            EXPECT(write(file, records + i * sizeof(buffer), sizeof(buffer)), sizeof(buffer));
        _exit(0);
    }
    while (wait(NULL) > 0)
        continue;
    for (lseek(file, 0, SEEK_SET); read(file, buffer, sizeof(buffer)) > 0;)
        whole += memcmp(buffer, buffer + 1, sizeof(buffer) - 1) == 0;
    SHOW(whole);
}

/* The parts from here on are for Clockhand only. */
static void full(void)
{
    int file = make("big", "x");
    long size = 1;

    for (long count = 1; count > 0; size += count > 0 ? count : 0) {
        for (size_t i = 0; i < sizeof(buffer); i++)
            buffer[i] = (char)((size + i) % 251);
        count = write(file, buffer, sizeof(buffer));
    }
    EXPECT(errno, ENOSPC);
    EXPECT(size % PAGE == 0 && size > 200 * PAGE, true);
    EXPECT(ftruncate(file, size + 1), -ENOSPC);
    EXPECT(pwrite64(file, "x", 1, 1LL << 40), -ENOSPC);
    EXPECT(read(open("/proc/self/statm", O_RDONLY), buffer, 100) > 0, true);
    EXPECT(status_of("big").st_size, size);
    for (long at = 1; at < size; at += 997)
        EXPECT(pread(file, buffer, 1, at) + (unsigned char)buffer[0], 1 + at % 251);
    EXPECT(close(file) + unlink("big") + ftruncate(make("next", ""), size / 2), 0);
}

static void limits(void)
{
    char target[8], path[8];
    int file = make("0", ""), count = 0;

    memset(buffer, '/', 1023);
    EXPECT(access(buffer, F_OK), 0);
    memcpy(buffer + 1023, "/", 2);
    EXPECT(access(buffer, F_OK), -ENAMETOOLONG);
    sprintf(buffer, "%0256d", 0);
    EXPECT(mkdir(buffer, 0777), -ENAMETOOLONG);
    for (int i = 1; i <= 41; i++) {
        sprintf(target, "%d", i - 1);
        sprintf(path, "%d", i);
        EXPECT(symlink(target, path) + access(path, F_OK) == 0, i <= 40);
    }
    EXPECT(errno, ELOOP);
    while (lock(file, F_SETLK, F_WRLCK, 4 * count, 3) == 0)
        count++;
    EXPECT(errno == ENOLCK && count == 4096, true);
    EXPECT(lock(file, F_SETLK, F_UNLCK, 1, 1), -ENOLCK);
    EXPECT(fcntl(file, F_SETFL, O_ASYNC), -EINVAL);
    EXPECT(fallocate(file, FALLOC_FL_KEEP_SIZE, 0, 1), -EOPNOTSUPP);
    EXPECT(memfd_create("sealed", MFD_ALLOW_SEALING), -EINVAL);
    EXPECT(creat("/proc/new", 0600), -EACCES);
    EXPECT(open("/proc/999/maps", O_RDONLY), -ENOENT);
}

static void print_region_of(const void *address)
{
    FILE *maps = fopen("/proc/self/maps", "r");
    unsigned long start, end, offset;
    char rights[5], name[100];

    while (fgets(buffer, PAGE, maps)) {
        name[0] = '\0';
        sscanf(buffer, "%lx-%lx %4s %lx %*s %*s %99s", &start, &end, rights, &offset, name);
        if (start <= (unsigned long)address && (unsigned long)address < end)
            printf("%s %s\n", rights, name);
    }
    fclose(maps);
}

static void proc(void)
{
    int statm = open("/proc/self/statm", O_RDONLY), file = make("mapped", "text"), pages[2][3];
    char *memory = NULL;

    print_region_of(proc);
    print_region_of(&statm);
    char *in_heap = malloc(1);

    print_region_of(in_heap);
    free(in_heap);
    print_region_of(mmap(NULL, PAGE, PROT_READ, MAP_SHARED, file, 0));
    for (int round = 0; round < 3; round++) {
        int *now = pages[round == 2];

        if (round == 2) {
            memory = memset(map_pages(30, MAP_SHARED | MAP_ANONYMOUS), 1, 10 * PAGE);
            memset(map_pages(20, ANONYMOUS), 1, 5 * PAGE);
        }
        buffer[pread(statm, buffer, 100, 0)] = '\0';
        EXPECT(sscanf(buffer, "%d %d %d", &now[0], &now[1], &now[2]), 3);
    }
    EXPECT(memory[0] && pages[1][0] - pages[0][0] == 50, true);
    /* The new calls may bring in a little more code, which counts as shared. */
    EXPECT((pages[1][1] - pages[1][2]) - (pages[0][1] - pages[0][2]), 5);
    EXPECT(pages[1][2] - pages[0][2] >= 10, true);
}

int main(int argc, char **argv)
{
    static const struct part parts[] = {{"writing", writing}, {"folders", folders},
                                        {"links", links},     {"mapped", mapped},
                                        {"locks", locks},     {"appending", appending},
                                        {"full", full},       {"limits", limits},
                                        {"proc", proc},       {0}};

    return run_part(parts, argv[argc - 1]);
}
