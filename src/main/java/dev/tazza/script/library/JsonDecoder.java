package dev.tazza.script.library;

import dev.tazza.bytes.Slice;
import dev.tazza.script.library.JsonScanner.Token;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;

/** Reads one JSON document into a Lua value. */
final class JsonDecoder {
    private final LuaStack stack;
    private final JsonScanner scanner;
    private final int maxDepth;
    private final boolean marksArrays;
    private final int arrayMetatable;

    JsonDecoder(LuaStack stack, JsonOptions options, int arrayMetatable, Slice text) {
        if (text.length() >= 2 && (text.at(0) == 0 || text.at(1) == 0)) {
            throw LuaError.of("JSON parser does not support UTF-16 or UTF-32");
        }
        this.stack = stack;
        scanner = new JsonScanner(text, options.decodeInvalidNumbers);
        maxDepth = options.decodeDepth;
        marksArrays = options.markArrays;
        this.arrayMetatable = arrayMetatable;
    }

    void pushDocument() {
        value(scanner.next(), 0);
        expect(scanner.next(), Token.END, "the end");
    }

    private void value(Token token, int depth) {
        switch (token) {
            case STRING -> stack.pushString(scanner.string);
            case NUMBER -> stack.pushNumber(scanner.number);
            case BOOLEAN -> stack.pushBoolean(scanner.number != 0);
            case NULL -> stack.pushNull();
            case OBJ_BEGIN, ARR_BEGIN -> table(token == Token.OBJ_BEGIN, depth + 1);
            default -> throw scanner.unexpected(token, "value");
        }
    }

    private void table(boolean isObject, int depth) {
        if (depth > maxDepth || !stack.deepen()) {
            throw LuaError.of(
                    "Found too many nested data structures (" + depth + ") at character " + scanner.position());
        }
        stack.pushTable(0);
        if (marksArrays && !isObject) {
            stack.pushKept(arrayMetatable);
            stack.setMetatable();
        }
        Token end = isObject ? Token.OBJ_END : Token.ARR_END;
        int position = 1;
        for (Token token = scanner.next(); token != end; token = scanner.next(), position++) {
            if (position > 1) {
                expect(token, Token.COMMA, isObject ? "comma or object end" : "comma or array end");
                token = scanner.next();
            }
            if (isObject) {
                member(token, depth);
            } else {
                value(token, depth);
                stack.setItem(position);
            }
        }
    }

    private void member(Token key, int depth) {
        expect(key, Token.STRING, "object key string");
        stack.pushString(scanner.string);
        expect(scanner.next(), Token.COLON, "colon");
        value(scanner.next(), depth);
        stack.setEntry();
    }

    private void expect(Token found, Token wanted, String description) {
        if (found != wanted) {
            throw scanner.unexpected(found, description);
        }
    }
}
