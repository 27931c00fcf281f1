"""Writes the completion for bash."""
import shlex
from typing import Iterator, Mapping

from tools.clockhand.base.policies import all_policies
from tools.clockhand.commands.lessons import LESSONS
from tools.clockhand.labs.definition import all_labs
from tools.clockhand.quiz.kinds import KINDS
from tools.package.help_text import Help

SCRIPT = """\
# Completion for clockhand, made from its --help.
_clockhand() {{
    local command=${{COMP_WORDS[1]}} word=$2 option=$3 words='' listed=''

    # bash makes three words of --policy=lru.
    [[ $option == = ]] && option=${{COMP_WORDS[COMP_CWORD - 2]}}
    [[ $word == = ]] && word=
    ((COMP_CWORD == 1)) && command=
    [[ $word == -* ]] && option=-
    case "$command $option" in
{cases}
    esac
    [[ $word == *,* ]] && listed=${{word%,*}},
    # shellcheck disable=SC2207 # the words have no spaces, and bash 3 has no mapfile
    COMPREPLY=($(compgen -P "$listed" -W "$words" -- "${{word##*,}}"))
}}
complete -o default -F _clockhand clockhand
"""


def _values(command: str, option: str, written: str) -> list[str]:
    """None are listed for a number or a file, and bash then offers files."""
    if option == "--policy":
        return [name for name, policy in all_policies().items()
                if command == "sim" or policy.runs_in_kernel]
    return [word for word in written.split("|") if word == word.lower()] if "|" in written else []


def _cases(commands: Mapping[str, Help]) -> Iterator[tuple[str, list[str]]]:
    """Each pattern for the command and the word before, and what may follow."""
    yield "' '*", [*commands, "--help", "--version"]
    for command, described in commands.items():
        options = described.options()
        yield f"'{command} -'", sorted({*options, "--help"})
        for option, written in options.items():
            values = _values(command, option, written)
            if values or (written and command in ("demo", "quiz")):
                yield f"'{command} {option}'", values
    yield "'demo '*", list(LESSONS)
    yield "'lab lab'", ["start", "grade"]
    yield "'lab start'|'lab grade'", [lab.name for lab in all_labs()]
    yield "'quiz '*", list(KINDS)


def write(commands: Mapping[str, Help]) -> str:
    return SCRIPT.format(cases="\n".join(f"    {pattern}) words={shlex.quote(' '.join(words))} ;;"
                                         for pattern, words in _cases(commands)))
