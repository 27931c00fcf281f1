"""A dynamically linked program, a library that it is linked with, and one that it opens itself."""
import subprocess

from tests.support import guest
from tools.clockhand.base import host

SOURCES = {
    "libtwice.c": """\
int calls = 40;
int twice(int n)
{
    calls++;
    return 2 * n;
}
""",
    "plugin.c": """\
int twice(int n);
static int bonus = 5;
int plugged(int n)
{
    return twice(n) + bonus;
}
""",
    "host.c": """\
#include <dlfcn.h>
#include <stdio.h>
extern int calls;
int twice(int n), total = 1;
int main(void)
{
    total += twice(10);
    void *plugin = dlopen("plugin.so", RTLD_NOW);
    int (*plugged)(int) = dlsym(plugin, "plugged");
    total += plugged(100);
    dlclose(plugin);
    total++;
    printf("total %d after %d calls\\n", total, calls);
}
"""}
OUTPUT = "total 227 after 42 calls\n"


def build(folder, *flags):
    """Makes host, libtwice.so and plugin.so in FOLDER. FLAGS are for the program."""
    for name, text in SOURCES.items():
        (folder / name).write_text(text)
    for words in (["-shared", "-fPIC", "libtwice.c", "-o", "libtwice.so"],
                  ["-shared", "-fPIC", "plugin.c", "-o", "plugin.so", "-L.", "-ltwice"],
                  [*flags, "host.c", "-o", "host", "-L.", "-ltwice"]):
        subprocess.run([host.guest_compiler(), "-m32", "-g", *words], cwd=folder, check=True,
                       timeout=guest.TIME_LIMIT)
    return [folder / "host", folder / "plugin.so"]
