package dev.tazza.acl;

/** Someone that a client acts as. */
public final class User {
    private final String name;

    public User(String name) {
        this.name = name;
    }

    public String name() {
        return name;
    }
}
