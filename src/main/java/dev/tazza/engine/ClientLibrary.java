package dev.tazza.engine;

/** The library behind a connection, as it introduced itself. It outlasts RESET. */
public final class ClientLibrary implements Client.Attachment {
    private String name = "";
    private String version = "";

    public static ClientLibrary of(Client client) {
        return client.attach(ClientLibrary.class, owner -> new ClientLibrary());
    }

    public String name() {
        return name;
    }

    public void name(String newName) {
        name = newName;
    }

    public String version() {
        return version;
    }

    public void version(String newVersion) {
        version = newVersion;
    }

    @Override
    public long memoryBytes() {
        return (long) name.length() + version.length();
    }
}
