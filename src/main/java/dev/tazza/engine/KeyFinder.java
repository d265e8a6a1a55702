package dev.tazza.engine;

import java.util.Set;

/** Finds the keys among a call's arguments, which have passed the arity check and no other. */
@FunctionalInterface
public interface KeyFinder {
    /** Receives the position of a key, and what is done with it. */
    @FunctionalInterface
    interface Visitor {
        void key(int index, Set<KeyFlag> flags);
    }

    /** Returns false if the arguments make no sense, as when a count of keys overruns them. */
    boolean findKeys(Call call, Visitor visitor);
}
