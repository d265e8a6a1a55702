package dev.tazza.acl;

import java.util.Collections;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The databases that a selector allows: all of them, or those whose numbers are listed. */
public record DatabaseRules(boolean all, SortedSet<Integer> listed) {
    static final DatabaseRules ALL = new DatabaseRules(true, Collections.emptySortedSet());
    static final DatabaseRules NONE = new DatabaseRules(false, Collections.emptySortedSet());
    static final String PREFIX = "db=";

    /** Reads numbers with commas between, as they follow {@code db=}. */
    static DatabaseRules parse(String numbers) {
        SortedSet<Integer> listed = new TreeSet<>();
        for (String number : numbers.split(",", -1)) {
            if (!number.matches("[+-]?[0-9]+")) {
                throw InvalidRuleException.syntax();
            }
            try {
                listed.add(Integer.parseInt(number));
            } catch (NumberFormatException tooLarge) {
                throw outOfRange();
            }
        }
        if (listed.first() < 0) {
            throw outOfRange();
        }
        return new DatabaseRules(false, Collections.unmodifiableSortedSet(listed));
    }

    public boolean allows(int index) {
        return all || listed.contains(index);
    }

    /** Whether it allows each of a server's {@code count} databases. */
    public boolean allowsEach(int count) {
        return all || listed.headSet(count).size() == count;
    }

    /** As ACL GETUSER shows it: empty for none. */
    public String describe() {
        if (listed.isEmpty()) {
            return all ? "alldbs" : "";
        }
        return listed.stream().map(String::valueOf).collect(Collectors.joining(",", PREFIX, ""));
    }

    /** The rule that makes it again. There is none for all databases, so that Redis can read such a user. */
    String rule() {
        return all ? "" : listed.isEmpty() ? "resetdbs" : describe();
    }

    private static InvalidRuleException outOfRange() {
        return new InvalidRuleException("The provided database ID is out of range");
    }
}
