package dev.tazza.acl;

/** Someone that a client acts as. It stays the same object while its rules change. */
public final class User {
    Rules rules;

    private final String name;

    User(String name, Rules rules) {
        this.name = name;
        this.rules = rules;
    }

    public String name() {
        return name;
    }

    public Rules rules() {
        return rules;
    }

    /** As ACL LIST and the ACL file give it. */
    public String describe() {
        return "user " + name + " " + rules.describe();
    }
}
