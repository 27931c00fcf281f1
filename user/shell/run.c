/* Runs lines of commands: the builtins, and programs in the foreground and the background. */
#include "user/shell/run.h"

#include "lib/abi/file_calls.h"
#include "user/common/terminal.h"
#include "user/shell/jobs.h"
#include "user/shell/parse.h"
#include "user/shell/redirect.h"

enum { MOST_STATUS = 255, STATUS_NOT_REDIRECTED = 1 };

noreturn void run_exit(const struct shell *shell)
{
    while (!shell->interactive && !jobs_wait_all())
        continue;
    exit(shell->status ? shell->status : jobs_first_failure());
}

static const char *next_word(const char *word)
{
    return word + strlen(word) + 1;
}

static int refuse(const char *problem)
{
    dprintf(STDERR_FILENO, "sh: %s\n", problem);
    return STATUS_SYNTAX;
}

static int builtin_exit(struct shell *shell, const struct command *command)
{
    uint32_t status = shell->status;

    if (command->word_count > 2 ||
        (command->word_count == 2 && !string_to_number(next_word(command->words), &status)) ||
        status > MOST_STATUS)
        return refuse("exit takes one status from 0 to 255, or none");
    shell->status = status;
    run_exit(shell);
}

static int builtin_wait(struct shell *shell, const struct command *command)
{
    if (command->word_count > 1)
        return refuse("wait takes no arguments; it waits for every job");
    shell->interrupted = !jobs_wait_all();
    return shell->interrupted ? shell_status(SIGINT) : 0;
}

static int builtin_jobs(const struct command *command)
{
    if (command->word_count > 1)
        return refuse("jobs takes no arguments; it lists every job");
    jobs_list();
    return 0;
}

static int builtin_help(void)
{
    int file = open("/programs.txt", O_RDONLY);

    if (file < 0) /* The shell also runs on Linux, in the folder of the programs. */
        file = open("programs.txt", O_RDONLY);
    printf("`a; b` runs commands in turn, `a & b` at once. Ctrl-C stops the foreground one.\n"
           "`a | b` pipes a's output to b. `< FILE`, `> FILE` and `>> FILE` redirect.\n"
           "Built in: exit [STATUS], jobs, wait (for every job) and help. The programs:\n\n");
    int result = file < 0 ? file : print_file(file);

    close(file);
    if (result < 0)
        dprintf(STDERR_FILENO, "sh: programs.txt: %s\n", strerror(result));
    return result < 0;
}

static bool is_builtin(const char *name)
{
    return strcmp(name, "exit") == 0 || strcmp(name, "wait") == 0 || strcmp(name, "jobs") == 0 ||
           strcmp(name, "help") == 0;
}

static int run_builtin(struct shell *shell, const struct command *command)
{
    if (!redirect(command))
        return STATUS_NOT_REDIRECTED;
    if (strcmp(command->words, "exit") == 0)
        return builtin_exit(shell, command);
    if (strcmp(command->words, "wait") == 0)
        return builtin_wait(shell, command);
    return strcmp(command->words, "jobs") == 0 ? builtin_jobs(command) : builtin_help();
}

/* Runs a builtin in the shell itself, which gets its own descriptors back afterwards. */
static void run_builtin_here(struct shell *shell, const struct command *command)
{
    int saved[STDERR_FILENO + 1];

    for (int file = 0; file <= STDERR_FILENO; file++)
        saved[file] = dup(file);
    shell->status = run_builtin(shell, command);
    for (int file = 0; file <= STDERR_FILENO; file++) {
        if (saved[file] >= 0) {
            dup2(saved[file], file);
            close(saved[file]);
        }
    }
}

/* A program may start the shell in another folder than /, which is where the programs are. */
static int execute_from_root(const char *name, char **argv, char **environment)
{
    char path[strlen(name) + sizeof("/")];

    format(path, sizeof(path), "/%s", name);
    return execve(path, argv, environment);
}

/* Turns this child of the shell into COMMAND. */
static noreturn void become(const struct command *command)
{
    struct shell subshell = {0};
    const char *name = command->words, *word = name;
    char *argv[command->word_count + 1], *environment[] = {"PATH=/", NULL};

    if (is_builtin(name))
        exit(run_builtin(&subshell, command));
    if (!redirect(command))
        exit(STATUS_NOT_REDIRECTED);
    for (size_t index = 0; index < command->word_count; index++, word = next_word(word))
        argv[index] = (char *)word;
    argv[command->word_count] = NULL;
    int error = execve(name, argv, environment);

    if (error == -ENOENT && name[0] && !strchr(name, '/'))
        error = execute_from_root(name, argv, environment);

    if (error == -ENOENT)
        fail(STATUS_NOT_FOUND, "sh: %s: no such program; `help` lists them\n", name);
    fail(STATUS_CANNOT_RUN, "sh: %s: %s\n", name, strerror(error));
}

