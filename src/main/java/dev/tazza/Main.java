package dev.tazza;

/** The server as a process. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        TazzaServer.Builder builder = TazzaServer.builder();
        for (int i = 0; i + 1 < args.length; i += 2) {
            builder.set(args[i].substring(2), args[i + 1]);
        }
        builder.start();
    }
}
