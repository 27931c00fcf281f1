/* Runs lines of commands: the builtins, and programs in the foreground and the background. */
#include "user/shell/run.h"

#include "user/common/terminal.h"
#include "user/shell/jobs.h"
#include "user/shell/parse.h"

enum { MOST_STATUS = 255 };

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
    int file = open("programs.txt", O_RDONLY);

    printf("`a; b` runs commands in turn, `a & b` at once. Ctrl-C stops the foreground one.\n"
           "Built in: exit [STATUS], jobs, wait (for every job) and help. The programs:\n\n");
    int result = file < 0 ? file : print_file(file);

    close(file);
    if (result < 0)
        dprintf(STDERR_FILENO, "sh: programs.txt: %s\n", strerror(result));
    return result < 0;
}

/* False if COMMAND is not a builtin. */
static bool run_builtin(struct shell *shell, const struct command *command)
{
    if (strcmp(command->words, "exit") == 0)
        shell->status = builtin_exit(shell, command);
    else if (strcmp(command->words, "wait") == 0)
        shell->status = builtin_wait(shell, command);
    else if (strcmp(command->words, "jobs") == 0)
        shell->status = builtin_jobs(command);
    else if (strcmp(command->words, "help") == 0)
        shell->status = builtin_help();
    else
        return false;
    return true;
}

/* Turns this child of the shell into COMMAND. */
static noreturn void become(const struct command *command)
{
    struct shell subshell = {0};
    const char *name = command->words, *word = name;
    char *argv[command->word_count + 1], *environment[] = {"PATH=/", NULL};

    if (run_builtin(&subshell, command))
        exit(subshell.status);
    for (size_t index = 0; index < command->word_count; index++, word = next_word(word))
        argv[index] = (char *)word;
    argv[command->word_count] = NULL;
    int error = execve(name, argv, environment);

    if (error == -ENOENT)
        fail(STATUS_NOT_FOUND, "sh: %s: no such program; `help` lists them\n", name);
    fail(STATUS_CANNOT_RUN, "sh: %s: %s\n", name, strerror(error));
}

static void run_in_background(const struct command *command)
{
    if (jobs_fork_background(command) == 0) {
        setpgid(0, 0); /* out of the reach of Ctrl-C */
        become(command);
    }
}

static void run_in_foreground(struct shell *shell, const struct command *command)
{
    int pid = jobs_fork_foreground(command->words);

    if (pid == 0)
        become(command);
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
    while (!parser->error && parse_command(parser))
        count++;
    parser->next = line;
    if (!parser->error)
        return count;
    shell->status = refuse(parser->error);
    return -1;
}

static void run_commands(struct shell *shell, struct parser *parser)
{
    shell->interrupted = false;
    while (!shell->interrupted && parse_command(parser)) {
        jobs_collect();
        if (parser->command.in_background)
            run_in_background(&parser->command);
        else if (!run_builtin(shell, &parser->command))
            run_in_foreground(shell, &parser->command);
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
