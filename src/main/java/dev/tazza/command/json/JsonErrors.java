package dev.tazza.command.json;

import dev.tazza.resp.CommandError;

/** RedisJSON's complaints that several commands share. */
final class JsonErrors {
    private JsonErrors() {}

    static CommandError noSuchKey() {
        return CommandError.of("could not perform this operation on a key that doesn't exist");
    }

    static CommandError noSuchPath() {
        return CommandError.of("Path does not exist");
    }

    static CommandError noSuchPathOr(String otherwise) {
        return CommandError.of("Path does not exist or " + otherwise);
    }

    static CommandError expected(String type) {
        return new CommandError("WRONGTYPE wrong type of path value - expected " + type);
    }

    static CommandError notJson() {
        return new CommandError("Existing key has wrong Redis type");
    }

    static CommandError tooLarge() {
        return CommandError.of("document exceeds the maximum size of 512 MB");
    }
}
