package dev.tazza.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.tazza.fuzz.FuzzTarget;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** The DER inside an {@code ENCRYPTED PRIVATE KEY} block. */
public final class EncryptedKeyTarget implements FuzzTarget {
    private static final String PASSPHRASE = "open";
    private static final int MAX_ITERATIONS = 1000;

    @Override
    public List<String> seeds() {
        return Stream.of(
                        "308189304d06092a864886f70d01050d3040302806092a864886f70d01050c301b0408aa019a6840db23"
                                + "3c020102300c06082a864886f70d02090500301406082a864886f70d03070408816e1bf5e628581f0438"
                                + "113f69e91001dfcdf45366e5cf54755cf55b79aed8a6d0f839d960d8ce6acf0a59891fdb871b94b26cb8"
                                + "18644bce609b78475772177d74df",
                        "30818c304806092a864886f70d01050d303b301a06092a864886f70d01050c300d0408f4c55b94e853e4"
                                + "7e020102301d06096086480165030401160410abf8bfa63b4d093eed02ab9704ac914d0440b472a82e61"
                                + "abbe07e289182427813703f6e6d251a1544c52de13d1dc882f3053acbad74b2a62767950adafeb76efe3"
                                + "c038406392aca53d42c460aa676121963f")
                .map(hex -> new String(HexFormat.of().parseHex(hex), ISO_8859_1))
                .toList();
    }

    @Override
    public boolean accepts(String input) {
        byte[] block = input.getBytes(ISO_8859_1);
        try {
            Der info = Der.read(block);
            assertArrayEquals(info.encoded(), Der.read(info.encoded()).encoded());
            if (info.get(0).get(1).get(0).get(1).get(1).integer() > MAX_ITERATIONS) {
                return false;
            }
            EncryptedKeys.openPkcs8(block, PASSPHRASE);
            return true;
        } catch (IOException | GeneralSecurityException | IllegalArgumentException refused) {
            return false;
        }
    }
}
