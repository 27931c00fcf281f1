# Debian 13 and an ordinary user. tools/install-packages does the rest, as on any other Debian.
FROM debian:trixie
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates git make sudo \
    && useradd --create-home --shell /bin/bash student \
    && echo 'student ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/student
ENV LANG=C.UTF-8
