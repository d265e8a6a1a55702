package dev.tazza.persistence;

/** Why the dataset could not be loaded, in one line that names the file, the place and the cause. */
public final class LoadException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public LoadException(String message) {
        super(message);
    }
}
