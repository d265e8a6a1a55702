package dev.tazza.persistence.aof;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.tazza.bytes.Slice;
import dev.tazza.fuzz.FuzzTarget;
import dev.tazza.persistence.Fixtures;
import dev.tazza.persistence.LoadException;
import java.util.List;
import java.util.stream.Stream;

/** A manifest is refused, or names only files in its directory and reads the same once it is written out. */
public final class ManifestTarget implements FuzzTarget {
    @Override
    public List<String> seeds() {
        return List.of(
                Slice.of(Fixtures.read("log/appendonly.aof.manifest")).toString(),
                "# note\r\nfile \"a b\\xc3\\xa9\" seq 1 type h\r\nTYPE i SEQ 2 FILE x newer "
                        + "1\r\nfile y seq 3 type i\r\n");
    }

    @Override
    public boolean accepts(String input) {
        Manifest manifest;
        try {
            manifest = Manifest.parse(Slice.of(input));
        } catch (LoadException refused) {
            return false;
        }
        Stream.concat(manifest.parts().stream(), manifest.history().stream())
                .map(Manifest.Part::name)
                .forEach(name -> assertFalse(name.contains("/") || name.equals(".."), name));
        assertEquals(manifest, Manifest.parse(manifest.format()));
        return true;
    }
}
