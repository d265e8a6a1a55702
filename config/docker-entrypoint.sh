#!/bin/sh
# The image's entrypoint. Options and a configuration file go to the server; any other command runs as it is.
set -eu

case ${1:-} in
    -* | *.conf) set -- tazza-server "$@" ;;
esac

case ${1:-} in
    tazza-server | redis-server)
        if [ "$(id -u)" = 0 ]; then
            # Running as root is the way to have a directory handed over. The server itself never stays root.
            find . ! -user redis -exec chown -h redis:redis {} + || true
            exec setpriv --reuid redis --regid redis --clear-groups "$0" "$@"
        fi
        if [ ! -w . ]; then
            echo "User $(id -u) cannot write to $PWD, so nothing can be saved there." \
                "Change the directory's owner, or start once with --user root." >&2
        fi
        umask 077
        ;;
esac

exec "$@"