/* Makes FILE the descriptor STANDARD instead. */
static void move_descriptor(int file, int standard)
{
    if (file != standard) {
        dup2(file, standard);
        close(file);
    }
}

/*
 * Starts COMMAND, and returns its pid. If it feeds the next command, the pipe from it becomes this
 * process's own standard input, which the next command then inherits.
 */
static int start_in_pipeline(const struct command *command)
{
    int ends[2], error = command->feeds_next ? syscall(SYS_PIPE, ends) : 0;

    if (error)
        fail(STATUS_CANNOT_RUN, "sh: no pipe for %s: %s\n", command->words, strerror(error));
    int pid = jobs_fork_foreground(command->words);

    if (pid < 0)
        exit(STATUS_CANNOT_RUN);
    if (command->feeds_next) {
        close(ends[pid == 0 ? 0 : 1]);
        move_descriptor(ends[pid == 0 ? 1 : 0], pid == 0 ? STDOUT_FILENO : STDIN_FILENO);
    }
    if (pid == 0)
        become(command);
    return pid;
}

/*
 * Turns this child of the shell into the command that PARSER has just read. If that opens a
 * pipeline, the child starts all its commands, waits for them, and has the status of the last.
 */
static noreturn void become_pipeline(struct parser *parser)
{
    if (!parser->command.feeds_next)
        become(&parser->command);
    int last = start_in_pipeline(&parser->command);

    while (parser->command.feeds_next && parse_command(parser))
        last = start_in_pipeline(&parser->command);
    close(STDIN_FILENO); /* A writer must learn that the last command has stopped reading. */
    int status = shell_status(jobs_wait_for(last));

    jobs_wait_all();
    exit(status);
}

static void run_in_background(struct parser *parser)
{
    if (jobs_fork_background(&parser->command) == 0) {
        setpgid(0, 0); /* out of the reach of Ctrl-C */
        become_pipeline(parser);
    }
}

static void run_in_foreground(struct shell *shell, struct parser *parser)
{
    int pid = jobs_fork_foreground(parser->command.words);

    if (pid == 0)
        become_pipeline(parser);
    if (pid < 0) {
        shell->status = STATUS_CANNOT_RUN;
        return;
    }
    int wait_status = jobs_wait_for(pid);

    terminal_restore(); /* a program that was killed could not do so itself */
    shell->status = shell_status(wait_status);
    shell->interrupted = wait_status == SIGINT;
}

/*
 * Parses all of LINE for errors, and returns the number of commands, or -1. PARSER is left at the
 * start again, and its words are the caller's to free. Keeping one command at a time keeps the
 * shell small, and each fork reserves swap for all of it.
 */
static int check_line(struct shell *shell, struct parser *parser, const char *line)
{
    int count = 0;

    *parser = (struct parser){.next = line, .command.words = malloc(strlen(line) + 1)};
    if (!parser->command.words)
        parser->error = "no memory for this line";
    else
        parser->buffer_end = parser->command.words + strlen(line) + 1;
    while (!parser->error && parse_command(parser))
        count++;
    parser->next = line;
    if (!parser->error)
        return count;
    shell->status = refuse(parser->error);
    return -1;
}

/* Returns the parser as it is at the last command of the pipeline that PARSER has just begun. */
static struct parser end_of_pipeline(struct parser parser)
{
    while (parser.command.feeds_next && parse_command(&parser))
        continue;
    return parser;
}

/* Only the end of a pipeline says whether it is a job, so its first command is read twice. */
static void run_commands(struct shell *shell, struct parser *parser)
{
    shell->interrupted = false;
    for (struct parser start = *parser; !shell->interrupted && parse_command(parser);
         start = *parser) {
        struct parser end = end_of_pipeline(*parser);

        if (parser->command.feeds_next) {
            *parser = start;
            parse_command(parser);
        }
        jobs_collect();
        if (end.command.in_background)
            run_in_background(parser);
        else if (is_builtin(parser->command.words) && !parser->command.feeds_next)
            run_builtin_here(shell, &parser->command);
        else
            run_in_foreground(shell, parser);
        *parser = end;
    }
}

bool run_line(struct shell *shell, const char *line)
{
    struct parser parser;
    int count = check_line(shell, &parser, line);

    if (count > 0)
        run_commands(shell, &parser);
    free(parser.command.words);
    return count >= 0;
}

void run_copies(struct shell *shell, const char *line, uint32_t copies)
{
    struct parser parser;
    int count = check_line(shell, &parser, line);

    for (; count > 0 && copies > 0; copies--) {
        if (jobs_fork_copy() != 0)
            continue;
        if (count == 1 && parse_command(&parser))
            become(&parser.command);
        run_commands(shell, &parser);
        run_exit(shell);
    }
    free(parser.command.words);
}
