package dev.tazza.value;

import dev.tazza.encoding.Sds;
import dev.tazza.encoding.Structure;
import org.jspecify.annotations.Nullable;

/** Holds a value that has no key: a result being built, or one being loaded. */
public final class DetachedSlot implements ValueSlot {
    private Sds bytes = new Sds();
    private @Nullable Structure structure;
    private int form;

    @Override
    public int form() {
        return form;
    }

    @Override
    public void form(int form) {
        this.form = form;
    }

    @Override
    public @Nullable Structure structure() {
        return structure;
    }

    @Override
    public void store(Structure replacement) {
        bytes = replacement instanceof Sds string ? string : new Sds();
        structure = replacement instanceof Sds ? null : replacement;
    }

    @Override
    public void reset(int length) {
        structure = null;
        bytes.resize(0);
        bytes.resize(length);
    }

    @Override
    public byte[] array() {
        return bytes.array();
    }

    @Override
    public int offset() {
        return 0;
    }

    @Override
    public int length() {
        return bytes.length();
    }

    @Override
    public void resize(int newLength) {
        bytes.resize(newLength);
    }
}
